"""Rides by train and ferry: what seemed a drive, but follows their line where there is no road.

Taking a real drive away is the worse error, so whatever a road can explain stays a drive.
"""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..cleaning import STOPPED, Settings, Track
from ..geodesy.cartesian import step_lengths, to_cartesian
from ..modes import BOAT, DRIVE, RAIL
from ..runs import at_points, running_total, runs_of
from .networks import Network
from .road_map import RoadMap
from .stretches import halts_of

_ROAD_FITS_M = 30
"""A fix this near to any road may be a car's: over twice the error of a poor receiver."""

_SPACING_M = 50
"""Of dense fixes, one in so many metres is looked up. More take longer and tell no more."""

_LEAST_HOPS = 3
"""A ride has this much evidence at least. Fewer hops may be a drive from station to station."""


class _Carrier(NamedTuple):
    """How a train or a ship follows its line on the map."""

    mode: int
    on_line_m: float  # a fix this near to the line, and off any road, is evidence of a ride
    stray_m: float  # a fix farther from the line ends the ride
    least_m: float  # of evidence; a shorter stretch may be a road that the map lacks
    least_at_speed_m: float  # of evidence, for a ride that neither starts nor ends at a halt
    roadside_m: float  # a longer stretch beside a road stays a drive
    fastest_m_s: float  # on average between two halts


_TRAIN = _Carrier(
    RAIL,
    on_line_m=30,
    stray_m=150,
    least_m=2000,
    least_at_speed_m=6000,
    roadside_m=2000,
    fastest_m_s=math.inf,
)
"""Reception in a carriage is poor, and streets run beside the line through a town."""

_FERRY = _Carrier(
    BOAT,
    on_line_m=200,
    stray_m=2000,
    least_m=1000,
    least_at_speed_m=1000,
    roadside_m=200,
    fastest_m_s=15,
)
"""A ship keeps loosely to its route, and meets a road only at a quay or under a bridge.

Few make over 29 knots. What is faster may be a car on a bridge that the extract lacks.
"""


class _Hops(NamedTuple):
    """The ways from each fix that is looked up to the next: one long step, or some short ones."""

    lat: Floats  # of those fixes
    lon: Floats
    metres: Floats
    seconds: Floats
    driven: Mask  # by the log alone
    halted: Mask
    step_count: Ints


def with_rides(track: Track, road_map: RoadMap, settings: Settings) -> Track:
    """The `track`, with rail or boat for the drives that only these lines of `road_map` explain.

    The `settings` say which stops end a ride. Where a road runs beside the line in the middle of
    a ride, that stretch stays a drive and is doubtful.

        with_rides(track, road_map, Settings()).mode  # DRIVE, DRIVE, RAIL, RAIL, ...
    """
    for network, carrier in (road_map.railways, _TRAIN), (road_map.ferry_routes, _FERRY):
        if not network.start.size or not track.kind.size:
            continue
        hops = _hops_of(track, settings)
        ride, in_doubt = _rides(hops, network, road_map.roads, carrier)
        ride = ride.repeat(hops.step_count)
        mode = track.mode.copy()
        mode[ride] = carrier.mode
        doubtful = (track.doubtful | in_doubt.repeat(hops.step_count)) & ~ride
        track = replace(track, mode=mode, doubtful=doubtful)
    return track


