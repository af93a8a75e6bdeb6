"""What stats, reports, figures and exports show of a day with driving and a flight."""

import json
import re
import xml.etree.ElementTree as ET

import pytest
from helpers import straight
from pytest import approx
from report_helpers import Page, drive_and_flight, pdf_text, svg_text

import tracklog
from tracklog.drives import VisibleDrive
from tracklog.output.report.chart_data import ChartData
from tracklog.output.report.headlines import headlines
from tracklog.output.report.overview import Overview
from tracklog.output.terminal import stats_text
from tracklog.privacy import HiddenAreas
from tracklog.units import get_units

METRIC = get_units("metric")


@pytest.fixture(scope="module")
def day():
    return tracklog.analyse(drive_and_flight())


@pytest.fixture(scope="module")
def page(day, tmp_path_factory):
    return Page(day, tmp_path_factory.mktemp("page"), speed_limit_m_s=15)


def charts_of(drive):
    return ChartData(VisibleDrive(drive, HiddenAreas()), METRIC)


def stats_of(logs, **keywords):
    return " ".join(stats_text(tracklog.stats(logs, **keywords), METRIC, None, False).split())


def test_stats_begin_with_the_driving_and_list_the_rest_beneath():
    text = stats_of(drive_and_flight())
    assert (
        "Driven 4.00 km Top speed driven 72.0 km/h By air 540.00 km All travel Length 544" in text
    )
    assert "4.00 72 " in text.split("Total")[0] and " 540.00" in text.split("Total")[0]


def test_a_flight_alone_has_its_own_figures():
    flight = drive_and_flight()[1]
    text = stats_of(flight)
    assert "Length 540.00 km" in text and "Top speed 810.0 km/h" in text and "Driven" not in text
    charts = charts_of(tracklog.analyse(flight))
    assert charts.profile["speed"].max() == approx(810, abs=1) and not charts.other_means


def test_the_page_is_headed_by_the_driving(page):
    head = "Driven 4.00 km Driving time 3 min 20 s Moving speed 72 km/h Top speed 72 km/h"
    assert f"{head} Besides: 540.00 km by air." in page.text
    low, high = re.search(r"true distance driven is (\S+) km to (\S+) km", page.text).groups()
    assert 3.9 < float(low) <= 4 <= float(high) < 4.1


def test_a_drive_without_times_counts_in_no_speed():
    untimed = straight((100, 20), interval=5, origin=(48, 16)).drop(columns="time")
    shown = VisibleDrive(tracklog.analyse([*drive_and_flight(), untimed]), HiddenAreas())
    figures = dict(headlines(shown, METRIC))
    assert (figures["Driven"], figures["Moving speed"]) == ("6.00 km", "72 km/h")


def test_only_the_driving_is_above_the_limit(page):
    assert [row[3:] for row in page.rows("speeding")] == [["4.00 km", "72.0"]]
    assert "only to what was driven" in page.text


def test_a_flight_flattens_no_chart(day):
    charts = charts_of(day)
    assert charts.profile[["distance", "speed"]].max().tolist() == approx([4, 72], abs=0.1)
    assert charts.profile["height"].max() < 1000
    assert charts.speeds.width * len(charts.speeds.bands) < 90
    assert sum(band.seconds for band in charts.speeds.bands) == approx(200)


def test_the_map_opens_on_the_driving_and_has_coasts_for_the_flight(day, page):
    assert charts_of(day).view.bounds.width < 0.06  # 4 km at 50° north
    assert page.data["wideBackdrop"]["layers"]
    assert [means["label"] for means in page.data["otherMeans"]] == ["by air"]


def test_the_bars_of_a_period_are_of_what_was_driven(day):
    bars = Overview(tracklog.trips(day), METRIC, only_driven=True).bars
    assert sum(bar.distance for bar in bars) == approx(4, abs=0.01)


def test_the_pdf_and_the_figure_name_the_flight(day, tmp_path):
    assert "By air" in svg_text(tracklog.plot(day, tmp_path / "map.svg"))
    assert "Besides: 540.00 km by air." in pdf_text(tracklog.report(day, tmp_path / "day.pdf"))


def test_exports_carry_the_mode(day, tmp_path):
    tracks = ET.parse(tracklog.export(day, tmp_path / "a.gpx")).findall("{*}trk")
    assert [track.findtext("{*}type") for track in tracks] == ["drive", "flight"]
    features = json.loads(tracklog.export(day, tmp_path / "a.geojson").read_text())["features"]
    assert [feature["properties"]["mode"] for feature in features[:2]] == ["drive", "flight"]
    assert ",flight" in tracklog.export(day, tmp_path / "a.csv").read_text()
