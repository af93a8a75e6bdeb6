"""Steps that run against the steps before and after them: a late second phone, or a stale echo.

In a chain of such steps, every other fix is wrong. Those are the later ends, which were stamped
late, unless leaving out the earlier ends gives a clearly steadier pace.
"""

import numpy as np

from ...arrays import Floats, Ints, Mask, differences
from ...geodesy.cartesian import between
from ...runs import Runs, runs_of, spans
from ..model.timeline import Timeline
from ..model.warning_codes import SPIKE
from .turns import TURNING_ROUND_S, kinks, reverses_at

_CATCHING_UP_RATIO = 1.5
"""After a wrong fix, a step must catch up: it is this much faster than the travel beside."""

_MOST_REAL_REVERSALS = 4
"""Between sparse fixes a car can really turn back so often in a row, but no more."""

_STEADIER_RATIO = 1.5
"""The earlier ends are the wrong ones only if that makes the pace this much steadier."""

_SHORTEST_STEP_S = 1e-3
"""A step without duration counts as this long."""


def _chains(line: Timeline) -> tuple[Ints, Ints]:
    """The first and the last fix of each run of reversals that no car made."""
    fixes = kinks(line)
    if fixes.size < 2:
        return fixes[:0], fixes[:0]
    fixes = fixes[reverses_at(line, fixes)]
    steps = fixes[:-1][differences(fixes) == 1]
    steps = steps[(line.seconds[steps] > 0) & (line.seconds[steps] < TURNING_ROUND_S)]
    # A step that the two beside it come nowhere near making up for is a jump.
    unanswered_m = line.metres[steps] - line.metres[steps - 1] - line.metres[steps + 1]
    steps = steps[unanswered_m <= line.settings.max_jump_m]
    runs = runs_of(steps - np.arange(steps.size))
    first, last = steps[runs.start], steps[runs.stop - 1] + 1

    around, each = spans(first - 1, last + 1)
    beside = line.pace.take([first - 2, last + 1], mode="clip").max(axis=0)
    catches_up = each.max(line.pace[around]) > _CATCHING_UP_RATIO * beside
    too_quick = line.seconds[first] <= line.settings.min_gap_s
    wrong = catches_up | too_quick | (last - first + 1 > _MOST_REAL_REVERSALS)
    return first[wrong], last[wrong]


def _unevenness(line: Timeline, fixes: Ints, chains: Runs, left_out: Mask) -> Floats:
    """For each chain, Σ metres² / seconds over what remains. A steady pace has the least."""
    kept = fixes[~left_out]
    chain = chains.spread(np.arange(chains.start.size))[~left_out]
    seconds = np.maximum(differences(line.clock[kept]), _SHORTEST_STEP_S)
    effort = between(line.xyz, kept[:-1], kept[1:]) ** 2 / seconds
    effort[differences(chain) != 0] = 0
    return np.bincount(chain[1:], effort, chains.start.size).astype(float)


def without_backtracks(line: Timeline) -> Timeline:
    """Set aside one end of each step that runs against those before and after it.

    >>> from tracklog.cleaning.model.timeline import example
    >>> without_backtracks(example([0, 20, 40, 5, 80, 100])).row
    array([0, 1, 2, 4, 5])
    """
    first, last = _chains(line)
    if not first.size:
        return line
    fixes, chains = spans(first - 1, last + 2)
    place = fixes - chains.spread(first)
    inside = (place >= 0) & (fixes <= chains.spread(last))
    earlier_ends = inside & (place % 2 == 0)
    later_ends = inside & (place % 2 == 1)
    without_earlier = _unevenness(line, fixes, chains, earlier_ends)
    without_later = _unevenness(line, fixes, chains, later_ends)
    earlier_are_wrong = chains.spread(_STEADIER_RATIO * without_earlier < without_later)
    wrong = np.zeros(line.size, bool)
    wrong[fixes[np.where(earlier_are_wrong, earlier_ends, later_ends)]] = True
    return line.setting_aside(wrong, SPIKE)
