"""Texts, numbers and times as people type them and spreadsheets save them."""

import re
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from ...unit_sizes import DAY_S
from ...units import missing

_MOST_DIGITS = 9
"""Before the decimal sign. A longer number is no distance and no odometer reading."""

_YEARS = range(1900, 2190)
"""A date outside these years is a slip of the keyboard."""

_CENTURY_OF_SHORT_YEARS = 2000
"""The year 25 is 2025."""

_DAY_ZERO = datetime(1899, 12, 30)
"""A spreadsheet keeps a time as the days since this one, and shows that in an unformatted cell."""

_DAY_COUNT = re.compile(r"[1-9]\d{4}(?:[.,]\d+)?")
_FRACTION_OF_DAY = re.compile(r"0[.,]\d{3,}")
_DATE_AND_CLOCK = re.compile(
    r"""
    (?: (?P<first>\d{1,4}) \s?[-./]\s? (?P<middle>\d\d?) \s?[-./]\s? (?P<last>\d{1,4}) \.? )?
    (?: (?: ^ | [\st,]+ )
        (?P<hour>\d\d?) [:.] (?P<minute>\d\d) (?: [:.] (?P<second>\d\d) (?:[.,]\d+)? )?
        \s* (?P<am_or_pm>[ap])? \.? (?:m\.?)?
    )?
    """,
    re.VERBOSE,
)


class Moment(NamedTuple):
    """What a cell says of a time. Either part may be missing."""

    day: date | None
    clock: time | None


def text_of(cell: object) -> str:
    """The cell as text, with single spaces.

    >>> text_of(" Main   Street "), text_of(7.0), text_of(None)
    ('Main Street', '7', '')
    """
    if missing(cell):
        return ""
    if isinstance(cell, float) and cell.is_integer():
        return str(int(cell))
    return " ".join(str(cell).split())


def number_of(cell: object, decimal_sign: str) -> float | None:
    """The number in a cell, or None if it is empty. Anything else raises ValueError.

    `decimal_sign` is the one that the file uses. It settles what 45.210 means.

    >>> [number_of(text, ",") for text in ("45.210", "45 210,5 km", "12.5", "1,234.5")]
    [45210.0, 45210.5, 12.5, 1234.5]
    """
    if isinstance(cell, int | float) and 0 <= cell < 10**_MOST_DIGITS:
        return float(cell)
    spaces_and_unit = r"[\s'’]|(?:km|n?mi(?:les)?)$"
    text = re.sub(spaces_and_unit, "", text_of(cell).lower())
    if not text:
        return None
    other_sign = "," if decimal_sign == "." else "."
    for point, separator in (decimal_sign, other_sign), (other_sign, decimal_sign):
        if _is_number(text, point, separator):
            return float(text.replace(separator, "").replace(point, "."))
    raise ValueError("no number of zero or more")


def _is_number(text: str, point: str, separator: str) -> bool:
    """Whether `text` is a number with this decimal `point` and `separator` of thousands."""
    grouped = rf"[1-9]\d{{0,2}}(?:[{separator}]\d{{3}})+"
    ungrouped = rf"\d{{0,{_MOST_DIGITS}}}"
    decimals = rf"[{point}]\d*"
    return text != point and bool(re.fullmatch(rf"(?:{grouped}|{ungrouped})(?:{decimals})?", text))


def moment_of(cell: object, day_first: bool) -> Moment:
    """The date and the time of day in a cell. Anything else raises ValueError.

    `day_first` settles what 5/6/25 means.

    >>> moment_of("5/6/25 7:40 PM", day_first=False)
    Moment(day=datetime.date(2025, 5, 6), clock=datetime.time(19, 40))
    """
    if isinstance(cell, datetime):
        return _moment_at(cell)
    if isinstance(cell, date):
        return Moment(cell, None)
    if isinstance(cell, time):
        return Moment(None, cell)
    if isinstance(cell, timedelta):  # a time in a cell that is formatted as a duration
        return Moment(None, (_DAY_ZERO + cell % timedelta(days=1)).time())

    text = text_of(cell).lower()
    if _DAY_COUNT.fullmatch(text):
        return _moment_at(_after_day_zero(text))
    if _FRACTION_OF_DAY.fullmatch(text):
        return Moment(None, _after_day_zero(text).time())
    match = _DATE_AND_CLOCK.fullmatch(text)
    if not match:
        raise ValueError("no date or time")
    return Moment(_day_in(match, day_first), _clock_in(match))


def _moment_at(moment: datetime) -> Moment:
    """A workbook keeps a date without a time as its midnight."""
    is_midnight = moment.time() == time()
    return Moment(moment.date(), None if is_midnight else moment.time())


def _after_day_zero(days: str) -> datetime:
    seconds = round(DAY_S * float(days.replace(",", ".")))
    return _DAY_ZERO + timedelta(seconds=seconds)


def _day_in(match: re.Match[str], day_first: bool) -> date | None:
    if not match["first"]:
        return None
    if len(match["first"]) == len("2025"):
        year, month, day = match.group("first", "middle", "last")
    elif day_first:
        day, month, year = match.group("first", "middle", "last")
    else:
        month, day, year = match.group("first", "middle", "last")
    century = _CENTURY_OF_SHORT_YEARS if len(year) == len("25") else 0
    found = date(century + int(year), int(month), int(day))
    if found.year not in _YEARS:
        raise ValueError(f"no date from {_YEARS[0]} to {_YEARS[-1]}")
    return found


def _clock_in(match: re.Match[str]) -> time | None:
    if not match["hour"]:
        return None
    hour = int(match["hour"])
    if match["am_or_pm"] == "a":
        if hour > 12:
            raise ValueError("no hour of the morning")
        if hour == 12:  # 12 AM is midnight, and 12 PM is noon
            hour = 0
    elif match["am_or_pm"] == "p" and hour < 12:
        hour += 12
    return time(hour, int(match["minute"]), int(match["second"] or 0))
