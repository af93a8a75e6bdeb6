"""Find the fixes that no vehicle could have visited.

A jump is a step that needs an impossible speed or acceleration. Jumps and gaps cut the log into
runs, and the chain of runs that leaves the least distance unexplained is kept. So a run is only
set aside when the track makes more sense without it: when it leaves and returns.
"""

import numpy as np

from ..arrays import BLOCK, Floats, Ints, Mask
from ..geodesy.cartesian import between, norm, step_lengths, to_cartesian
from ..runs import running_total, runs_of
from .gaps import find_gaps, median_around
from .settings import Settings
from .timeline import Timeline
from .warning_codes import FROZEN, SPIKE, ZERO

_WORTH_M_S = 3
"""Setting one second of fixes aside must explain this many metres."""

_WORST_JUMP_M = 1000
"""No jump counts for more, so a run of over ten minutes is never set aside, however far off."""

_LOOK_BACK = 32
"""The most runs that one pass skips at once."""

_PASSES = 4


def _jumps(xyz: Floats, clock: Floats, settings: Settings) -> Mask:
    jump = np.zeros(clock.size - 1, bool)
    for start in range(0, jump.size, BLOCK):
        points = slice(start, start + BLOCK + 2)
        seconds = np.diff(clock[points])
        rate = 1 / np.where(seconds > 0, seconds, np.nan)
        velocity = np.diff(xyz[:, points]) * rate
        speed, span = norm(velocity), (seconds[1:] + seconds[:-1]) / 2
        # Full acceleration cannot be kept up: over long steps, allow turning round at speed.
        allowed = np.minimum(
            settings.max_acceleration_m_s2 * span, 30 + span + np.minimum(speed[1:], speed[:-1])
        )
        allowed += settings.fix_error_m * np.maximum(rate[1:], rate[:-1])
        sudden = norm(np.diff(velocity)) > allowed
        found = jump[start : start + BLOCK + 1]
        found |= speed > settings.max_speed_m_s + settings.fix_error_m * rate
        found[1:] |= sudden & (2 * speed[1:] > speed[:-1])
        found[:-1] |= sudden & (2 * speed[:-1] > speed[1:])
    return jump


class _Evidence:
    """The steps of a timeline, and the speed of the calm ones near any point."""

    def __init__(self, line: Timeline, xyz: Floats, jump: Mask, settings: Settings) -> None:
        self.xyz, self.clock, self.jump = xyz, line.clock, jump
        self.seconds, self.metres = np.diff(line.clock), step_lengths(xyz)
        self.gap = find_gaps(self.seconds, line.link, settings)
        self._calm = np.flatnonzero(~jump & ~self.gap & (self.seconds > 0))
        self._speed = self.metres[self._calm] / self.seconds[self._calm]

    def speed(self, points: Ints, side: int) -> Floats:
        """Before (−1) or after (+1) each point."""
        if not self._calm.size:
            return np.zeros(points.size)
        offsets = np.arange(5) if side > 0 else np.arange(-5, 0)
        return median_around(self._speed, np.searchsorted(self._calm, points), offsets)

    def unexplained(self, steps: Ints) -> Floats:
        speed = np.maximum(self.speed(steps, -1), self.speed(steps + 1, 1))
        return self.metres[steps] - speed * self.seconds[steps]


def _frozen(evidence: _Evidence) -> Mask:
    """A position repeated while the signal was lost: it starts at speed and ends in a jump."""
    runs = runs_of(evidence.metres == 0)
    held = runs.value & (runs.start > 0) & evidence.jump.take(runs.stop, mode="clip")
    start, stop = runs.start[held], runs.stop[held]
    duration = evidence.clock[stop] - evidence.clock[start]
    covered = evidence.metres.take(stop, mode="clip")
    speed = evidence.speed(start, -1)
    held[held] = (speed > 3) & (covered > speed * duration / 3) & (covered < speed * duration * 6)
    return np.append(False, runs.spread(held))


