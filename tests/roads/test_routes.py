"""Reading answers of the engine, which are written here with the faults that it makes."""

import numpy as np
import pytest
from made_up_maps import feature, lat_lon, map_without_graph

from tracklog.geodesy.cartesian import to_cartesian
from tracklog.roads import routes

ROAD = 1j * np.array([0, 100, 200, 10_200])


@pytest.fixture(scope="module")
def road_map(tmp_path_factory):
    return map_without_graph(tmp_path_factory.mktemp("road"), feature(ROAD, highway="primary"))


def encoded(offsets):
    """Google's polyline algorithm, with six decimals."""
    millionths = np.round(np.transpose(lat_lon(offsets)) * 1e6).astype(int)
    text = ""
    for change in np.diff(millionths, axis=0, prepend=0).ravel().tolist():
        number = ~(change << 1) if change < 0 else change << 1
        while number >= 32:
            text += chr(63 + 32 + number % 32)
            number //= 32
        text += chr(63 + number)
    return text


def answer_of(road_map, shape, points, forward=None):
    """Each segment of `shape` is an edge on the road. The `points` lie on the first."""
    edges = [
        {
            "way_id": int(road_map.lines["way"][0]),
            "forward": forward[i] if forward else True,
            "begin_shape_index": i,
            "end_shape_index": i + 1,
        }
        for i in range(len(shape) - 1)
    ]
    matches = [
        {"lat": lat, "lon": lon, "type": "matched", "edge_index": 0}
        for lat, lon in zip(*lat_lon(points), strict=True)
    ]
    return {"shape": encoded(shape), "edges": edges, "matched_points": matches}


def route_of(road_map, shape, points=(0,), forward=None):
    answer = answer_of(road_map, shape, points, forward)
    return routes.route_of(answer, road_map, to_cartesian(*lat_lon(points)))


@pytest.mark.parametrize(
    ("length_m", "off_m", "jumps"), [(100, 0.8, 0), (100, 1.2, 1), (10_000, 10, 0), (10_000, 12, 1)]
)
def test_a_segment_beside_its_road_is_a_jump(road_map, length_m, off_m, jumps):
    route = route_of(road_map, off_m + 1j * np.array([200, 200 + length_m]))
    assert route.fault_m.size == np.count_nonzero(route.line == -1) == jumps


def test_going_back_on_the_same_road_is_a_u_turn(road_map):
    assert route_of(road_map, [0, 100j, 200j]).fault_m.size == 0
    turning = route_of(road_map, [0, 100j, 0], forward=[True, False])
    assert turning.fault_m == pytest.approx([100], abs=0.2)


def test_a_point_that_the_engine_puts_beside_the_route_is_not_matched(road_map):
    route = route_of(road_map, [0, 100j], points=[4 + 30j, 6 + 60j])
    assert route.point_m == pytest.approx([30, np.nan], abs=0.2, nan_ok=True)


@pytest.mark.parametrize("fault", [{"type": "unmatched"}, {"edge_index": 2**64 - 1}])
def test_a_point_on_no_edge_is_not_matched(road_map, fault):
    answer = answer_of(road_map, [0, 100j], [30j, 60j])
    answer["matched_points"][0] |= fault
    route = routes.route_of(answer, road_map, to_cartesian(*lat_lon([30j, 60j])))
    assert route.point_m == pytest.approx([np.nan, 60], abs=0.2, nan_ok=True)


def test_a_stretch_that_the_engine_refuses_is_matched_in_halves(road_map, monkeypatch):
    def trace(tiles, lat, lon, winding_ratio):
        return answer_of(road_map, [0, 100j], [0] * lat.size) if lat.size <= 3 else None

    monkeypatch.setattr(routes, "trace", trace)
    found = routes.routes_through(road_map, *lat_lon(20j * np.arange(5)), np.arange(5))
    assert [points.tolist() for points, _ in found] == [[0, 1, 2], [2, 3, 4]]


@pytest.mark.parametrize(("east_m", "is_asked"), [(50, True), (300, False)])
def test_the_engine_is_not_asked_far_from_any_road(road_map, monkeypatch, east_m, is_asked):
    asked = []
    monkeypatch.setattr(routes, "trace", lambda *arguments: asked.append(arguments))
    list(routes.routes_through(road_map, *lat_lon([east_m, east_m + 100j]), np.arange(2)))
    assert bool(asked) == is_asked
