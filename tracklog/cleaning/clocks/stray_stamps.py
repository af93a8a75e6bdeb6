"""Stamps that leave the sequence while the positions go on, and stamps that are missing."""

from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, Floats, Ints, Mask, differences, indices
from ...geodesy.cartesian import step_lengths, to_cartesian
from ...runs import running_total
from ...unit_sizes import SECOND_NS
from .leaps import LONGEST_STRAY_RUN, STUMBLE_S, YEAR_NS, without_set_clocks

_GPS_EPOCH_NS = 11 * YEAR_NS
"""No fix is from before 1981."""

_ORDINARY_STEP_RATIO = 3
"""The positions show no break where a step is under this many times the longer one beside it."""

_LONGEST_STRAY_END = 10
"""At an end of a segment the clock cannot be seen to return, so only so many stamps are odd."""

_MOST_SWAPPED_FIXES = 20
"""A logger's buffer may swap so many fixes. More are a part of the log in the wrong place."""

_LEAST_STEP_M = 1e-3
"""A millimetre is below what any log resolves."""


class Mended(NamedTuple):
    order: Ints  # in which the fixes were taken
    time: Ints  # in the given order; missing where a stamp was astray


def _goes_on(metres: Floats, fix_error_m: float) -> Mask:
    """The steps over which the positions show no break."""
    beside_m = np.maximum(np.append(0, metres[:-1]), np.append(metres[1:], 0))
    return np.asarray(metres <= _ORDINARY_STEP_RATIO * (beside_m + fix_error_m))


def _disorder_at(time: Ints, step: int) -> tuple[Ints, Ints]:
    """Where time goes back in `step`: the fixes that are out of order, and the likelier culprits.

    Either some fixes before the step are too late, or some after it are too early.
    """
    before = time[max(step - LONGEST_STRAY_RUN, 0) : step + 1][::-1]
    after = time[step + 1 : step + LONGEST_STRAY_RUN + 2]
    late = int(np.append(before <= after[0], True).argmax())
    early = int(np.append(after >= before[0], True).argmax())
    span = np.arange(step + 1 - late, step + 1 + early)
    if min(late, early) > LONGEST_STRAY_RUN:
        return span, span[:0]
    # A run from which the clock returns is likelier than one that lasts to the segment's end.
    too_late = (late == before.size, late) <= (early == after.size, early)
    return span, span[:late] if too_late else span[late:]


def _were_swapped(span: Ints, time: Ints, xyz: Floats, metres: Floats) -> bool:
    """Whether the way gets shorter when these fixes are put in the order of their stamps."""
    if span.size > _MOST_SWAPPED_FIXES:
        return False
    first, last = max(span[0] - 1, 0), min(span[-1] + 1, time.size - 1)
    by_time = np.arange(first, last + 1)
    by_time[span - first] = span[np.argsort(time[span], kind="stable")]
    return bool(metres[first:last].sum() - step_lengths(xyz[:, by_time]).sum() > _LEAST_STEP_M)


def _far_ends(time: Ints, goes_on: Mask) -> Mask:
    """A few stamps at either end that lie over a year from the rest, or any from before GPS."""
    stray = np.zeros(time.size, bool)
    for step in indices((differences(time) > YEAR_NS) & goes_on).tolist():
        head, tail = step + 1, time.size - step - 1
        if time[step] < _GPS_EPOCH_NS or head <= min(_LONGEST_STRAY_END, tail - 1):
            stray[:head] = True
        elif tail <= min(_LONGEST_STRAY_END, head - 1):
            stray[head:] = True
    return stray


def mend_strays(time: Ints, xyz: Floats, fix_error_m: float) -> Mended:
    """Blank the stamps that leave the sequence. Fixes that were swapped are put back instead.

    >>> xyz = np.array([[0.0, 20, 40, 60, 80], [0] * 5, [0] * 5])
    >>> mend_strays(np.array([1, 2, 9, 4, 5]) * 10**9 + 10**18, xyz, 15).time == NO_TIME
    array([False, False,  True, False, False])
    """
    time = without_set_clocks(time, xyz, strays_are_gone=False)
    metres = step_lengths(xyz)
    goes_on = _goes_on(metres, fix_error_m)
    order = np.arange(time.size)
    stray = np.zeros(time.size, bool)
    for step in indices(differences(time) < 0).tolist():
        span, odd = _disorder_at(time, step)
        if _were_swapped(span, time, xyz, metres):
            order[span] = order[span][np.argsort(time[order[span]], kind="stable")]
        elif goes_on[step]:
            was_set = odd.size > _LONGEST_STRAY_END and (odd[0] == 0 or odd[-1] == time.size - 1)
            if not was_set or time[step] - time[step + 1] <= STUMBLE_S * SECOND_NS:
                stray[odd] = True
    rest = indices(~stray)
    stray[rest] = _far_ends(time[rest], goes_on[rest[:-1]])
    rest = indices(~stray)
    mended = np.full(time.size, NO_TIME)
    if rest.size:
        mended[rest] = without_set_clocks(time[rest], xyz[:, rest], strays_are_gone=True)
    return Mended(order, mended)


def with_estimates(time: Ints, segment: Ints, lat: Floats, lon: Floats) -> Ints:
    """Estimate missing times by distance between two stamps. At a segment's end, hold the nearest.

    >>> lon = np.array([0, 0.001, 0.004])
    >>> with_estimates(np.array([0, NO_TIME, 4002]), np.zeros(3), np.zeros(3), lon)
    array([   0, 1000, 4002])
    """
    known, missing = indices(time != NO_TIME), indices(time == NO_TIME)
    if not known.size or not missing.size:
        return time
    place = known.searchsorted(missing)
    before, after = known.take(place - 1, mode="clip"), known.take(place, mode="clip")
    has_before = segment[before] == segment[missing]
    has_after = segment[after] == segment[missing]
    before = np.where(has_before, before, after)
    after = np.where(has_after, after, before)
    along = running_total(step_lengths(to_cartesian(lat, lon)) + _LEAST_STEP_M)
    between_m = np.maximum(along[after] - along[before], _LEAST_STEP_M)
    share = ((along[missing] - along[before]) / between_m).clip(0, 1)
    since_ns = (np.maximum(time[after] - time[before], 0) * share).astype(np.int64)
    estimated = time.copy()
    estimated[missing] = np.where(has_before | has_after, time[before] + since_ns, NO_TIME)
    return estimated