def _off_chain(evidence: _Evidence, settings: Settings) -> Mask:
    """The points of the runs that the cheapest chain leaves out."""
    xyz, clock = evidence.xyz, evidence.clock
    cuts = np.flatnonzero(evidence.jump | evidence.gap)
    first, last = np.append(0, cuts + 1), np.append(cuts, clock.size - 1)
    leaving, arriving = evidence.speed(last, -1), evidence.speed(first, 1)
    interval = median_around(evidence.seconds, first, np.arange(-2, 3))
    worth = running_total(_WORTH_M_S * (clock[last] - clock[first] + interval) + 1e-3)
    # Without a return to vouch against it, a run is also worth the ground that it covers.
    ground = running_total(between(xyz, first, last))
    gaps = running_total(evidence.gap[cuts] & (evidence.seconds[cuts] > settings.min_gap_s))
    untimed = running_total(evidence.seconds[cuts] == 0)

    cost = np.concatenate([np.full(_LOOK_BACK, np.inf), (worth + ground)[:-1]])
    before = np.full(first.size, -1)
    for start in range(0, first.size, 2048):
        to = np.arange(start, min(start + 2048, first.size))[:, None]
        source = np.maximum(to + np.arange(-_LOOK_BACK, 0), 0)
        over_gap = gaps[to] > gaps[source]
        speed = np.maximum(leaving[source], arriving[to])
        speed = np.maximum(speed, settings.bridge_speed_m_s * over_gap)
        reach = speed * (clock[first[to]] - clock[last[source]])
        links = np.clip(between(xyz, last[source], first[to]) - reach, 0, _WORST_JUMP_M)
        links *= untimed[to] == untimed[source]
        links += worth[to] - worth[source + 1] + over_gap * (ground[to] - ground[source + 1])
        for run, link in enumerate(links, start):
            options = cost[run : run + _LOOK_BACK] + link
            best = int(options.argmin())
            if options[best] <= cost[run + _LOOK_BACK]:
                cost[run + _LOOK_BACK], before[run] = options[best], run + best - _LOOK_BACK
    off = np.ones(first.size, bool)
    run = int((cost[_LOOK_BACK:] - (worth + ground)[1:]).argmin())
    while run >= 0:
        off[run], run = False, before[run]
    return np.repeat(off, last - first + 1)


def _at_zero(line: Timeline) -> Mask:
    """0,0 is what a receiver writes without a fix, unless the track really passes there."""
    zero: Mask = (line.lat == 0) & (line.lon == 0)
    if zero.any() and (zero.all() or (np.hypot(line.lat, line.lon)[~zero] < 1.5).any()):
        return np.zeros_like(zero)
    return zero


def set_aside(line: Timeline, reason: Ints, settings: Settings) -> tuple[Timeline, Floats, Ints]:
    """Drop bad fixes, noting why in `reason`, which has an element for each row of the log.

    Returns what is left, its positions in space, and the steps that still leap too far.
    """
    xyz = to_cartesian(line.lat, line.lon)

    def drop(bad: Mask, code: int) -> bool:
        nonlocal line, xyz
        if found := bool(bad.any()):
            reason[line.row[bad]] = code
            line, xyz = line.without(bad), xyz.compress(~bad, axis=1)
        return found

    drop(_at_zero(line), ZERO)
    for passes_left in range(_PASSES, -1, -1):
        jump = _jumps(xyz, line.clock, settings)
        if not jump.any():
            break
        evidence = _Evidence(line, xyz, jump, settings)
        if not passes_left or not (
            drop(_off_chain(evidence, settings), SPIKE) or drop(_frozen(evidence), FROZEN)
        ):
            steps = np.flatnonzero(jump)
            return line, xyz, steps[evidence.unexplained(steps) > settings.max_jump_m]
        del evidence
    return line, xyz, np.empty(0, np.int64)
