"""Fixes that lie along the way but come at odd times. They keep their place and get new times.

The model: a fix may be stamped late, because it was held back or sent in a batch. So steps that
are too fast for the vehicle owe their time to the wait just before them.
"""

import numpy as np

from ..arrays import BLOCK, NO_TIME, WINDOW, Floats, Ints, Mask, differences, indices
from ..geodesy.cartesian import step_lengths
from ..runs import running_total, runs_of, spans
from .parameters import FEW, MANOEUVRE_S, MOSTLY, TINY
from .settings import Settings
from .timeline import JOINED, Timeline
from .warning_codes import WarningCounts

LASTING_ACCELERATION_M_S2, _TURN_OF_SPEED_M_S = 1, 30
"""Full acceleration cannot be kept up. Over long steps a vehicle gains at most double its speed,
108 km/h more, and then 1 m/s each second, as an airliner does."""

_INSTANT_S = 0.02
"""Stamps this close are as good as equal, if the log's mean step takes `FEW` times as long."""


def _reachable(pace: Floats, middle: Floats, acceleration: float) -> Floats:
    """The highest pace at each step from which every other step's pace can be reached."""
    ramp = acceleration * middle
    forward = np.minimum.accumulate(pace - ramp) + ramp
    return np.asarray(np.minimum(forward, np.minimum.accumulate((pace + ramp)[::-1])[::-1] - ramp))


def excess_metres(line: Timeline, settings: Settings) -> Floats:
    """How much longer each step is than any vehicle could make it, given the steps around."""
    excess = np.zeros(line.seconds.size)
    for start in range(0, excess.size, BLOCK):
        steps = slice(max(start - WINDOW * FEW, 0), start + BLOCK + WINDOW * FEW)
        seconds = line.seconds[steps]
        middle = line.clock[1:][steps] - seconds / 2
        pace = np.where(seconds > 0, line.pace[steps], settings.max_speed_m_s)
        limit = np.minimum(
            _reachable(pace, middle, settings.max_acceleration_m_s2),
            _reachable(2 * pace + _TURN_OF_SPEED_M_S, middle, LASTING_ACCELERATION_M_S2),
        )
        over = (pace - np.minimum(limit, settings.max_speed_m_s)) * seconds
        excess[start : start + BLOCK] = over[start - steps.start :][:BLOCK]
    return np.where(excess > TINY, excess, 0)


def without_invented_times(line: Timeline, settings: Settings, counts: WarningCounts) -> Timeline:
    """Stop the clock for a segment that follows a way at a pace that nothing travels at."""
    odd = (line.pace < settings.stop_speed_m_s) & (line.seconds >= settings.trip_stop_s)
    odd |= line.pace > settings.max_speed_m_s
    odd &= (line.seconds > 0) & (line.link[1:] == JOINED)
    if not (line.metres[odd] > 1).any():
        return line
    segments = runs_of(np.cumsum(line.link != JOINED))
    inner = np.append(0, line.metres * (line.link[1:] == JOINED))
    length, first, last = segments.sum(inner), segments.start, segments.stop - 1
    invented = segments.sum(np.append(False, odd) * inner) > MOSTLY * length
    invented &= segments.sum(np.append(False, odd)) > MOSTLY * (last - first + 1)
    for i in indices(invented).tolist():
        way = line.xyz[:, first[i] : last[i] + 1]
        thinned = step_lengths(np.column_stack([way[:, ::2], way[:, -1]])).sum()
        invented[i] = thinned > MOSTLY * length[i]
        invented[i] &= np.ptp(way, axis=1).max() > 2 * settings.resume_radius_m
    if not invented.any():
        return line
    blank = segments.spread(invented)
    counts["invented-times"] += int(np.count_nonzero(blank))
    return line.with_times(np.where(blank, segments.spread(line.time[first]), line.time))


def _as_good_as_equal(line: Timeline, recorded: Ints) -> Mask:
    """The steps between fixes that were given one stamp."""
    equal = np.zeros(line.seconds.size, bool)
    close = indices(line.seconds < _INSTANT_S)
    if close.size:
        seconds, stamp = line.seconds[close], recorded[line.row[close]]
        equal[close] = (stamp == recorded[line.row[close + 1]]) & (stamp != NO_TIME)
        usual = np.minimum(line.seconds, MANOEUVRE_S).mean()
        equal[close] |= (seconds > 0) & (FEW * seconds < usual)
    return np.asarray(equal & (line.link[1:] == JOINED))


