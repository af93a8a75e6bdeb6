"""Times as tables write them. Day and month are told apart only where the file settles it."""

import re
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ....arrays import NO_TIME, Columns, Floats, Ints, Mask
from ...documents.contents import Batch
from ...documents.dates import DAY_S, Calendar, days_of, from_hhmmss
from ...documents.document import Document, assumed_day, from_epoch
from ...values.buffer import buffer_of
from ...values.numbers import parse_numbers
from ...values.times import parse_times, stated_offset

_CLOCK = (
    r"^(?P<before>.*?)(?<![\d:+])(?P<hour>\d\d?):(?P<minute>\d\d?)(?::(?P<second>\d\d?(?:[.,]\d+)?))?"
    r"\s*(?:(?P<half>[AaPp])\.?[Mm]\.?)?(?P<after>.*)$"
)
_OFFSET = re.compile(r"(?:GMT|UTC|(?<=\|)|(?<=\s))([+-]\d\d?(?::?\d\d)?)(?![\d/.-])")
_ZONE_HOURS = {
    **dict.fromkeys(("Z", "UTC", "GMT", "WET"), 0),
    **dict.fromkeys(("CET", "MEZ", "BST", "WEST"), 1),
    **dict.fromkeys(("CEST", "MESZ", "EET", "OEZ"), 2),
    **dict.fromkeys(("EEST", "OESZ", "MSK"), 3),
    "EDT": -4,
    "EST": -5,
    "CDT": -5,
    "MDT": -6,
    "MST": -7,
    "PDT": -7,
    "PST": -8,
    "JST": 9,
    "KST": 9,
    "AEST": 10,
    "AEDT": 11,
    "NZST": 12,
    "NZDT": 13,
}
"""Not CST or IST, which mean several zones."""

_MONTHS = ["jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec"]
_OTHER_MONTHS = {"mär": "mar", "mrz": "mar", "mai": "may", "okt": "oct", "dez": "dec"}
ORDERS = ("ymd", "dmy", "mdy")

_FIRST_EPOCH_S = 3e8
"""A count of seconds from 1979 on is a date. A smaller one is a clock."""


class Stamps(NamedTuple):
    """`days` has a row for each of `ORDERS`: NaN without a date, infinite if it reads as none."""

    days: Floats
    seconds: Floats
    no_zone: Mask


def _date_and_zone(text: str) -> list[float]:
    """Days by each order and the zone's offset, from what stands around a time of day."""
    stated = _OFFSET.search(text)
    text = _OFFSET.sub("", text)
    words = re.findall(r"[^\W\d_]+", text)
    zones = [3600 * _ZONE_HOURS[word] for word in words if word in _ZONE_HOURS]
    offset = stated_offset(stated[1]) if stated else zones[0] if zones else None
    short = (_OTHER_MONTHS.get(word[:3].lower(), word[:3].lower()) for word in words)
    month = next((_MONTHS.index(name) + 1 for name in short if name in _MONTHS), None)
    parts = re.findall(r"[0-9]+", text)
    readings: list[Sequence[float | str]] = [(0, 0, 0)] * 3
    if not parts:
        return [np.nan] * 3 + [np.nan if offset is None else offset]
    if month and len(parts) == 2:
        year, day = parts if len(parts[0]) == 4 else parts[::-1]
        readings = [(year, month, day)] * 3
    elif len(parts) == 1 and len(parts[0]) == 8:
        readings = [(parts[0][:4], parts[0][4:6], parts[0][6:])] * 3
    elif len(parts) == 1 and len(parts[0]) in (5, 6):
        a, b, c = re.findall("..", parts[0].zfill(6))
        readings = [(a, b, c), (c, b, a), (0, 0, 0)]
    elif len(parts) == 3 and max(map(len, parts)) <= 4:
        a, b, c = parts
        readings = [parts] * 3 if len(a) == 4 else [(0, 0, 0), (c, b, a), (c, a, b)]
    days = days_of(*np.array(readings, float).clip(0, 9999).T)
    return [*np.where(np.isnan(days), np.inf, days), np.nan if offset is None else offset]


def _dates_and_zones(texts: "pd.Series[Any]") -> Floats:
    codes, different = pd.factorize(texts)
    return np.array([*map(_date_and_zone, different), [np.nan] * 4])[codes].T


def as_texts(column: "pd.Series[Any]") -> "pd.Series[Any]":
    return column.astype(str).where(column.notna(), "").str.strip()


