"""Which trip each step belongs to."""

import numpy as np

from ..arrays import Ints, indices
from ..cleaning import STOPPED, Settings, Track, journeys_of
from ..runs import running_total, runs_of, spans


def _with_long_walks_apart(journey: Ints, track: Track, settings: Settings) -> Ints:
    """New numbers, in which a walk that lasts as long as a stop between trips has its own."""
    moving = indices(track.kind < STOPPED)
    journey, on_foot = journey[moving], track.on_foot[moving]
    parts = runs_of(running_total((journey[1:] != journey[:-1]) | (on_foot[1:] != on_foot[:-1])))
    start = moving[parts.start]
    stop = moving[parts.stop - 1] + 1
    long = track.clock[stop] - track.clock[start] >= settings.trip_stop_s
    long_walk = on_foot[parts.start] & long

    new_journey = journey[parts.start[1:]] != journey[parts.start[:-1]]
    new_trip = new_journey | long_walk[1:] | long_walk[:-1]
    steps, trips = spans(start[np.append(True, new_trip)], stop[np.append(new_trip, True)])
    numbers = np.zeros(track.kind.size, np.int32)
    numbers[steps] = trips.spread(np.arange(1, trips.start.size + 1))
    return numbers


def number_trips(track: Track, settings: Settings) -> Ints:
    """For each step the number of its trip, from 1, or 0 outside any.

    A long stop or an unrecorded gap ends a trip, and a long walk is a trip of its own.
    """
    if not track.kind.size:
        return np.empty(0, np.int32)
    journeys = journeys_of(track.kind, track.clock, settings)
    numbers = np.where(journeys.value, journeys.value.cumsum(dtype=np.int32), 0)
    journey = journeys.spread(numbers)
    if track.on_foot.any():
        return _with_long_walks_apart(journey, track, settings)
    return journey
