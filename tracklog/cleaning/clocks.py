"""Repairs to stamps. The model: positions that go on in order show that time went on too.

Each function works in place, on rows in order of travel.
"""

import numpy as np

from ..arrays import NO_TIME, Floats, Ints, Mask, differences, indices
from ..geodesy.cartesian import dot, norm, step_lengths, to_cartesian
from ..runs import running_total
from ..unit_sizes import DAY_NS, HOUR_NS, SECOND_NS
from .parameters import FAR, FEW, MANOEUVRE_S, TINY, WALKING_M_S
from .settings import Settings
from .warning_codes import WarningCounts


def _goes_on(steps: Floats, settings: Settings) -> Mask:
    """Steps of ordinary length for where they are, so that the positions show no break."""
    beside = np.maximum(np.append(0, steps[:-1]), np.append(steps[1:], 0))
    return np.asarray(np.less_equal(steps, FAR * (beside + settings.fix_error_m)))


ROLLOVER = 1024 * 7 * DAY_NS
YEAR = 365 * DAY_NS
_GPS_EPOCH = 11 * YEAR
_LONGEST_STRAY = 100
"""A longer run of odd stamps is a clock that was set, not one that stumbled."""


def undo_rollovers(time: Ints, counts: WarningCounts) -> None:
    """Where a segment's clock leaps by 1,024 weeks, bring all to the era of most of it."""
    change = differences(time)
    leaps = np.sign(change) * (np.abs(np.abs(change) - ROLLOVER) < HOUR_NS)
    if leaps.any():
        era = np.append(0, leaps.cumsum())
        era -= era.min() + np.bincount(era - era.min()).argmax()
        time -= era * ROLLOVER
        counts["stray-times"] += int(np.count_nonzero(era))


def travel_order(time: Ints, counts: WarningCounts) -> Ints | None:
    """The order of a segment that is reversed or shuffled as a whole; else None."""
    timed = time != NO_TIME
    change = differences(time[timed])
    back, forth = np.count_nonzero(change < 0), np.count_nonzero(change > 0)
    if back > FAR * forth:
        counts["reversed"] += 1
        return np.arange(time.size)[::-1]
    if 2 * back >= FEW and FAR * back > forth:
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
    for i in indices((differences(time) > YEAR) & goes_on).tolist():
        head, tail = i + 1, time.size - i - 1
        stray[:head] |= time[i] < _GPS_EPOCH or head <= min(FEW, tail - 1)
        stray[head:] |= time[i] >= _GPS_EPOCH and tail <= min(FEW, head - 1)
    return stray


def mend_strays(time: Ints, xyz: Floats, settings: Settings, counts: WarningCounts) -> Ints:
    """Blank stamps that leave the sequence while the positions go on. Returns a new order.

    Where the points themselves were swapped, their order is mended and the stamps stay.
    """
    undo_leaps(time, xyz, counts, any_size=False)
    order, steps = np.arange(time.size), step_lengths(xyz)
    goes_on, stray = _goes_on(steps, settings), np.zeros(time.size, bool)
    for i in indices(differences(time) < 0).tolist():
        late, early, too_late = _out_of_line(time, i)
        span = np.arange(i + 1 - late, i + 1 + early)
        first, last = max(span[0] - 1, 0), min(span[-1] + 1, time.size - 1)
        by_time = [first, *span[np.argsort(time[span], kind="stable")], last]
        saved_m = steps[first:last].sum() - step_lengths(xyz[:, by_time]).sum()
        if span.size <= 2 * FEW and saved_m > TINY:
            order[span] = order[span][np.argsort(time[order[span]], kind="stable")]
            counts["out-of-order"] += span.size
        elif goes_on[i] and min(late, early) <= _LONGEST_STRAY:
            odd = span[:late] if too_late else span[late:]
            # A long run that the clock never returns from is a clock that was set.
            set_back = odd.size > FEW and (odd[0] == 0 or odd[-1] == time.size - 1)
            stray[odd] |= not set_back or time[i] - time[i + 1] <= MANOEUVRE_S * SECOND_NS
    rest = indices(~stray)
    stray[rest] = _far_ends(time[rest], goes_on[rest[:-1]])
    if (rest := indices(~stray)).size:
        mended = time[rest]
        undo_leaps(mended, xyz[:, rest], counts, any_size=True)
        time[rest] = mended
    time[stray] = NO_TIME
    counts["stray-times"] += int(np.count_nonzero(stray))
    return order


def undo_leaps(time: Ints, xyz: Floats, counts: WarningCounts, *, any_size: bool) -> None:
    """Where a clock is set while the vehicle drives on, shift the shorter side to meet the other.

    It was set if it leaps by whole hours or, with `any_size`, back. Other leaps are pauses.
    """
    change = differences(time)
    at = indices(((change >= HOUR_NS) | (change < -MANOEUVRE_S * SECOND_NS))[1:-1]) + 1
    before, across, after = (xyz[:, at + i + 1] - xyz[:, at + i] for i in (-1, 0, 1))
    usual, back = np.minimum(change[at - 1], change[at + 1]), change[at] < 0
    slower, faster = np.sort([norm(before), norm(after)], axis=0)
    driving = (usual >= 0) & (usual < MANOEUVRE_S * SECOND_NS) & (dot(before + after, across) >= 0)
    driving &= faster > WALKING_M_S * usual / SECOND_NS
    # The leap is of whole hours if the time that is left over fits the step.
    steps = np.maximum(change[at] % HOUR_NS / np.maximum(usual, 1), 1)
    whole = (norm(across) < FAR * faster * steps) & (FAR * norm(across) > faster * steps)
    # Time never goes back by itself. A leap forward is a pause, unless the drive shows no break.
    whole &= back | ((steps < FAR) & (FAR * slower > faster))
    driving &= whole | (any_size & back & (norm(across) < FAR * faster))
    shift = np.zeros(time.size, np.int64)
    shift[at + 1] = (np.where(whole, change[at] % HOUR_NS, usual) - change[at]) * driving
    if shift.any():
        shift = shift.cumsum()
        shift -= np.sort(shift)[shift.size // 2]
        time += shift
        counts["stray-times"] += int(np.count_nonzero(shift))


def spans_a_rollover(time: Ints) -> bool:
    """Whether a log pauses for 1,024 weeks, to within a year: then one side is misdated."""
    return bool((np.abs(differences(time[time != NO_TIME]) - ROLLOVER) < YEAR).any())


def fill_missing(time: Ints, segment: Ints, lat: Floats, lon: Floats) -> None:
    """Estimate times by distance between two stamps; at a segment's ends, hold the nearest."""
    timed: Mask = time != NO_TIME
    rows, holes = indices(timed), indices(~timed)
    if not rows.size or not holes.size:
        return
    after = rows.searchsorted(holes)
    first, second = rows.take(after - 1, mode="clip"), rows.take(after, mode="clip")
    has_first, has_second = segment[first] == segment[holes], segment[second] == segment[holes]
    first, second = np.where(has_first, first, second), np.where(has_second, second, first)
    along = running_total(step_lengths(to_cartesian(lat, lon)) + TINY)
    share = (along[holes] - along[first]) / np.maximum(along[second] - along[first], TINY)
    share = np.where(has_first & has_second, share, 0).clip(0, 1)
    estimate = time[first] + (np.maximum(time[second] - time[first], 0) * share).astype(np.int64)
    time[holes] = np.where(has_first | has_second, estimate, NO_TIME)
