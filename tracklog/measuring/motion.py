"""A track measured: the length of each step, the speed at each point, and the trips."""

from dataclasses import dataclass

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints, Mask
from ..cleaning import STOPPED, UNRECORDED, Track
from ..roads import Match, match_track, no_match, with_rides
from ..runs import runs_of
from .on_roads import way_on_roads
from .options import Options
from .speed import point_speeds
from .trip_numbers import number_trips
from .way import Way, way_of


@dataclass(frozen=True)
class Motion:
    """`cleaned` has the fixes alone. Everything else is of the points and steps of the `way`."""

    cleaned: Track
    way: Way
    metres: Floats  # of each step; zero for one that is not part of the length
    unrecorded_m: float  # the displacement over all unrecorded steps
    speed: Floats  # at each point
    from_receiver: Mask  # the points whose speed is the receiver's
    trip: Ints  # of each step; 0 outside any
    match: Match | None = None  # with roads, if the track fits them
    with_roads: bool = False
    stated_m: Floats | None = None  # by the log, for each step of `cleaned`; zero if it states none

    @property
    def track(self) -> Track:
        return self.way.track

    @property
    def trip_count(self) -> int:
        return int(self.trip.max(initial=0))

    @property
    def matched_metres(self) -> Floats:
        """Of each step that lies on a road, and zero for the others. Unknown without roads."""
        if self.match is None:
            return np.broadcast_to(0.0 if self.with_roads else np.nan, self.metres.size)
        return np.where(self.match.line >= 0, self.metres, 0)

    @property
    def timed_metres(self) -> Floats:
        """Of each step whose duration is known, and zero for the others."""
        track = self.track
        timed = track.time[1:] != NO_TIME if track.raw else track.seconds > 0
        return self.metres if timed.all() else np.where(timed, self.metres, 0)

    def without_road_corners(self) -> tuple[Track, Floats]:
        """The way as it is without roads, and the metres of its steps along those roads."""
        if self.match is None or not self.match.step.size:
            return self.track, self.metres
        return way_of(self.cleaned).track, runs_of(self.match.step).sum(self.metres)


def measure_steps(track: Track, options: Options) -> tuple[Floats, float]:
    """What each step adds to the length, and the displacement over unrecorded ones."""
    metres = options.steps(track.lat, track.lon)
    unrecorded_m = float(metres[track.kind == UNRECORDED].sum())
    metres[track.kind >= STOPPED] = 0
    return metres, unrecorded_m


def _stated_metres(columns: Columns, rows: Ints) -> Floats | None:
    """What the log states for each step between `rows`, with the points that it passes over."""
    if "stated_step_m" not in columns:
        return None
    stated_m = np.nan_to_num(columns["stated_step_m"])
    in_file_order = np.diff(rows) > 0
    if "source" in columns:
        in_file_order &= np.diff(columns["source"][rows]) == 0
    return np.where(in_file_order, np.diff(stated_m.cumsum()[rows]), stated_m[rows[1:]])


def measure(columns: Columns, cleaned: Track, options: Options) -> Motion:
    """Measure the `cleaned` track of a log's `columns`, along roads if the options give any.

    Their map also tells rides by train and ferry from drives, unless the user gave the mode.
    """
    road_map = options.road_map()
    has_rides = False
    if road_map and options.assume_mode is None:
        by_map = with_rides(cleaned, road_map, options.settings)
        has_rides = bool((by_map.mode != cleaned.mode).any())
        cleaned = by_map
    way = way_of(cleaned)
    track = way.track
    receiver = None
    if "receiver_speed_m_s" in columns:
        receiver = columns["receiver_speed_m_s"][track.row]
    trip = number_trips(track, options.settings)
    match = match_track(track, road_map, options.settings) if road_map else None
    if match is None and has_rides:  # a map that knows the ride is not the wrong one
        match = no_match(track)
    if match is None:
        metres, unrecorded_m = measure_steps(track, options)
        speed, from_receiver = point_speeds(track, metres, receiver, options.settings)
    else:
        way, places = way_on_roads(way, match)
        metres, unrecorded_m = measure_steps(way.track, options)
        along_roads_m = runs_of(match.step).sum(metres)
        speed, from_receiver = point_speeds(track, along_roads_m, receiver, options.settings)
        # A corner of a road takes the speed of the fix that it leads to.
        following = places.searchsorted(np.arange(way.track.row.size))
        speed = speed[following]
        from_receiver = from_receiver[following]
        trip = trip[match.step]
    with_roads = road_map is not None
    stated_m = _stated_metres(columns, cleaned.row)
    return Motion(
        cleaned, way, metres, unrecorded_m, speed, from_receiver, trip, match, with_roads, stated_m
    )
