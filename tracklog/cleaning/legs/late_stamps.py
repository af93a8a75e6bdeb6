"""Fixes that lie along the way but were stamped late, as after a phone's sleep.

They keep their place. Steps that are too fast for any vehicle owe their time to the wait just
before them, so that is where they get it from.
"""

import numpy as np

from ...arrays import Floats, Ints, indices
from ...runs import running_total, runs_of, spans
from ..model.timeline import Timeline

_LEAST_SHARE = 1e-3
"""The wait keeps this share of its time, and a step without length gets as much, so that no step
is left without a duration."""


def _hurried_runs(line: Timeline) -> tuple[Ints, Ints]:
    """Runs of steps that are too fast. One that soon follows a gap reaches back to that gap."""
    settings = line.settings
    runs = runs_of(line.excess_m > 0)
    hurried = (runs.sum(line.excess_m) > settings.fix_error_m) & (runs.start > 0)
    start, stop = runs.start[hurried], runs.stop[hurried]
    if not start.size:
        return start, stop
    resumptions = np.append(0, indices(line.seconds > settings.min_gap_s) + 1)
    resumed = resumptions[resumptions.searchsorted(start, "right") - 1]
    soon = (resumed > 0) & (line.clock[start] - line.clock[resumed] < settings.min_gap_s / 2)
    start = np.where(soon, resumed, start)
    separate = start[1:] >= stop[:-1]
    return start[np.append(True, separate)], stop[np.append(separate, True)]


def _waits_before(line: Timeline, start: Ints, stop: Ints) -> Ints:
    """Where the wait before each run begins: a step earlier, or with the standstill before it."""
    still = runs_of((line.pace < line.settings.stop_speed_m_s) & (line.seconds > 0))
    before = still.start.searchsorted(start - 1, "right") - 1
    wait = np.where(still.value[before], still.start[before], start - 1)
    return np.asarray(np.maximum(wait, np.append(0, stop[:-1])))


def _spread(
    clock: Floats, first: Ints, last: Ints, begin_s: Floats, end_s: Floats, measure: Floats
) -> None:
    """Let the fixes from `first` to `last` run from `begin_s` to `end_s`, evenly by `measure`."""
    fixes, runs = spans(first, last)
    rate = runs.spread((end_s - begin_s) / (measure[last] - measure[first]))
    clock[fixes] = runs.spread(begin_s) + (measure[fixes] - runs.spread(measure[first])) * rate


def with_true_durations(line: Timeline) -> Timeline:
    """Slow each run of hurried steps to the pace after it, with time from the wait before it.

    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example(np.arange(8) * 100, seconds=[0, 5, 19, 19.5, 20, 25, 30, 35])
    >>> with_true_durations(line).clock.round()
    array([ 0.,  5., 10., 15., 20., 25., 30., 35.])
    """
    if not line.excess_m.any():
        return line
    start, stop = _hurried_runs(line)
    if not start.size:
        return line
    wait, stamped = _waits_before(line, start, stop), line.clock
    pace_after = np.minimum(line.pace_after(stop - 1), line.pace.take(stop, mode="clip"))
    # Where the vehicle stands afterwards too, a single step is no travel but a fix that slipped.
    is_travel = (pace_after > line.settings.stop_speed_m_s) | (stop - start > 1)
    waited = stamped[start] - stamped[wait] > stamped[stop] - stamped[start]
    late = is_travel & waited
    wait, start, stop, pace_after = wait[late], start[late], stop[late], pace_after[late]

    along_m = running_total(line.metres)
    mean_pace = (along_m[stop] - along_m[wait]) / (stamped[stop] - stamped[wait])
    needed_s = (along_m[stop] - along_m[start]) / np.maximum(pace_after, mean_pace)
    earliest_s = stamped[wait] + _LEAST_SHARE * (stamped[start] - stamped[wait])
    set_off_s = np.clip(stamped[stop] - needed_s, earliest_s, stamped[start])
    clock = stamped.copy()
    _spread(clock, wait, start, stamped[wait], set_off_s, stamped)
    _spread(clock, start, stop, set_off_s, stamped[stop], along_m + _LEAST_SHARE * stamped)
    return line.with_clock(clock)
