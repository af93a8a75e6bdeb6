"""The direction of travel at each point."""

import numpy as np

from ..arrays import BLOCK, Floats, Ints, indices
from ..cleaning import STOPPED, Track
from ..runs import runs_of
from .options import Options

_CHORD_S = 1.01
"""A second and some slack: a shorter chord shows more of the noise than of the direction."""


def _chord_starts(track: Track, steps: Ints, departures: Ints) -> Ints:
    """The point a second before the end of each step, but not before the vehicle set off."""
    earlier = track.clock.searchsorted(track.clock[steps + 1] - _CHORD_S)
    departure = departures[departures.searchsorted(steps, "right") - 1]
    return np.where(track.seconds[steps] > 0, np.clip(earlier, departure, steps), steps)


def headings(track: Track, options: Options) -> Floats:
    """For each point, the bearing of the last second of travel, or of the last step if longer.

    It is missing at rest. The first point takes the heading of the second.
    """
    lat, lon = track.lat, track.lon
    travelling = track.kind < STOPPED
    departures = runs_of(travelling).start
    moves = indices(travelling & ((lat[1:] != lat[:-1]) | (lon[1:] != lon[:-1])))
    degrees = np.full(lat.size, np.nan)
    for start in range(0, moves.size, BLOCK):
        steps = moves[start : start + BLOCK]
        first = steps if track.raw else _chord_starts(track, steps, departures)
        last = steps + 1
        degrees[last] = options.bearings(lat[first], lon[first], lat[last], lon[last])
    if lat.size > 1:
        degrees[0] = degrees[1]
    return degrees
