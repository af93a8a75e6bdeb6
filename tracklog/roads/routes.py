"""The engine's answer as a route: a line, the road of each segment, and where points lie."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats, Ints, Mask
from ..geodesy.cartesian import step_lengths, to_cartesian
from ..runs import running_total, spans
from .engine import WINDING_RATIOS, Answer, trace
from .road_map import NO_LINE, Box, RoadMap
from .segments import nearest_segments

_JUMP_M = 1.0
"""A segment farther from its own road is a jump. The engine rounds positions to 0.1 m."""

_BULGE_PER_M = 1e-7
"""A line that is straight in degrees bulges from its chord by up to this times its length²."""

_OFF_ROUTE_M = 5.0
"""A point that the engine puts farther from its own edge of the route is not matched."""

_SEARCH_DEG = 0.002
"""The engine is asked only if a line is this near. It looks for a road within 50 m."""

_LONGEST_VERTEX_CHARACTERS = 12
"""The most that one vertex takes in an encoded shape. A longer shape has a segment for certain."""


class Route(NamedTuple):
    """The way through some points. Segment i leads from vertex i to vertex i + 1."""

    xyz: Floats  # of the vertices
    vertex_m: Floats  # along the route to each vertex
    line: Ints  # for each segment, its row in the map's lines
    backward: Mask  # for each segment, whether it runs against its line
    fault_m: Floats  # along the route to each jump and U-turn, in order
    point_m: Floats  # along the route to each point; NaN for one that is not matched
    point_offset: Floats  # from its place on the road to each point, as x, y and z


class _Edges(NamedTuple):
    """The engine's parts of a route. Each lies on one way, and has the segments first:stop."""

    way: Ints
    backward: Mask
    first: Ints
    stop: Ints


def routes_through(
    road_map: RoadMap, lat: Floats, lon: Floats, points: Ints
) -> Iterator[tuple[Ints, Route]]:
    """Routes through `points`, which are rows of `lat` and `lon`. Each comes with its own points.

    The engine may refuse them all if some lie off the map, so a refused stretch is halved.
    """
    own_lat, own_lon = lat[points], lon[points]
    xyz = to_cartesian(own_lat, own_lon)
    if not step_lengths(xyz).any():
        return
    if not road_map.lines_within(*_search_box(own_lat, own_lon)).size:
        return
    if route := _best_route(road_map, own_lat, own_lon, xyz):
        yield points, route
    elif points.size > 2:
        middle = points.size // 2
        yield from routes_through(road_map, lat, lon, points[: middle + 1])
        yield from routes_through(road_map, lat, lon, points[middle:])


def _best_route(road_map: RoadMap, lat: Floats, lon: Floats, xyz: Floats) -> Route | None:
    """The first route that has no fault and every point, or else that of the widest search."""
    route = None
    for winding_ratio in WINDING_RATIOS:
        answer = trace(road_map.tiles, lat, lon, winding_ratio)
        if answer and _is_complete(answer, lat.size):
            route = route_of(answer, road_map, xyz)
            if not route.fault_m.size and not np.isnan(route.point_m).any():
                break
    return route


def _search_box(lat: Floats, lon: Floats) -> Box:
    return Box(
        south=lat.min() - _SEARCH_DEG,
        north=lat.max() + _SEARCH_DEG,
        west=lon.min() - _SEARCH_DEG,
        east=lon.max() + _SEARCH_DEG,
    )


def _is_complete(answer: Answer, point_count: int) -> bool:
    has_every_point = len(answer.get("matched_points", ())) == point_count
    return has_every_point and len(answer["shape"]) > _LONGEST_VERTEX_CHARACTERS


