"""Fixes that share a stamp get times of their own.

A stamp that was cut to the second is that of the first of them. A stamp that was given on arrival
is that of the last. The reading that gives the steadier rate is taken.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, Floats, Ints, Mask, differences, indices
from ...runs import runs_of
from ..model.timeline import Timeline

_INSTANT_S = 0.02
_INSTANT_RATIO = 10
"""Stamps this close are as good as equal, if the log's mean step takes so many times as long."""

_LONGEST_USUAL_STEP_S = 60
"""A pause counts for only so long in that mean."""

_PAUSE_RATIO = 2
"""A spacing that is this many times the usual one holds a pause, and says nothing of the rate."""


class _Spread(NamedTuple):
    time: Ints
    unevenness: float  # of the rate of fixes that these times imply


def _as_good_as_equal(line: Timeline) -> Mask:
    """The steps between fixes that were given one stamp."""
    equal = np.zeros(line.seconds.size, bool)
    close = indices(line.seconds < _INSTANT_S)
    if close.size:
        stamp, next_stamp = (line.log["time"][line.row[at]] for at in (close, close + 1))
        usual_s = np.minimum(line.seconds, _LONGEST_USUAL_STEP_S).mean()
        seconds = line.seconds[close]
        in_one_batch = (seconds > 0) & (_INSTANT_RATIO * seconds < usual_s)
        equal[close] = in_one_batch | ((stamp == next_stamp) & (stamp != NO_TIME))
    return equal & line.joined


def _spread_forwards(
    time: Ints, metres: Floats, equal: Mask, joined: Mask, fix_error_m: float
) -> _Spread:
    """The times if each stamp is that of its first fix."""
    groups = runs_of(np.append(False, ~equal).cumsum())
    size, first_ns = groups.stop - groups.start, time[groups.start]
    goes_on = joined[groups.stop[:-1] - 1]
    interval_ns = np.append(np.where(goes_on, differences(first_ns), 0), 0).astype(float)
    known = interval_ns > 0
    if not known.any():
        return _Spread(time, np.inf)

    # A step far longer than its fellows holds a gap, and counts for as many as would fit in it.
    step_m = np.append(metres, 0)
    longest = groups.first_peak(step_m)
    fellow_m = (groups.sum(step_m) - step_m[longest]) / np.maximum(size - 1, 1)
    missing = step_m[longest] / (fellow_m + fix_error_m) - 1
    has_gap = known & (size > 1) & (missing > 1)
    spacing_ns = interval_ns / (size + np.where(has_gap, missing, 0))
    usual_ns = np.median(spacing_ns[known])
    unevenness = float(np.abs(np.log(spacing_ns[known] / usual_ns)).mean())

    spacing_ns[~known | (spacing_ns > _PAUSE_RATIO * usual_ns)] = usual_ns
    clock_stands = ~known & ~np.append(False, known[:-1])  # for a whole segment
    spacing_ns[clock_stands] = 0
    fixes = np.arange(time.size)
    since_ns = (fixes - groups.spread(groups.start)) * groups.spread(spacing_ns)
    gap_ns = np.where(has_gap, interval_ns - size * spacing_ns, 0)
    since_ns += np.where(fixes > groups.spread(longest), groups.spread(gap_ns), 0)
    return _Spread(groups.spread(first_ns) + since_ns.astype(np.int64), unevenness)


def with_equal_stamps_spread(line: Timeline) -> Timeline:
    """Spread the fixes that share a stamp over the interval after it, or before it.

    >>> from tracklog.cleaning.model.timeline import example
    >>> with_equal_stamps_spread(example([0, 9, 18, 27, 36], seconds=[0, 0, 1, 1, 2])).clock
    array([0. , 0.5, 1. , 1.5, 2. ])
    """
    equal = _as_good_as_equal(line)
    if not equal.any():
        return line
    timed = line.time != NO_TIME
    joined, time = line.joined & timed[1:], np.where(timed, line.time, 0)
    error_m = line.settings.fix_error_m
    forwards = _spread_forwards(time, line.metres, equal, joined, error_m)
    spread = forwards.time
    cut_to_seconds = equal.all() or np.median(line.seconds[~equal]) <= 1
    if not cut_to_seconds:
        # In a log that is read backwards, a stamp given on arrival is that of the first fix.
        mirror = _spread_forwards(
            -time[::-1], line.metres[::-1], equal[::-1], joined[::-1], error_m
        )
        if mirror.unevenness <= forwards.unevenness:
            spread = -mirror.time[::-1]
    changed = np.count_nonzero(spread != time)
    return line.with_times(np.where(timed, spread, NO_TIME)).counting("equal-times", changed)
