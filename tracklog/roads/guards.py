"""Where the road that the engine chose is believed. Elsewhere a step keeps its own length."""

from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Mask

_OFF_ROAD_M = 30
"""A fix farther from its road is not on it: over twice the error of a poor receiver."""

_FASTEST_M_S = 55
"""A road that needs a higher speed between two fixes is a detour of the engine's."""

_SLACK_SHARE = 0.25
"""A road may be this much shorter than the steps on it, or longer than dense ones: noise."""

_SLACK_M = 30
"""It may differ by this much more, for the errors of the fixes at both ends."""

_UNTIMED_BEND_SHARE = 0.25
"""What bends may add to a sparse step that has no time, and so no speed to be judged by."""

_LOOP_LENGTH_RATIO = 1.8
"""A loop round the block is this many times longer than the straight line. A corner gives 1.4."""

_LOOP_EXTRA_M = 30
"""It is longer by this much more, so that noise makes no loop of a very short step."""

_LOOP_SPEED_RATIO = 1.8
"""A loop needs this many times the speed of the legs beside it. A hairpin is as long, but slow."""


class Legs(NamedTuple):
    """The ways from each matched point to the next: one sparse step, or some dense ones."""

    road_m: Floats  # by the engine's route; NaN if an end is not matched
    measured_m: Floats  # by the steps of the track
    seconds: Floats  # 0 where unknown
    sparse: Mask
    off_road_m: Floats  # of the end that lies farther from its road
    has_fault: Mask  # the route jumps or makes a U-turn


def sound_legs(legs: Legs) -> Mask:
    """Which of the `legs` pass every guard."""
    on_road = legs.off_road_m <= _OFF_ROAD_M
    return on_road & ~legs.has_fault & _length_fits(legs) & ~_is_loop(legs)


def _length_fits(legs: Legs) -> Mask:
    slack_m = _SLACK_SHARE * legs.measured_m + _SLACK_M
    shortest_m = np.maximum(legs.measured_m - slack_m, 0)
    longest_dense_m = legs.measured_m + slack_m
    longest_untimed_m = longest_dense_m + _UNTIMED_BEND_SHARE * legs.measured_m
    longest_sparse_m = np.where(legs.seconds > 0, _FASTEST_M_S * legs.seconds, longest_untimed_m)
    longest_m = np.where(legs.sparse, longest_sparse_m, longest_dense_m)
    return (legs.road_m >= shortest_m) & (legs.road_m <= longest_m)


def _is_loop(legs: Legs) -> Mask:
    """Where a car turns round, the engine may send it round the block instead."""
    speed = np.full(legs.seconds.size, np.inf)
    np.divide(np.fmax(legs.road_m, legs.measured_m), legs.seconds, speed, where=legs.seconds > 0)
    speed_before = np.append(np.nan, speed[:-1])
    speed_after = np.append(speed[1:], np.nan)
    is_long = legs.road_m > _LOOP_LENGTH_RATIO * legs.measured_m + _LOOP_EXTRA_M
    is_fast = speed > _LOOP_SPEED_RATIO * np.fmax(speed_before, speed_after)
    return np.asarray(is_long & is_fast)
