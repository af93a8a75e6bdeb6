"""A held position is an absent fix.

A logger writes the last position again when its receiver has no new one: in a tunnel, or because
it asks more often than the receiver answers. A standing receiver may repeat its position too. The
step that ends the repeats tells the two apart: after a hold, it is too long for its own time.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask, indices
from ...geodesy.cartesian import between
from ...runs import quantile_around, spans
from ..model.rounding import rounding_m
from ..model.speeds import WALKING_M_S
from ..model.timeline import Timeline, pace_of
from ..model.warning_codes import FROZEN

_PULLING_AWAY_M_S2 = 3
"""A brisk start from rest."""

_RELEASE_NOISE_M = 5
"""A standing receiver that takes up a new position may move by this much at once."""

_CATCHING_UP_RATIO = 1.5
"""A step makes up for lost ones if it is this much faster than the travel around it: halfway to a
step that counts twice."""

_SLOWING_RATIO = 3
"""A vehicle that was lost on the move has not become this many times slower."""

_PLAUSIBLE_RATIO = 1.5
"""A move beyond the speed of a car is travel if it is within this ratio of the moves beside it."""

_MOVES_FOR_A_PACE = np.arange(1, 4)
"""The pace beside a hold is the median of three moves, which ignores one bad move."""

_MOVES_OF_A_SPIKE = 4
"""A position that is left and reached again within so many moves was left by a spike."""


class _Moves(NamedTuple):
    """Each step that changes the position, timed from when the old one was first reported."""

    step: Ints
    since: Ints  # the fix that first reported the old position
    seconds: Floats
    pace: Floats


def _moves_of(line: Timeline) -> _Moves:
    step = indices(line.metres > 0)
    since = np.append(0, step + 1)[:-1]
    seconds = line.clock[step + 1] - line.clock[since]
    return _Moves(step, since, seconds, pace_of(line.metres[step], seconds))


def _is_travel(line: Timeline, moves: _Moves, ends: Ints, beside: Floats) -> Mask:
    """Whether the moves to and from a repeated position are travel, and neither is a spike."""
    limit = np.maximum(_PLAUSIBLE_RATIO * beside, line.settings.bridge_speed_m_s)
    plausible = np.maximum(moves.pace[ends], moves.pace[np.maximum(ends - 1, 0)]) < limit
    step = moves.step[ends]
    later = moves.step.take(ends + np.arange(1, _MOVES_OF_A_SPIKE + 1)[:, None], mode="clip") + 1
    nearest_m = between(line.xyz, step[None], later).min(axis=0)
    returns = nearest_m < np.minimum(line.metres[step] / 2, line.settings.fix_error_m)
    return np.asarray(plausible & ~returns)


def _holds(line: Timeline, moves: _Moves) -> Ints:
    """The moves that end a hold."""
    ends = indices(moves.since < moves.step)
    step, pace = moves.step[ends], moves.pace[ends]
    before = quantile_around(moves.pace, ends, -_MOVES_FOR_A_PACE)
    after = quantile_around(moves.pace, ends, _MOVES_FOR_A_PACE)

    from_rest_m = _PULLING_AWAY_M_S2 * line.seconds[step] ** 2 / 2
    noise_m = _RELEASE_NOISE_M + 2 * rounding_m(line)
    onward_pace = np.append(line.pace, 0)[step + 1]
    outruns_the_next = line.pace[step] > _CATCHING_UP_RATIO * onward_pace
    not_from_rest = outruns_the_next & (line.metres[step] > from_rest_m + noise_m)

    # Between sparse fixes any step can be made from rest. There, the pace around gives it away.
    entered = np.minimum(before, moves.pace[np.maximum(ends - 1, 0)])
    next_pace = moves.pace.take(ends + 1, mode="clip")
    catches_up = line.pace[step] > _CATCHING_UP_RATIO * np.maximum(next_pace, pace)
    drove_on = catches_up & (entered > WALKING_M_S) & (_SLOWING_RATIO * pace > entered)

    is_travel = _is_travel(line, moves, ends, np.maximum(before, after))
    return np.asarray(ends[is_travel & (not_from_rest | drove_on)])


def without_held_positions(line: Timeline) -> Timeline:
    """Set aside the repeats of a position that the vehicle had left already.

    If the vehicle got hardly anywhere in that time, it stood for most of it. Then only the last
    repeats go, so that the way it did make still counts.

    >>> from tracklog.cleaning.model.timeline import example
    >>> without_held_positions(example([0, 20, 40, 40, 40, 100, 120])).row
    array([0, 1, 2, 5, 6])
    >>> without_held_positions(example([0, 3, 4, 4, 4, 5, 8])).row
    array([0, 1, 2, 3, 4, 5, 6])
    """
    if line.metres.all() or not line.metres.any():
        return line
    settings, moves = line.settings, _moves_of(line)
    ends = _holds(line, moves)
    step, last_fresh = moves.step[ends], moves.since[ends]
    metres = line.metres[step]
    # A short way was begun no earlier than it would have been on foot.
    short = metres <= settings.resume_radius_m
    set_off = line.clock.searchsorted(line.clock[step + 1] - metres / WALKING_M_S)
    last_fresh = np.where(short, np.clip(set_off, last_fresh, step), last_fresh)
    held = np.zeros(line.size, bool)
    held[spans(last_fresh + 1, step + 1)[0]] = True
    longest_s = (line.clock[step + 1] - line.clock[last_fresh]).max(initial=0)
    return line.setting_aside(held, FROZEN, warn=longest_s > settings.min_gap_s)
