"""A track measured: the length of each step, the speed at each point, and the trips."""

from dataclasses import dataclass

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask, differences, indices
from ..cleaning import STOPPED, UNRECORDED, Settings, Track, journeys_of
from ..roads import Match, match_track
from ..runs import runs_of, spans
from . import speed
from .on_roads import way_on_roads
from .options import Options
from .way import Way, way_of


@dataclass(frozen=True)
class Motion:
    """`cleaned` has the fixes alone. Everything else is of the points and steps of the `way`."""

    cleaned: Track
    way: Way
    metres: Floats  # zero for a step that is not part of the length
    unrecorded_m: float
    speed: Floats  # at each point
    from_receiver: Mask
    trip: Ints  # of each step
    match: Match | None = None  # with roads, if the track fits them
    with_roads: bool = False

    @property
    def matched_metres(self) -> Floats:
        """Of each step that lies on a road. Unknown without roads."""
        if self.match is None:
            return np.broadcast_to(0.0 if self.with_roads else np.nan, self.metres.size)
        return self.metres * (self.match.line >= 0)

    @property
    def straight(self) -> tuple[Track, Floats]:
        """The way without the corners of roads, and the metres of its steps along those roads."""
        if self.match is None or not self.match.step.size:
            return self.track, self.metres
        return way_of(self.cleaned).track, runs_of(self.match.step).sum(self.metres)

    @property
    def track(self) -> Track:
        return self.way.track

    @property
    def timed_metres(self) -> Floats:
        """Without the steps whose duration is unknown."""
        track = self.track
        timed = track.time[1:] != NO_TIME if track.raw else track.seconds > 0
        return self.metres if timed.all() else self.metres * timed


def measure_steps(track: Track, options: Options) -> tuple[Floats, float]:
    """What each step adds to the length, and the displacement over unrecorded ones."""
    metres = options.steps(track.lat, track.lon)
    unrecorded_m = float(metres[track.kind == UNRECORDED].sum())
    metres[track.kind >= STOPPED] = 0
    return metres, unrecorded_m


def number_trips(track: Track, settings: Settings) -> Ints:
    """For each step the number of its trip, from 1, or 0 outside any.

    A walk that lasts as long as a stop between trips is a trip of its own.
    """
    kind, clock = track.kind, track.clock
    if not kind.size:
        return np.empty(0, np.int32)
    journeys = journeys_of(kind, clock, settings)
    trip = journeys.spread(journeys.value.cumsum(dtype=np.int32) * journeys.value)
    if not track.on_foot.any():
        return trip
    moving = indices(kind < STOPPED)
    legs = runs_of(2 * trip[moving] + track.on_foot[moving])
    start, stop = moving[legs.start], moving[legs.stop - 1] + 1
    own = (legs.value % 2 == 1) & (clock[stop] - clock[start] >= settings.trip_stop_s)
    begins = np.append(True, (differences(legs.value // 2) != 0) | own[1:] | own[:-1])
    steps, each = spans(start[begins], stop[np.append(begins[1:], True)])
    trip[:] = 0
    trip[steps] = each.spread(np.arange(1, each.start.size + 1))
    return trip


def measure(columns: Columns, cleaned: Track, options: Options) -> Motion:
    way = way_of(cleaned)
    track, road_map = way.track, options.road_map()
    match = match_track(track, road_map, options.settings) if road_map else None
    if match:
        way, places = way_on_roads(way, match)
    metres, unrecorded_m = measure_steps(way.track, options)
    receiver = columns.get("receiver_speed_m_s")
    speeds, from_receiver = speed.point_speeds(
        track,
        runs_of(match.step).sum(metres) if match else metres,
        None if receiver is None else receiver[track.row],
    )
    trip = number_trips(track, options.settings)
    if match:  # a corner takes the speed of the fix that it leads to
        following = places.searchsorted(np.arange(way.track.row.size))
        speeds, from_receiver, trip = speeds[following], from_receiver[following], trip[match.step]
    return Motion(
        cleaned, way, metres, unrecorded_m, speeds, from_receiver, trip, match, bool(road_map)
    )
