"""Exports, figures and PDF reports."""

import contextvars
import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET

import gpxpy
import numpy as np
import pandas as pd
import pytest
import shapely
from helpers import FOOT, GEOD, HEAD, HOSTILE, SAMPLES, frame_of, hostile_files, read, straight
from pytest import approx

import simulator
import tracklog
from tracklog import OutputError
from tracklog.progress import on_progress


@pytest.fixture(scope="module")
def day():
    return tracklog.analyse(SAMPLES / "day.gpx")


def test_tables_hold_every_point(day, tmp_path):
    table = pd.read_csv(tracklog.export(day, tmp_path / "a.csv"))
    assert np.abs(table["lat"] - tracklog.read(SAMPLES / "day.gpx").points["lat"]).max() < 1e-12
    assert table["time"][0] == "2025-06-03T06:05:00Z"
    assert table["distance_m"].iloc[-1] == approx(day.summary.length_m)
    pd.testing.assert_frame_equal(
        pd.read_parquet(tracklog.export(day, tmp_path / "a.parquet")),
        day.points.assign(time=day.points["time"].dt.as_unit("us")),  # Spark refuses nanoseconds
        check_categorical=False,
    )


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


def test_geojson_is_cut_at_the_antimeridian(tmp_path):
    path = tracklog.export(straight((300, 20), origin=(-16.5, 179.98)), tmp_path / "a.geojson")
    (feature,) = json.loads(path.read_text())["features"]
    line = shapely.geometry.shape(feature["geometry"])
    assert line.length < 0.1 and len(line.geoms) == 2
    assert [GEOD.geometry_length(line), feature["properties"]["length_m"]] == approx([6000] * 2)


def test_an_input_is_never_overwritten(tmp_path):
    source = shutil.copy(SAMPLES / "town.gpx", tmp_path)
    (tmp_path / "link.gpx").symlink_to(source)
    for given, target in (source, source), (source, tmp_path / "link.gpx"), (tmp_path, source):
        with pytest.raises(OutputError, match="never overwritten"):
            tracklog.export(given, target)
    assert (tmp_path / "town.gpx").read_bytes() == (SAMPLES / "town.gpx").read_bytes()


def test_a_failure_leaves_the_old_output(day, tmp_path):
    (target := tmp_path / "a.csv").write_text("old")
    with pytest.raises(tracklog.ArgumentError):
        tracklog.export(day, target, trip=9)
    assert (list(tmp_path.iterdir()), target.read_text()) == ([target], "old")
    with pytest.raises(OutputError, match="does not exist"):
        tracklog.export(day, tmp_path / "no/a.csv")


def svg_text(path):
    return " ".join("".join(t.itertext()) for t in ET.parse(path).findall(".//{*}text"))


@pytest.mark.parametrize(
    ("kind", "words"),
    [
        ("track", "Ostrava"),
        ("track", "GeoNames (https://www.geonames.org), CC BY 4.0"),
        ("speed", "Speed, mph"),
        ("elevation", "Elevation, ft"),
        ("heading", "NE"),
        ("bands", "Moving time"),
        ("methods", "gpxpy"),
    ],
)
def test_each_figure(day, tmp_path, kind, words):
    assert words in svg_text(tracklog.plot(day, tmp_path / "a.svg", kind, units="imperial"))
    one_point = tracklog.plot(straight((1, 1))[:1], tmp_path / "a.png", kind)
    assert one_point.read_bytes().startswith(b"\x89PNG")


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="pdftotext is not installed")
def test_the_pdf_is_a4_and_shows_names_literally(tmp_path):
    log, places = hostile_files(tmp_path)
    path = tracklog.report(log, tmp_path / "a.pdf", places=places, speed_limit_m_s=22)
    text = " ".join(subprocess.check_output(["pdftotext", path, "-"], text=True).split())
    for words in "9.00 km", "Trips", "Stops", "Above 79 km/h", "gauss-minimax", *HOSTILE[2:]:
        assert words in text
    assert "(A4)" in subprocess.check_output(["pdfinfo", path], text=True)


def test_names_in_a_figure_stay_text(tmp_path):
    log, _ = hostile_files(tmp_path)
    assert HOSTILE[2] in svg_text(tracklog.plot(log, tmp_path / "a.svg"))


def page_data(path):
    return json.loads(re.search(r'<script id="data"[^>]*>(.*?)</script>', path.read_text())[1])


def test_thinning_keeps_shape_and_peaks(tmp_path):
    fixes = simulator.record(simulator.long_drive(36_000))[:36_000]
    drive = tracklog.analyse(frame_of(fixes).assign(elevation_m=fixes.height_m))
    path = tracklog.report(drive, tmp_path / "a.html")
    track = page_data(path)["track"]
    assert path.stat().st_size < 1.5e6 and len(track["x"]) < 18_000
    assert max(track["speed"]) == approx(3.6 * drive.summary.top_speed_m_s, abs=0.06)
    assert max(track["height"]) == approx(fixes.height_m.max(), abs=0.06)
    line = shapely.LineString(np.transpose([track["x"], track["y"]]))
    sample = shapely.points(drive.points[["clean_lon", "clean_lat"]][::20])
    assert shapely.distance(line, sample).max() * 111_000 < 5


def test_the_csv_reads_back_exactly(day, tmp_path):
    table = pd.read_csv(tracklog.export(day, tmp_path / "a.csv"), engine="pyarrow")
    for name in "clean_lat", "step_m", "heading_deg", "moving":
        np.testing.assert_array_equal(table[name], day.points[name])


DECIMAL = r"-?\d+(\.\d+)?"
CHILDREN = {
    "gpx": "(metadata )?(wpt )*(trk )*",
    "metadata": "(name )?(desc )?",
    "wpt": "(ele )?(time )?(name )?",
    "trk": "(name )?(trkseg )*",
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


def test_geojson_of_a_long_trip_has_every_position_once(tmp_path):
    points = straight((20_000, 10), (300, 0), (20_000, 10))
    path = tracklog.export(points, tmp_path / "a.geojson")
    trip, stop = json.loads(path.read_text())["features"]
    assert (trip["geometry"]["type"], stop["properties"]["kind"]) == ("LineString", "stop")
    expected = points[["lon", "lat"]].drop_duplicates()
    np.testing.assert_allclose(trip["geometry"]["coordinates"], expected, rtol=0, atol=1e-9)


@pytest.mark.parametrize("ending", ["csv", "gpx", "geojson", "parquet", "xlsx", "pdf"])
def test_writing_tells_of_its_progress(day, tmp_path, ending):
    told, context = [], contextvars.copy_context()
    context.run(on_progress.set, lambda activity, *_: told.append(activity))
    write = tracklog.write_logbook if ending in ("xlsx", "pdf") else tracklog.export
    context.run(write, day, tmp_path / f"a.{ending}")
    assert told and all(activity.startswith("Writing") for activity in told)
