"""Which trip each step belongs to."""

import numpy as np

from ..arrays import Ints, Mask, indices
from ..cleaning import STOPPED, Settings, Track, journeys_of
from ..modes import FOOT
from ..runs import running_total, runs_of, spans


def _changes_vehicle(mode: Ints, outing: Ints) -> Mask:
    """Of parts in a row, those in another vehicle than the last one of the same `outing`."""
    rides = indices(mode != FOOT)
    changes = np.zeros(mode.size, bool)
    earlier, later = rides[:-1], rides[1:]
    changes[later] = (mode[later] != mode[earlier]) & (outing[later] == outing[earlier])
    return changes


def _split_by_mode(journey: Ints, track: Track, settings: Settings) -> Ints:
    """New numbers, with a trip for each vehicle and for each long walk."""
    moving = indices(track.kind < STOPPED)
    journey, mode = journey[moving], track.mode[moving]
    parts = runs_of(running_total((journey[1:] != journey[:-1]) | (mode[1:] != mode[:-1])))
    journey, mode = journey[parts.start], mode[parts.start]
    start = moving[parts.start]
    stop = moving[parts.stop - 1] + 1

    long_walk = (mode == FOOT) & (track.clock[stop] - track.clock[start] >= settings.trip_stop_s)
    begins = np.append(True, (journey[1:] != journey[:-1]) | long_walk[1:] | long_walk[:-1])
    begins |= _changes_vehicle(mode, begins.cumsum())

    steps, trips = spans(start[begins], stop[np.append(begins[1:], True)])
    numbers = np.zeros(track.kind.size, np.int32)
    numbers[steps] = trips.spread(np.arange(1, trips.start.size + 1))
    return numbers


def number_trips(track: Track, settings: Settings) -> Ints:
    """For each step the number of its trip, from 1, or 0 outside any.

    A long stop, an unrecorded gap or a change of vehicle ends a trip. A walk that lasts as long as
    such a stop is a trip of its own; a shorter one between two vehicles goes with the first.
    """
    if not track.kind.size:
        return np.empty(0, np.int32)
    journeys = journeys_of(track.kind, track.clock, settings)
    numbers = np.where(journeys.value, journeys.value.cumsum(dtype=np.int32), 0)
    journey = journeys.spread(numbers)
    if journeys.value.any() and (track.mode != track.mode[0]).any():
        return _split_by_mode(journey, track, settings)
    return journey
