"""The odometer, from a first reading or from those that the driver typed."""

import pytest
from logbook.trip_builders import entry, logbook, measured
from pytest import approx

import tracklog
from tracklog.logbook import odometer_spans


@pytest.fixture(scope="module")
def months():
    """Drives of 2, 3 and 4 km, on the first of May, June and July."""
    return measured(
        (0, 2, "2025-05-01 08:00"), (2, 5, "2025-06-01 08:00"), (5, 9, "2025-07-01 08:00")
    )


def reading(month, km):
    return entry(f"2025-{month:02}-01 08:00", "08:05", reading_m=1000 * km)


def kilometres(column):
    return (column / 1000).round(2).tolist()


def test_without_a_reading_there_is_no_odometer(months):
    assert "odometer_end_m" not in tracklog.trips(months)


def test_each_trip_adds_its_counted_distance(months):
    corrected = entry("2025-06-01 08:00", "08:05", corrected_m=10_000)
    table = logbook(months, corrected, odometer_m=100_000).table
    assert kilometres(table["odometer_start_m"]) == [100, 102, 112]
    assert kilometres(table["odometer_end_m"]) == [102, 112, 116]


def test_the_given_reading_is_that_before_the_first_trip_listed(months):
    book = tracklog.trips(months, odometer_m=100_000, since="2025-06")
    assert kilometres(book["odometer_start_m"]) == [100, 103]


def test_the_odometer_starts_afresh_from_a_reading_and_shows_the_difference(months):
    table = logbook(months, reading(6, 111), odometer_m=100_000).table
    assert kilometres(table["odometer_start_m"]) == [100, 102, 111]
    assert kilometres(table["unaccounted_m"].dropna()) == [6]
    assert kilometres(table["counted_m"]) == [2, 3, 4]


def test_before_the_first_reading_the_odometer_is_worked_out_backwards(months):
    table = logbook(months, reading(6, 111)).table
    assert kilometres(table["odometer_start_m"]) == [106, 108, 111]
    assert table["unaccounted_m"].isna().all() and odometer_spans(table).empty


def test_a_reading_outside_the_period_sets_the_odometer(months):
    table = logbook(months, reading(5, 102), since="2025-07").table
    assert kilometres(table["odometer_start_m"]) == [105]


def test_two_readings_say_what_the_trips_between_them_leave_unexplained(months):
    spans = odometer_spans(logbook(months, reading(5, 102), reading(7, 120)).table)
    assert [str(day) for day in spans.pop("date")] == ["2025-07-01"]
    assert spans.iloc[0].to_dict() == approx(
        {"from_m": 102_000, "to_m": 120_000, "accounted_m": 7000, "unaccounted_m": 11_000}, abs=5
    )


def test_a_reading_that_goes_back_is_spoken_of(months):
    with pytest.warns(tracklog.Notice, match="lower than the one before"):
        logbook(months, reading(5, 102), reading(7, 101))


@pytest.mark.filterwarnings("error::tracklog.Notice")
def test_a_reading_that_stays_the_same_is_not(months):
    table = logbook(months, reading(5, 102), reading(7, 102)).table
    assert kilometres(table["unaccounted_m"].dropna()) == [-7]
