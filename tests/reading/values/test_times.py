"""A time means the same in GPX, in a table, in JSON and in a DataFrame."""

import json
import re
from datetime import datetime
from zoneinfo import ZoneInfo

import pandas as pd
import pytest
from helpers import FOOT, HEAD, ROOT, codes, point, read

from tracklog.reading import read_dataframe
from tracklog.reading.values.zone_names import ABBREVIATIONS

GOOD = "2025-05-14T05:00:00Z"


def in_gpx(texts):
    return read(HEAD + "".join(point(0, f"<time>{text}</time>") for text in texts) + FOOT)


def in_csv(texts):
    return read("time;lat;lon\n" + "".join(f"{text};49;18\n" for text in texts))


def in_json(texts):
    records = [{"timestamp": text, "latitudeE7": 1, "longitudeE7": 1} for text in texts]
    return read(json.dumps({"locations": records}))


def in_dataframe(texts):
    return read_dataframe(pd.DataFrame({"time": texts, "lat": 49, "lon": 18}), None)[0]


@pytest.fixture(params=[in_gpx, in_csv, in_json, in_dataframe])
def log_of(request):
    return request.param


def last_time(log):
    """In UTC, or None."""
    time = log.points["time"].iloc[-1]
    return None if time is pd.NaT else time.tz_convert(None)


@pytest.mark.parametrize(
    ("text", "utc"),
    [
        ("2025-05-14T07:40:00+0200", "05:40"),
        ("2025-05-14T00:40:00-05", "05:40"),
        ("2025-05-14T11:10:00+05:30", "05:40"),
        ("2025-05-14 05:40:00,25Z", "05:40:00.25"),
        ("2025-05-14T05:39:60Z", "05:40"),
        ("2025/5/14 5:39:60 utc", "05:40"),
        ("2025-05-13T24:00:00-06:00", "06:00"),
        ("2025-5-13T24:0:0-06:00", "06:00"),
        ("2025:05:14 05:40:01Z", "05:40:01"),
        ("20250514T054001Z", "05:40:01"),
        ("20250514T004001-05:00", "05:40:01"),
        ("2025-05-14 7:40 GMT+2", "05:40"),
        ("2025-05-14 07:40:00 CEST", "05:40"),
        ("2025-05-14T07:40:00+02:00[Europe/Prague]", "05:40"),
        ("Wed May 14 07:40:00 MESZ 2025", "05:40"),
        ("Wed May 14 2025 07:40:00 GMT+0200 (Mitteleuropäische Sommerzeit)", "05:40"),
        ("14. Mai 25, 07:40 Uhr MESZ", "05:40"),
        ("2025年5月14日 14:40 JST", "05:40"),
        ("2025-05-14 12:30:00 AM UTC", "00:30"),
        ("2025-05-14 00:30:00 AM UTC", "00:30"),
        ("2025-05-14 11:30 a.m. UTC", "11:30"),
        ("2025-05-14 12:30:00 PM UTC", "12:30"),
        ("2025-05-14T1:30:00\u202fPMZ", "13:30"),
        ("2025-05-14 13:30:00 PM UTC", "13:30"),
    ],
)
def test_a_spelling_is_read_alike_everywhere(log_of, text, utc):
    log = log_of([text])
    assert (last_time(log), codes(log)) == (pd.Timestamp(f"2025-05-14 {utc}"), [])


@pytest.mark.parametrize(
    "text",
    [
        "2025-05-14 13:30:00 AM",
        "2025-05-14 00:30:00 PM",
        "2025-02-29T06:00:00Z",
        "2025-05-14T24:00:01Z",
        "2025-05-14T06:60:00Z",
        "2025-05-14T06:00:61Z",
        "2025-05-14T06:00:00+24:00",
        "2025-05-14T06:00:00+02:00x",
        "2025-05-14T06:00:00+02:00   7",
        "2025-05-14T06:00:0xZ",
        "2025-05-14T06:00:Z",
        "2025-05-1xT06:00:00Z",
        "2025-05-011T06:00:00Z",
        "2025-05-/1T06:00:00Z",
        "2025-05-1#T06:00:00Z",
        "2025-05-14706:00:00Z",
        "mar 14 may 2025 06:00Z",
        "0001-01-01T00:00:00Z",
    ],
)
def test_what_is_no_time_is_missing_and_said_everywhere(log_of, text):
    log = log_of([GOOD, GOOD, text])
    assert (last_time(log), codes(log), log.warnings[0].count) == (None, ["bad-time"], 1)


