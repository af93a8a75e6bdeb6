"""The cleaned track as GeoJSON."""

import json

import numpy as np
import pandas as pd
import pytest
import shapely
from helpers import GEOD, save, straight
from pytest import approx

import tracklog


def test_geojson_is_cut_at_the_antimeridian(tmp_path):
    path = tracklog.export(straight((300, 20), origin=(-16.5, 179.98)), tmp_path / "a.geojson")
    (feature,) = json.loads(path.read_text())["features"]
    line = shapely.geometry.shape(feature["geometry"])
    assert line.length < 0.1 and len(line.geoms) == 2
    assert [GEOD.geometry_length(line), feature["properties"]["length_m"]] == approx([6000] * 2)


def test_geojson_of_a_long_trip_has_every_position_once(tmp_path):
    points = straight((20_000, 10), (300, 0), (20_000, 10))
    path = tracklog.export(points, tmp_path / "a.geojson")
    trip, stop = json.loads(path.read_text())["features"]
    assert (trip["geometry"]["type"], stop["properties"]["kind"]) == ("LineString", "stop")
    expected = points[["lon", "lat"]].drop_duplicates()
    np.testing.assert_allclose(trip["geometry"]["coordinates"], expected, rtol=0, atol=1e-9)


def features(source, folder, **keywords):
    path = tracklog.export(source, folder / "a.geojson", **keywords)
    return json.loads(path.read_text())["features"]


def kinds(found):
    return [feature["properties"]["kind"] for feature in found]


TWO_TRIPS = straight((100, 20), (300, 0), (100, 20), (1000, 0), (100, 10))


def test_each_trip_is_a_line_with_its_figures_and_each_stop_a_point(tmp_path):
    found = features(TWO_TRIPS, tmp_path)
    assert kinds(found) == ["trip", "trip", "stop", "stop"]
    for feature, length_m in zip(found, [4000, 1000], strict=False):
        line = shapely.geometry.shape(feature["geometry"])
        assert line.geom_type == "LineString"
        assert GEOD.geometry_length(line) == approx(length_m, abs=20)
        assert feature["properties"]["length_m"] == approx(length_m, abs=20)
    assert found[2]["geometry"]["coordinates"] == approx(
        TWO_TRIPS.loc[200, ["lon", "lat"]].tolist()
    )


@pytest.mark.parametrize(("trip", "expected"), [(1, ["trip", "stop"]), (2, ["trip"])])
def test_one_trip_comes_with_its_own_stops_only(tmp_path, trip, expected):
    found = features(TWO_TRIPS, tmp_path, trip=trip)
    assert kinds(found) == expected
    assert found[0]["properties"]["trip"] == trip


def test_two_trips_on_either_side_of_the_antimeridian_are_not_joined(tmp_path):
    west = straight((50, 20), origin=(-16.5, 179.9))
    east = straight((50, 20), origin=(-16.5, -179.9))
    east["time"] += pd.Timedelta(days=1)
    for feature in features(pd.concat([west, east], ignore_index=True), tmp_path)[:2]:
        line = shapely.geometry.shape(feature["geometry"])
        assert GEOD.geometry_length(line) == approx(1000, abs=1)


def test_a_single_point_is_a_position_and_no_line(tmp_path):
    (feature,) = features(straight((1, 1))[:1], tmp_path)
    assert feature["geometry"] == {"type": "Point", "coordinates": approx([18.16, 49.83])}


def test_a_waypoint_keeps_its_name(tmp_path):
    waypoint = '<wpt lat="49.5" lon="18.25"><name>"Inn"</name></wpt>'
    log = save(straight((50, 20)), tmp_path / "log.gpx", before=waypoint)
    _, feature = features(log, tmp_path)
    assert (feature["properties"]["name"], feature["geometry"]["coordinates"]) == (
        '"Inn"',
        [18.25, 49.5],
    )


def test_positions_are_rounded_to_less_than_a_millimetre(tmp_path):
    points = pd.DataFrame({"lat": [1 / 3, 0.334], "lon": [2 / 3, 0.667]})
    (feature,) = features(points, tmp_path)
    assert feature["geometry"]["coordinates"][0] == [0.666666667, 0.333333333]
