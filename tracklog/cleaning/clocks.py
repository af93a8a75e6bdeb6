"""Repairs to the times within a segment. Each works in place on rows in order of travel."""

import numpy as np

from ..arrays import NO_TIME, Floats, Ints, Mask
from ..geodesy.cartesian import step_lengths, to_cartesian
from ..runs import running_total, runs_of
from .warning_codes import WarningCounts

SECOND = 10**9
ROLLOVER = 1024 * 7 * 86_400 * SECOND
YEAR = 365 * 86_400 * SECOND
_GPS_EPOCH = 11 * YEAR
_MOVING_M = 5
_LONGEST_STRAY = 100
"""A longer run of odd stamps is a clock that was set, not one that stumbled."""


def undo_rollovers(time: Ints, counts: WarningCounts) -> None:
    """Where a segment's clock leaps by 1,024 weeks, bring all to the era of most of it."""
    change = np.diff(time)
    leaps = np.sign(change) * (np.abs(np.abs(change) - ROLLOVER) < 3600 * SECOND)
    if leaps.any():
        era = np.append(0, np.cumsum(leaps))
        era -= era.min() + np.bincount(era - era.min()).argmax()
        time -= era * ROLLOVER
        counts["stray-times"] += int(np.count_nonzero(era))


def travel_order(time: Ints, counts: WarningCounts) -> Ints | None:
    """The order of a segment that is reversed or shuffled as a whole; else None."""
    timed = time != NO_TIME
    change = np.diff(time[timed])
    back, forth = np.count_nonzero(change < 0), np.count_nonzero(change > 0)
    if back > 3 * forth:
        counts["reversed"] += 1
        return np.arange(time.size)[::-1]
    if back >= 5 and 3 * back > forth:
        counts["out-of-order"] += time.size
        order = np.arange(time.size)
        order[timed] = order[timed][np.argsort(time[timed], kind="stable")]
        return order
    return None


def _out_of_line(time: Ints, i: int) -> tuple[int, int, bool]:
    """Where time goes back after point i: how many stamps before would have to be too late, or
    how many after too early, and whether the first is the likelier."""
    before = time[max(i - _LONGEST_STRAY, 0) : i + 1][::-1]
    after = time[i + 1 : i + _LONGEST_STRAY + 2]
    late = int(np.append(before <= after[0], True).argmax())
    early = int(np.append(after >= before[0], True).argmax())
    # A run from which the clock returns is likelier than one that lasts to the segment's end.
    return late, early, (late == before.size, late) <= (early == after.size, early)


def _far_ends(time: Ints, goes_on: Mask) -> Mask:
    """A few stamps at either end that lie over a year from the rest, or any from before GPS."""
    stray = np.zeros(time.size, bool)
    for i in np.flatnonzero((np.diff(time) > YEAR) & goes_on).tolist():
        head, tail = i + 1, time.size - i - 1
        stray[:head] |= time[i] < _GPS_EPOCH or head <= min(10, tail - 1)
        stray[head:] |= time[i] >= _GPS_EPOCH and tail <= min(10, head - 1)
    return stray


def mend_strays(time: Ints, xyz: Floats, counts: WarningCounts) -> Ints:
    """Blank stamps that leave the sequence while the positions go on. Returns a new order.

    Where the points themselves were swapped, their order is mended and the stamps stay. Where
    the clock was set back on the move, the shorter side is shifted to meet the other.
    """
    order, steps = np.arange(time.size), step_lengths(xyz)
    beside = np.maximum(np.append(0, steps[:-1]), np.append(steps[1:], 0))
    goes_on, change = steps <= 3 * beside + 30, np.diff(time)
    stray, shift = np.zeros(time.size, bool), np.zeros(time.size, np.int64)
    for i in np.flatnonzero(change < 0).tolist():
        late, early, too_late = _out_of_line(time, i)
        span = np.arange(i + 1 - late, i + 1 + early)
        first, last = max(span[0] - 1, 0), min(span[-1] + 1, time.size - 1)
        by_time = [first, *span[np.argsort(time[span], kind="stable")], last]
        if span.size <= 20 and step_lengths(xyz[:, by_time]).sum() < steps[first:last].sum() - 1e-3:
            order[span] = order[span][np.argsort(time[order[span]], kind="stable")]
            counts["out-of-order"] += span.size
        elif goes_on[i] and min(late, early) <= _LONGEST_STRAY:
            stray[span[:late] if too_late else span[late:]] = True
        elif goes_on[i] and i and 0 < change[i - 1] < 60 * SECOND < -change[i] < 86_400 * SECOND:
            shift[i + 1] = (change[i - 1] - change[i]) * (min(steps[i - 1 : i + 2]) > _MOVING_M)
    if shift.any():
        shift = np.cumsum(shift)
        shift -= np.sort(shift)[shift.size // 2]
        time += shift
    rest = np.flatnonzero(~stray)
    stray[rest] = _far_ends(time[rest], goes_on[rest[:-1]])
    time[stray] = NO_TIME
    counts["stray-times"] += int(np.count_nonzero(stray | (shift != 0)))
    return order


def spread_equal(time: Ints, segment: Ints, counts: WarningCounts) -> None:
    """Give points that share a stamp their own times within the interval up to the next."""
    groups = runs_of(np.cumsum(np.append(False, (np.diff(time) != 0) | (np.diff(segment) != 0))))
    size, stamps, owner = groups.stop - groups.start, time[groups.start], segment[groups.start]
    interval = np.append(np.diff(stamps), 0).astype(float)
    known = np.append(np.diff(owner) == 0, False) & (interval > 0)
    if size.max() == 1 or not known.any():
        return
    spacing = interval / size
    usual_interval, usual_spacing = np.median(interval[known]), np.median(spacing[known])
    # Before a gap, and at the end, the next stamp says nothing of the rate.
    guessed = ~known | (interval > 1.5 * usual_interval)
    spacing[guessed] = np.where(interval > 0, np.minimum(spacing, usual_spacing), usual_spacing)[
        guessed
    ]
    spacing[np.bincount(owner, known)[owner] == 0] = 0  # a clock that stands still throughout
    shift = ((np.arange(time.size) - groups.spread(groups.start)) * groups.spread(spacing)).astype(
        np.int64
    )
    time += shift
    counts["equal-times"] += int(np.count_nonzero(shift))


def fill_missing(time: Ints, segment: Ints, lat: Floats, lon: Floats) -> None:
    """Estimate times by distance between two stamps; at a segment's ends, hold the nearest."""
    timed: Mask = time != NO_TIME
    rows, holes = np.flatnonzero(timed), np.flatnonzero(~timed)
    if not rows.size or not holes.size:
        return
    after = np.searchsorted(rows, holes)
    first, second = rows.take(after - 1, mode="clip"), rows.take(after, mode="clip")
    has_first, has_second = segment[first] == segment[holes], segment[second] == segment[holes]
    first, second = np.where(has_first, first, second), np.where(has_second, second, first)
    along = running_total(step_lengths(to_cartesian(lat, lon)) + 0.01)
    share = (along[holes] - along[first]) / np.maximum(along[second] - along[first], 1e-9)
    share = np.where(has_first & has_second, share, 0).clip(0, 1)
    estimate = time[first] + (np.maximum(time[second] - time[first], 0) * share).astype(np.int64)
    time[holes] = np.where(has_first | has_second, estimate, NO_TIME)
