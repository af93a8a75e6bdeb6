"""Weigh the evidence for the mode of each step, the strongest first.

1. What no car does, even with a dashcam on board: a flight, or a crossing of the sea.
2. The log's own label, if the motion allows it.
3. Walking, and the speed or the line of a train.
4. The pace of a whole ride, and where the car was parked.

The user's word is stronger than all of these, and is applied later.
"""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask, differences, indices
from ...modes import BICYCLE, BOAT, DRIVE, FLIGHT, FOOT, RAIL
from ...runs import Runs
from ..model.course import Course
from .bicycles import find_slow_rides
from .boats import find_boats
from .cells import LOST, NO_LABEL, WAKING, Cells, cells_of
from .flights import find_flights, flown_steps
from .labels import stated_modes
from .trains import find_trains
from .walks import find_walks

_UNDECIDED = NO_LABEL

_LONGEST_UNSEEN_WALK_M = 1000
"""A gap between two walks was walked too, if it is no longer than this."""


class Modes(NamedTuple):
    mode: Ints
    doubtful: Mask  # worth a look by the user


def _by_evidence(cells: Cells) -> Modes:
    """The mode of each cell that moves. One that no rule claims is a drive."""
    stated, doubtful = stated_modes(cells)
    mode = stated.astype(np.int8)

    def decide(found: Mask, code: int) -> None:
        mode[found & (mode == _UNDECIDED)] = code

    on_foot, waiting = find_walks(cells)
    decide(on_foot, FOOT)
    walked = (mode == FOOT) & cells.moving
    runs = cells.stretches(cells.halted | walked | flown_steps(cells))
    mode[find_boats(cells, runs) & (mode <= DRIVE)] = BOAT
    mode[find_flights(cells, runs) & (mode != RAIL)] = FLIGHT

    short_hole = (cells.state == LOST) & (cells.seconds < cells.settings.min_stop_s)
    between_rides = waiting | (cells.parked & ~short_hole)

    def undecided_rides() -> Runs:
        return cells.stretches(between_rides | (cells.moving & (mode != _UNDECIDED)))

    by_train, may_be_a_train = find_trains(cells, runs, undecided_rides())
    doubtful |= may_be_a_train & (mode == _UNDECIDED)
    decide(by_train, RAIL)

    slow = find_slow_rides(cells, undecided_rides())
    decide(slow.cycled, BICYCLE)
    decide(slow.run, FOOT)
    decide(cells.moving & ~waiting, DRIVE)
    return Modes(mode, (doubtful | slow.doubtful) & cells.moving)


def _filled_in(cells: Cells, modes: Modes) -> Modes:
    """With a mode for the cells of rests, waits and gaps, from the travel beside them."""
    moving = indices(cells.moving & (modes.mode != _UNDECIDED))
    if not moving.size:
        return Modes(np.where(modes.mode == _UNDECIDED, DRIVE, modes.mode), modes.doubtful)
    place = moving.searchsorted(np.arange(modes.mode.size))
    before = modes.mode[moving.take(place - 1, mode="clip")]
    after = modes.mode[moving.take(place, mode="clip")]

    # A logger that wakes late has missed the start of what follows, or else the end of a ride.
    vehicle = np.where(after != FOOT, after, before)
    too_far = (vehicle == FOOT) & (cells.metres > _LONGEST_UNSEEN_WALK_M)
    of_gap = np.where(too_far, DRIVE, vehicle)
    waking = (cells.state == WAKING) & (modes.mode == _UNDECIDED)
    mode = np.where(modes.mode == _UNDECIDED, np.where(waking, of_gap, before), modes.mode)
    return Modes(mode.astype(np.int8), modes.doubtful | (waking & too_far))


def decide_modes(course: Course, metres: Floats) -> Modes:
    """The mode of each step of a `course`. `metres` is what each adds to the length.

    >>> from tracklog.cleaning.legs.judging import judge_steps
    >>> from tracklog.cleaning.model.timeline import example
    >>> course = judge_steps(example([0, 15e3, 30e3, 45e3], seconds=[0, 60, 120, 180]))
    >>> decide_modes(course, course.travelled_m()).mode == FLIGHT
    array([ True,  True,  True])
    """
    if not metres.size:
        return Modes(np.zeros(0, np.int8), np.zeros(0, bool))
    cells = cells_of(course, metres)
    mode, doubtful = _filled_in(cells, _by_evidence(cells))
    steps = differences(cells.edge)
    return Modes(mode.repeat(steps), doubtful.repeat(steps))
