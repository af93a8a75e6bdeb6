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


FIX = spot(time=TIMES[0])


def long_line(positions):
    return feature("LineString", [[9, 1]] * positions)


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize(
    ("features", "latitudes", "waypoints", "said"),
    [
        ([FIX, FIX, FIX, line()], [3, 3, 3], 0, ["untimed-line"]),
        ([FIX, FIX, line()], [1, 2], 2, []),
        ([FIX, FIX, FIX, long_line(60)], [3, 3, 3], 0, ["untimed-line"]),
        ([FIX, FIX, FIX, long_line(61)], [1] * 61, 3, []),
        ([FIX, FIX, FIX, line(coordTimes=TIMES)], [1, 2], 3, []),
        ([line(), line(coordTimes=TIMES)], [1, 2], 0, ["untimed-line"]),
        ([spot(name="Inn"), line()], [1, 2], 1, []),
        ([spot(time=TIMES[0], kind="waypoint"), FIX], [3], 1, []),
        ([spot(time=TIMES[0], kind="stop"), FIX], [3], 0, []),
    ],
)
def test_what_is_the_way_does_not_depend_on_the_order(features, latitudes, waypoints, said, order):
    log = collection(*features[::order])
    assert (log.points["lat"].tolist(), len(log.waypoints)) == (latitudes, waypoints)
    assert codes(log) == said


def test_lines_between_timed_points_do_not_part_them():
    assert collection(FIX, line(), FIX, line(), FIX).points["segment"].tolist() == [0, 0, 0]


@pytest.mark.parametrize("times", [TIMES, [TIMES], [None, TIMES]])
def test_the_line_in_a_geometry_collection_keeps_its_times(times):
    inner = {"type": "GeometryCollection", "geometries": [line()["geometry"]]}
    geometry = {"type": "GeometryCollection", "geometries": [spot()["geometry"], inner]}
    log = collection(line(coordTimes=times) | {"geometry": geometry})
    assert (log.points["time"].dt.minute.tolist(), len(log.waypoints), codes(log)) == (
        [0, 1],
        1,
        [],
    )


def test_a_geometry_collection_may_be_the_whole_file():
    geometry = {"type": "GeometryCollection", "geometries": [line()["geometry"]] * 2}
    assert read(json.dumps(geometry)).points["segment"].tolist() == [0, 0, 1, 1]


def overland_batch(*latitudes, current_first=False):
    fixes = [feature("Point", [9, lat], timestamp=TIMES[0]) for lat in latitudes]
    beside = {"current": spot(timestamp=TIMES[1]), "trip": {"start_location": FIX}}
    batch = {"locations": fixes}
    return json.dumps(beside | batch if current_first else batch | beside)


@pytest.mark.parametrize("current_first", [False, True])
@pytest.mark.parametrize(
    "form", ["{}\n{}\n{}\n", "[{}, {}, {}]", '[{{"body": {}}},{},{{"body": {}}}]']
)
def test_every_batch_of_overland_is_read_without_its_current_position(form, current_first):
    batches = [overland_batch(*each, current_first=current_first) for each in ([4, 5], [], [6, 7])]
    log = read(form.format(*batches))
    assert (log.points["lat"].tolist(), codes(log)) == ([4, 5, 6, 7], [])


def test_a_batch_that_is_cut_off_keeps_its_whole_points():
    text = overland_batch(4) + overland_batch(5, 6)
    log = read(text[: text.index("[9, 6]")])
    assert (log.points["lat"].tolist(), codes(log)) == ([4, 5], ["truncated"])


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
