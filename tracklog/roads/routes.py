"""The engine's answer as a route: a line, the road of each segment, and where points lie."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..geodesy.cartesian import against_chord, norm, step_lengths, to_cartesian
from ..runs import running_total, spans
from .engine import trace
from .road_map import RoadMap

_ON_THE_WAY_M = 1.0
"""A segment farther from its own road is a jump. The engine rounds positions to 0.1 m."""

_SEARCH_DEG = 0.002
"""More than the 50 m within which the engine looks for a road."""


class Route(NamedTuple):
    xyz: Floats  # of the vertices
    along: Floats  # metres to each vertex
    line: Ints  # of each segment, in the road map
    backward: Mask
    faults: Floats  # metres to each jump and U-turn
    point_along: Floats  # NaN for a point that is not matched
    point_offset: Floats  # from its place on the road to the point, as x, y and z


def decode_polyline(text: str) -> Floats:
    """Rows of latitude and longitude from Google's encoding, with six decimals.

    >>> decode_polyline("_p~iF~ps|U_ulLnnqC").T.tolist()
    [[3.85, -12.02], [4.07, -12.095]]
    """
    codes = np.frombuffer(text.encode(), np.uint8).astype(np.int64) - 63
    stop = np.flatnonzero(codes < 32) + 1
    start = np.append(0, stop[:-1])
    place = np.arange(codes.size) - np.repeat(start, stop - start)
    values = np.add.reduceat((codes & 31) << 5 * place, start)
    return np.cumsum((values >> 1 ^ -(values & 1)).reshape(-1, 2), axis=0).T / 1e6


def _nearest(points: Floats, xyz: Floats, first: Ints, stop: Ints) -> tuple[Ints, Floats, Floats]:
    """Each point's nearest among the segments first:stop, and how far along and off it is."""
    segments, each = spans(first, stop)
    start = xyz[:, segments]
    offsets = np.repeat(points, stop - first, axis=1) - start
    along, off = against_chord(offsets, xyz[:, segments + 1] - start)
    best = each.first_peak(-off)
    return segments[best], along[best], off[best]


def metres_off_lines(road_map: RoadMap, points: Floats, lines: Ints) -> Floats:
    """From each point to its own line of the map."""
    vertices, each = spans(road_map.lines["start"][lines], road_map.lines["stop"][lines])
    lon, lat = road_map.vertices[vertices].T
    return _nearest(points, to_cartesian(lat, lon), each.start, each.stop - 1)[2]


def _route(road_map: RoadMap, answer: dict[str, Any], points: Floats) -> Route:
    xyz = to_cartesian(*decode_polyline(answer["shape"]))
    metres, edges, matches = step_lengths(xyz), answer["edges"], answer["matched_points"]
    along = running_total(metres)
    way, forward, first, stop = (
        np.array([edge.get(key, 0) for edge in edges], np.int64)
        for key in ("way_id", "forward", "begin_shape_index", "end_shape_index")
    )
    first = first.clip(max=metres.size - 1)
    stop = np.clip(stop, first + 1, metres.size)
    line, backward = np.full(metres.size, -1), np.zeros(metres.size, bool)
    segments, each = spans(first, stop)
    line[segments] = each.spread(road_map.lines_of(way))
    backward[segments] = each.spread(forward == 0)

    # The engine joins the parts of a broken match by a straight line, and seldom says so.
    ends = np.unique([first, stop - 1])
    middles = (xyz[:, ends] + xyz[:, ends + 1]) / 2
    bulge_m = metres[ends] ** 2 / 1e7  # between a chord and a line straight in degrees
    off = metres_off_lines(road_map, middles, line[ends]) > _ON_THE_WAY_M + bulge_m
    jumps = np.append(ends[off], np.flatnonzero(line < 0))
    line[jumps] = -1
    moved = np.flatnonzero(metres > 0)
    turned = (np.diff(line[moved]) == 0) & np.diff(backward[moved])
    faults = np.sort(np.append(along[jumps] + metres[jumps] / 2, along[moved[1:][turned]]))

    edge = np.array([min(m.get("edge_index", len(edges)), len(edges)) for m in matches])
    found = np.flatnonzero((edge < len(edges)) & [m["type"] != "unmatched" for m in matches])
    snapped = to_cartesian(*np.array([(m["lat"], m["lon"]) for m in matches]).T)
    point_along = np.full(edge.size, np.nan)
    if found.size:
        segment, into, beside = _nearest(
            snapped[:, found], xyz, first[edge[found]], stop[edge[found]]
        )
        point_along[found] = np.where(beside < 5 * _ON_THE_WAY_M, along[segment] + into, np.nan)
    return Route(xyz, along, line, backward, faults, point_along, points - snapped)


def routes_through(
    road_map: RoadMap, lat: Floats, lon: Floats, points: Ints
) -> Iterator[tuple[Ints, Route]]:
    """Routes through `points`, each with those that it is for.

    The engine may refuse them all if some lie off the map, so a refused stretch is halved.
    """
    y, x = lat[points], lon[points]
    box = y.min() - _SEARCH_DEG, y.max() + _SEARCH_DEG, x.min() - _SEARCH_DEG, x.max() + _SEARCH_DEG
    xyz = to_cartesian(y, x)
    if not norm(xyz - xyz[:, :1]).any() or not road_map.lines_within(*box).size:
        return
    answer = trace(road_map.tiles, y, x)
    if (
        answer
        and len(answer.get("matched_points", ())) == points.size
        and len(answer["shape"]) > 12
    ):
        yield points, _route(road_map, answer, xyz)
    elif points.size > 2:
        yield from routes_through(road_map, lat, lon, points[: points.size // 2 + 1])
        yield from routes_through(road_map, lat, lon, points[points.size // 2 :])