def _hops_of(track: Track, settings: Settings) -> _Hops:
    driven = (track.kind < STOPPED) & (track.mode == DRIVE)
    halted = halts_of(track, settings)
    metres = np.where(driven, step_lengths(to_cartesian(track.lat, track.lon)), 0)
    driven_m = running_total(metres)

    chosen = at_points(metres > _SPACING_M)
    chosen[1:] |= np.diff(driven_m // _SPACING_M) > 0
    chosen[1:-1] |= np.diff(driven) | np.diff(halted)
    chosen[[0, -1]] = True
    points = np.flatnonzero(chosen)
    return _Hops(
        lat=track.lat[points],
        lon=track.lon[points],
        metres=np.diff(driven_m[points]),
        seconds=np.diff(track.clock[points]),
        driven=driven[points[:-1]],
        halted=halted[points[:-1]],
        step_count=np.diff(points),
    )


def _rides(hops: _Hops, line: Network, roads: Network, carrier: _Carrier) -> tuple[Mask, Mask]:
    """The hops that the `carrier` made on its `line`, and the drives in the middle of its rides."""
    line_m = line.metres_from(hops.lat, hops.lon, carrier.stray_m)
    along = hops.driven & _at_both_ends(np.isfinite(line_m))
    near = at_points(along)
    road_m = np.full(near.size, np.inf)
    road_m[near] = roads.metres_from(hops.lat[near], hops.lon[near], _ROAD_FITS_M)
    by_road = np.isfinite(road_m)
    on_line = line_m <= carrier.on_line_m

    roadside = along & _at_both_ends(by_road)
    evidence = along & _at_both_ends(on_line) & ~roadside
    possible = along & (_sum_over_run(roadside, hops.metres) <= carrier.roadside_m)
    ride = _from_halt_to_halt(hops, possible, evidence, carrier)

    # A poor receiver in a car puts some fixes on the line, but more of them nearer to its road.
    for_ride_m = _share_of_ends(on_line & ~by_road) * hops.metres
    for_road_m = _share_of_ends(road_m < line_m) * hops.metres
    ride &= _sum_over_run(ride, for_ride_m) > _sum_over_run(ride, for_road_m)
    ride &= _has_pace_of(carrier, hops, ride)

    ride = _first_to_last(ride, within=ride | hops.halted)
    least_m = np.where(_meets_halt(ride, hops), carrier.least_m, carrier.least_at_speed_m)
    is_long = _sum_over_run(ride, for_ride_m) >= least_m
    ride &= is_long & (_sum_over_run(ride, evidence) >= _LEAST_HOPS)
    return ride, _first_to_last(ride, within=along | hops.halted) & ~ride


def _from_halt_to_halt(hops: _Hops, possible: Mask, evidence: Mask, carrier: _Carrier) -> Mask:
    """In each run of `possible` hops, those from the first `evidence` to the last.

    Nobody boards at speed, so the ride reaches on to a halt or an end of the log that is near.
    """
    core = _first_to_last(evidence, within=possible)
    rest = possible & ~core
    is_short = _sum_over_run(rest, hops.metres) <= carrier.roadside_m
    return np.asarray(core | (_meets_halt(rest, hops) & is_short))


def _meets_halt(marked: Mask, hops: _Hops) -> Mask:
    """The `marked` hops in runs that reach to where the driving starts or ends."""
    follows_driving = np.append(False, hops.driven[:-1])
    leads_to_driving = np.append(hops.driven[1:], False)
    return _sum_over_run(marked, ~follows_driving | ~leads_to_driving) > 0


def _has_pace_of(carrier: _Carrier, hops: _Hops, ride: Mask) -> Mask:
    """Whether each run of the `ride` is slow enough for the `carrier`. One without times is."""
    seconds = _sum_over_run(ride, hops.seconds)
    least_seconds = _sum_over_run(ride, hops.metres) / carrier.fastest_m_s
    return np.asarray((seconds == 0) | (seconds >= least_seconds))


def _at_both_ends(at_fix: Mask) -> Mask:
    return np.asarray(at_fix[:-1] & at_fix[1:])


def _share_of_ends(at_fix: Mask) -> Floats:
    """For each hop 0, a half or 1, by how many of its ends are marked."""
    return np.asarray(np.mean([at_fix[:-1], at_fix[1:]], axis=0))


def _sum_over_run(marked: Mask, values: Floats | Mask) -> Floats:
    """For each `marked` hop the sum of `values` over its run of such hops, and 0 for the others.

    >>> _sum_over_run(np.array([True, True, False, True]), np.array([1.0, 2, 4, 8]))
    array([3., 3., 0., 8.])
    """
    runs = runs_of(marked)
    return np.where(marked, runs.spread(runs.sum(values)), 0)


def _first_to_last(marked: Mask, within: Mask) -> Mask:
    """In each run of `within`, the hops from the first that is `marked` to the last.

    >>> _first_to_last(np.array([0, 1, 0, 1, 0]) > 0, within=np.ones(5, bool))
    array([False,  True,  True,  True, False])
    """
    runs = runs_of(within)
    count = running_total(marked)
    has_one_behind = count[1:] > runs.spread(count[runs.start])
    has_one_ahead = count[:-1] < runs.spread(count[runs.stop])
    return np.asarray(within & has_one_behind & has_one_ahead)
