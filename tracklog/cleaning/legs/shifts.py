"""Sudden shifts of all positions, while the receiver goes on following the vehicle's motion.

That happens between tall buildings, after a cold start, and where a receiver has guessed its way
through a tunnel. The fixes on both sides show the way, so they are kept, and moved to meet.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask, differences, indices
from ...geodesy.cartesian import dot, norm, unit
from ...runs import running_total, runs_of, spans
from ..model.speeds import WALKING_M_S
from ..model.timeline import Timeline

_SWERVE_M_S2 = 5
"""A step is shifted only if it is further from where it should end than half a g would take it."""

_CALM_SHARE = 0.25
"""The two steps on either side must agree with each other to within this share of the shift."""

_SAME_SPEED_M_S = 5
_SAME_SPEED_SHARE = 0.4
"""The speed before and after a shift is the same to within this, or this share of the higher."""

_LARGEST_SHIFT_M = 1500
"""A receiver that guesses its way through a long tunnel comes out up to this far off."""

_LONGEST_REFLECTION_S = 120
_RETURN_SHARE = 0.5
"""A shift returns if, within this time, the next one undoes it but for this share."""

_COLD_START_S = 60
"""A shift this soon after the receiver began to report shows that it was off from the start."""

_DRIFT_RATIO = 4
"""A large shift later on is taken to have built up over a way this many times its size."""


class _Shifts(NamedTuple):
    step: Ints
    offset: Floats  # by which the fixes after the step lie off the way before it
    velocity: Floats  # before the step
    on_the_move: Mask  # whether that velocity is more than walking and noise

    def only(self, chosen: Mask) -> "_Shifts":
        return _Shifts(
            self.step[chosen],
            self.offset[:, chosen],
            self.velocity[:, chosen],
            self.on_the_move[chosen],
        )


def _odd_steps(line: Timeline) -> Ints:
    """The steps that differ by more than noise from those on both sides, and have two of them."""
    # The square of the difference between two steps follows from their lengths and their shortcut.
    both_m = line.metres[1:] + line.metres[:-1]
    squared = differences(line.metres) ** 2 + line.shortcuts * (2 * both_m - line.shortcuts)
    differs = squared > ((1 - _CALM_SHARE) * line.settings.fix_error_m) ** 2
    steps = indices(differs[1:-2] & differs[2:-1]) + 2
    if not steps.size:
        return steps
    around = steps + np.arange(-2, 3)[:, None]
    seconds = line.seconds[around]
    dense = line.joined[around] & (seconds > 0) & (seconds <= line.settings.min_gap_s)
    return np.asarray(steps[dense.all(axis=0)])


def _shifts_among(line: Timeline, steps: Ints) -> _Shifts:
    seconds = line.seconds[steps]
    earlier, before, own, after, later = (
        line.step_vectors(steps + i) / line.seconds[steps + i] for i in range(-2, 3)
    )
    entering, leaving = (earlier + before) / 2, (after + later) / 2
    offset = (own - (entering + leaving) / 2) * seconds
    size_m = norm(offset)
    least_m = np.maximum(line.settings.fix_error_m, _SWERVE_M_S2 * seconds**2)
    unrest = np.maximum.reduce(
        [norm(before - earlier), norm(later - after), norm(leaving - entering)]
    )
    calm = unrest * seconds <= _CALM_SHARE * size_m
    slower, faster = np.sort([norm(entering), norm(leaving)], axis=0)
    same_speed = faster - slower <= np.maximum(_SAME_SPEED_M_S, _SAME_SPEED_SHARE * faster)
    is_shift = calm & same_speed & (size_m > least_m) & (size_m <= _LARGEST_SHIFT_M)
    on_the_move = slower > WALKING_M_S + np.maximum(norm(before - earlier), norm(later - after))
    return _Shifts(steps, offset, entering, on_the_move).only(is_shift)


def _returning(line: Timeline, shifts: _Shifts, part: Floats) -> Ints:
    """The shifts that the next one undoes. `part` numbers the unbroken parts of the log."""
    size_m = norm(shifts.offset)
    left_m = norm(shifts.offset[:, :-1] + shifts.offset[:, 1:])
    soon = differences(line.clock[shifts.step]) <= _LONGEST_REFLECTION_S
    undone = left_m < _RETURN_SHARE * np.minimum(size_m[:-1], size_m[1:])
    candidates = runs_of(undone & soon & (differences(part[shifts.step]) == 0))
    # In a row of such shifts, every second one is the return from the one before.
    places, runs = spans(*candidates.marked())
    return np.asarray(places[(places - runs.spread(runs.value)) % 2 == 0])


def _undo_reflections(xyz: Floats, line: Timeline, out: _Shifts, back: _Shifts) -> None:
    """Move the fixes between a shift and its return back onto the way, in place."""
    fixes, runs = spans(out.step + 1, back.step + 1)
    pair = runs.spread(np.arange(out.step.size))
    begin_s, end_s = line.clock[out.step[pair]], line.clock[back.step[pair] + 1]
    share = (line.clock[fixes] - begin_s) / (end_s - begin_s)
    xyz[:, fixes] -= (1 - share) * out.offset[:, pair] - share * back.offset[:, pair]


def _undo_drift(xyz: Floats, line: Timeline, shifts: _Shifts, began: Ints, cold: Mask) -> None:
    """Move the fixes before each shift to meet those after it, in place.

    `began` is the first fix of each shift's part of the log. A shift straight ahead is a receiver
    catching up with real travel, so that part of it stays.
    """
    ahead = unit(shifts.velocity)
    caught_up = np.where(cold, 0, np.maximum(dot(shifts.offset, ahead), 0))
    offset = shifts.offset - caught_up * ahead
    along_m = running_total(line.metres)
    built_up_m = _DRIFT_RATIO * norm(shifts.offset)
    first = np.maximum(along_m.searchsorted(along_m[shifts.step] - built_up_m), began)
    fixes, runs = spans(np.where(cold, began, first), shifts.step + 1)
    shift = runs.spread(np.arange(shifts.step.size))
    share = 1 - (along_m[shifts.step[shift]] - along_m[fixes]) / built_up_m[shift]
    np.add.at(xyz.T, fixes, (np.where(cold[shift], 1, share) * offset[:, shift]).T)


def without_shifts(line: Timeline) -> Timeline:
    """Take sudden shifts out of the positions. One that goes far and returns is left as a detour.

    >>> from tracklog.cleaning.model.timeline import example
    >>> north_m = [0] * 4 + [60] * 4 + [0] * 4
    >>> without_shifts(example(np.arange(12) * 10, north_m)).metres.round()
    array([10., 10., 10., 10., 10., 10., 10., 10., 10., 10., 10.])
    """
    steps = _odd_steps(line)
    if not steps.size:
        return line
    shifts = _shifts_among(line, steps)
    if not shifts.step.size:
        return line
    part = running_total(~line.joined | (line.seconds > line.settings.min_gap_s))
    outs = _returning(line, shifts, part)
    is_out, is_back = np.zeros((2, shifts.step.size), bool)
    is_out[outs], is_back[outs + 1] = True, True
    is_near = norm(shifts.offset[:, outs]) <= line.settings.max_jump_m
    out, back = shifts.only(is_out).only(is_near), shifts.only(is_back).only(is_near)
    # A lasting shift that is small, and not a cold start's, is the receiver catching up.
    began = part.searchsorted(part[shifts.step])
    cold = line.clock[shifts.step] - line.clock[began] <= _COLD_START_S
    large = norm(shifts.offset) > line.settings.max_jump_m
    drifted = (cold | large) & shifts.on_the_move & ~(is_out | is_back)

    xyz = line.xyz.copy()
    _undo_reflections(xyz, line, out, back)
    _undo_drift(xyz, line, shifts.only(drifted), began[drifted], cold[drifted])
    moved = (xyz != line.xyz).any(axis=0)
    return line.with_positions(xyz, moved).counting("shift", 2 * out.step.size + drifted.sum())
