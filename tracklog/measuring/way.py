"""The way that is measured and drawn: the track's points, and corners where no fix was recorded."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import NO_TIME, Floats, Ints, Mask, differences, indices
from ..cleaning import BRIDGED, STOPPED, WALKING_M_S, Track
from ..geodesy import distance
from ..runs import running_total, runs_of, spans
from ..unit_sizes import SECOND_NS

_ROUNDING_S = 1e-6
"""Durations that differ by less are equal but for rounding."""

_VANISHED_AT_SPEED_RATIO = 2
"""A vehicle drove on before it stood if it entered the gap this many times as fast as it left."""


@dataclass(frozen=True)
class Way:
    """A track in which every step is of one kind.

    `fixes` are the places of the recorded points in it, or None if no point was added. A point
    that was added has the `row` of the fix before it.
    """

    track: Track
    fixes: Ints | None = None

    def at_fixes(self, per_point: NDArray[Any]) -> NDArray[Any]:
        """The values of the recorded points."""
        return per_point if self.fixes is None else per_point[self.fixes]

    def between_fixes(self, per_step: Floats) -> Floats:
        """The sum over the steps from each fix to the next."""
        return per_step if self.fixes is None else np.add.reduceat(per_step, self.fixes[:-1])

    def largest_between_fixes(self, per_step: NDArray[Any]) -> NDArray[Any]:
        """The largest value among the steps from each fix to the next."""
        return per_step if self.fixes is None else np.maximum.reduceat(per_step, self.fixes[:-1])


def later_by(time: Ints, seconds: Floats) -> Ints:
    """Times moved on by `seconds`. A missing one stays missing.

    >>> later_by(np.array([0, NO_TIME]), np.array([1.5, 1.5])).view("datetime64[ns]")
    array(['1970-01-01T00:00:01.500000000',                           'NaT'],
          dtype='datetime64[ns]')
    """
    return np.where(time == NO_TIME, NO_TIME, time + (seconds * SECOND_NS).round().astype(np.int64))


def _with_true_times(track: Track) -> Track:
    """Fixes that were stamped late have their true place on the clock. Give them that time too."""
    stamped_s = differences(track.time) / SECOND_NS
    comparable = (np.minimum(stamped_s, track.seconds) > 0) & (track.time[:-1] != NO_TIME)
    retimed = comparable & (np.abs(track.seconds - stamped_s) > _ROUNDING_S)
    if track.raw or not retimed.any():
        return track
    shift_s = running_total(np.where(retimed, track.seconds - stamped_s, 0))
    start, stop = runs_of(retimed).marked()
    points, runs = spans(start, stop)
    time = track.time.copy()
    time[points] = later_by(time[points], shift_s[points] - runs.spread(shift_s[start]))
    return replace(track, time=time, estimated_s=track.clock[np.array([start, stop])])


def _pace_of(track: Track, steps: Ints) -> Floats:
    """Metres a second of the `steps` that are travel, and zero for the others."""
    steps = steps.clip(0, track.kind.size - 1)
    lat, lon = track.lat, track.lon
    metres = distance(lat[steps], lon[steps], lat[steps + 1], lon[steps + 1], "sphere")
    pace = metres / np.maximum(track.seconds[steps], _ROUNDING_S)
    return np.where(track.kind[steps] < STOPPED, pace, 0)


def _drove_before_standing(track: Track, steps: Ints) -> Mask:
    entering, leaving = _pace_of(track, steps - 1), _pace_of(track, steps + 1)
    return entering > _VANISHED_AT_SPEED_RATIO * leaving + WALKING_M_S


def way_of(track: Track) -> Way:
    """Split each step that holds a stay and a drive into two, by adding a point.

    The stay comes first, unless the vehicle was much faster when it vanished than when it was
    seen again.
    """
    track = _with_true_times(track)
    steps = indices(track.stay_s)
    if not steps.size:
        return Way(track)
    drive_first = _drove_before_standing(track, steps)
    stay_s = track.stay_s[steps]
    first_part_s = np.where(drive_first, track.seconds[steps] - stay_s, stay_s)
    stood_at = np.where(drive_first, steps + 1, steps)
    kind = track.kind.copy()
    kind[steps] = np.where(drive_first, STOPPED, BRIDGED)  # of the second part
    kind = np.insert(kind, steps, np.where(drive_first, BRIDGED, STOPPED))

    def with_added(per_point: NDArray[Any], added: Any) -> NDArray[Any]:
        return np.insert(per_point, steps + 1, added)

    split = replace(
        track,
        row=with_added(track.row, track.row[steps]),
        time=with_added(track.time, later_by(track.time[steps], first_part_s)),
        clock=with_added(track.clock, track.clock[steps] + first_part_s),
        lat=with_added(track.lat, track.lat[stood_at]),
        lon=with_added(track.lon, track.lon[stood_at]),
        kind=kind,
        mode=np.insert(track.mode, steps, track.mode[steps]),
        doubtful=np.insert(track.doubtful, steps, track.doubtful[steps]),
        stay_s=np.zeros(kind.size),
    )
    is_fix = with_added(np.ones(track.row.size, bool), False)
    return Way(split, indices(is_fix))
