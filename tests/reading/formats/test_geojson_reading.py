"""GeoJSON: which features are the way, and where their times and values stand."""

import json

import pytest
from helpers import codes, read
from pytest import approx

TIMES = ["2025-01-01T00:00:00Z", "2025-01-01T00:01:00Z"]


def feature(shape, coordinates, **properties):
    geometry = {"type": shape, "coordinates": coordinates}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def line(**properties):
    return feature("LineString", [[9, 1], [9, 2]], **properties)


def spot(**properties):
    return feature("Point", [9, 3], **properties)


def collection(*features):
    return read(json.dumps({"type": "FeatureCollection", "features": features}))


@pytest.mark.parametrize(
    ("properties", "timed", "said"),
    [
        ({"coordTimes": TIMES}, 2, []),
        ({"coordinateProperties": {"times": TIMES}}, 2, []),
        ({"coordTimes": []}, 0, []),
        ({"time": TIMES[0]}, 0, []),
        ({"coordTimes": TIMES[:1]}, 0, ["bad-time"]),
    ],
)
def test_a_line_has_times_only_if_there_is_one_for_each_position(properties, timed, said):
    log = collection(line(**properties))
    assert (len(log.points), log.points["time"].count(), codes(log)) == (2, timed, said)


def test_a_feature_is_a_track_and_each_of_its_lines_a_segment():
    lines = [[[2, 1], [2, 1.01]], [["2", "1.05", 7]]]
    times = {"times": [TIMES, ["2025-01-01T00:05:00Z"]]}
    log = collection(feature("MultiLineString", lines, coordinateProperties=times, name="Out"))
    assert log.points["segment"].tolist() == [0, 0, 1]
    assert (log.points["time"].dt.minute.tolist(), log.track_names) == ([0, 1, 5], ("Out",))


@pytest.mark.parametrize(
    ("features", "latitudes", "waypoints"),
    [
        ([spot(time=TIMES[0]), line()], [3, 1, 2], 0),
        ([spot(name="Inn"), line()], [1, 2], 1),
        ([line(), spot(time=TIMES[0])], [1, 2], 1),
        ([spot(time=TIMES[0], kind="waypoint"), line()], [1, 2], 1),
        ([spot(time=TIMES[0], kind="stop"), line()], [1, 2], 0),
    ],
)
def test_only_timed_points_before_any_line_are_part_of_the_way(features, latitudes, waypoints):
    log = collection(*features)
    assert (log.points["lat"].tolist(), len(log.waypoints)) == (latitudes, waypoints)


@pytest.mark.parametrize(("times", "points"), [([], 6), (TIMES, 2)])
def test_a_polygon_is_a_closed_line_only_in_a_drawing_without_times(times, points):
    polygon = feature("Polygon", [[[9, 5], [9, 6], [8, 6], [9, 5]]])
    assert len(collection(polygon, line(coordTimes=times)).points) == points


@pytest.mark.parametrize(
    "properties",
    [
        {"timestamp": TIMES[0], "altitude": 250, "speed": 10, "course": 90, "accuracy": 5},
        {"tst": 1735689600, "alt": 250, "vel": 36, "cog": 90, "acc": 5},
    ],
)
def test_a_point_keeps_its_values_under_the_names_of_each_app(properties):
    point = collection(spot(**properties)).points.iloc[0]
    names = ["elevation_m", "receiver_speed_m_s", "receiver_course_deg", "accuracy_m"]
    assert point[names].tolist() == approx([250, 10, 90, 5])
    assert point["time"].isoformat() == "2025-01-01T00:00:00+00:00"
