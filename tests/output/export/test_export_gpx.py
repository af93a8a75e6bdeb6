"""The cleaned track as GPX."""

import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET

import gpxpy
import numpy as np
import pytest
from helpers import (
    FOOT,
    GEOD,
    HEAD,
    SAMPLES,
    START,
    on_plane,
    read,
    straight,
)
from pytest import approx

import tracklog


@pytest.fixture(scope="module")
def day():
    return tracklog.analyse(SAMPLES / "day.gpx")


def segment_lengths(path):
    segments = (s.points for track in gpxpy.parse(path.read_text()).tracks for s in track.segments)
    return sum(
        GEOD.line_length([p.longitude for p in s], [p.latitude for p in s]) for s in segments
    )


@pytest.mark.parametrize("trip", [None, 2])
def test_gpx_reads_back_to_the_same_length(day, tmp_path, trip):
    path = tracklog.export(day, tmp_path / "a.gpx", trip=trip)
    length = day.trips["length_m"][1] if trip else day.summary.length_m
    back = tracklog.analyse(path, strict=True).summary
    assert [segment_lengths(path), back.raw_length_m] == approx([length] * 2, abs=0.01)
    assert (back.length_m, back.trips) == (approx(length, rel=1e-3), 1 if trip else 3)


@pytest.mark.skipif(not shutil.which("gpsbabel"), reason="GPSBabel is not installed")
def test_gpsbabel_reads_the_same_length(day, tmp_path):
    ours, theirs = tracklog.export(day, tmp_path / "a.gpx"), tmp_path / "b.gpx"
    subprocess.run(["gpsbabel", "-i", "gpx", "-f", ours, "-o", "gpx", "-F", theirs], check=True)
    assert segment_lengths(theirs) == approx(day.summary.length_m, abs=0.01)


DECIMAL = r"-?\d+(\.\d+)?"


CHILDREN = {
    "gpx": "(metadata )?(wpt )*(trk )*",
    "metadata": "(name )?(desc )?",
    "wpt": "(ele )?(time )?(name )?",
    "trk": "(name )?(type )?(trkseg )*",
    "trkseg": "(trkpt )*",
    "trkpt": "(ele )?(time )?",
}


TEXTS = {"ele": DECIMAL, "time": r"\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z"}


def follows_gpx_1_1(path):
    """The order of elements, and the types and ranges of values, that its schema demands."""
    root = ET.parse(path).getroot()
    assert root.get("version") == "1.1" and root.get("creator")
    for node in root.iter():
        space, name = node.tag.split("}")
        assert space == "{http://www.topografix.com/GPX/1/1"
        assert re.fullmatch(
            CHILDREN.get(name, ""), "".join(c.tag.split("}")[1] + " " for c in node)
        )
        assert re.fullmatch(TEXTS.get(name, "(?s).*"), node.text or "")
        if name.endswith("pt"):
            assert all(re.fullmatch(DECIMAL, node.get(axis)) for axis in ("lat", "lon"))
            assert abs(float(node.get("lat"))) <= 90 and -180 <= float(node.get("lon")) < 180
    return True


def test_the_gpx_is_valid_and_keeps_names(day, tmp_path):
    odd = read(
        HEAD.replace(
            "<trk>", '<wpt lat="1e-7" lon="180"><name>a&#10;b&#9;&lt;&amp;</name></wpt><trk>'
        )
        + '<trkpt lat="-0.00001" lon="180"><ele>-1e-5</ele></trkpt>'
        + '<trkpt lat="0.001" lon="-179.9"/>'
        + FOOT
    )
    assert follows_gpx_1_1(tracklog.export(day, tmp_path / "a.gpx"))
    path = tracklog.export(odd, tmp_path / "b.gpx")
    assert follows_gpx_1_1(path)
    back = gpxpy.parse(path.read_text())
    assert (back.waypoints[0].name, back.waypoints[0].latitude) == ("a\nb\t<&", 1e-7)
    assert back.tracks[0].segments[0].points[0].elevation == -1e-5
    (line, _) = json.loads(tracklog.export(odd, tmp_path / "a.geojson").read_text())["features"]
    assert line["geometry"] == {
        "type": "LineString",
        "coordinates": [[-180, -1e-5], [-179.9, 0.001]],
    }


