"""Clocks that are set while the vehicle drives on.

Positions that go on without a break show that time did too. The shorter side of the leap is then
shifted to meet the longer.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, Floats, Ints, Mask, differences, indices
from ...geodesy.cartesian import dot, norm, step_lengths
from ...runs import quantile_around, runs_of
from ...unit_sizes import DAY_NS, DAY_S, HOUR_NS, SECOND_NS
from ..model.speeds import WALKING_M_S
from ..model.timeline import Timeline

ROLLOVER_NS = 1024 * 7 * DAY_NS
"""GPS counts weeks in ten bits, so an old receiver may be off by this."""

YEAR_NS = 365 * DAY_NS

STUMBLE_S = 60
"""A clock that goes back by less was set only if it stays behind. Otherwise it has stumbled."""

LONGEST_STRAY_RUN = 100
"""A longer run of odd stamps is a clock that was set, not one that stumbled."""

_MADE_UP_SHARE = 0.3
"""A clock comes back if one step makes up this share of what it lost. Beside two swapped stamps,
two steps make up half each."""

_LONGEST_MOVE_BESIDE_S = 60
"""Longer moves beside a leap do not show that the vehicle was under way when it happened."""

_UNBROKEN_RATIO = 3
"""The drive shows no break if moves in a row differ by less than this factor."""

_STEADY_RATIO = 1.5
"""A leap of days needs more evidence: the paces on its two sides differ by less than this."""

_UNDER_WAY_M_S = 5
"""Nobody parks for days, and sets off again, without being seen slower than this."""


class _Leaps(NamedTuple):
    """Steps in which a clock leaps, each with the move that it is part of, and the two beside that.

    A move leads from one position to the next. It is one step, unless the logger repeats positions.
    """

    step: Ints
    change_ns: Ints  # over the whole move
    metres: Floats
    beside_ns: Ints  # a row for the moves before, and one for those after
    beside_m: Floats

    @property
    def paces(self) -> Floats:
        """A row for the slower of the moves beside, and one for the faster."""
        return np.sort(self.beside_m / _seconds(self.beside_ns), axis=0)

    @property
    def usual_s(self) -> Floats:
        """The duration of the longer move beside."""
        return np.asarray(_seconds(self.beside_ns).max(axis=0))


def _seconds(change_ns: Ints) -> Floats:
    """Equal stamps were cut to the second, so they count as a second apart."""
    return np.where(change_ns > 0, change_ns / SECOND_NS, 1)


def _on_the_move(steps: Ints, time: Ints, xyz: Floats) -> _Leaps:
    """Those of `steps` through which the vehicle drove onwards, with fixes close on both sides."""
    fresh = indices(np.append(True, step_lengths(xyz) > 0))
    move = fresh.searchsorted(steps, "right") - 1
    inner = (move >= 1) & (move + 2 < fresh.size)
    steps, move = steps[inner], move[inner]
    fixes = fresh[move + np.arange(-1, 3)[:, None]]
    before_ns, change_ns, after_ns = np.diff(time[fixes], axis=0)
    before, across, after = (xyz[:, fixes[i + 1]] - xyz[:, fixes[i]] for i in range(3))
    beside_ns, beside_m = np.array([before_ns, after_ns]), np.array([norm(before), norm(after)])

    shorter_ns, longer_ns = np.sort(beside_ns, axis=0)
    dense = (shorter_ns >= 0) & (longer_ns < _LONGEST_MOVE_BESIDE_S * SECOND_NS)
    driving = beside_m.max(axis=0) > WALKING_M_S * shorter_ns / SECOND_NS
    onward = dot(before + after, across) >= 0
    repeated_ns = change_ns - (time[steps + 1] - time[steps])
    no_halt = np.abs(repeated_ns) <= longer_ns
    # A logger that repeats no other position, and resumes on the spot, was off during a stop.
    repeats_before, repeats, repeats_after = np.diff(fixes, axis=0) > 1
    resumes = (change_ns > 0) & repeats & ~repeats_before & ~repeats_after
    at = indices(dense & driving & onward & no_halt & ~resumes)
    return _Leaps(steps[at], change_ns[at], norm(across)[at], beside_ns[:, at], beside_m[:, at])


def _closed_up(time: Ints, steps: Ints, surplus_ns: Ints) -> Ints:
    """The times with `surplus_ns` taken out of these `steps`, moving as few of them as can be."""
    shift = np.zeros(time.size, np.int64)
    shift[steps + 1] = np.minimum(surplus_ns, time[steps + 1] - time[steps])  # so none goes back
    shift = shift.cumsum()
    return np.asarray(time - (shift - np.sort(shift)[shift.size // 2]))


def without_rollovers(time: Ints) -> Ints:
    """Where a clock leaps by 1,024 weeks, bring all stamps to the era of most of them.

    >>> without_rollovers(np.array([0, 1 + ROLLOVER_NS, 2, 3]))
    array([0, 1, 2, 3])
    """
    change = differences(time)
    leaps = np.where(np.abs(np.abs(change) - ROLLOVER_NS) < HOUR_NS, np.sign(change), 0)
    era = np.append(0, leaps.cumsum())
    era -= era.min()
    return np.asarray(time - (era - np.bincount(era).argmax()) * ROLLOVER_NS)


def spans_a_rollover(time: Ints) -> bool:
    """Whether a log pauses for 1,024 weeks, to within a year: then one side is misdated.

    >>> spans_a_rollover(np.array([0, ROLLOVER_NS + 30 * DAY_NS]))
    True
    """
    return bool((np.abs(differences(time[time != NO_TIME]) - ROLLOVER_NS) < YEAR_NS).any())


def _by_whole_hours(leaps: _Leaps) -> Mask:
    """The leaps in which the time that is left over from whole hours fits the way across."""
    slower, faster = leaps.paces
    left_over_s = _seconds(leaps.change_ns % HOUR_NS)
    pace = leaps.metres / left_over_s
    fits = (pace < _UNBROKEN_RATIO * faster) & (_UNBROKEN_RATIO * pace > faster)
    # Time never goes back by itself. A leap forward is a pause, unless the drive shows no break.
    back = leaps.change_ns < -STUMBLE_S * SECOND_NS
    brief = left_over_s < _UNBROKEN_RATIO * leaps.usual_s
    unbroken = brief & (_UNBROKEN_RATIO * slower > faster)
    return np.asarray(fits & (back | unbroken))


def _stays_behind(steps: Ints, change: Ints) -> Mask:
    """Those `steps` back in time that no step nearby makes up for."""
    nearby, seconds = np.arange(-LONGEST_STRAY_RUN, LONGEST_STRAY_RUN + 1), change / SECOND_NS
    usual_s = quantile_around(seconds, steps, nearby)
    gained_s = quantile_around(seconds, steps, nearby, share=1) - usual_s
    lost_s = usual_s - seconds[steps]
    return np.asarray(gained_s < _MADE_UP_SHARE * lost_s)


def without_set_clocks(time: Ints, xyz: Floats, *, strays_are_gone: bool) -> Ints:
    """Undo leaps on the move: those by whole hours, and those back from which time runs on.

    A leap back may also be the edge of a run of stray stamps. Once the `strays_are_gone`, it
    cannot, and every leap back by more than a stumble is undone.

    >>> xyz = np.array([[0.0, 20, 40, 60, 80], [0] * 5, [0] * 5])
    >>> time = np.array([0, 1, 2, 3603, 3604]) * SECOND_NS
    >>> without_set_clocks(time, xyz, strays_are_gone=False) // SECOND_NS
    array([0, 1, 2, 3, 4])
    """
    change = differences(time)
    steps = indices((change >= HOUR_NS) | (change < 0))
    if not steps.size:
        return time
    leaps = _on_the_move(steps, time, xyz)
    by_hours = _by_whole_hours(leaps)
    lasting = _stays_behind(leaps.step, change)
    if strays_are_gone:
        lasting = lasting | (leaps.change_ns < -STUMBLE_S * SECOND_NS)
    goes_on = leaps.metres < _UNBROKEN_RATIO * leaps.beside_m.max(axis=0)
    set_back = lasting & goes_on

    needed_ns = (leaps.metres / leaps.paces[1]).round(3) * SECOND_NS
    needed_ns[leaps.beside_ns.min(axis=0) == 0] = 0  # several fixes share each stamp
    true_ns = np.where(by_hours, leaps.change_ns % HOUR_NS, needed_ns.round().astype(np.int64))
    was_set = by_hours | set_back
    return _closed_up(time, leaps.step[was_set], (leaps.change_ns - true_ns)[was_set])


def without_leaps_of_days(line: Timeline) -> Timeline:
    """Close a pause of days that is entered and left at the same speed, one step apart.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example([0, 20, 40, 60, 80], seconds=[0, 1, 2, 200_000, 200_001])
    >>> without_leaps_of_days(line).clock.round()
    array([0., 1., 2., 3., 4.])
    """
    steps = indices(line.seconds >= DAY_S)
    if not steps.size:
        return line
    clock_ns = (line.clock * SECOND_NS).round().astype(np.int64)
    leaps = _on_the_move(steps[line.joined[steps]], clock_ns, line.xyz)
    slower, faster = leaps.paces
    steady = (slower > _UNDER_WAY_M_S) & (faster < _STEADY_RATIO * slower)
    needed_s = leaps.metres / ((slower + faster) / 2)
    was_set = steady & (needed_s < _UNBROKEN_RATIO * leaps.usual_s)
    if not was_set.any():
        return line
    at = leaps.step[was_set]
    surplus_ns = leaps.change_ns[was_set] - (needed_s[was_set] * SECOND_NS).astype(np.int64)
    time = line.time.copy()
    segments = runs_of(np.append(False, ~line.joined).cumsum())
    for number in np.unique(segments.start.searchsorted(at, "right") - 1).tolist():
        start, stop = segments.start[number], segments.stop[number]
        own = (at >= start) & (at < stop)
        time[start:stop] = _closed_up(time[start:stop], at[own] - start, surplus_ns[own])
    return line.with_times(time).counting("stray-times", np.count_nonzero(time != line.time))
