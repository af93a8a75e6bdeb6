"""A stretch of time, and the part of a log that lies in it."""

from typing import NamedTuple

import numpy as np

from ..arrays import NO_TIME, Mask, dated, rows_of
from ..geodesy import distance
from ..measuring import Options
from ..reading import Log
from .coarse_track import CoarseTrack


class Window(NamedTuple):
    """Nanoseconds since 1970, from `start` up to but without `stop`."""

    start: int
    stop: int

    def cutting(self, track: CoarseTrack) -> "Window | None":
        """The window to cut this log with: None if it lies outside, `ALWAYS` if wholly inside.

        An end that does not cut the log is left open. So a point whose stray time was repaired
        stays with its log, though its recorded time lies outside.
        """
        first, last = track.span_ns
        if last < self.start or first >= self.stop:
            return None
        start = self.start if first < self.start else ALWAYS.start
        stop = self.stop if last >= self.stop else ALWAYS.stop
        return Window(start, stop)

    def part_of(self, log: Log) -> Log | None:
        """The points of `log` that lie inside, if there are any."""
        if self == ALWAYS:
            return log
        inside = self._holds(log)
        return log.with_arrays(rows_of(log.arrays, inside)) if inside.any() else None

    def metres_leaving(self, log: Log, options: Options) -> float:
        """The length of the recorded steps from a point inside to one outside."""
        if self == ALWAYS:
            return 0
        lat, lon, segment = log.arrays["lat"], log.arrays["lon"], log.arrays["segment"]
        inside = self._holds(log)
        leaving = inside[:-1] & ~inside[1:] & (segment[:-1] == segment[1:])
        rows = np.flatnonzero(leaving)
        ends = lat[rows], lon[rows], lat[rows + 1], lon[rows + 1]
        return float(distance(*ends, options.method, options.ellipsoid).sum())

    def _holds(self, log: Log) -> Mask:
        """A point without a time goes with the timed one before it, or else with the first."""
        time = dated(log.arrays["time"])
        timed = time != NO_TIME
        own_or_first = np.where(timed, np.arange(time.size), timed.argmax())
        time = time[np.maximum.accumulate(own_or_first)]
        return np.asarray((time >= self.start) & (time < self.stop))


ALWAYS = Window(NO_TIME, np.iinfo(np.int64).max)
