"""Which steps of a track lie on which road, and the road's shape across the sparse ones."""

from typing import NamedTuple

import numpy as np

from ..arrays import Columns, Floats, Ints, Mask, concatenated, rows_of
from ..cleaning import Settings, Track
from ..geodesy.cartesian import from_cartesian, norm
from ..progress import tell_progress
from ..runs import spans
from .guards import Legs, sound_legs
from .networks import Network
from .road_map import NO_LINE, RoadMap
from .routes import Route, routes_through
from .stretches import Steps, chosen_points, steps_of, stretches

_WRONG_MAP_M = 10
"""The median offset of fixes from their roads: up to 9 m on right maps, from 13 m on shifted."""

_AT_FIX_M = 0.5
"""A vertex this near to a fix is at that fix. It adds no corner, and begins no other road."""

_ROUNDING_M = 1e-3
"""A fault of the route this near to a fix is at that fix, and so in neither leg beside it."""


class Match(NamedTuple):
    """The steps of a track, with each sparse one divided at the corners of its road."""

    step: Ints  # the track's step that this one is a part of
    share: Floats  # how much of that step is done at the end of this one
    lat: Floats  # of its end
    lon: Floats
    line: Ints  # its road, as a row of the map's lines, or −1
    backward: Mask  # whether it runs against that line
    shaped: Mask  # whether it has the shape of its road


def match_track(track: Track, road_map: RoadMap, settings: Settings) -> Match | None:
    """The cleaned `track` on the roads of `road_map`. None if the map seems the wrong one.

    The fixes stay where they are. The `settings` say which stops end a trip.

        match = match_track(track, road_map, Settings())
        match.lat, match.lon  # the fixes after the first, and the corners between them
    """
    steps = steps_of(track)
    count = steps.metres.size
    fixes: Columns = no_match(track)._asdict()
    shaped = fixes.pop("shaped")
    line, backward = fixes["line"], fixes["backward"]
    corners = []
    offsets_m = []
    for stretch in stretches(track, steps, settings):
        tell_progress("Matching to roads", int(stretch[0]), count)
        for points, route in routes_through(road_map, track.lat, track.lon, stretch):
            offsets_m.append(norm(route.point_offset)[~np.isnan(route.point_m)])
            legs = _legs(route, points, track, steps)
            sound = sound_legs(legs)

            on_road, segments = _place_steps(route, points, np.flatnonzero(sound), steps)
            line[on_road] = route.line[segments]
            backward[on_road] = route.backward[segments]

            to_shape = np.flatnonzero(sound & legs.sparse)
            shaped[points[to_shape]] = True
            corners.append(_corners(route, points, to_shape))

    nothing_fits = (line == NO_LINE).all()
    if nothing_fits and (not steps.driven.any() or _lies_on(road_map.roads, track, steps)):
        return no_match(track)  # no drive, or one on roads that the engine does not take
    if nothing_fits or np.median(np.concatenate(offsets_m)) > _WRONG_MAP_M:
        return no_match(track) if _lies_on(road_map.railways, track, steps) else None
    table = concatenated([fixes, *corners])
    table = rows_of(table, np.lexsort((table["share"], table["step"])))
    return Match(**table, shaped=shaped[table["step"]])


def no_match(track: Track) -> Match:
    """The `Match` in which every step of `track` keeps its shape and lies on no road.

    For example, `no_match(track).line` is −1 throughout.
    """
    count = track.kind.size
    return Match(
        step=np.arange(count),
        share=np.ones(count),
        lat=track.lat[1:],
        lon=track.lon[1:],
        line=np.full(count, NO_LINE),
        backward=np.zeros(count, bool),
        shaped=np.zeros(count, bool),
    )


def _lies_on(network: Network, track: Track, steps: Steps) -> bool:
    """Whether the driven fixes are as near to the `network` as those on a right map are."""
    points = np.flatnonzero(chosen_points(steps))
    off_m = network.metres_from(track.lat[points], track.lon[points], _WRONG_MAP_M)
    return bool(np.median(off_m) <= _WRONG_MAP_M)


def _legs(route: Route, points: Ints, track: Track, steps: Steps) -> Legs:
    """Leg i leads from the track's point points[i] to points[i + 1]."""
    start_m, end_m = route.point_m[:-1], route.point_m[1:]
    faults_before_start = np.searchsorted(route.fault_m, start_m + _ROUNDING_M)
    faults_before_end = np.searchsorted(route.fault_m, end_m - _ROUNDING_M)
    off_road_m = norm(route.point_offset)
    return Legs(
        road_m=end_m - start_m,
        measured_m=np.diff(steps.driven_m[points]),
        seconds=np.diff(track.clock[points]),
        sparse=steps.sparse[points[:-1]],
        off_road_m=np.maximum(off_road_m[:-1], off_road_m[1:]),
        has_fault=faults_before_end > faults_before_start,
    )


def _place_steps(route: Route, points: Ints, legs: Ints, steps: Steps) -> tuple[Ints, Ints]:
    """The track's steps within these `legs`, and the segment of the route on which each lies.

    A dense step lies where its middle does. A sparse one lies where it ends, since the parts
    before its last corner get their roads from `_corners`.
    """
    step, by_leg = spans(points[legs], points[legs + 1])
    leg = by_leg.spread(legs)
    sparse = steps.sparse[step]
    step_end_m = steps.driven_m[step + 1]
    place_m = np.where(sparse, step_end_m, step_end_m - steps.metres[step] / 2)

    # From metres along the track to metres along the route, in proportion within each leg.
    leg_start_m = steps.driven_m[points[leg]]
    leg_length_m = steps.driven_m[points[leg + 1]] - leg_start_m
    share = np.clip((place_m - leg_start_m) / np.maximum(leg_length_m, 1e-9), 0, 1)
    route_m = route.point_m[leg] + share * np.diff(route.point_m)[leg]
    route_m[sparse] -= _AT_FIX_M
    segment = np.searchsorted(route.vertex_m, route_m) - 1
    return step, segment.clip(0, route.line.size - 1)


def _corners(route: Route, points: Ints, legs: Ints) -> Columns:
    """The road's vertices within these sparse `legs`, as columns of a `Match`.

    They are shifted by the offsets of the fixes at either end, so that the line meets those fixes
    without a detour.
    """
    first = np.searchsorted(route.vertex_m, route.point_m[legs] + _AT_FIX_M)
    stop = np.searchsorted(route.vertex_m, route.point_m[legs + 1] - _AT_FIX_M)
    vertex, by_leg = spans(first, np.maximum(stop, first))
    distinct = route.vertex_m[vertex] > route.vertex_m[vertex - 1]
    vertex = vertex[distinct]
    leg = by_leg.spread(legs)[distinct]

    share = (route.vertex_m[vertex] - route.point_m[leg]) / np.diff(route.point_m)[leg]
    start_offset = route.point_offset[:, leg]
    end_offset = route.point_offset[:, leg + 1]
    offset = start_offset + share * (end_offset - start_offset)
    lat, lon = from_cartesian(route.xyz[:, vertex] + offset)
    return {
        "step": points[leg],
        "share": share,
        "lat": lat,
        "lon": lon,
        "line": route.line[vertex - 1],
        "backward": route.backward[vertex - 1],
    }
