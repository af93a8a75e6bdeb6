"""Fixes that leave the way and return to it.

Jumps and gaps cut a leg into runs. Those that the cheapest chain leaves out are set aside, if that
shortens the way by much.
"""

from typing import Any

import numpy as np

from ...arrays import Floats, Ints, Mask, indices
from ...geodesy.cartesian import between
from ...runs import at_points, quantile_around, running_total, runs_of, spans
from ..model.speeds import LASTING_ACCELERATION_M_S2, TOWN_M_S
from ..model.timeline import Timeline
from ..model.warning_codes import SPIKE
from .backtracks import without_backtracks
from .cheapest_chain import LinkCost, cheapest_chain
from .evidence import borne_out
from .jumps import SLOW_QUANTILE, PaceAround, find_jumps

_ROUNDS = 4
"""Setting a detour aside can show another that it hid. More rounds than this are rare."""

_WORTH_M_S = 3
"""Setting one second of fixes aside must explain this many metres: more than noise adds."""

_WORTH_OF_EVIDENCE_M = 1e8
"""More than the way to the far side of the Earth and back, so that no link outweighs it."""

_LOOSE_S = 5
"""Fixes of less time between a gap and a jump are borne out by nothing. They may be stale."""

_END_WORTH_IN_JUMPS = 3
"""At an end of the log, runs worth up to this many times `max_jump_m` may be set aside."""

_FAR_END_RADII = 2
"""A run at an end is far off beyond this many stop radii: from one side of wander to the other."""

_LEAP_RATIO = 1.5
"""A detour begins and ends with a step that is this much faster than the travel beside it."""

_SAVED_SHARE_OF_A_LEAP = 0.5
"""Leaving a detour out saves this share of its shorter leap. Leaps along the way save nothing."""


def _link_costs(line: Timeline, around: PaceAround, first: Ints, last: Ints) -> LinkCost:
    """Run i has the fixes `first[i]` to `last[i]`."""
    settings, cuts = line.settings, last[:-1]
    leaving = np.maximum(around.before(last), around.progress(last, SLOW_QUANTILE))
    arriving = np.maximum(around.after(first), around.progress(first, SLOW_QUANTILE))
    gaps_before = running_total(around.gap[cuts] & (line.seconds[cuts] > settings.min_gap_s))
    untimed_before = running_total(line.seconds[cuts] == 0)

    def unexplained_m(earlier: Any, later: Any) -> Floats:
        pace = np.maximum(leaving[earlier], arriving[later])
        across_a_gap = gaps_before[later] > gaps_before[earlier]
        pace = np.where(across_a_gap, np.maximum(pace, settings.bridge_speed_m_s), pace)
        seconds = line.clock[first[later]] - line.clock[last[earlier]]
        gain = np.minimum(LASTING_ACCELERATION_M_S2 * seconds / 2, TOWN_M_S)
        beyond_m = between(line.xyz, last[earlier], first[later]) - (pace + gain) * seconds
        timed = untimed_before[later] == untimed_before[earlier]
        return np.where(timed, np.maximum(beyond_m, 0), 0)

    return unexplained_m


def _worth_m(line: Timeline, first: Ints, last: Ints, is_evidence: Mask) -> Floats:
    """What it costs to leave each run out: some metres a second, and the ground that it covers."""
    interval_s = quantile_around(line.seconds, first, np.arange(-1, 2))
    seconds = line.clock[last] - line.clock[first] + np.maximum(interval_s, 1e-3)
    worth_m = _WORTH_M_S * seconds + between(line.xyz, first, last)
    return np.where(is_evidence, _WORTH_OF_EVIDENCE_M, worth_m)


def _loose(line: Timeline, jump: Mask, gap: Mask, first: Ints, last: Ints) -> Mask:
    """The brief runs between a gap and a jump."""
    cuts = last[:-1]
    at_a_gap = at_points(gap[cuts])
    at_a_jump = at_points(jump[cuts])
    return np.asarray(at_a_gap & at_a_jump & (line.clock[last] - line.clock[first] < _LOOSE_S))


def _off_the_chain(line: Timeline, jump: Mask, around: PaceAround) -> Mask:
    cuts = indices(jump | (around.gap & ~line.stayed))
    first, last = np.append(0, cuts + 1), np.append(cuts, line.size - 1)
    is_evidence = borne_out(line, jump)[first] & ~_loose(line, jump, around.gap, first, last)
    kept = cheapest_chain(
        _link_costs(line, around, first, last),
        running_total(_worth_m(line, first, last, is_evidence)),
        _END_WORTH_IN_JUMPS * line.settings.max_jump_m,
    )
    return np.repeat(~kept, last - first + 1)


def _far_ends(line: Timeline, start: Ints, stop: Ints) -> Ints:
    """The fixes of those stretches at the ends that lie further off than a receiver wanders."""
    if 2 * (stop - start).sum() >= line.size and not line.stayed.any():
        # They are most of the log, and not its ends.
        return start[:0]
    joint = np.where(start == 0, stop, start) - 1
    far = line.metres[joint] > _FAR_END_RADII * line.settings.stop_radius_m
    return spans(start[far], stop[far])[0]


def _inner_detours(line: Timeline, around: PaceAround, start: Ints, stop: Ints) -> Ints:
    """The fixes of each stretch from its first leap to its last, if the way is then shorter."""
    steps, each = spans(start - 1, stop)
    pace = np.minimum(around.before(start - 1), around.after(stop))
    leaps = (line.pace[steps] > _LEAP_RATIO * each.spread(pace)) | around.gap[steps]
    out = -each.max(np.where(leaps, -steps, -line.size))  # the first leap
    back = each.max(np.where(leaps, steps, 0))  # the last
    out, back = out[out < back], back[out < back]
    way_m = line.metres[out] + between(line.xyz, out + 1, back) + line.metres[back]
    saved_m = way_m - between(line.xyz, out, back + 1)
    shorter_leap_m = np.minimum(line.metres[out], line.metres[back])
    least_m = np.maximum(_SAVED_SHARE_OF_A_LEAP * shorter_leap_m, line.settings.fix_error_m)
    is_detour = saved_m > least_m
    return spans(out[is_detour] + 1, back[is_detour] + 1)[0]


def _without_runs_off_the_way(line: Timeline) -> Timeline:
    jump = find_jumps(line) & ~line.stayed
    if not jump.any():
        return line
    around = PaceAround(line, jump)
    start, stop = runs_of(_off_the_chain(line, jump, around)).marked()
    inner = (start > 0) & (stop < line.size)
    wrong = np.zeros(line.size, bool)
    wrong[_far_ends(line, start[~inner], stop[~inner])] = True
    wrong[_inner_detours(line, around, start[inner], stop[inner])] = True
    return line.setting_aside(wrong, SPIKE)


def without_detours(line: Timeline) -> Timeline:
    """Set aside the fixes that leave the way and return, and short runs far off either end.

    No rule ranks steps by their speed, so an airliner loses nothing.

    >>> from tracklog.cleaning.model.timeline import example
    >>> north_m = [0, 0, 0, 0, 800, 800, 0, 0, 0, 0]
    >>> without_detours(example(np.arange(10) * 20, north_m)).row
    array([0, 1, 2, 3, 6, 7, 8, 9])
    """
    for _ in range(_ROUNDS):
        size = line.size
        line = _without_runs_off_the_way(without_backtracks(line))
        if line.size == size:
            break
    return line