def exported(source, folder, **keywords):
    return gpxpy.parse(tracklog.export(source, folder / "a.gpx", **keywords).read_text())


def test_each_trip_is_a_track(tmp_path):
    gpx = exported(straight((100, 20), (1000, 0), (100, 10)), tmp_path)
    assert [track.name for track in gpx.tracks] == ["Trip 1", "Trip 2"]


def test_a_log_without_a_trip_is_one_track(tmp_path):
    (track,) = exported(straight((60, 0)), tmp_path).tracks
    assert track.name == "Standing"


@pytest.mark.parametrize(("max_bridge_s", "segments", "length_m"), [(200, 1, 6000), (50, 2, 4000)])
def test_only_a_gap_that_is_not_counted_lies_between_segments(
    tmp_path, max_bridge_s, segments, length_m
):
    with_gap = straight((300, 20)).drop(range(101, 200))
    gpx = exported(with_gap, tmp_path, settings=tracklog.Settings(max_bridge_s=max_bridge_s))
    assert sum(len(track.segments) for track in gpx.tracks) == segments
    assert segment_lengths(tmp_path / "a.gpx") == approx(length_m, abs=1)


@pytest.mark.parametrize("raw", [False, True])
def test_the_file_says_whether_it_is_cleaned(tmp_path, raw):
    assert ("cleaned" in exported(straight((10, 20)), tmp_path, raw=raw).creator) is not raw


def test_a_standstill_without_drift_keeps_every_point(tmp_path):
    points = straight((100, 20), (300, 0), (100, 20))
    (track,) = exported(points, tmp_path).tracks
    assert [len(segment.points) for segment in track.segments] == [len(points)]


def with_drift(north_m):
    """A drive with a stop of 600 s, after which it goes on `north_m` further north."""
    east = np.concatenate([np.arange(100) * 20, np.full(600, 2000), 2000 + np.arange(100) * 20])
    north = np.interp(np.arange(800), [100, 700], [0, north_m])
    return on_plane(east, north, np.arange(800))


@pytest.mark.parametrize(("drift_m", "least_s", "most_s"), [(0.2, 2, 5), (20, 30, 60)])
def test_a_drift_costs_only_the_last_seconds_of_the_stop(tmp_path, drift_m, least_s, most_s):
    (track,) = exported(with_drift(drift_m), tmp_path).tracks
    before, after = track.segments
    assert least_s <= (after.points[0].time - before.points[-1].time).total_seconds() <= most_s


def test_a_drift_reads_back_as_a_stop_and_adds_no_length(tmp_path):
    exported(with_drift(20), tmp_path)
    back = tracklog.analyse(tmp_path / "a.gpx", strict=True).summary
    assert (back.trips, back.stops, back.length_m) == (1, 1, approx(3980, abs=2))


def test_a_long_track_has_every_point_once(tmp_path):
    points = straight((5000, 20), (1000, 0), (3000, 20))
    back = tracklog.read(tracklog.export(points, tmp_path / "a.gpx")).points
    assert back["time"].tolist() == points["time"].tolist()
    assert back["track"].unique().tolist() == [0, 1]


def test_heights_and_waypoints_are_kept(tmp_path):
    waypoint = (
        '<wpt lat="49.5" lon="-18.25"><ele>8848.86</ele>'
        "<time>2024-05-01T08:00:00+02:00</time></wpt>"
    )
    log = read(HEAD.replace("<trk>", waypoint + "<trk>") + '<trkpt lat="1" lon="2"/>' + FOOT)
    (back,) = exported(log, tmp_path).waypoints
    assert (back.latitude, back.longitude, back.elevation) == (49.5, -18.25, 8848.86)
    assert back.time == START
