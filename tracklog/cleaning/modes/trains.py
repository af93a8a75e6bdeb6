"""Trains, where they do what cars do not. A train that moves like a car is left as a drive."""

import numpy as np

from ...arrays import Mask
from ...runs import Runs, runs_of
from .cells import Cells
from .corners import corners_in

_HIGH_SPEED_M_S = 66
_HIGH_SPEED_S = 300
"""No car keeps up 240 km/h for five minutes in all, between two halts."""

_SHORTEST_RAILWAY_M = 10_000
"""On a shorter way, a road can be as straight as a railway."""

_UNDER_WAY_M_S = 3
_SHORTEST_HOP_M = 300
"""A hop lasts from one time that the vehicle is slower than this to the next, and gets so far."""

_LINE_SPEED_M_S = 18
_LEAST_STATION_HOPS = 10
_STATION_HOP_SHARE = 0.7
"""A stopping train reaches 65 km/h on so many hops, and on this share of all. A car seldom does."""

_COARSE_CHORD_M = 800
_BETWEEN_BENDS_M = 30_000
"""At this scale even the poor fixes in a train show its line. It may have one bend as sharp as a
corner, and another for each such length."""

_FINE_CHORD_M = 150
"""At this scale a car's way through streets and junctions shows."""

_EXPRESS_M_S = 27
"""An express is faster than any lorry, which is as slow to gather speed."""

_GENTLE_M_S2 = 0.8
"""An express gains less speed than this in a second. A car does more at some point."""

_AT_REST_M_S = 6
"""A stretch starts from rest, or comes to rest, if its outermost cell is slower than this."""


def _high_speed(cells: Cells, runs: Runs) -> Mask:
    fast_s = runs.sum(np.where(cells.sustained >= _HIGH_SPEED_M_S, cells.seconds, 0))
    return np.asarray(runs.value & (fast_s >= _HIGH_SPEED_S))


def _stopping(cells: Cells, rides: Runs) -> Mask:
    """The rides that go from station to station."""
    hops = runs_of(cells.pace > _UNDER_WAY_M_S)
    begins, begins_fast = np.zeros((2, cells.metres.size), bool)
    is_a_hop = hops.value & (hops.sum(cells.metres) >= _SHORTEST_HOP_M)
    begins[hops.start] = is_a_hop
    begins_fast[hops.start] = is_a_hop & (hops.max(cells.sustained) >= _LINE_SPEED_M_S)
    fast_hops = rides.sum(begins_fast)
    stopping = (fast_hops >= _LEAST_STATION_HOPS) & (
        fast_hops >= _STATION_HOP_SHARE * rides.sum(begins)
    )
    if not stopping.any():
        return stopping
    most_bends = 1 + rides.sum(cells.metres) // _BETWEEN_BENDS_M
    return np.asarray(stopping & (corners_in(cells, rides, _COARSE_CHORD_M) <= most_bends))


def _like_an_express(cells: Cells, rides: Runs) -> Mask:
    """The rides that are fast and have no corner from rest to rest."""
    pace = cells.pace
    from_rest_to_rest = np.maximum(pace[rides.start], pace[rides.stop - 1]) < _AT_REST_M_S
    express = from_rest_to_rest & (rides.max(cells.sustained) >= _EXPRESS_M_S)
    if not express.any():
        return express
    return np.asarray(express & (corners_in(cells, rides, _FINE_CHORD_M) == 0))


def _gentle(cells: Cells, rides: Runs) -> Mask:
    """The rides whose fixes show that the vehicle never gained speed as a car does."""
    is_seen = cells.share_of_metres(rides, cells.dense) > 1 / 2
    return np.asarray(is_seen & (rides.max(cells.gain_m_s2) <= _GENTLE_M_S2))


def find_trains(cells: Cells, runs: Runs, rides: Runs) -> tuple[Mask, Mask]:
    """The cells that were by train, and those that may have been or only seem to be.

    `runs` are true from each start to the next halt, and `rides` from each stop to the next.

    >>> from tracklog.cleaning.modes.cells import example
    >>> cells = example((200, 1, 75), (600, 75), (200, 75, 1))
    >>> runs, rides = cells.stretches(cells.halted), cells.stretches(cells.parked)
    >>> by_train, _ = find_trains(cells, runs, rides)
    >>> bool(by_train.all())
    True
    """
    long = rides.value & (rides.sum(cells.metres) >= _SHORTEST_RAILWAY_M)
    if not long.any():
        nothing = np.zeros(cells.metres.size, bool)
        return nothing, nothing
    certain = runs.spread(_high_speed(cells, runs))
    express = long & _like_an_express(cells, rides)
    likely = long & _stopping(cells, rides)
    if express.any():
        likely |= express & _gentle(cells, rides)
    by_train = certain | rides.spread(likely)
    if not by_train.any():
        return by_train, rides.spread(express)

    # The same train goes on after a short stop, as long as its line has no corner.
    is_fast = runs.max(cells.sustained) >= _LINE_SPEED_M_S
    like_a_train = runs.value & is_fast & (corners_in(cells, runs, _FINE_CHORD_M) == 0)
    onward = runs.spread(like_a_train & _gentle(cells, runs))
    onward &= rides.spread(rides.max(by_train) | (corners_in(cells, rides, _FINE_CHORD_M) == 0))
    aboard = runs_of(by_train | ((onward | cells.halted) & ~cells.between_trips))
    doubtful = rides.spread(express | likely) & ~aboard.spread(aboard.max(certain))
    return aboard.spread(aboard.max(by_train)), doubtful
