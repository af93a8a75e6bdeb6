"""Rows that are no fix: zeros, a row written twice, and a position that is only half renewed."""

import numpy as np

from ...arrays import NO_TIME, Ints, Mask, indices
from ...geodesy.cartesian import METRES_PER_DEGREE
from ..model.timeline import Timeline
from ..model.warning_codes import FROZEN, REPEATED, ZERO

_NEAR_ZERO_DEG = 1.5
"""A track that comes within about 170 km of 0,0 may really pass there."""

_INSTANT_RATIO = 3
"""A step is an instant if the steps on both sides take more than this many times as long."""

_UNMOVED_SHARE = 0.1
"""A coordinate has not moved if it changes by less than this share of `fix_error_m`."""


def without_zeros(line: Timeline) -> Timeline:
    """A receiver without a position may write 0,0.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example([0, 20, 40])
    >>> line.lon[1] = 0
    >>> without_zeros(line).row
    array([0, 2])
    """
    zero = (line.lat == 0) & (line.lon == 0)
    if not zero.any() or zero.all():
        return line
    if (np.hypot(line.lat, line.lon)[~zero] < _NEAR_ZERO_DEG).any():
        return line
    return line.setting_aside(zero, ZERO)


def without_double_rows(line: Timeline) -> Timeline:
    """The same position at the same time as the row before. It changes no figure, so no warning.

    >>> from tracklog.cleaning.model.timeline import example
    >>> without_double_rows(example([0, 20, 20, 40], seconds=[0, 1, 1, 2])).row
    array([0, 1, 3])
    """
    steps = indices((line.time[1:] == line.time[:-1]) & (line.time[1:] != NO_TIME))
    twice = np.zeros(line.size, bool)
    twice[steps + 1] = line.metres[steps] == 0
    return line.setting_aside(twice, REPEATED, warn=False)


def without_half_renewed(line: Timeline) -> Timeline:
    """One coordinate is still the old one, and the other arrives an instant later in the next row.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example([0, 0, 9, 18], north_m=[0, 9, 9, 18], seconds=[0, 0.98, 1, 2])
    >>> without_half_renewed(line).row
    array([0, 2, 3])
    """
    instants = indices(line.seconds[1:] * _INSTANT_RATIO < line.seconds[:-1]) + 1
    if not instants.size:
        return line
    next_s = np.append(line.seconds, np.inf)[instants + 1]
    instants = instants[line.seconds[instants] * _INSTANT_RATIO < next_s]

    def axes_moved(steps: Ints) -> tuple[Mask, Mask]:
        north_m = np.abs(line.lat[steps + 1] - line.lat[steps]) * METRES_PER_DEGREE
        east_m = np.sqrt(np.maximum(line.metres[steps] ** 2 - north_m**2, 0))
        least_m = _UNMOVED_SHARE * line.settings.fix_error_m
        return north_m > least_m, east_m > least_m

    north, east = axes_moved(instants - 1)
    then_north, then_east = axes_moved(instants)
    east_is_late = then_east & ~east & ~then_north
    north_is_late = then_north & ~north & ~then_east
    half = np.zeros(line.size, bool)
    half[instants] = east_is_late | north_is_late
    return line.setting_aside(half, FROZEN)
