"""Parts of logs by time: the period that was asked for, and the pieces of a long chain of files."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import NO_TIME, Ints, Mask, rows_of
from ..geodesy import distance
from ..measuring import Options
from ..quantities import days_between
from ..reading import Log
from ..runs import running_total
from .local_zone import zone_at
from .log_figures import LogFigures
from .totals import Totals

_POINTS_AT_ONCE = 200_000
"""Of related files. So many take about 50 MB to measure."""


class Window(NamedTuple):
    """Nanoseconds since 1970, from `start` up to but without `stop`."""

    start: int = NO_TIME
    stop: int = np.iinfo(np.int64).max

    def for_log(self, figures: LogFigures) -> "Window | None":
        """None if the log lies outside. An end that does not cut it is open, for stray times."""
        first, last = figures.coarse_track.time.min(), figures.coarse_track.time.max()
        if last < self.start or first >= self.stop:
            return None
        return Window(
            self.start if first < self.start else ALWAYS.start,
            self.stop if last >= self.stop else ALWAYS.stop,
        )

    def holds(self, log: Log) -> Mask:
        """A point without a time goes with the one before it."""
        times = log.arrays["time"]
        timed = times != NO_TIME
        times = times[np.maximum.accumulate(np.where(timed, np.arange(times.size), timed.argmax()))]
        return np.asarray((times >= self.start) & (times < self.stop))

    def part_of(self, log: Log) -> Log | None:
        if self == ALWAYS:
            return log
        inside = self.holds(log)
        return log.with_arrays(rows_of(log.arrays, inside)) if inside.any() else None

    def metres_leaving(self, log: Log, options: Options) -> float:
        """The recorded steps from a point inside to one outside, which neither part measures."""
        inside, (lat, lon, segment) = (
            self.holds(log),
            (log.arrays[k] for k in ("lat", "lon", "segment")),
        )
        at = np.flatnonzero(inside[:-1] & ~inside[1:] & (segment[:-1] == segment[1:]))
        ends = lat[at], lon[at], lat[at + 1], lon[at + 1]
        return float(distance(*ends, options.method, options.ellipsoid).sum())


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


def pieces_of(logs: Sequence[LogFigures], options: Options) -> list[dict[int, Window]]:
    """Parts of related logs that can be measured one after the other, to bound the memory.

    Each piece has the window of each log that is in it, by the log's place in `logs`.
    """
    sizes = np.array([log.summary.points for log in logs])
    if sizes.sum() <= 2 * _POINTS_AT_ONCE or not all(log.summary.start for log in logs):
        return [dict.fromkeys(range(len(logs)), ALWAYS)]
    moments = _quiet_moments(logs, options)
    spans = np.array([(log.coarse_track.time.min(), log.coarse_track.time.max()) for log in logs])
    by_end = np.argsort(spans[:, 1])
    points = running_total(sizes[by_end])[np.searchsorted(spans[by_end, 1], moments)]
    cuts = moments[np.diff(points // _POINTS_AT_ONCE, prepend=0) > 0]
    windows = [Window(*pair) for pair in pairwise([ALWAYS.start, *cuts.tolist(), ALWAYS.stop])]
    pieces: list[dict[int, Window]] = [{} for _ in windows]
    for i, (first, last) in enumerate(np.searchsorted(cuts, spans, "right").tolist()):
        for number in range(first, last + 1):
            pieces[number][i] = windows[number].for_log(logs[i]) or ALWAYS
    return pieces
