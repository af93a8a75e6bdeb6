"""Dates for a log that states the time of day with each fix, and the date seldom or never."""

from collections.abc import Iterator

import numpy as np

from ...arrays import NO_TIME, Columns, Floats, Ints, Mask, rows_of
from .contents import Batch
from .document import Document, assumed_day

DAY_S = 86_400

_MOST_WAITING = 2_000_000
"""Points that wait for the first date. A log that names none in so many names none at all."""


def to_nanoseconds(days: Floats, seconds: Floats) -> Ints:
    known = (np.abs(days) < 80_000) & (np.abs(seconds) < 1e9)
    whole = np.where(known, days, 0).astype(np.int64) * DAY_S * 10**9
    return np.where(
        known, whole + (np.where(known, seconds, 0) * 1e6).round().astype(np.int64) * 1000, NO_TIME
    )


def days_of(year: Floats, month: Floats, day: Floats) -> Floats:
    """Days since 1970, or NaN for no date. A year of two digits is from 1980 to 2079."""
    year = np.where(year < 100, (year + 20) % 100 + 1980, year)
    known = (year >= 1900) & (year < 2190) & (month >= 1) & (month <= 12) & (day >= 1)
    months = np.where(known, (year - 1970) * 12 + month - 1, 0).astype("M8[M]")
    first, following = (m.astype("M8[D]").astype(float) for m in (months, months + 1))
    return np.where(known & (day <= following - first), first + day - 1, np.nan)


def from_hhmmss(values: Floats) -> Floats:
    hour, minute, second = values // 10_000, values // 100 % 100, values % 100
    known = (values >= 0) & (hour < 24) & (minute < 60) & (second < 61)
    return np.where(known, 3600 * hour + 60 * minute + second, np.nan)


class Calendar:
    """Counts a day whenever the clock falls back, from the nearest date that the log states."""

    def __init__(self, document: Document) -> None:
        self._document, self._waiting = document, list[tuple[Columns, Floats, Floats]]()
        self._seconds, self._midnights, self._first_day = np.nan, 0, np.nan

    def add(self, columns: Columns, seconds: Floats, days: Floats, kept: Mask) -> Iterator[Batch]:
        """`days` is NaN where no date is stated. Rows that are not `kept` serve only as dates."""
        timed = np.flatnonzero(~np.isnan(seconds))
        midnights = np.zeros(seconds.size)
        midnights[timed] = np.diff(seconds[timed], prepend=self._seconds) < -DAY_S / 2
        midnights = np.cumsum(midnights) + self._midnights
        if timed.size:
            self._seconds, self._midnights = seconds[timed[-1]], midnights[-1]
        dated = timed[~np.isnan(days[timed])]
        first_days = np.append(self._first_day, (days - midnights)[dated])
        if np.isnan(first_days[0]) and dated.size:
            first_days[0] = first_days[1]
            yield from self._release(first_days[0])
        self._first_day = first_days[-1]
        days = midnights + np.nan_to_num(
            first_days[np.searchsorted(dated, np.arange(days.size), "right")]
        )
        self._waiting.append((rows_of(columns, kept), days[kept], seconds[kept]))
        if not np.isnan(self._first_day):
            yield from self._release(0)
        elif sum(days.size for _, days, _ in self._waiting) > _MOST_WAITING:
            yield from self.finish()

    def finish(self, day: int | None = None) -> Iterator[Batch]:
        """For a log without a date: the one that the caller assumes, or else `day`."""
        assumed = assumed_day(self._document.options)
        if (day := day if assumed is None else assumed) is None:
            lost = sum(int(np.count_nonzero(~np.isnan(seconds))) for _, _, seconds in self._waiting)
            if lost:
                self._document.warnings.add("no-date", lost)
        return self._release(np.nan if day is None else day)

    def _release(self, first_day: float) -> Iterator[Batch]:
        waiting, self._waiting = self._waiting, []
        for columns, days, seconds in waiting:
            columns["time"] = time = to_nanoseconds(days + first_day, seconds)
            if "no_zone" in columns:
                columns["no_zone"] &= time != NO_TIME
            yield from self._document.batch(columns)
