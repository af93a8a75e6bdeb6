"""Give each step its first kind, from gaps and jumps."""

from dataclasses import replace

import numpy as np

from ...arrays import Floats, Mask
from ...geodesy.cartesian import step_lengths, to_cartesian
from ..model.course import Course
from ..model.step_kinds import RECORDED, UNRECORDED
from ..model.timeline import Timeline
from .gaps import classify_gaps
from .jumps import lasting_jumps

_LEAST_JUMP_M = 2
"""A step that is impossible by less than this has an uneven stamp, but a sound length."""


def _unsmoothed_m(line: Timeline) -> Floats:
    """Each step with all that is in doubt about it: its noise, a shift, and what was impossible."""
    metres = line.metres
    if line.repairs["shift"]:
        metres = step_lengths(to_cartesian(line.log["lat"][line.row], line.log["lon"][line.row]))
    jumped_m = np.where(line.excess_m > _LEAST_JUMP_M, line.excess_m, 0)
    return (metres + jumped_m).astype(np.float32)


def judge_steps(line: Timeline, cut: Mask | None = None) -> Course:
    """The course of a timeline. A lasting jump is unrecorded, and so is any step that is `cut`.

    >>> from tracklog.cleaning.model.timeline import example
    >>> judge_steps(example([0, 20, 40, 9000, 9020, 9040])).kind == UNRECORDED
    array([False, False,  True, False, False])
    """
    kind, stay_s = classify_gaps(line)
    if cut is not None:
        kind[cut] = UNRECORDED
    gap = (kind != RECORDED) & ~line.stayed
    jumps = lasting_jumps(line)
    kind[jumps[kind[jumps] == RECORDED]] = UNRECORDED
    line = line.counting("jump", np.count_nonzero(kind[jumps] == UNRECORDED))
    moved = np.zeros(line.size, bool)
    # The copy of the timeline holds no steps, which are about to change and take much memory.
    return Course(replace(line), line.xyz, moved, kind, gap, stay_s, _unsmoothed_m(line))
