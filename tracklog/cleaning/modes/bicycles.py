"""Rides that are too slow for a car, unless a car must have made them to be where it is next."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask, indices
from ...geodesy.cartesian import between
from ...runs import Runs, runs_of
from ..model.timeline import pace_of
from .cells import Cells

_CYCLING_M_S = 8
_ABOVE_CYCLING_SHARE = 0.2
"""A cyclist makes at most this share of the way above 29 km/h. A car in a town makes more."""

_SPRINTING_M_S = 10
_ABOVE_SPRINTING_SHARE = 0.05
"""And at most this share above 36 km/h, unless it goes downhill."""

_DOWNHILL_SLOPE = 0.03
"""On a steeper descent a bicycle rolls at the speed of a car."""

_MOVING_SHARE = 0.75
"""A cyclist is on the move for this share of a ride. A car that is as slow is stuck in traffic."""

_SHORTEST_RIDE_M = 400
"""On a shorter way a car does not get up to speed."""

_CERTAIN_RIDE_M = 3000
"""A shorter slow ride may be a car's after all, and is worth a look."""

_RUNNING_M_S = 3.6
"""A ride that is never faster than 13 km/h was run."""


class SlowRides(NamedTuple):
    """Each is a mask of cells."""

    cycled: Mask
    run: Mask
    doubtful: Mask


def pedalled_pace(cells: Cells) -> Floats:
    """The sustained pace, but 0 downhill, where it says nothing of the means."""
    downhill = cells.height_m[:-1] - cells.height_m[1:] > _DOWNHILL_SLOPE * cells.metres
    return np.where(downhill, 0, cells.sustained)


def _slow(cells: Cells, rides: Runs) -> Mask:
    pace = pedalled_pace(cells)
    above_cycling = cells.share_of_metres(rides, cells.sustained > _CYCLING_M_S)
    above_sprinting = cells.share_of_metres(rides, pace > _SPRINTING_M_S)
    slow = (above_cycling <= _ABOVE_CYCLING_SHARE) & (above_sprinting <= _ABOVE_SPRINTING_SHARE)
    return np.asarray(slow & (rides.sum(cells.moving_s) > 0))


def _moved_the_car(cells: Cells, start: Ints, end: Ints) -> Mask:
    """Of rows of slow rides and rows of drives in turn, those after which the car is elsewhere.

    Row i runs from the edge `start[i]` to the edge `end[i]`. A car stays where it was parked. So a
    row was driven if it leads from one drive to the next, or is at a drive without a step on foot.
    Slow rides that go far and return did not move the car.
    """
    radius_m = cells.settings.resume_radius_m
    meets = between(cells.xyz, end[:-1], start[1:]) <= radius_m
    adjoins = meets & (cells.along_m[start[1:]] - cells.along_m[end[:-1]] <= radius_m)
    between_drives = np.append(False, meets) & np.append(meets, False)
    at_a_drive = np.append(False, adjoins) | np.append(adjoins, False)
    gets_somewhere = between(cells.xyz, start, end) > radius_m
    is_short = cells.along_m[end] - cells.along_m[start] < _CERTAIN_RIDE_M
    return np.asarray((between_drives | at_a_drive) & (gets_somewhere | is_short))


def find_slow_rides(cells: Cells, rides: Runs) -> SlowRides:
    """`rides` are true from each stop to the next, where no other rule has found the means.

    >>> from tracklog.cleaning.modes.cells import example
    >>> [bool(find_slow_rides(c, c.stretches(c.parked)).cycled.all())
    ...  for c in (example((900, 5)), example((900, 9)))]
    [True, False]
    """
    length_m = rides.sum(cells.metres)
    slow = rides.value & _slow(cells, rides)
    if not slow.any():
        nothing = np.zeros(cells.metres.size, bool)
        return SlowRides(nothing, nothing, nothing)
    is_seen = cells.share_of_metres(rides, cells.dense) > 1 / 2
    steady = pace_of(rides.sum(cells.moving_s), rides.sum(cells.seconds)) >= _MOVING_SHARE
    like_a_cyclist = slow & is_seen & steady & (length_m >= _SHORTEST_RIDE_M)

    # Slow rides in a row are by the same means, so one that shows it speaks for the others.
    numbers = indices(rides.value)
    rows = runs_of(slow[numbers])
    start, end = rides.start[numbers[rows.start]], rides.stop[numbers[rows.stop - 1]]
    shown_m = rows.sum(np.where(like_a_cyclist, length_m, 0)[numbers])
    mostly = shown_m > rows.sum(length_m[numbers]) / 2
    by_muscle, certain = np.zeros((2, slow.size), bool)
    by_muscle[numbers] = rows.spread(mostly & ~_moved_the_car(cells, start, end))
    certain[numbers] = rows.spread(shown_m >= _CERTAIN_RIDE_M)

    was_run = rides.max(cells.sustained) <= _RUNNING_M_S
    worth_a_look = slow & is_seen & (length_m >= _SHORTEST_RIDE_M) & ~(by_muscle & certain)
    return SlowRides(
        cycled=rides.spread(by_muscle & ~was_run),
        run=rides.spread(by_muscle & was_run),
        doubtful=rides.spread(worth_a_look),
    )
