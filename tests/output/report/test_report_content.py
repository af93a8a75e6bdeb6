"""What a report says of a journey and of a period."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from helpers import on_plane, save, straight
from report_helpers import Page, shuttle

import tracklog
from tracklog import Place
from tracklog.drives import VisibleDrive
from tracklog.output.report.chart_data import ChartData
from tracklog.output.report.content import ReportContent
from tracklog.output.report.overview import Overview
from tracklog.output.report.road_tables import road_tables
from tracklog.output.report.title import period_title, route_title
from tracklog.privacy import HiddenAreas
from tracklog.units import get_units

METRIC = get_units("metric")
WEEK = 7 * 24


def content_of(source, period=(None, None)):
    shown = VisibleDrive(tracklog.analyse(source), HiddenAreas())
    charts = ChartData(shown, METRIC, period=period)
    return ReportContent(charts, [], None, None, lambda: tracklog.Comparison(shown.drive))


@pytest.mark.parametrize(
    ("start_hours", "is_period"),
    [
        ([0, WEEK - 1], False),
        ([0, WEEK], True),
        (range(0, 36, 3), False),
        (range(0, 39, 3), True),
        (range(13), False),
    ],
    ids=["under a week", "a week", "12 trips in two days", "13 in two days", "13 in one day"],
)
def test_many_trips_or_a_long_time_open_with_an_overview(start_hours, is_period):
    assert (content_of(shuttle(start_hours)).overview is not None) == is_period


@pytest.mark.parametrize(("start_hours", "is_period"), [([0], False), ([0, 5], True)])
def test_a_month_that_was_asked_for_is_a_period_if_it_has_several_trips(start_hours, is_period):
    content = content_of(shuttle(start_hours), period=("2024-05", "2024-05"))
    assert (content.title == "2 trips, May 2024") == is_period == bool(content.overview)


def test_a_period_shows_distance_by_day_and_tag_the_places_and_how_often(tmp_path):
    end = straight((100, 20)).iloc[-1]
    places = [Place("Home", 49.83, 18.16), Place("Office", end.lat, end.lon, tag="business")]
    page = Page(shuttle([0, 8, WEEK]), tmp_path, places=places)
    assert "Distance by day km 4 01 02 03 04 05 06 07 2 08" in page.text
    assert page.rows("overview-1") == [["business", "6.0", "100"]]
    assert page.rows("overview-2") == [["Office", "2"], ["Home", "1"]]
    passes = page.data["passes"]
    assert passes["classes"][passes["of"][10]]["label"] == "2–4 times"


def trips_on(days, **columns):
    dates = [date.fromisoformat(day) for day in days]
    return pd.DataFrame({"date": dates, "length_m": 1000.0, "tag": None, "to": None, **columns})


@pytest.mark.parametrize(
    ("last", "by", "bars"),
    [
        ("2025-08-31", "day", 62),
        ("2025-09-01", "month", 3),
        ("2028-06-30", "month", 36),
        ("2028-08-31", "year", 4),
    ],
)
def test_a_longer_period_gets_coarser_bars_that_still_add_up(last, by, bars):
    overview = Overview(trips_on(["2025-07-01", last]), METRIC)
    assert (overview.by, len(overview.bars)) == (by, bars)
    assert sum(bar.distance for bar in overview.bars) == 2


def test_only_the_ten_most_visited_places_and_longest_roads_are_listed():
    names = [*"abcdefghijk", *"bcdefghijk"]
    tables = Overview(trips_on(["2025-07-01"] * 21, to=names), METRIC).tables
    way = pd.DataFrame({"road": names, "road_class": "primary", "step_m": 100.0})
    for table in *tables.values(), road_tables(way, METRIC)["Main roads"]:
        assert sorted(row[0] for row in table.rows) == list("bcdefghijk")


@pytest.mark.parametrize(
    ("first", "last", "title"),
    [
        ("2025-05-07", "2025-05-25", "May 2025"),
        ("2025-05-08", "2025-05-25", "8–25 May 2025"),
        ("2025-05-07", "2025-05-24", "7–24 May 2025"),
        ("2025-05-01", "2025-06-30", "May – June 2025"),
        ("2024-12-01", "2025-01-31", "December 2024 – January 2025"),
        ("2025-01-20", "2025-12-03", "2025"),
    ],
)
def test_a_period_that_nearly_covers_its_months_goes_by_their_names(first, last, title):
    assert period_title(date.fromisoformat(first), date.fromisoformat(last)) == title


@pytest.mark.parametrize(
    ("places", "title"),
    [
        ("ABC", "A to C"),
        ("AA", "Around A"),
        ("ABCDEA", "A to B, C, D and back"),
        ("AB" * 7, "13 trips from A to B"),
        ([None, "B"], "Drive"),
    ],
)
def test_a_journey_is_named_by_its_places(places, title):
    assert route_title(places[:-1], places[1:]) == title


def test_a_title_units_a_zone_and_one_trip_take_effect(tmp_path):
    page = Page(shuttle([0, 5]), tmp_path, title="Audit", units="imperial", tz="Asia/Tokyo", trip=2)
    assert page.text.startswith("Audit") and "Distance 1.24 mi" in page.text
    assert [row[:3] for row in page.rows("trips")] == [["2", "2024-05-01", "20:00–20:01"]]
    assert pd.Timestamp(page.data["track"]["time"][0], unit="s").hour == 20


@pytest.mark.parametrize("broken", [False, True])
def test_a_refused_file_is_announced_and_named(tmp_path, broken):
    (tmp_path / "logs").mkdir()
    save(straight((50, 20)), tmp_path / "logs/a.gpx")
    if broken:
        (tmp_path / "logs/b.gpx").write_text("no log")
    text = Page(tracklog.analyse(tmp_path / "logs", on_error=print), tmp_path).text
    assert ("1 input could not be used" in text) == ("Not included: b.gpx" in text) == broken


@pytest.mark.parametrize(("table", "most"), [("trips", 10_000), ("stops", 1000)])
@pytest.mark.parametrize("over", [0, 1])
def test_a_table_stops_at_its_limit_and_says_so(table, most, over):
    content = content_of(straight((50, 20), (300, 0), (50, 20)))
    one_row = getattr(content, table)
    vars(content)[table] = one_row.iloc[[0] * (most + over)]  # far quicker than driving them
    rows = getattr(content, f"{table}_table").rows
    assert len(rows) == most + over
    assert (rows[-1] == [f"Only the first {most:,} rows are shown."]) == bool(over)


def test_time_by_speed_leaves_out_standing_and_distance_by_heading_adds_up():
    east = np.concatenate([np.arange(101) * 10, np.full(300, 1000), np.full(100, 1000)])
    north = np.concatenate([np.zeros(401), np.arange(1, 101) * 30])
    charts = content_of(on_plane(east, north, np.arange(501))).charts
    seconds = {band.label: band.seconds for band in charts.speeds.bands if band.seconds > 5}
    assert seconds == pytest.approx({"20–40": 100, "100–120": 100}, abs=4)
    assert charts.rose[[0, 4]] == pytest.approx([0.75, 0.25], abs=0.01)


def test_tiles_for_a_pdf_are_spoken_of(tmp_path):
    with pytest.warns(tracklog.Notice, match="no tiles"):
        tracklog.report(straight((1, 1))[:1], tmp_path / "a.pdf", tiles_credit="Us")
