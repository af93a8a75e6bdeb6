"""The travel between long stops and unrecorded gaps."""

import numpy as np

from ...arrays import Floats, Ints
from ...runs import Runs, runs_of
from .settings import Settings
from .step_kinds import STOPPED, UNRECORDED


def journeys_of(kind: Ints, clock: Floats, settings: Settings) -> Runs:
    """Runs of steps, which are true for a journey and false for the time between two.

    A journey runs from its first movement to its last, so it includes short halts only.

    >>> kind = np.array([STOPPED, 0, STOPPED, 0, STOPPED, 0])
    >>> journeys_of(kind, np.array([0, 5, 6, 60, 61, 2000, 2001]), Settings()).marked()
    (array([1, 5]), array([4, 6]))
    """
    runs = runs_of(kind)
    stopped = runs.value == STOPPED
    long = clock[runs.stop] - clock[runs.start] >= settings.trip_stop_s
    between = (stopped & long) | (runs.value == UNRECORDED)
    at_an_end = np.append(True, between[:-1]) | np.append(between[1:], True)
    groups = runs_of(~(between | (stopped & at_an_end)))
    return Runs(runs.start[groups.start], runs.stop[groups.stop - 1], groups.value)
