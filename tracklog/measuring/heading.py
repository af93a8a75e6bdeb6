"""The direction of travel at each point."""

import numpy as np

from ..arrays import BLOCK, Floats, indices
from ..cleaning import STOPPED, Track
from ..runs import runs_of
from .options import Options

_WINDOW_S = 1.01
"""A second and some slack: a shorter chord shows more of the noise than of the direction."""


def headings(track: Track, options: Options) -> Floats:
    """The direction of the last second of travel, or of the last step if that is longer.

    A chord is the mean of its steps on the circle, so north is nothing special.
    """
    lat, lon, travelling = track.lat, track.lon, track.kind < STOPPED
    set_off, degrees = runs_of(travelling).start, np.full(lat.size, np.nan)
    moved = indices(travelling & ((lat[1:] != lat[:-1]) | (lon[1:] != lon[:-1])))
    for start in range(0, moved.size, BLOCK):
        first = steps = moved[start : start + BLOCK]
        if not track.raw:
            back = np.minimum(track.clock.searchsorted(track.clock[steps + 1] - _WINDOW_S), steps)
            back = np.maximum(back, set_off[set_off.searchsorted(steps, "right") - 1])
            first = np.where(track.seconds[steps] > 0, back, steps)
        degrees[steps + 1] = options.bearings(
            lat[first], lon[first], lat[steps + 1], lon[steps + 1]
        )
    degrees[0] = degrees[min(1, lat.size - 1)]
    return degrees
