"""Parts of logs by time: the period that was asked for, and the pieces of a long chain of files."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import NO_TIME, Ints, rows_of
from ..measuring import Options
from ..quantities import days_between
from ..reading import Log
from .log_figures import LogFigures
from .totals import Totals
from .zones import zone_at

_POINTS_AT_ONCE = 200_000
"""Of related files. So many take about 50 MB to measure."""


class Window(NamedTuple):
    """Nanoseconds since 1970, from `start` up to but without `stop`."""

    start: int = NO_TIME
    stop: int = np.iinfo(np.int64).max

    def within(self, other: "Window") -> "Window":
        return Window(max(self.start, other.start), min(self.stop, other.stop))

    def for_log(self, figures: LogFigures) -> "Window | None":
        """None if the log lies outside. An end that does not cut it is open, for stray times."""
        first, last = figures.coarse_track.time.min(), figures.coarse_track.time.max()
        if last < self.start or first >= self.stop:
            return None
        return Window(
            self.start if first < self.start else ALWAYS.start,
            self.stop if last >= self.stop else ALWAYS.stop,
        )

    def part_of(self, log: Log) -> Log | None:
        """A point without a time goes with the one before it."""
        if self == ALWAYS:
            return log
        times = log.arrays["time"]
        timed = times != NO_TIME
        times = times[np.maximum.accumulate(np.where(timed, np.arange(times.size), timed.argmax()))]
        inside = (times >= self.start) & (times < self.stop)
        return log.with_arrays(rows_of(log.arrays, inside)) if inside.any() else None


ALWAYS = Window()


def _midnight(day: date, totals: Totals, options: Options, later: int) -> int:
    """Where the vehicle was about then."""
    if not 1900 <= day.year < 2190:
        return NO_TIME + 1 if day.year < 1900 else ALWAYS.stop
    moment = datetime.combine(day + timedelta(later), time())
    lat, lon, trips = *totals.origin, totals.trips
    if trips["start"].size:
        nearest = np.abs(
            trips["start"] / 1e9 - (moment - datetime(1970, 1, 1)).total_seconds()
        ).argmin()
        lat, lon = trips["start_lat"][nearest], trips["start_lon"][nearest]
    return round(moment.replace(tzinfo=zone_at(lat, lon, options.period_tz)).timestamp()) * 10**9


def period_window(totals: Totals, options: Options) -> tuple[Window, int]:
    """A trip belongs whole to the day of its start. Also the number of trips before the period."""
    start, end = totals.trips["start"], totals.trips["end"]
    bounds = []
    for later, day in enumerate(days_between(options.since, options.until)):
        midnight = _midnight(day, totals, options, later)
        bounds.append(int(end[start < midnight].max(initial=midnight - 1)) + 1)
    return Window(*bounds), int(np.count_nonzero((start != NO_TIME) & (start < bounds[0])))


def _quiet_moments(logs: Sequence[LogFigures], options: Options) -> Ints:
    """The middles of the long stops in which no log has a trip."""
    start, end, seconds = (
        np.concatenate([log.standstills[k] for log in logs]) for k in ("start", "end", "duration_s")
    )
    long = (seconds >= 2 * options.settings.trip_stop_s) & (start != NO_TIME)
    middles = np.sort(start[long] + (end[long] - start[long]) // 2)
    begun, ended = (
        np.searchsorted(np.sort(np.concatenate([log.trips[k] for log in logs])), middles)
        for k in ("start", "end")
    )
    return np.asarray(middles[begun == ended])


def pieces_of(logs: Sequence[LogFigures], options: Options) -> list[Window]:
    """Windows in which related logs can be measured one after the other, to bound the memory."""
    if sum(log.summary.points for log in logs) <= 2 * _POINTS_AT_ONCE or not all(
        log.summary.start for log in logs
    ):
        return [ALWAYS]
    moments = _quiet_moments(logs, options)
    ends = np.array([log.coarse_track.time.max() for log in logs])
    points = np.append(0, np.cumsum([logs[i].summary.points for i in np.argsort(ends)]))
    piece = points[np.searchsorted(np.sort(ends), moments)] // _POINTS_AT_ONCE
    cuts = moments[np.diff(piece, prepend=0) > 0].tolist()
    return [Window(*pair) for pair in pairwise([ALWAYS.start, *cuts, ALWAYS.stop])]