def route_of(answer: Answer, road_map: RoadMap, points: Floats) -> Route:
    """The route in the engine's `answer` for `points`, which have the rows x, y and z."""
    xyz = to_cartesian(*decode_polyline(answer["shape"]))
    metres = step_lengths(xyz)
    vertex_m = running_total(metres)
    edges = _edges(answer["edges"], metres.size)

    line = np.full(metres.size, NO_LINE)
    backward = np.zeros(metres.size, bool)
    segments, by_edge = spans(edges.first, edges.stop)
    line[segments] = by_edge.spread(road_map.lines_of(edges.way))
    backward[segments] = by_edge.spread(edges.backward)
    line[_jumps(road_map, xyz, metres, line, edges)] = NO_LINE

    jump_m = (vertex_m[:-1] + metres / 2)[line == NO_LINE]
    u_turn_m = vertex_m[_u_turns(metres, line, backward)]
    fault_m = np.sort(np.append(jump_m, u_turn_m))

    matches = answer["matched_points"]
    on_road = to_cartesian(*np.array([(match["lat"], match["lon"]) for match in matches]).T)
    point_m = _metres_to_points(matches, on_road, edges, xyz, vertex_m)
    return Route(xyz, vertex_m, line, backward, fault_m, point_m, points - on_road)


def _edges(edges: list[dict[str, Any]], segment_count: int) -> _Edges:
    """Each edge gets at least one segment, though the engine may give it none."""

    def column(key: str) -> Ints:
        return np.array([edge.get(key, 0) for edge in edges], np.int64)

    first = column("begin_shape_index").clip(max=segment_count - 1)
    stop = column("end_shape_index").clip(first + 1, segment_count)
    return _Edges(column("way_id"), column("forward") == 0, first, stop)


def _jumps(road_map: RoadMap, xyz: Floats, metres: Floats, line: Ints, edges: _Edges) -> Ints:
    """The segments that leave their road.

    The engine joins the parts of a broken match by a straight line, and seldom says so. Such a
    line is the first or last segment of an edge.
    """
    ends = np.unique([edges.first, edges.stop - 1])
    middles = (xyz[:, ends] + xyz[:, ends + 1]) / 2
    allowed_m = _JUMP_M + _BULGE_PER_M * metres[ends] ** 2
    return np.asarray(ends[road_map.metres_off_lines(middles, line[ends]) > allowed_m])


def _u_turns(metres: Floats, line: Ints, backward: Mask) -> Ints:
    """The segments that lead back on the line of the segment before."""
    moving = np.flatnonzero(metres > 0)
    before, after = moving[:-1], moving[1:]
    turned = (line[before] == line[after]) & (backward[before] != backward[after])
    return np.asarray(after[turned])


def _metres_to_points(
    matches: list[dict[str, Any]], on_road: Floats, edges: _Edges, xyz: Floats, vertex_m: Floats
) -> Floats:
    """How far along the route each point lies, or NaN. `on_road` is where the engine put it."""
    edge_of_point = {
        point: match["edge_index"]
        for point, match in enumerate(matches)
        # For a point on no edge, the engine gives no index or a huge one.
        if match["type"] != "unmatched" and match.get("edge_index", np.inf) < edges.way.size
    }
    point_m = np.full(len(matches), np.nan)
    if edge_of_point:
        points = list(edge_of_point)
        edge = list(edge_of_point.values())
        nearest = nearest_segments(on_road[:, points], xyz, edges.first[edge], edges.stop[edge])
        along_m = vertex_m[nearest.segment] + nearest.along_m
        point_m[points] = np.where(nearest.off_m < _OFF_ROUTE_M, along_m, np.nan)
    return point_m


def decode_polyline(text: str) -> Floats:
    """Rows of latitude and longitude from `text` in Google's encoding, with six decimals.

    Each number is the change from the vertex before. It is written five bits to a character,
    lowest first, and a sixth bit says that more follow. Its own lowest bit is its sign.

    >>> decode_polyline("_p~iF~ps|U_ulLnnqC").T.tolist()
    [[3.85, -12.02], [4.07, -12.095]]
    """
    codes = np.frombuffer(text.encode(), np.uint8).astype(np.int64) - ord("?")
    more_follow, digits = np.divmod(codes, 32)
    stop = np.flatnonzero(more_follow == 0) + 1
    start = np.append(0, stop[:-1])
    place = np.arange(codes.size) - np.repeat(start, stop - start)
    numbers = np.add.reduceat(digits << (5 * place), start)
    size, is_negative = np.divmod(numbers, 2)
    changes = np.where(is_negative, -size - 1, size)
    degrees: Floats = np.cumsum(changes.reshape(-1, 2), axis=0) / 1e6
    return degrees.T
