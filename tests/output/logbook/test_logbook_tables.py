"""What the terminal, the CSV and the workbook show of a logbook."""

from datetime import datetime
from zoneinfo import ZoneInfo

import openpyxl
import pytest
from logbook.trip_builders import entry, logbook, measured, place

import tracklog
from tracklog.output.logbook import logbook_text
from tracklog.output.terminal import holes_note, local_span, trips_table
from tracklog.units import get_units

METRIC = get_units("metric")
CLIENT = [place("Client", 10, tag="business")]


@pytest.fixture(scope="module")
def drive():
    return measured((0, 10, "2025-05-02 08:00"))


def headers(book):
    table = trips_table(book.table, METRIC, book.hole_m)
    return [header.split("\n")[0] for header in table.headers[4:]]


def test_the_csv_has_the_stored_columns_in_their_order(drive):
    text = logbook_text(logbook(drive, odometer_m=0), "csv", None, METRIC, {})
    assert text.splitlines()[0] == (
        "\ufefftrip,date,start,end,time_zone,end_time_zone,from,to,tag,distance_km,duration_min,"
        "moving_min,mean_speed_km_h,moving_speed_km_h,top_speed_km_h,odometer_start_km,"
        "odometer_end_km,purpose,corrected_km,odometer_read_km,amount,counted_km,unaccounted_km,"
        "unrecorded_before_km,on_foot_km,mode,status,as_written,mode_doubtful"
    )


def test_a_rate_and_the_odometer_are_in_the_users_units(cli):
    arguments = "trips sample_tracks/day.gpx --places sample_tracks/places.toml --format csv"
    text = cli(f"{arguments} --units imperial --rate business=2 --odometer 100").stdout
    titles, first = (line.split(",") for line in text.splitlines()[:2])
    trip = dict(zip(titles, first, strict=True))
    assert float(trip["amount"]) == pytest.approx(2 * float(trip["counted_mi"]), abs=0.006)
    assert float(trip["odometer_start_mi"]) == 100


@pytest.mark.parametrize(("restart_km", "is_hole"), [(2.19, False), (2.21, True)])
def test_a_hole_is_marked_from_200_m(restart_km, is_hole):
    book = logbook(measured((0, 2, "2025-05-02 08:00"), (restart_km, 4, "2025-05-02 12:00")))
    rows = trips_table(book.table, METRIC, book.hole_m).rows
    assert (["… 0.2 km not recorded"] in rows) == is_hole
    assert bool(holes_note(book.table, METRIC, book.hole_m)) == is_hole


@pytest.mark.parametrize(("corrected_m", "is_shown"), [(10_040, False), (10_060, True)])
def test_the_counted_distance_is_shown_where_it_differs_visibly(drive, corrected_m, is_shown):
    book = logbook(drive, entry("2025-05-02 08:01", corrected_m=corrected_m))
    assert ("Counted" in headers(book)) == is_shown


def test_speeds_give_way_to_what_is_handed_in(drive):
    paid = {"places": CLIENT, "rates": {"business": 0.3}}
    assert headers(logbook(drive, **paid)) == ["Length", "Time", "Mean", "Top", "Amount"]
    assert headers(logbook(drive, **paid, odometer_m=0)) == ["Length", "Amount", "Odometer"]


@pytest.mark.parametrize(
    ("end", "end_zone", "with_zone", "text"),
    [
        ("05-02 23:30", "Europe/Prague", False, "23:00–23:30"),
        ("05-02 23:30", "Europe/Prague", True, "23:00–23:30 CEST"),
        ("05-03 00:30", "Europe/Prague", False, "23:00–00:30+1d"),
        ("05-02 22:30", "Europe/London", False, "23:00 CEST–22:30 BST"),
    ],
)
def test_another_day_or_clock_at_the_end_is_marked(end, end_zone, with_zone, text):
    row = {
        "start_local": datetime(2025, 5, 2, 23, tzinfo=ZoneInfo("Europe/Prague")),
        "end_local": datetime.fromisoformat(f"2025-{end}").replace(tzinfo=ZoneInfo(end_zone)),
    }
    assert local_span(row, with_zone) == text


def test_an_unmatched_entry_is_shown_with_all_that_was_typed(drive):
    typed = {"typed": {"purpose": "Repair"}, "corrected_m": 7000, "added": {"Client": "Acme"}}
    book = logbook(drive, entry("2025-05-03 09:00", **typed))
    text = logbook_text(book, "table", None, METRIC, {})
    assert "2025-05-03 09:00, Repair, corrected to 7.0 km, Acme" in text


def test_the_workbook_marks_where_to_type_and_offers_the_tags_that_excel_can_list(drive, tmp_path):
    tags = ["a,b", "=1", *(f"customer {number}" for number in range(40))]
    places = [place("Far", 50, tag=tag) for tag in tags]
    path = tracklog.write_logbook(drive, tmp_path / "a.xlsx", places=places)
    sheet = openpyxl.load_workbook(path)["Logbook"]
    coloured = [title.value for title, cell in zip(*sheet.rows, strict=True) if cell.fill.fill_type]
    assert coloured == [
        "tag",
        "purpose",
        "corrected_km",
        "odometer_read_km",
        "mode",
        "mode_doubtful",
    ]
    listed = sheet.data_validations.dataValidation[0].formula1.strip('"')
    assert 240 < len(listed) <= 255
    offered = listed.split(",")
    assert offered == ["business", "private", "commute", *tags[2:]][: len(offered)]
