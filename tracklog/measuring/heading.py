"""The direction of travel at each point."""

import numpy as np

from ..arrays import Floats, differences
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
    runs, first = runs_of(travelling), np.arange(travelling.size)
    if not track.raw:
        back = np.minimum(track.clock.searchsorted(track.clock[1:] - _WINDOW_S), first)
        first = np.where(track.seconds > 0, np.maximum(back, runs.spread(runs.start)), first)
    degrees = options.bearings(lat[first], lon[first], lat[1:], lon[1:])
    degrees[~travelling | ((differences(lat) == 0) & (differences(lon) == 0))] = np.nan
    return np.append(degrees[:1] if degrees.size else np.nan, degrees)
