"""Which steps were walked. A walker keeps a slow pace for minutes; a queue stops and starts."""

import numpy as np

from ..arrays import Floats, Ints, Mask, differences, indices
from ..geodesy.cartesian import dot, unit
from ..runs import running_total, runs_of
from .gaps import STOPPED, UNRECORDED
from .parameters import FEW, MANOEUVRE_S, MOSTLY, WALKING_M_S
from .settings import Settings

_WINDOW_S = 10
"""Pace is taken over this long, which evens out the noise of single fixes."""


_BRISK_M_S = 2
"""A walk averages at most 7 km/h."""


_LEAST_M = 200
"""A queue can keep a walker's pace for a shorter way."""


def _driven(clock: Floats, along: Floats, kind: Ints, slow: Ints, settings: Settings) -> Mask:
    driven = kind != STOPPED
    middle = (clock[slow] + clock[slow + 1]) / 2
    half = np.maximum(clock[slow + 1] - middle, _WINDOW_S / 2)
    gained = np.interp(middle + half, clock, along) - np.interp(middle - half, clock, along)
    driven[slow] = gained > WALKING_M_S * 2 * half
    runs = runs_of(driven)
    glitch = along[runs.stop] - along[runs.start] < 2 * settings.stop_radius_m
    driven &= ~runs.spread(glitch) | (kind == UNRECORDED)
    runs = runs_of(np.where(driven, 2, kind < STOPPED).astype(np.int8))
    beside = np.append(False, runs.value[:-1] == 2) | np.append(runs.value[1:] == 2, False)
    brief = clock[runs.stop] - clock[runs.start] < MANOEUVRE_S / 2  # parking, or setting off
    return np.asarray(driven | runs.spread((runs.value == 1) & beside & brief))


def _in_line_with_the_road(
    xyz: Floats, along: Floats, start: Ints, stop: Ints, reach: float
) -> Mask:
    """Spells that lead on from the drive before to the drive after, as a queue does."""
    before = np.maximum(along.searchsorted(along[start] - reach, "right") - 1, 0)
    after = np.minimum(along.searchsorted(along[stop] + reach), along.size - 1)
    way = (xyz[:, stop] - xyz[:, start]) / (along[stop] - along[start])
    roads = unit(xyz[:, start] - xyz[:, before]), unit(xyz[:, after] - xyz[:, stop])
    return np.minimum(dot(roads[0], way), dot(roads[1], way)) > 1 / 2


def find_walks(xyz: Floats, clock: Floats, metres: Floats, kind: Ints, settings: Settings) -> Mask:
    seconds, along = differences(clock), running_total(metres)
    slow = indices((metres < 2 * WALKING_M_S * seconds) & (kind < STOPPED))
    if metres[slow].sum() < _LEAST_M:
        return np.zeros(kind.size, bool)
    spells = runs_of(~_driven(clock, along, kind, slow, settings))
    moving, halts = kind < STOPPED, runs_of(kind == STOPPED)
    listed = halts.value & (clock[halts.stop] - clock[halts.start] >= settings.min_stop_s)
    at_an_end = np.isin(halts.start, spells.start) | np.isin(halts.stop, spells.stop)
    counted_s = spells.sum(seconds * ~halts.spread(halts.value & (listed | at_an_end)))
    length, moving_s = spells.sum(metres), spells.sum(seconds * moving)
    # Fewer slow steps may be short drives that a sparse log has averaged with standing.
    walk = spells.value & (length >= _LEAST_M) & (moving_s >= MOSTLY * counted_s)
    walk &= (length > settings.stop_speed_m_s * moving_s) & (spells.sum(moving) >= FEW / 2)
    walk &= length < _BRISK_M_S * moving_s
    parked = spells.max(halts.spread(listed))[walk]
    start, stop = spells.start[walk], spells.stop[walk]
    walk[walk] = parked | ~_in_line_with_the_road(xyz, along, start, stop, settings.stop_radius_m)
    return np.asarray(spells.spread(walk) & moving)
