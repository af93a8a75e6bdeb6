"""The one general parser of times, for every spelling that the fast path leaves.

It finds the time of day in a text, and then a date and a zone in what stands around that. The
latter hardly changes from row to row, so it is parsed once and remembered.
"""

import re
from collections.abc import Iterable
from functools import lru_cache
from math import inf, nan
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Mask
from ...unit_sizes import DAY_S, HOUR_S, MINUTE_S
from .days import day_number, with_century
from .zone_names import named_offset, stated_offset

DATE_ORDERS = ("ymd", "dmy", "mdy")
"""The orders in which year, month and day may be written."""

_LONGEST_TIME = 200
"""Characters. With its weekday, month and zone spelt out, a time has under a hundred."""

_CLOCK = re.compile(
    r"""
    (?: (?<![\d:+]) (\d\d?) : (\d\d?) (?: : (\d\d? (?:[.,]\d+)?) )?      # 7:40, 07:40:00.25
      | (?<=\d[Tt_ ]) (\d\d) (\d\d) (\d\d (?:[.,]\d+)?) (?!\d)           # 074000 after a date
    )
    (?: [ ]? ([AaPp]) \.? [ ]? [Mm] \.? (?![A-Ya-y]) )?                  # AM, p.m.
    """,
    re.ASCII | re.VERBOSE,
)

# These are searched for in the text around the time of day, in which a line feed stands for it.
_OFFSET = re.compile(r"(?:GMT|UTC|Z|(?<=\s))[+-]\d\d?(?::?\d\d)?Z?(?![\w/.:-])", re.IGNORECASE)
_WORD = re.compile(r"[^\W\d_]+")
_WORD_AT_NUMBER = re.compile(r"(?<=[\d\n])[^\W\d_]+|(?<![^\W\d_])[^\W\d_]+(?=[\d\n])")
_STRAY_SIGN = re.compile(r"[^\w\s/.,:()\[\]'@|–-]|\n:|[/.-][/-]")
_SUFFIXES = ("t", "h", "st", "nd", "rd", "th", "年", "月", "日", "년", "월", "일")
"""What may touch a number, beside a month or a zone."""

_MONTHS = {
    "jan": 1,
    "feb": 2,
    "mar": 3,
    "mär": 3,
    "mrz": 3,
    "apr": 4,
    "may": 5,
    "mai": 5,
    "jun": 6,
    "jul": 7,
    "aug": 8,
    "sep": 9,
    "oct": 10,
    "okt": 10,
    "nov": 11,
    "dec": 12,
    "dez": 12,
}
"""By the first three letters, in English and German."""


class Stamps(NamedTuple):
    """Times whose dates may yet be read in several ways.

    `days` counts from 1970 and has a row for each of `DATE_ORDERS`. It is NaN where no date is
    written, and infinite where what is written is no date in that order. `seconds` counts from that
    day's midnight in UTC, or on the local clock where there is `no_zone`. It is NaN without a time.
    """

    days: Floats
    seconds: Floats
    no_zone: Mask


_Days = tuple[float, float, float]
"""One column of `Stamps.days`."""

_NO_DATE = (nan, nan, nan)
_UNREADABLE_DATE = (inf, inf, inf)


def _day(year: str, month: str | int, day: str) -> float:
    if len(day) > 2 or len(str(month)) > 2:  # a digit too many, as in 2025-05-011
        return inf
    full_year = with_century(int(year)) if len(year) <= 2 else int(year)
    number = day_number(full_year, int(month), int(day))
    return inf if number is None else number


def _month_of(word: str) -> int | None:
    return _MONTHS.get(word[:3].lower())


def _days_by_order(numbers: list[str], months: set[int]) -> _Days:
    """The date that these `numbers` and named `months` make, in each of `DATE_ORDERS`."""
    lengths = [len(number) for number in numbers]
    if not numbers:
        return _NO_DATE
    if max(lengths) <= 4 and len(numbers) == 2 and len(months) == 1:  # 14 May 2025, 2025-May-14
        year, day = numbers if lengths[0] == 4 else reversed(numbers)
        certain = _day(year, min(months), day)
    elif max(lengths) <= 4 and len(numbers) == 3:
        first, second, third = numbers
        if lengths[0] < 4:  # 14.5.2025, 5/14/25
            return inf, _day(third, second, first), _day(third, first, second)
        certain = _day(first, second, third)
    elif lengths == [8]:  # 20250514
        certain = _day(numbers[0][:4], numbers[0][4:6], numbers[0][6:])
    elif lengths in ([5], [6]):  # 250514, 140525; a spreadsheet drops a leading zero
        first, second, third = re.findall("..", numbers[0].zfill(6))
        return _day(first, second, third), _day(third, second, first), inf
    else:
        return _UNREADABLE_DATE
    return certain, certain, certain


