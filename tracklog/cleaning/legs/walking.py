"""Which steps were walked. A walker keeps a slow pace for minutes; a queue stops and starts."""

import numpy as np

from ...arrays import Floats, Ints, Mask, indices
from ...geodesy.cartesian import dot, unit
from ...runs import running_total, runs_of
from ..model.course import Course
from ..model.speeds import WALKING_M_S
from ..model.step_kinds import STOPPED, UNRECORDED

_PACE_WINDOW_S = 10
"""Pace is taken over this long, which evens out the noise of single fixes."""

_PARKING_S = 30
"""Slow steps for less than this beside a drive are parking, or setting off."""

_BRISK_M_S = 2
"""A walk averages at most 7 km/h."""

_SHORTEST_WALK_M = 200
"""A queue can keep a walker's pace for a shorter way."""

_WALKING_SHARE = 0.8
"""A walker is on the move for this share of the time, and a queue for less."""

_LEAST_WALKED_STEPS = 5
"""Fewer slow steps may be short drives that a sparse log has averaged with standing."""


def _driven(course: Course, kind: Ints, along: Floats, slow: Ints) -> Mask:
    clock = course.line.clock
    driven = kind != STOPPED
    middle = (clock[slow] + clock[slow + 1]) / 2
    half = np.maximum(clock[slow + 1] - middle, _PACE_WINDOW_S / 2)
    gained = np.interp(middle + half, clock, along) - np.interp(middle - half, clock, along)
    driven[slow] = gained > WALKING_M_S * 2 * half
    runs = runs_of(driven)
    glitch = along[runs.stop] - along[runs.start] < 2 * course.line.settings.stop_radius_m
    driven &= ~runs.spread(glitch) | (kind == UNRECORDED)
    runs = runs_of(np.where(driven, 2, kind < STOPPED).astype(np.int8))
    beside = np.append(False, runs.value[:-1] == 2) | np.append(runs.value[1:] == 2, False)
    brief = clock[runs.stop] - clock[runs.start] < _PARKING_S
    return np.asarray(driven | runs.spread((runs.value == 1) & beside & brief))


def _in_line_with_the_road(course: Course, along: Floats, start: Ints, stop: Ints) -> Mask:
    """Spells that lead on from the drive before to the drive after, as a queue does."""
    xyz, reach = course.xyz, course.line.settings.stop_radius_m
    before = np.maximum(along.searchsorted(along[start] - reach, "right") - 1, 0)
    after = np.minimum(along.searchsorted(along[stop] + reach), along.size - 1)
    way = (xyz[:, stop] - xyz[:, start]) / (along[stop] - along[start])
    roads = unit(xyz[:, start] - xyz[:, before]), unit(xyz[:, after] - xyz[:, stop])
    return np.minimum(dot(roads[0], way), dot(roads[1], way)) > 1 / 2


def find_walks(course: Course, metres: Floats) -> Mask:
    """The steps that were walked. `metres` is what each step adds to the length."""
    settings, clock, seconds = course.line.settings, course.line.clock, course.line.seconds
    # A stay with a drive beside it ends a walk like any other break.
    kind = np.where(course.stay_s > 0, UNRECORDED, course.kind)
    along = running_total(metres)
    slow = indices((metres < 2 * WALKING_M_S * seconds) & (kind < STOPPED))
    if metres[slow].sum() < _SHORTEST_WALK_M:
        return np.zeros(kind.size, bool)
    spells = runs_of(~_driven(course, kind, along, slow))
    moving, halts = kind < STOPPED, runs_of(kind == STOPPED)
    listed = halts.value & (clock[halts.stop] - clock[halts.start] >= settings.min_stop_s)
    at_an_end = np.isin(halts.start, spells.start) | np.isin(halts.stop, spells.stop)
    counted_s = spells.sum(seconds * ~halts.spread(halts.value & (listed | at_an_end)))
    length, moving_s = spells.sum(metres), spells.sum(seconds * moving)
    walk = spells.value & (length >= _SHORTEST_WALK_M) & (moving_s >= _WALKING_SHARE * counted_s)
    walk &= length > settings.stop_speed_m_s * moving_s
    walk &= (spells.sum(moving) >= _LEAST_WALKED_STEPS) & (length < _BRISK_M_S * moving_s)
    parked = spells.max(halts.spread(listed))[walk]
    start, stop = spells.start[walk], spells.stop[walk]
    walk[walk] = parked | ~_in_line_with_the_road(course, along, start, stop)
    return np.asarray(spells.spread(walk) & moving)