def test_a_table_with_month_names_refuses_13_am_too():
    log = in_csv(["14 May 2025 12:30 AM UTC", "14 May 2025 13:30 AM UTC"])
    assert (log.points["time"][0].hour, last_time(log), codes(log)) == (0, None, ["bad-time"])


@pytest.mark.parametrize("text", ["", "null", "NaN"])
def test_an_absent_time_is_no_fault(log_of, text):
    log = log_of([GOOD, text])
    assert (last_time(log), codes(log)) == (None, [])


@pytest.mark.parametrize("zone", ["", " IST", " CST"])
def test_without_a_certain_zone_a_time_is_utc_and_that_is_said(log_of, zone):
    log = log_of([f"2025-05-14 07:40:00{zone}"])
    assert (last_time(log), codes(log)) == (pd.Timestamp("2025-05-14 07:40"), ["no-time-zone"])


@pytest.mark.parametrize(
    ("year", "read_as"), [(1899, None), (1900, 1900), (2189, 2189), (2190, None)]
)
@pytest.mark.parametrize("form", ["{}-12-31T06:00:00Z", "31 Dec {} 6:00Z"])
def test_years_run_from_1900_to_2189(log_of, form, year, read_as):
    time = last_time(log_of([GOOD, form.format(year)]))
    assert (time and time.year) == read_as


def test_a_year_of_two_digits_is_from_1980_to_2079():
    log = in_gpx(["1 Jan 80 6:00Z", "1 Jan 79 6:00Z"])
    assert log.points["time"].dt.year.tolist() == [1980, 2079]


@pytest.mark.parametrize(
    "text", ["2025-05-14T05:40:00.1234567891Z", "2025/5/14 5:40:00.123456789Z"]
)
def test_nine_digits_of_a_fraction_are_kept(text):
    assert last_time(in_gpx([text])) == pd.Timestamp("2025-05-14 05:40:00.123456789")


@pytest.mark.parametrize("log_of", [in_gpx, in_json, in_dataframe])
@pytest.mark.parametrize("text", ["04/05/2025 06:00:00Z", "14.05.2025 06:00:00Z"])
def test_outside_a_table_day_and_month_are_never_told_apart(log_of, text):
    log = log_of([GOOD, text])
    assert (last_time(log), codes(log)) == (None, ["ambiguous-date"])
    assert text in log.warnings[0].message


@pytest.mark.parametrize("log_of", [in_csv, in_json])
@pytest.mark.parametrize("per_second", [1, 10**3, 10**6, 10**9])
@pytest.mark.parametrize("day", ["1980-01-06", "2189-12-31"])
def test_a_count_since_1970_may_be_in_any_unit(log_of, per_second, day):
    count = int(pd.Timestamp(day).timestamp()) * per_second
    assert last_time(log_of([count])) == pd.Timestamp(day)


def test_a_count_may_stand_among_written_times_unless_it_is_out_of_range():
    log = in_json([GOOD, 1_500_000_000, 0, 7_000_000_000])
    assert log.points["time"].dt.year.fillna(0).tolist() == [2025, 2017, 0, 0]
    assert [(warning.code, warning.count) for warning in log.warnings] == [("bad-time", 2)]


@pytest.mark.parametrize("name", ABBREVIATIONS)
def test_an_abbreviation_has_the_offset_that_the_zone_database_gives_it(name):
    english = {"MEZ": "CET", "MESZ": "CEST", "OEZ": "EET", "OESZ": "EEST"}.get(name, name)
    zone = ZoneInfo(ABBREVIATIONS[name].zone)
    seasons = [datetime(2020, month, 15, 12, tzinfo=zone) for month in (1, 7)]
    noon = next(time for time in seasons if time.tzname() == english)
    assert in_gpx([f"{noon:%Y-%m-%d %H:%M:%S} {name}"]).points["time"][0] == noon


def test_the_manual_lists_the_abbreviations_that_are_read():
    listed = re.search(r"or one of (.*) \|", (ROOT / "docs/input.md").read_text("utf-8"))[1]
    assert set(re.findall("[A-Z]+", listed)) == set(ABBREVIATIONS)
