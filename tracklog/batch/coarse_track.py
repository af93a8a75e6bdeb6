"""A log at one position a minute: enough to tell which logs belong together."""

from dataclasses import dataclass

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, dated
from ..cleaning import untimed_step_keys
from ..measuring import Motion
from ..runs import runs_of
from ..unit_sizes import MINUTE_NS

_END_SPEED_POINTS = 5
"""The speed at an end of a log is the highest at so many points, as the very last may have none."""

_NO_STEPS = np.empty(0, np.int64)


@dataclass(frozen=True)
class CoarseTrack:
    """Where a log was: its first point, the first of each minute after, and its last.

    Points without a time are left out, unless the log has no others.
    """

    time: Ints
    lat: Floats
    lon: Floats
    start_speed_m_s: float
    end_speed_m_s: float

    untimed_steps: Ints
    """A hash of each step between two points without a time."""

    @property
    def is_timed(self) -> bool:
        return bool(self.time[0] != NO_TIME)

    @property
    def span_ns(self) -> tuple[int, int]:
        """The earliest and the latest time."""
        return int(self.time.min()), int(self.time.max())


def coarse_track_of(columns: Columns, motion: Motion) -> CoarseTrack:
    """`columns` are the points as they were recorded, and `motion` is what was measured of them."""
    track = motion.track
    time = dated(track.time)  # logs without a date cannot be compared by their times
    minutes = runs_of(time // MINUTE_NS)
    starts, stops = minutes.start, minutes.stop
    timed = time[starts] != NO_TIME
    if timed.any():
        starts, stops = starts[timed], stops[timed]
    first, last = starts[0], stops[-1] - 1
    kept = np.append(starts, last)

    has_untimed_points = columns["time"].min() == NO_TIME
    return CoarseTrack(
        time=time[kept],
        lat=track.lat[kept],
        lon=track.lon[kept],
        start_speed_m_s=_highest(motion.speed[first:][:_END_SPEED_POINTS]),
        end_speed_m_s=_highest(motion.speed[: last + 1][-_END_SPEED_POINTS:]),
        untimed_steps=untimed_step_keys(columns)[1] if has_untimed_points else _NO_STEPS,
    )


def _highest(speeds: Floats) -> float:
    """The highest of the speeds that are known, or 0."""
    return float(np.fmax.reduce(speeds, initial=0))
