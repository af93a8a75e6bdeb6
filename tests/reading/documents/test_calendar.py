"""Dates for logs that have a clock on every row, and a date seldom or never."""

import numpy as np
import pytest
from helpers import codes, read

import tracklog
from tracklog.reading.documents import dates


def times_of(*cells, **options):
    log = read("time,lat,lon\n" + "".join(f"{cell},49,18\n" for cell in cells), **options)
    return log.points["time"].dt.strftime("%d %H:%M").fillna("none").tolist(), codes(log)


def test_a_clock_has_a_date_only_if_one_is_assumed():
    assert times_of("07:00Z") == (["01 07:00"], ["no-date"])
    assert times_of("07:00Z", assume_date="2025-05-14") == (["14 07:00"], [])


@pytest.mark.parametrize(("clock", "time"), [("08:01", "14 08:01"), ("07:59", "15 07:59")])
def test_a_clock_that_falls_back_by_over_twelve_hours_has_passed_midnight(clock, time):
    times, _ = times_of("20:00", clock, assume_date="2025-05-14")
    assert times == ["14 20:00", time]


def test_a_stated_date_holds_both_ways_and_overrides_an_assumed_one():
    cells = "23:59Z", "14 May 2025 00:01Z", "00:02Z", "20 May 2025 09:00Z", "09:01Z"
    times, _ = times_of(*cells, assume_date="2025-01-01")
    assert times == ["13 23:59", "14 00:01", "14 00:02", "20 09:00", "20 09:01"]


@pytest.mark.parametrize(("most", "first"), [(500, "14 07:00"), (100, "none")])
def test_only_so_many_points_wait_for_a_first_date(monkeypatch, most, first):
    monkeypatch.setattr(dates, "_MOST_WAITING", most)
    times, _ = times_of(*["07:00Z"] * 400, "14 May 2025 07:01Z", _chunk_bytes=500)
    assert (times[0], times[-1]) == (first, "14 07:01")


@pytest.mark.parametrize("day", ["2025-05", "1899-12-31", "2190-01-01", "soon"])
def test_an_assumed_date_must_be_one_day_within_the_years(day):
    with pytest.raises(tracklog.ArgumentError, match="2025-05-14"):
        times_of("07:00Z", assume_date=day)


@pytest.mark.parametrize(
    ("date", "not_a_date"),
    [
        ((1900, 1, 1), (1899, 1, 1)),
        ((2189, 1, 1), (2190, 1, 1)),
        ((25, 1, 1), (25, 0, 1)),
        ((25, 12, 1), (25, 13, 1)),
        ((25, 1, 1), (25, 1, 0)),
        ((24, 2, 29), (25, 2, 29)),
    ],
)
def test_numbers_outside_the_calendar_are_no_date(date, not_a_date):
    days = dates.days_of(*np.array([date, not_a_date], float).T)
    assert np.isnan(days).tolist() == [False, True]


def test_numbers_that_no_clock_shows_are_no_time():
    seconds = dates.from_hhmmss(np.array([0, 235960, -10000, 240000, 6000, 61], float))
    np.testing.assert_array_equal(seconds, [0, 86_400, np.nan, np.nan, np.nan, np.nan])


def test_a_time_without_a_date_is_not_also_said_to_lack_a_zone():
    assert times_of("07:00") == (["01 07:00"], ["no-date"])