def _is_garbled(text: str) -> bool:
    """Whether a letter or a sign stands where a digit may have been, as in `2025-05-1x`."""
    if _STRAY_SIGN.search(text):
        return True
    return any(
        word.lower() not in _SUFFIXES and _month_of(word) is None and named_offset(word) is None
        for word in _WORD_AT_NUMBER.findall(text)
    )


@lru_cache(maxsize=1024)
def _date_and_offset(before: str, after: str) -> tuple[_Days, int | None]:
    """The date, and the zone's seconds east of Greenwich, from the text around a time of day.

    Other words are passed over: weekdays, and zones that are not known.
    """
    text = f"{before}\n{after}"
    stated = _OFFSET.search(text)
    if stated:
        text = text.replace(stated[0], " ")
    words = _WORD.findall(text)
    offsets = [stated_offset(stated[0])] if stated else [named_offset(word) for word in words]
    offset = next((seconds for seconds in offsets if seconds is not None), None)
    if _is_garbled(text) or (stated and offset is None):
        return _UNREADABLE_DATE, None
    months = {month for word in words if (month := _month_of(word))}
    return _days_by_order(re.findall("[0-9]+", text), months), offset


def _hour_of_day(hour: int, half: str) -> int | None:
    """The hour on the 24-hour clock, where `half` is `a` or `p`. None if the two contradict."""
    if half in "Aa":
        return hour % 12 if hour <= 12 else None
    return hour % 12 + 12 if 1 <= hour <= 23 else None


def _seconds_of_day(clock: re.Match[str]) -> float | None:
    """Seconds since midnight, or None if no clock shows that. 24:00 and a leap second are times."""
    hours, minutes, seconds = clock.group(1, 2, 3) if clock[1] else clock.group(4, 5, 6)
    half = clock[7]
    hour = _hour_of_day(int(hours), half) if half else int(hours)
    minute = int(minutes)
    second = float(seconds.replace(",", ".")) if seconds else 0
    if hour is None or minute >= 60 or second >= 61:
        return None
    total = hour * HOUR_S + minute * MINUTE_S + second
    return total if total < DAY_S + 1 else None


def _parse(text: str) -> tuple[float, ...]:
    """The days in each order, the seconds of the day, and the offset. What is absent is NaN."""
    text = " ".join(text.split())  # phones put a narrow space before AM and PM
    clock = _CLOCK.search(text) if len(text) <= _LONGEST_TIME else None
    if clock is None or (seconds := _seconds_of_day(clock)) is None:
        return (*_NO_DATE, nan, nan)
    days, offset = _date_and_offset(text[: clock.start()], text[clock.end() :])
    return (*days, seconds, nan if offset is None else offset)


def parse_written_times(texts: Iterable[str]) -> Stamps:
    """Times of day with or without a date and a zone, in any order and spelling.

    >>> stamps = parse_written_times(["Fri Jan 2 12:30 AM CET 1970", "14/5/25 0:30"])
    >>> stamps.seconds, stamps.no_zone
    (array([-1800.,  1800.]), array([False,  True]))
    >>> stamps.days[:, 0]
    array([1., 1., 1.])
    """
    table = np.array([_parse(text) for text in texts], float).reshape(-1, len(DATE_ORDERS) + 2).T
    days, seconds, offset = table[:-2], table[-2], table[-1]
    return Stamps(days, seconds - np.nan_to_num(offset), np.isnan(offset))


def parse_written_dates(texts: Iterable[str]) -> Floats:
    """Dates that stand alone, in the form of `Stamps.days`.

    >>> parse_written_dates(["2.1.1970"]).ravel()
    array([inf,  1., 31.])
    """
    days = [
        _date_and_offset(text, "")[0] if len(text) <= _LONGEST_TIME else _UNREADABLE_DATE
        for text in texts
    ]
    return np.array(days, float).reshape(-1, len(DATE_ORDERS)).T
