"""Dates for a log that states the time of day with each fix, and the date seldom or never."""

from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, UNDATED_DAY, Columns, Floats, Ints, Mask, rows_of
from ...unit_sizes import DAY_NS, DAY_S, HOUR_S, MINUTE_S
from ..values.days import YEARS, with_century
from ..values.times import whole_microseconds_ns
from .contents import Batch
from .document import Document, assumed_day

_MOST_WAITING = 2_000_000
"""Points that wait for the first date. A log that names none in so many names none at all."""

_MIDNIGHT_DROP_S = DAY_S / 2
"""A clock that falls back by more has passed midnight. By less, the points are out of order."""

_END_DAY = (date(YEARS.stop, 1, 1) - date(1970, 1, 1)).days
_LONGEST_CLOCK_S = 1e9
"""A clock that counts on past midnight is believed this far, so that the sum cannot overflow."""


def _to_nanoseconds(days: Floats, seconds: Floats) -> Ints:
    known = (np.abs(days) < _END_DAY) & (np.abs(seconds) < _LONGEST_CLOCK_S)
    times = np.full(days.size, NO_TIME)
    times[known] = days[known].astype(np.int64) * DAY_NS + whole_microseconds_ns(seconds[known])
    return times


def days_of(year: Floats, month: Floats, day: Floats) -> Floats:
    """Days since 1970, or NaN for no date. A year of two digits is from 1980 to 2079.

    >>> days_of(*np.array([[1970, 2, 1], [25, 2, 29]]).T)
    array([31., nan])
    """
    year = np.where(year < 100, with_century(year), year)
    known = (year >= YEARS.start) & (year < YEARS.stop) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(known, (year - 1970) * 12 + month - 1, 0).astype("M8[M]")
    first_day = months.astype("M8[D]").astype(float)
    month_length = (months + 1).astype("M8[D]").astype(float) - first_day
    return np.where(known & (day <= month_length), first_day + day - 1, np.nan)


def from_hhmmss(values: Floats) -> Floats:
    """Seconds since midnight from numbers such as 74000.5 for 07:40:00.5, or NaN for no time.

    >>> from_hhmmss(np.array([10001.5, 6100]))
    array([3601.5,    nan])
    """
    hour = values // 10_000
    minute = values // 100 % 100
    second = values % 100
    known = (values >= 0) & (hour < 24) & (minute < 60) & (second < 61)
    return np.where(known, hour * HOUR_S + minute * MINUTE_S + second, np.nan)


class _Rows(NamedTuple):
    """Points that lack only the date of the log's first day."""

    columns: Columns
    midnights: Floats  # since the log began
    seconds: Floats


class Calendar:
    """Gives each point its date: the nearest that the log states, and the midnights since then.

    Points before the first stated date wait for it, and are dated backwards from it.
    """

    def __init__(self, document: Document) -> None:
        self._document = document
        self._waiting: list[_Rows] = []
        self._last_seconds = np.nan
        self._midnights = 0
        self._first_day = np.nan  # of the log, as the latest stated date implies

    def add(self, columns: Columns, seconds: Floats, days: Floats, kept: Mask) -> Iterator[Batch]:
        """Take some rows, and give those whose dates are known by now.

        `seconds` is each row's time of day, and `days` its date as days since 1970. Either is NaN
        where it is not stated. Rows that are not `kept` serve only for their dates.
        """
        midnights = self._count_midnights(seconds)
        dated = np.flatnonzero(~np.isnan(seconds) & ~np.isnan(days))
        implied = (days - midnights)[dated]
        if np.isnan(self._first_day) and dated.size:
            self._first_day = implied[0]
            yield from self._release(self._first_day)
        if np.isnan(self._first_day):
            self._waiting.append(_Rows(rows_of(columns, kept), midnights[kept], seconds[kept]))
            if sum(rows.seconds.size for rows in self._waiting) > _MOST_WAITING:
                yield from self.finish()
            return
        first_days = np.append(self._first_day, implied)
        self._first_day = first_days[-1]
        dates_so_far = np.searchsorted(dated, np.arange(days.size), "right")
        days = first_days[dates_so_far] + midnights
        yield from self._batch(rows_of(columns, kept), days[kept], seconds[kept])

    def finish(self, day: int | None = None, keep_undated: bool = False) -> Iterator[Batch]:
        """The points of a log without a date, which began on the assumed day or else on `day`.

        Without either they lose their times, or with `keep_undated` count from `UNDATED_DAY`.
        """
        assumed = assumed_day(self._document.options)
        if assumed is not None:
            return self._release(assumed)
        if day is not None:
            return self._release(day)
        result = "only durations and speeds are known" if keep_undated else "taken as missing"
        for rows in self._waiting:
            rows.columns["no_zone"] = np.zeros(rows.seconds.size, bool)
            if count := np.count_nonzero(~np.isnan(rows.seconds)):
                detail = f"{result}; see --assume-date"
                self._document.warnings.add("no-date", int(count), detail=detail)
        return self._release(UNDATED_DAY if keep_undated else np.nan)

    def _count_midnights(self, seconds: Floats) -> Floats:
        """For each row, how many midnights the clock has passed since the log began."""
        timed = np.flatnonzero(~np.isnan(seconds))
        passed = np.zeros(seconds.size)
        passed[timed] = np.diff(seconds[timed], prepend=self._last_seconds) < -_MIDNIGHT_DROP_S
        midnights = np.cumsum(passed) + self._midnights
        if timed.size:
            self._last_seconds = seconds[timed[-1]]
            self._midnights = midnights[-1]
        return midnights

    def _release(self, first_day: float) -> Iterator[Batch]:
        waiting = self._waiting
        self._waiting = []
        for rows in waiting:
            yield from self._batch(rows.columns, first_day + rows.midnights, rows.seconds)

    def _batch(self, columns: Columns, days: Floats, seconds: Floats) -> Iterator[Batch]:
        columns["time"] = _to_nanoseconds(days, seconds)
        if "no_zone" in columns:
            columns["no_zone"] &= columns["time"] != NO_TIME
        return self._document.batch(columns)
