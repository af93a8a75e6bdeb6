"""What counts, and what is paid for it."""

from math import nan

import pandas as pd
import pytest
from logbook.trip_builders import WALKING, entry, leg, logbook, measured, place
from pytest import approx

import tracklog
from tracklog.logbook import group_trips
from tracklog.logbook.money import amounts, counted_metres

CLIENT = [place("Client", 10, tag="business")]
RATES = {"business": 0.30}


@pytest.fixture(scope="module")
def day():
    """A drive of 10 km to the client, a walk of 1 km from there, a hole, and a drive of 4 km."""
    return measured(
        (0, 10, "2025-05-02 08:00"),
        (10, 11, "2025-05-02 12:00", WALKING),
        (16, 20, "2025-05-02 17:00"),
    )


def due(counted_m, rate):
    trips = pd.DataFrame({"tag": "business", "counted_m": counted_m})
    return amounts(trips, {"business": rate}).tolist()


def test_a_drive_is_paid_by_its_tag_and_a_walk_is_not(day):
    book = tracklog.trips(day, places=CLIENT, rates=RATES)
    assert book["tag"].tolist() == ["business", "business", None]
    assert book["counted_m"].tolist() == approx([10_000, 0, 4000], abs=5)
    assert book["amount"].tolist() == approx([3, 0, nan], nan_ok=True)


def test_the_walk_from_the_car_park_is_not_paid():
    drive, walk = leg(0, 9, "2025-05-02 08:00"), leg(9, 10, "2025-05-02 08:07:35", WALKING)
    book = tracklog.trips(pd.concat([drive, walk]), places=CLIENT, rates={"business": 1})
    assert book["length_m"].sum() == approx(10_000, abs=50)
    assert book["amount"].sum() == approx(9, abs=0.05)


@pytest.mark.parametrize(
    ("mode", "driven_m", "corrected_km", "counted_m"),
    [
        ("drive", 1000, nan, 1000),
        ("drive", 700, nan, 700),
        ("foot", 50, nan, 0),
        ("rail", 0, nan, 0),
        ("drive", 700, 1.2, 1200),
        ("drive", 1000, 0.0, 0),
        ("foot", 0, 1.2, 1200),
    ],
)
def test_the_correction_counts_or_else_what_was_driven(mode, driven_m, corrected_km, counted_m):
    trip = {"length_m": 1000, "mode": mode, "driven_m": driven_m, "corrected_km": corrected_km}
    assert counted_metres(pd.DataFrame([trip])).tolist() == [counted_m]


def test_amounts_are_whole_cents_and_half_a_cent_goes_up():
    assert due([1004, 1005, 1015, 1025, 1026], rate=1) == [1.00, 1.01, 1.02, 1.03, 1.03]


def test_the_total_is_the_sum_of_the_rounded_amounts(day):
    added = [
        entry(f"2025-05-0{n}", by_hand=True, distance_m=1004, typed={"tag": "x"}) for n in (3, 4, 5)
    ]
    totals = group_trips(logbook(day, *added, rates={"x": 1}).table, "tag")
    assert totals["amount"][0] == approx(3.00) and totals["counted_m"][0] == 3012


def test_a_rate_applies_to_its_tag_in_any_letter_case():
    trips = pd.DataFrame({"tag": ["BUSINESS", "commute", "busy", None], "counted_m": 1000})
    paid = amounts(trips, {"Business": 2, "commute": 0})
    assert paid.tolist() == approx([2, 0, nan, nan], nan_ok=True)


def test_a_rate_that_no_trip_uses_is_spoken_of(day):
    with pytest.warns(tracklog.Notice) as notices:
        tracklog.trips(day, places=CLIENT, rates={"Business": 0.3, "buisness": 0.3})
    assert [str(notice.message) for notice in notices] == [
        "no trip has the tag 'buisness', so its rate is not used"
    ]


@pytest.mark.parametrize(
    "choice",
    [
        {"rates": {"business": -0.01}},
        {"rates": {"business": nan}},
        {"rates": {"business": float("inf")}},
        {"rates": {"business": "0.3"}},
        {"odometer_m": -1},
        {"odometer_m": nan},
        {"mode": "car"},
        {"since": "2026", "until": "2025"},
    ],
)
def test_a_senseless_choice_is_refused_before_any_log_is_read(choice):
    with pytest.raises(tracklog.ArgumentError):
        tracklog.trips("no such log.gpx", **choice)


def test_a_correction_is_paid_and_the_measured_length_stays_beside_it(day):
    corrected = entry("2025-05-02 08:00", "08:08", corrected_m=12_000)
    trip = logbook(day, corrected, places=CLIENT, rates=RATES).table.iloc[0]
    assert (trip["status"], trip["amount"]) == ("corrected", 3.60)
    assert trip["length_m"] == approx(10_000, abs=5)


def test_an_entered_trip_is_paid_and_an_unmatched_entry_is_not(day):
    business = {"distance_m": 5000, "typed": {"tag": "business"}}
    entered = entry("2025-05-01", by_hand=True, **business)
    unmatched = entry("2025-05-03 08:00", "08:30", corrected_m=7000, **business)
    book = logbook(day, entered, unmatched, rates=RATES)
    assert book.table["status"].tolist() == ["entered", None, None, None]
    assert book.table["amount"].sum() == 1.50
    assert book.unmatched[["status", "corrected_km"]].to_numpy().tolist() == [["unmatched", 7]]


def test_drives_and_walks_are_listed_apart(day):
    assert tracklog.trips(day, mode="drive")["trip"].tolist() == [1, 3]
    assert tracklog.trips(day, mode="foot")["trip"].tolist() == [2]


@pytest.mark.parametrize(
    ("typed", "drives"),
    [
        ({"corrected_m": 1000}, [1, 2, 3]),
        ({"reading_m": 45e6}, [1, 2, 3]),
        ({"corrected_m": 0}, [1, 3]),
        ({"typed": {"purpose": "Lunch"}}, [1, 3]),
    ],
)
def test_a_distance_or_a_reading_makes_a_walk_a_drive(day, typed, drives):
    book = logbook(day, entry("2025-05-02 12:00", "12:13", **typed), mode="drive")
    assert book.table["trip"].tolist() == drives


def test_holes_lie_between_the_listed_trips_and_never_count(day):
    book = tracklog.trips(day, odometer_m=0)
    assert book["unrecorded_before_m"].tolist() == approx([0, 0, 5000], abs=5)
    assert book["odometer_end_m"].iloc[-1] == approx(14_000, abs=10)
    drives = tracklog.trips(day, mode="drive")
    assert drives["unrecorded_before_m"].tolist() == approx([0, 6000], abs=5)


@pytest.mark.parametrize(
    ("start", "distance_m", "hole_m"),
    [("15:00", 2000, 3000), ("15:00", 6000, 0), ("10:00", 2000, 5000), ("19:00", 2000, 5000)],
)
def test_an_entered_trip_fills_only_the_hole_that_it_lies_in(day, start, distance_m, hole_m):
    entered = entry(f"2025-05-02 {start}", by_hand=True, distance_m=distance_m)
    assert logbook(day, entered).table["unrecorded_before_m"].sum() == approx(hole_m, abs=5)
