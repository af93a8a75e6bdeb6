"""What was walked. A walker keeps a slow pace for minutes; a queue stops, starts and leads on."""

import numpy as np

from ...arrays import Floats, Mask, indices
from ...geodesy.cartesian import dot, norm, unit
from ...runs import Runs, runs_of
from ..model.speeds import WALKING_M_S
from ..model.timeline import pace_of
from .cells import STANDING, Cells

_OVER_MINUTES_S = 120
"""Over this long, even poor fixes show how far a walker gets."""

_SHORTEST_WALK_M = 200
"""A car that queues, or looks for a parking space, can keep a walker's pace for a shorter way."""

_SHORTEST_LONE_WALK_M = 50
"""Without any vehicle before or after it, a shorter way is enough."""

_PARKING_M = 50
"""A shorter slow way between a ride and a stop is the vehicle parking, or setting off."""

_SHORTEST_CHANGE_S = 240
"""A walk from one vehicle straight to the next, with the wait for it, takes at least this long."""

_SLOWEST_WALK_M_S = 0.5
_BRISK_WALK_M_S = 2.2
"""A walk averages between 2 and 8 km/h while it moves."""

_LEAST_WALKED_CELLS = 5
"""Fewer slow steps may be short drives that a sparse log has averaged with standing."""

_MOST_HURRIED_SHARE = 0.25
"""Of a walk with good fixes, at most this share is faster than walking. A queue has such bursts."""

_STEADY_SHARE = 0.75
"""A walker who is going somewhere moves for this share of the time, and a queue for less."""

_STROLLING_SHARE = 0.3
"""One who strolls moves for at least this share. That is a walk only where it can be no queue."""

_CROOKED_RATIO = 1.35
"""A way that is this many times as long as it seems over minutes follows no road. It is the zigzag
of a phone in a pocket, whose bursts and halts are faults of the fixes."""

_CROOKED_WALK_M_S = 3
"""Even with its zigzag, such a walk is slower than this. Laps of a car park are faster."""

_ROUND_TRIP_SHARE = 0.3
"""A way that ends within this share of its length from its start is a round trip, and no queue."""

_IN_LINE_COSINE = 0.5
"""A queue makes at least this share of its way in the direction of the road before and after."""


def _straight_m(cells: Cells, begin_s: Floats, end_s: Floats) -> Floats:
    """How far apart the positions at two times are."""
    apart = [
        np.interp(end_s, cells.clock, x) - np.interp(begin_s, cells.clock, x) for x in cells.xyz
    ]
    return norm(np.array(apart))


def _hurried(cells: Cells) -> Mask:
    return np.asarray(np.minimum(cells.sustained, cells.pace) > WALKING_M_S)


def _riding(cells: Cells) -> Mask:
    """The cells of bursts that get further in two minutes than a walker, and those without time."""
    bursts = runs_of(_hurried(cells))
    begin_s, end_s = cells.clock[bursts.start], cells.clock[bursts.stop]
    reach_m = WALKING_M_S * _OVER_MINUTES_S
    gets_far = bursts.value & (bursts.sum(cells.metres) > 2 * reach_m)
    short = indices(bursts.value & ~gets_far)
    if short.size:
        onward_m = _straight_m(cells, begin_s[short], begin_s[short] + _OVER_MINUTES_S)
        hither_m = _straight_m(cells, end_s[short] - _OVER_MINUTES_S, end_s[short])
        gets_far[short] = np.maximum(onward_m, hither_m) > reach_m
    return np.asarray(bursts.spread(gets_far) | (cells.moving & (cells.seconds == 0)))


def _metres_over_minutes(cells: Cells, spells: Runs) -> Floats:
    """The length of each spell as it seems with a fix in two minutes."""
    middle_s = (cells.clock[1:] + cells.clock[:-1]) / 2
    begin_s = np.maximum(middle_s - _OVER_MINUTES_S / 2, spells.spread(cells.clock[spells.start]))
    end_s = np.minimum(middle_s + _OVER_MINUTES_S / 2, spells.spread(cells.clock[spells.stop]))
    return spells.sum(cells.seconds * pace_of(_straight_m(cells, begin_s, end_s), end_s - begin_s))


def _in_line_with_the_road(cells: Cells, spells: Runs) -> tuple[Mask, Mask]:
    """Whether each spell leads on from the way before it, and whether into the way after it."""
    xyz, along_m, start, stop = cells.xyz, cells.along_m, spells.start, spells.stop
    reach_m = cells.settings.stop_radius_m
    before = np.maximum(along_m.searchsorted(along_m[start] - reach_m, "right") - 1, 0)
    after = np.minimum(along_m.searchsorted(along_m[stop] + reach_m), along_m.size - 1)
    way = (xyz[:, stop] - xyz[:, start]) / np.maximum(along_m[stop] - along_m[start], 1)
    from_the_road = dot(unit(xyz[:, start] - xyz[:, before]), way) > _IN_LINE_COSINE
    into_the_road = dot(unit(xyz[:, after] - xyz[:, stop]), way) > _IN_LINE_COSINE
    return from_the_road, into_the_road


