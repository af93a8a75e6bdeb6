"""Steps that no vehicle could make, and the pace of the travel around them."""

import numpy as np

from ...arrays import Floats, Ints, Mask, indices
from ...geodesy.cartesian import between, norm
from ...runs import quantile_around
from ..model.timeline import Timeline, pace_of
from .gaps import find_gaps
from .turns import TURNING_ROUND_S, kinks, reverses_at

_OUTRUNS_RATIO = 2
"""A step beyond the speed of a car is in doubt if it is this many times as fast as those beside."""

_CALM_STEPS = 3
"""The fewest calm steps whose median ignores one bad step."""

_STRETCH_STEPS = 4
"""Progress is measured over so many steps: an even number, as two devices may take turns."""

_STRETCHES_AROUND = np.arange(-12, 7, 3)[:, None]
"""Where those stretches start, counted from the fix in question."""

SLOW_QUANTILE = 1 / 3
"""Of the progress around a fix, a quantile that jumps cannot inflate."""

_BRISK_QUANTILE = 2 / 3
"""Of the progress around a fix, a quantile that halts cannot lower."""


def find_jumps(line: Timeline) -> Mask:
    """Steps in doubt: too long for any vehicle, or turning more sharply than a vehicle can.

    >>> from tracklog.cleaning.model.timeline import example
    >>> find_jumps(example([0, 20, 40, 560, 580, 600]))
    array([False, False,  True, False, False])
    """
    settings = line.settings
    jump: Mask = line.excess_m > settings.fix_error_m

    fast = indices(line.pace > settings.bridge_speed_m_s)
    if fast.size:
        beside = np.minimum(line.pace_before(fast), line.pace_after(fast))
        beyond_m = line.metres[fast] - _OUTRUNS_RATIO * beside * line.seconds[fast]
        jump[fast[beyond_m > settings.max_jump_m]] = True

    fixes = kinks(line)
    if fixes.size:
        fixes = fixes[np.minimum(line.seconds[fixes - 1], line.seconds[fixes]) > 0]
        to_s, from_s = line.seconds[fixes - 1], line.seconds[fixes]
        swerve = norm(line.step_vectors(fixes) / from_s - line.step_vectors(fixes - 1) / to_s)
        beyond_tyres = swerve > settings.max_acceleration_m_s2 * (to_s + from_s) / 2
        turns_round = reverses_at(line, fixes) & (to_s + from_s < TURNING_ROUND_S)
        sharp = fixes[beyond_tyres | turns_round]
        jump[sharp - 1] = True
        jump[sharp] = True
    return jump


class PaceAround:
    """How fast the vehicle went near any fix, judged without the steps in doubt."""

    def __init__(self, line: Timeline, jump: Mask) -> None:
        self._line = line
        self.gap = find_gaps(line)
        self._calm = indices(~(jump | self.gap) & (line.seconds > 0))

    def _calm_pace(self, fixes: Ints, offsets: Ints) -> Floats:
        if not self._calm.size:
            return np.zeros(fixes.size)
        return quantile_around(self._line.pace[self._calm], self._calm.searchsorted(fixes), offsets)

    def before(self, fixes: Ints) -> Floats:
        """The median pace of the calm steps just before each fix."""
        return self._calm_pace(fixes, np.arange(-_CALM_STEPS, 0))

    def after(self, fixes: Ints) -> Floats:
        """The median pace of the calm steps just after each fix."""
        return self._calm_pace(fixes, np.arange(_CALM_STEPS))

    def progress(self, fixes: Ints, quantile: float) -> Floats:
        """The pace over several steps at a time, which holds even where no step is calm."""
        line = self._line
        first = (fixes + _STRETCHES_AROUND).clip(0, max(line.size - 1 - _STRETCH_STEPS, 0))
        last = np.minimum(first + _STRETCH_STEPS, line.size - 1)
        pace = pace_of(between(line.xyz, first, last), line.clock[last] - line.clock[first])
        typical = np.quantile(pace, quantile, axis=0, method="lower")
        return np.asarray(np.minimum(typical, line.settings.bridge_speed_m_s))


def lasting_jumps(line: Timeline) -> Ints:
    """The impossible steps that are too far to be a receiver catching up."""
    jump = line.excess_m > line.settings.fix_error_m
    steps = indices(jump)
    if not steps.size:
        return steps
    around = PaceAround(line, jump)
    pace = np.maximum(around.before(steps), around.after(steps + 1))
    pace = np.maximum(pace, around.progress(steps, _BRISK_QUANTILE))
    return steps[line.metres[steps] - pace * line.seconds[steps] > line.settings.max_jump_m]