def _spread_forwards(
    time: Ints, metres: Floats, equal: Mask, joined: Mask, settings: Settings
) -> tuple[Ints, float]:
    """Times if each stamp is that of its first fix, and how uneven the rate of fixes then is."""
    groups = runs_of(np.cumsum(np.append(False, ~equal)))
    size, first = groups.stop - groups.start, time[groups.start]
    interval = np.append(differences(first) * joined[groups.stop[:-1] - 1], 0).astype(float)
    if not (known := interval > 0).any():
        return time, np.inf
    # A step far longer than its fellows holds a gap, and counts for as many as would fit in it.
    steps, points = np.append(metres, 0), np.arange(time.size)
    longest = groups.first_peak(steps)
    fellow = (groups.sum(steps) - steps[longest]) / np.maximum(size - 1, 1)
    missing = steps[longest] / (fellow + settings.fix_error_m) - 1
    missing *= known & (size > 1) & (missing > 1)
    spacing = interval / (size + missing)
    usual = np.median(spacing[known])
    unevenness = float(np.abs(np.log(spacing[known] / usual)).mean())
    # Beside a pause, and at an end, the interval says nothing of the rate.
    spacing[~known | (spacing > 2 * usual)] = usual
    spacing[~known & ~np.append(False, known[:-1])] = 0  # a clock that stands for a whole segment
    since = (points - groups.spread(groups.start)) * groups.spread(spacing)
    rest = (missing > 0) * (interval - size * spacing)
    since += (points > groups.spread(longest)) * groups.spread(rest)
    return groups.spread(first) + since.astype(np.int64), unevenness


def spread_equal_times(
    line: Timeline, recorded: Ints, settings: Settings, counts: WarningCounts
) -> Timeline:
    """Give fixes that share a stamp their own times.

    A stamp that was cut to the second is that of the first of them. A stamp given on arrival is
    that of the last. The reading that gives the steadier rate is taken.
    """
    if not (equal := _as_good_as_equal(line, recorded)).any():
        return line
    timed = line.time != NO_TIME
    joined, time = (line.link[1:] == JOINED) & timed[1:], np.where(timed, line.time, 0)
    spread, unevenness = _spread_forwards(time, line.metres, equal, joined, settings)
    if (~equal).any() and np.median(line.seconds[~equal]) > 1:
        mirrored, other = _spread_forwards(
            -time[::-1], line.metres[::-1], equal[::-1], joined[::-1], settings
        )
        if other <= unevenness:
            spread = -mirrored[::-1]
    counts["equal-times"] += int(np.count_nonzero(spread != time))
    return line.with_times(np.where(timed, spread, NO_TIME))


def _hurried_runs(line: Timeline, excess: Floats, settings: Settings) -> tuple[Ints, Ints]:
    """Runs of steps that are too fast. One that soon follows a gap reaches back to that."""
    runs = runs_of(excess > 0)
    hurried = runs.value & (runs.sum(excess) > settings.fix_error_m) & (runs.start > 0)
    start, stop = runs.start[hurried], runs.stop[hurried]
    if not start.size:
        return start, stop
    resumed = np.append(0, indices(line.seconds > settings.min_gap_s) + 1)
    resumed = resumed[resumed.searchsorted(start, "right") - 1]
    soon = (resumed > 0) & (line.clock[start] - line.clock[resumed] < settings.min_gap_s / 2)
    start = np.where(soon, resumed, start)
    last = np.append(start[1:] >= stop[:-1], True)
    return start[np.append(True, last[:-1])], stop[last]


def retimed(line: Timeline, excess: Floats, settings: Settings) -> Timeline:
    """Slow each run of hurried steps to the pace after it, with time from the wait before it."""
    if not excess.any():
        return line
    start, stop = _hurried_runs(line, excess, settings)
    if not start.size:
        return line
    # The wait is the step before, or the whole standstill that ends there.
    still = runs_of((line.pace < settings.stop_speed_m_s) & (line.seconds > 0))
    before = still.start.searchsorted(start - 1, "right") - 1
    wait = np.where(still.value[before], still.start[before], start - 1)
    wait = np.maximum(wait, np.append(0, stop[:-1]))
    along, old = running_total(line.metres), line.clock
    after = np.minimum(line.pace_beside(stop - 1, 1), line.pace.take(stop, mode="clip"))
    # Where the vehicle stands afterwards too, a single step is no travel but a fix that slipped.
    late = (after > settings.stop_speed_m_s) | (stop - start > 1)
    late &= old[start] - old[wait] > old[stop] - old[start]
    wait, start, stop, after = wait[late], start[late], stop[late], after[late]
    pace = np.maximum(after, (along[stop] - along[wait]) / (old[stop] - old[wait]))
    set_off = old[stop] - (along[stop] - along[start]) / pace
    set_off = np.clip(set_off, old[wait] + (old[start] - old[wait]) * TINY, old[start])
    clock = old.copy()
    for first, last, begin, end, measure in (
        (wait, start, old[wait], set_off, old),
        (start, stop, set_off, old[stop], along + old * TINY),  # no step is left without time
    ):
        points, each = spans(first, last)
        rate = each.spread((end - begin) / (measure[last] - measure[first]))
        clock[points] = each.spread(begin) + (measure[points] - each.spread(measure[first])) * rate
    return line.with_clock(clock, line.time)