def _moves_like_a_walker(cells: Cells, spells: Runs, dense: Mask) -> tuple[Mask, Mask]:
    """For each spell, whether it is a steady walk by its motion, and whether at least a stroll."""
    length_m, moving_s = spells.sum(cells.metres), spells.sum(cells.moving_s)
    on_the_way = cells.stretches(cells.parked | ~spells.spread(spells.value))
    way_s = spells.sum(np.where(on_the_way.spread(on_the_way.value), cells.seconds, 0))
    moving_share, pace = pace_of(moving_s, way_s), pace_of(length_m, moving_s)
    at_walking_pace = (pace > _SLOWEST_WALK_M_S) & (pace < _BRISK_WALK_M_S)
    even = at_walking_pace & (cells.share_of_metres(spells, _hurried(cells)) <= _MOST_HURRIED_SHARE)

    coarse_m = _metres_over_minutes(cells, spells)
    crooked = dense & (length_m > _CROOKED_RATIO * coarse_m)
    slow = (pace < _CROOKED_WALK_M_S) & (coarse_m < _BRISK_WALK_M_S * way_s)
    in_a_pocket = crooked & slow & (way_s >= _OVER_MINUTES_S)
    strolling = (even | in_a_pocket) & (moving_share >= _STROLLING_SHARE)
    return (even & (moving_share >= _STEADY_SHARE)) | (in_a_pocket & strolling), strolling & dense


def _walks_among(cells: Cells, spells: Runs, riding: Mask) -> Mask:
    """Which of the slow `spells` are walks."""
    length_m = spells.sum(cells.metres)
    after_a_ride = np.append(False, riding)[spells.start]
    before_a_ride = np.append(riding, False)[spells.stop]
    between_rides = after_a_ride & before_a_ride
    dense = cells.share_of_metres(spells, cells.dense) > 1 / 2
    lone = dense & ~(after_a_ride | before_a_ride)
    long_enough = length_m >= np.where(lone, _SHORTEST_LONE_WALK_M, _SHORTEST_WALK_M)
    too_brief = between_rides & (spells.sum(cells.seconds) < _SHORTEST_CHANGE_S)
    seen = spells.sum(cells.moving) >= _LEAST_WALKED_CELLS
    possible: Mask = spells.value & long_enough & seen & ~too_brief
    if not possible.any():
        return possible

    steady, strolling = _moves_like_a_walker(cells, spells, dense)
    from_the_road, into_the_road = _in_line_with_the_road(cells, spells)
    leads_on = between_rides & from_the_road & into_the_road & ~spells.max(cells.parked)
    round_trip = cells.displacement_m(spells) < _ROUND_TRIP_SHARE * length_m
    may_be_a_queue = (
        between_rides | (after_a_ride & from_the_road) | (before_a_ride & into_the_road)
    )
    return np.asarray(
        possible & ((steady & ~leads_on) | (strolling & (round_trip | ~may_be_a_queue)))
    )


def _waiting(cells: Cells, spells: Runs, riding: Mask) -> Mask:
    between_rides = np.append(False, riding)[spells.start] & np.append(riding, False)[spells.stop]
    long = spells.sum(cells.seconds) >= _SHORTEST_CHANGE_S
    on_the_spot = cells.displacement_m(spells) <= cells.settings.resume_radius_m
    has_a_stop = spells.max(cells.parked)  # which parts the two rides in any case
    return spells.spread(between_rides & long & on_the_spot & ~has_a_stop)


def find_walks(cells: Cells) -> tuple[Mask, Mask]:
    """The cells that were walked; and those of waits, in which the vehicle may have changed.

    >>> from tracklog.cleaning.modes.cells import example
    >>> cells = example((60, 15), (200, 0), (300, 1.4))
    >>> float(cells.metres[find_walks(cells)[0]].sum())
    420.0
    """
    riding = _riding(cells)
    if cells.metres[~riding].sum() < _SHORTEST_LONE_WALK_M:
        nothing = np.zeros(riding.size, bool)
        return nothing, nothing
    spells = runs_of(~(riding | cells.between_trips))
    walked: Mask = spells.spread(_walks_among(cells, spells, riding)) & cells.moving
    waiting = _waiting(cells, spells, riding)
    if not walked.any():
        return walked, waiting
    parts = runs_of(walked | ((cells.state == STANDING) & ~cells.parked))
    beside_a_ride = np.append(False, riding)[parts.start] | np.append(riding, False)[parts.stop]
    parking = beside_a_ride & (parts.sum(cells.metres) < _PARKING_M)
    return walked & ~parts.spread(parking), waiting
