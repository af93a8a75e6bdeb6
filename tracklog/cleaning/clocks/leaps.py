"""Clocks that are set while the vehicle drives on.

Positions that go on without a break show that time did too. The shorter side of the leap is then
shifted to meet the longer.
"""

import numpy as np

from ...arrays import NO_TIME, Floats, Ints, differences, indices
from ...geodesy.cartesian import dot, norm
from ...runs import runs_of
from ...unit_sizes import DAY_NS, DAY_S, HOUR_NS, SECOND_NS
from ..model.speeds import WALKING_M_S
from ..model.timeline import Timeline

ROLLOVER_NS = 1024 * 7 * DAY_NS
"""GPS counts weeks in ten bits, so an old receiver may be off by this."""

YEAR_NS = 365 * DAY_NS

STUMBLE_S = 60
"""A clock that goes back by less has stumbled. One that goes back by more was set."""

_LONGEST_STEP_BESIDE_S = 60
"""Longer steps beside a leap do not show that the vehicle was on the move when it happened."""

_UNBROKEN_RATIO = 3
"""The drive shows no break if steps in a row differ by less than this factor."""

_STEADY_RATIO = 1.5
"""A leap of days needs more evidence: the paces on its two sides differ by less than this."""

_UNDER_WAY_M_S = 5
"""Nobody parks for days, and sets off again, without being seen slower than this."""


def _closed_up(time: Ints, steps: Ints, surplus_ns: Ints) -> Ints:
    """The times with `surplus_ns` taken out of these `steps`, moving as few of them as can be."""
    shift = np.zeros(time.size, np.int64)
    shift[steps + 1] = surplus_ns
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
    """Whether a log pauses for 1,024 weeks, to within a year: then one side is misdated."""
    return bool((np.abs(differences(time[time != NO_TIME]) - ROLLOVER_NS) < YEAR_NS).any())


def without_set_clocks(time: Ints, xyz: Floats, *, back_by_any_amount: bool) -> Ints:
    """Undo leaps by whole hours on the move and, if asked for, leaps back by any amount.

    >>> xyz = np.array([[0.0, 20, 40, 60, 80], [0] * 5, [0] * 5])
    >>> time = np.array([0, 1, 2, 3603, 3604]) * SECOND_NS
    >>> without_set_clocks(time, xyz, back_by_any_amount=False) // SECOND_NS
    array([0, 1, 2, 3, 4])
    """
    change = differences(time)
    at = indices(((change >= HOUR_NS) | (change < -STUMBLE_S * SECOND_NS))[1:-1]) + 1
    # A stamp that leaps and comes straight back is a stray one, and no clock was set.
    net_ns = np.minimum(np.abs(change[at] + change[at - 1]), np.abs(change[at] + change[at + 1]))
    at = at[net_ns > np.abs(change[at]) / 2]
    before, across, after = (xyz[:, at + i + 1] - xyz[:, at + i] for i in (-1, 0, 1))
    usual_ns = np.minimum(change[at - 1], change[at + 1])
    shorter_m, longer_m = np.sort([norm(before), norm(after)], axis=0)
    dense = (usual_ns >= 0) & (usual_ns < _LONGEST_STEP_BESIDE_S * SECOND_NS)
    onward = dot(before + after, across) >= 0
    driving = dense & onward & (longer_m > WALKING_M_S * usual_ns / SECOND_NS)

    # The leap is of whole hours if the time that is left over fits the way across it.
    left_over_ns = change[at] % HOUR_NS
    step_count = np.maximum(left_over_ns / np.maximum(usual_ns, 1), 1)
    expected_m = longer_m * step_count
    across_m = norm(across)
    fits = (across_m < _UNBROKEN_RATIO * expected_m) & (_UNBROKEN_RATIO * across_m > expected_m)
    # Time never goes back by itself. A leap forward is a pause, unless the drive shows no break.
    back = change[at] < 0
    unbroken = (step_count < _UNBROKEN_RATIO) & (_UNBROKEN_RATIO * shorter_m > longer_m)
    by_hours = fits & (back | unbroken)
    was_set = by_hours
    if back_by_any_amount:
        was_set = by_hours | (back & (across_m < _UNBROKEN_RATIO * longer_m))
    surplus_ns = change[at] - np.where(by_hours, left_over_ns, usual_ns)
    return _closed_up(time, at[driving & was_set], surplus_ns[driving & was_set])


def without_leaps_of_days(line: Timeline) -> Timeline:
    """Close a pause of days that is entered and left at the same speed, one step apart.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example([0, 20, 40, 60, 80], seconds=[0, 1, 2, 200_000, 200_001])
    >>> without_leaps_of_days(line).clock.round()
    array([0., 1., 2., 3., 4.])
    """
    at = indices(line.seconds[1:-1] >= DAY_S) + 1
    if not at.size:
        return line
    slower, faster = np.sort([line.pace[at - 1], line.pace[at + 1]], axis=0)
    steady = (slower > _UNDER_WAY_M_S) & (faster < _STEADY_RATIO * slower)
    at, pace = at[steady], (slower + faster)[steady] / 2
    needed_s = line.metres[at] / pace
    usual_s = np.maximum(line.seconds[at - 1], line.seconds[at + 1])
    onward = dot(line.step_vectors(at - 1), line.step_vectors(at)) > 0
    dense = usual_s < _LONGEST_STEP_BESIDE_S
    was_set = line.joined[at] & onward & dense & (needed_s < _UNBROKEN_RATIO * usual_s)
    if not was_set.any():
        return line
    at = at[was_set]
    surplus_ns = differences(line.time)[at] - (needed_s[was_set] * SECOND_NS).astype(np.int64)
    time = line.time.copy()
    segments = runs_of(np.append(False, ~line.joined).cumsum())
    for number in np.unique(segments.start.searchsorted(at, "right") - 1).tolist():
        start, stop = segments.start[number], segments.stop[number]
        own = (at >= start) & (at < stop)
        time[start:stop] = _closed_up(time[start:stop], at[own] - start, surplus_ns[own])
    return line.with_times(time).counting("stray-times", np.count_nonzero(time != line.time))
