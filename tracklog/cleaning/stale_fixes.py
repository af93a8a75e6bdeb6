"""Fixes that tell nothing new: a receiver without a position writes zeros, or what it had."""

import numpy as np

from ..arrays import NO_TIME, Ints, Mask, differences, indices
from ..geodesy.cartesian import METRES_PER_DEGREE
from ..runs import quantile_around, spans
from .parameters import BESIDE, CLEARLY, FAR, FEW, WALKING_M_S
from .settings import Settings
from .timeline import Timeline

_NEAR_ZERO_DEG = 1.5
"""A track that comes within about 170 km of 0,0 may really pass there."""


def at_zero(line: Timeline) -> Mask:
    zero: Mask = (line.lat == 0) & (line.lon == 0)
    if zero.any() and (zero.all() or (np.hypot(line.lat, line.lon)[~zero] < _NEAR_ZERO_DEG).any()):
        return np.zeros_like(zero)
    return zero


def written_twice(line: Timeline) -> Mask:
    """The same position at the same time as the fix before."""
    twice = (line.time[1:] == line.time[:-1]) & (line.time[1:] != NO_TIME)
    if twice.any():
        twice &= (differences(line.lat) == 0) & (differences(line.lon) == 0)
    return np.append(False, twice)


def half_renewed(line: Timeline, settings: Settings) -> Mask:
    """One coordinate is the old one, and the other arrives an instant later in the next fix."""
    half = np.zeros(line.row.size, bool)
    at = indices(line.seconds[1:] * FAR < line.seconds[:-1]) + 1
    if not at.size:
        return half
    at = at[line.seconds[at] * FAR < np.append(line.seconds, np.inf)[at + 1]]

    def axes_moved(steps: Ints) -> tuple[Mask, Mask]:
        north = np.abs(line.lat[steps + 1] - line.lat[steps]) * METRES_PER_DEGREE
        east = np.sqrt(np.maximum(line.metres[steps] ** 2 - north**2, 0))
        return north > settings.fix_error_m / FEW, east > settings.fix_error_m / FEW

    (north, east), (then_north, then_east) = axes_moved(at - 1), axes_moved(at)
    half[at] = (~east & ~then_north & then_east) | (~north & ~then_east & then_north)
    return half


def frozen(line: Timeline, settings: Settings) -> tuple[Mask, float]:
    """A position that is repeated while the vehicle goes on, and the longest such hold in seconds.

    It is reached by ordinary travel. The step that ends it is too long for its own time, and
    fits the time of the whole hold.
    """
    held = line.metres == 0
    if not held.any():
        return np.zeros(line.row.size, bool), 0
    # Each move, with the time since its position was first reported.
    moves = indices(~held)
    since = np.append(0, moves[:-1] + 1)
    seconds = line.clock[moves + 1] - line.clock[since]
    pace = line.metres[moves] / np.where(seconds > 0, seconds, np.inf)
    ends = indices((since < moves) & (since > 0))
    step = moves[ends]
    before = np.minimum(quantile_around(pace, ends, -BESIDE), pace[ends - 1])
    after = pace.take(ends + 1, mode="clip")
    ordinary = pace[ends - 1] < CLEARLY * before + settings.fix_error_m
    hold = ordinary & (before > WALKING_M_S)
    hold &= line.pace[step] > CLEARLY * np.maximum(after, pace[ends])
    hold &= (FAR * pace[ends] > before) & (pace[ends] < CLEARLY * before + settings.fix_error_m)
    mask = np.zeros(line.row.size, bool)
    mask[spans(since[ends][hold] + 1, step[hold] + 1)[0]] = True
    return mask, float(seconds[ends][hold].max(initial=0))