def _from_nanoseconds(time: Ints, no_zone: Mask) -> Stamps:
    days, rest = np.divmod(time, DAY_S * 10**9)
    known = np.where(time == NO_TIME, np.nan, 1)
    return Stamps(np.tile(days * known, (3, 1)), rest / 1e9 * known, no_zone)


def _from_texts(texts: "pd.Series[Any]", dates: "pd.Series[Any] | None") -> Stamps:
    if dates is not None:
        texts = texts.where(texts.str.contains(r"\d[-/.]\w+[-/.]\d"), dates + " " + texts)
    if re.match(r"\d{4}[-/.:]?\d", max(texts[:20], default="")):
        parsed = parse_times(*buffer_of(texts.tolist()))
        if 2 * np.count_nonzero(parsed.bad) < len(texts):
            return _from_nanoseconds(parsed.values, parsed.no_zone)
    parts = texts.str.extract(_CLOCK)
    hour, minute, second = (
        parse_numbers(*buffer_of(parts[name].fillna("").tolist())).values
        for name in ("hour", "minute", "second")
    )
    half = parts["half"].fillna("").str.lower().to_numpy()
    hour = np.where(half == "", hour, hour % 12 + 12 * (half == "p"))
    seconds = from_hhmmss(hour * 10_000 + minute * 100 + np.nan_to_num(second))
    *days, offset = _dates_and_zones(parts["before"] + "|" + parts["after"])
    return Stamps(np.array(days), seconds - np.nan_to_num(offset), np.isnan(offset))


def read_stamps(
    times: "pd.Series[Any]", dates: "pd.Series[Any] | None", factor: float | None
) -> Stamps:
    """Beside a column of dates, a number is hhmmss. Alone, it counts seconds or their `factor`."""
    texts, dates = as_texts(times), None if dates is None else as_texts(dates)
    sample = texts[texts != ""][:20]
    if 2 * sample.str.fullmatch(r"-?[\d.,]*").sum() <= len(sample):
        return _from_texts(texts, dates)
    numbers, count = parse_numbers(*buffer_of(texts.tolist())).values, len(texts)
    largest = np.fmax.reduce(numbers, initial=0)
    if largest * (factor or 1) > _FIRST_EPOCH_S:
        return _from_nanoseconds(from_epoch(numbers), np.zeros(count, bool))
    if dates is None or factor:
        return Stamps(np.full((3, count), np.nan), numbers * (factor or 1), np.ones(count, bool))
    seconds = from_hhmmss(numbers / (1000 if largest > 240_000 else 1))
    return Stamps(_dates_and_zones(dates)[:3], seconds, np.ones(count, bool))


class DateOrder:
    """Holds rows back until their dates can be read in one way only."""

    def __init__(self, document: Document, calendar: Calendar, known: str) -> None:
        self._document, self._calendar = document, calendar
        self._possible = np.array([order == known or not known for order in ORDERS])
        self._waiting: list[tuple[Columns, Stamps]] = []

    def add(self, columns: Columns, stamps: Stamps) -> Iterator[Batch]:
        readable = np.isfinite(stamps.days[self._possible]).any(axis=0)
        fits = self._possible & np.isfinite(stamps.days[:, readable]).all(axis=1)
        self._possible = fits if fits.any() else self._possible
        self._waiting.append((columns, stamps))
        days = self._waiting[0][1].days[self._possible]
        others = stamps.days[self._possible]
        if all(((d == d[0]) | ~np.isfinite(d)).all() for d in (days, others)):
            yield from self._release(int(self._possible.argmax()))

    def finish(self) -> Iterator[Batch]:
        """An assumed date settles the order, if it is the first date by one of them."""
        if self._waiting:
            days = self._waiting[0][1].days
            first = days[:, np.isfinite(days).any(axis=0).argmax()]
            fits = self._possible & (first == assumed_day(self._document.options))
            yield from self._release(int(fits.argmax()) if fits.any() else None)

    def _release(self, order: int | None) -> Iterator[Batch]:
        waiting, self._waiting = self._waiting, []
        for columns, stamps in waiting:
            days = np.full(stamps.seconds.size, np.inf) if order is None else stamps.days[order]
            if unread := int(np.count_nonzero(np.isinf(days))):
                advice = "give the first day by --assume-date" if order is None else ""
                self._document.warnings.add(
                    "ambiguous-date" if advice else "bad-time", unread, detail=advice
                )
            seconds = np.where(np.isinf(days), np.nan, stamps.seconds)
            yield from self._calendar.add(columns, seconds, days, np.ones(days.size, bool))
