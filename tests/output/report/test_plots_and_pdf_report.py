"""Figures, the PDF report, and what a long report draws."""

import json
import re
import shutil
import subprocess
import xml.etree.ElementTree as ET

import numpy as np
import pytest
import shapely
from helpers import HOSTILE, SAMPLES, frame_of, hostile_files, straight
from pytest import approx

import simulator
import tracklog


@pytest.fixture(scope="module")
def day():
    return tracklog.analyse(SAMPLES / "day.gpx")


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
