"""A track measured: the length of each step, the speed at each point, and the trips."""

from dataclasses import dataclass

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask
from ..cleaning import STOPPED, UNRECORDED, Settings, Track, journeys_of
from . import speed
from .options import Options


@dataclass(frozen=True)
class Motion:
    track: Track
    metres: Floats  # zero for a step that is not part of the length
    unrecorded_m: float
    speed: Floats  # at each point
    from_receiver: Mask
    trip: Ints  # of each step

    @property
    def timed_metres(self) -> Floats:
        """Without the steps whose duration is unknown."""
        track = self.track
        timed = track.time[1:] != NO_TIME if track.raw else track.seconds > 0
        return self.metres if timed.all() else self.metres * timed


def measure_steps(track: Track, options: Options) -> tuple[Floats, float]:
    """What each step adds to the length, and the displacement over unrecorded ones."""
    metres = options.steps(track.lat, track.lon)
    unrecorded_m = float(metres[track.kind == UNRECORDED].sum())
    metres[track.kind >= STOPPED] = 0
    return metres, unrecorded_m


def number_trips(track: Track, settings: Settings) -> Ints:
    """For each step the number of its trip, from 1, or 0 outside any."""
    if not track.kind.size:
        return np.empty(0, np.int32)
    journeys = journeys_of(track.kind, track.clock, settings)
    return journeys.spread(np.cumsum(journeys.value, dtype=np.int32) * journeys.value)


def measure(columns: Columns, track: Track, options: Options) -> Motion:
    metres, unrecorded_m = measure_steps(track, options)
    receiver = columns.get("receiver_speed_m_s")
    speeds = speed.point_speeds(track, metres, None if receiver is None else receiver[track.row])
    return Motion(track, metres, unrecorded_m, *speeds, number_trips(track, options.settings))
