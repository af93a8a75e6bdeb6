"""The places at which trips end most often."""

import numpy as np
import pytest
from logbook.trip_builders import measured, place, position
from pytest import approx

import tracklog
from tracklog.logbook.clusters import clusters_of


@pytest.fixture(scope="module")
def errands():
    """From 0 km to 2 km and back, there again, and on to 4 km."""
    return measured(
        (0, 2, "2025-05-02 08:00"),
        (2, 0, "2025-05-02 09:00"),
        (0, 2, "2025-05-02 10:00"),
        (2, 4, "2025-05-02 15:00"),
    )


def kilometres_east(places):
    degrees_per_km = position(1)[1] - position(0)[1]
    return ((places["lon"] - position(0)[1]) / degrees_per_km).round(2).tolist()


def test_the_most_visited_come_first_and_of_equals_the_longest_stay(errands):
    places = tracklog.places(errands)
    assert kilometres_east(places) == [2, 0, 4]
    assert places["visits"].tolist() == [2, 2, 1]
    assert places["duration_s"].tolist() == approx([6 * 3600 - 200, 3600 - 100, 0])
    assert places["name"].is_unique
    assert kilometres_east(tracklog.places(errands, most=2)) == [2, 0]


def test_known_places_are_not_listed_again(errands):
    assert kilometres_east(tracklog.places(errands, places=[place("Shop", 2)])) == [0, 4]


def test_hidden_places_are_not_listed(errands):
    assert kilometres_east(tracklog.places(errands, hide=[(*position(2), 100)])) == [0, 4]


def test_a_period_without_trips_has_no_places(errands):
    assert tracklog.places(errands, since="2026").empty


@pytest.mark.parametrize(
    ("arrival", "departure", "nights"),
    [
        ("05-02 02:50", "05-02 03:30", 1),
        ("05-01 20:00", "05-02 02:59", 0),
        ("05-02 03:00", "05-03 02:00", 0),
        ("05-01 20:00", "05-03 03:01", 2),
    ],
)
def test_a_night_is_a_stay_over_three_in_the_morning(arrival, departure, nights):
    found = measured((0, 2, f"2025-{arrival}"), (2, 4, f"2025-{departure}"))
    assert tracklog.places(found)["nights"].sum() == nights


@pytest.mark.parametrize(("restart_km", "nights"), [(2.19, 1), (2.21, 0)])
def test_a_stay_is_unknown_if_the_next_trip_starts_elsewhere(restart_km, nights):
    found = measured((0, 2, "2025-05-01 20:00"), (restart_km, 4, "2025-05-02 08:00"))
    assert tracklog.places(found)["nights"].sum() == nights


@pytest.mark.parametrize(("apart_km", "visits"), [(0.14, [2, 1, 1]), (0.16, [1, 1, 1, 1])])
def test_ends_within_150_m_are_one_place(apart_km, visits):
    found = measured((0, 2, "2025-05-02 08:00"), (5, 2 + apart_km, "2025-05-02 12:00"))
    assert tracklog.places(found)["visits"].tolist() == visits


@pytest.mark.parametrize(("apart_m", "places_per_pair"), [(145, 1), (155, 2)])
def test_that_holds_wherever_the_ends_lie(apart_m, places_per_pair):
    random = np.random.default_rng(1)
    first = random.uniform(-1e6, 1e6, (3, 500))
    direction = random.normal(size=first.shape)
    second = first + apart_m * direction / np.linalg.norm(direction, axis=0)
    clusters = clusters_of(np.hstack([first, second]), radius_m=150)
    assert len(set(clusters)) == 500 * places_per_pair


def test_a_row_of_ends_does_not_grow_into_one_place():
    along = np.array([0.0, 0, 0, 120, 240, 240, 360])
    clusters = clusters_of(np.array([along, 0 * along, 0 * along]), radius_m=150)
    assert clusters.tolist() == [clusters[0]] * 4 + [clusters[-1]] * 3
    assert clusters[0] != clusters[-1]
