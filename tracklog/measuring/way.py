"""The way that is measured and drawn: the track's points, and corners where no fix was recorded."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arrays import NO_TIME, Floats, Ints, differences, indices
from ..cleaning import BRIDGED, STOPPED, WALKING_M_S, Track
from ..geodesy import distance
from ..runs import running_total, runs_of, spans


@dataclass(frozen=True)
class Way:
    """A track in which every step is of one kind. `fixes` are the places of the recorded points.

    A point that was added has the `row` of the fix before it.
    """

    track: Track
    fixes: Ints | None = None

    def at_fixes(self, per_point: NDArray[Any]) -> NDArray[Any]:
        return per_point if self.fixes is None else per_point[self.fixes]

    def between_fixes(self, per_step: Floats) -> Floats:
        """The sum over the steps from each fix to the next."""
        return per_step if self.fixes is None else np.add.reduceat(per_step, self.fixes[:-1])


def _times_on_the_clock(track: Track) -> Ints:
    """The times, with those of fixes that were stamped late moved as the clock has moved them."""
    stamped = differences(track.time) / 1e9
    moved = (np.abs(track.seconds - stamped) > 1e-6) & (stamped > 0) & (track.seconds > 0)
    if track.raw or not (moved := moved & (track.time[:-1] != NO_TIME)).any():
        return track.time
    runs, shift = runs_of(moved), running_total(np.where(moved, track.seconds - stamped, 0))
    points, each = spans(*runs.marked())
    time = track.time.copy()
    time[points] += ((shift[points] - each.spread(shift[each.value])) * 1e9).astype(np.int64)
    return time


def way_of(track: Track) -> Way:
    """Split each step that holds a stay and a drive.

    The drive comes first only if the vehicle was faster when it vanished than when it came back.
    """
    if (time := _times_on_the_clock(track)) is not track.time:
        track = replace(track, time=time)
    if not (steps := indices(track.stay_s)).size:
        return Way(track)
    beside = np.clip(np.array([steps - 1, steps + 1]), 0, track.kind.size - 1)
    ends = track.lat[beside], track.lon[beside], track.lat[beside + 1], track.lon[beside + 1]
    pace = distance(*ends, "sphere") / np.maximum(track.seconds[beside], 1e-3)
    entered, left = pace * (track.kind[beside] < STOPPED)
    drive_first = entered > 2 * left + WALKING_M_S
    stay_s = track.stay_s[steps]
    first_s = np.where(drive_first, track.seconds[steps] - stay_s, stay_s)
    place, time = steps + drive_first, track.time[steps]
    kind = np.insert(track.kind, steps, BRIDGED)
    kind[steps + np.arange(steps.size) + drive_first] = STOPPED
    split = replace(
        track,
        row=np.insert(track.row, steps + 1, track.row[steps]),
        time=np.insert(
            track.time, steps + 1, time + (time != NO_TIME) * (first_s * 1e9).astype(np.int64)
        ),
        clock=np.insert(track.clock, steps + 1, track.clock[steps] + first_s),
        lat=np.insert(track.lat, steps + 1, track.lat[place]),
        lon=np.insert(track.lon, steps + 1, track.lon[place]),
        kind=kind,
        on_foot=np.insert(track.on_foot, steps, False),
        stay_s=np.zeros(kind.size),
    )
    return Way(split, indices(np.insert(np.ones(track.row.size, bool), steps + 1, False)))
