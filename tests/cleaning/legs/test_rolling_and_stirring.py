from dataclasses import replace

import numpy as np
import pytest
from built_legs import NORTH, line_of, steps
from pytest import approx

from tracklog.cleaning.legs.judging import judge_steps
from tracklog.cleaning.legs.rolling import with_rolling_at_halts
from tracklog.cleaning.legs.stirring import without_stirring
from tracklog.cleaning.model.step_kinds import STOPPED

ROAD = steps(10, 20)
PARKED = steps(100, 0, 5)


def course_of(*parts, **columns):
    """In which every step under 0.5 m/s is standing."""
    course = judge_steps(line_of(*parts, **columns))
    return replace(course, kind=np.where(course.line.pace < 0.5, STOPPED, course.kind))


def gained_m(*parts):
    course = course_of(*parts)
    return with_rolling_at_halts(course).travelled_m().sum() - course.travelled_m().sum()


def is_trip(*parts, **columns):
    return without_stirring(course_of(*parts, **columns)).travelled_m().any()


@pytest.mark.parametrize(
    ("drift_m", "expected_m"),
    [(4, 4), (-4, 0), (4 * NORTH, 0), (4 + 3 * NORTH, 1), (25, 15)],
    ids=["ahead", "back", "across", "mostly drift", "no more than the error of a fix"],
)
def test_what_a_halt_gains_along_the_road_is_travel(drift_m, expected_m):
    assert gained_m(ROAD, steps(1, drift_m, 60), ROAD) == approx(expected_m, abs=0.1)


@pytest.mark.parametrize(("seconds", "expected_m"), [(890, 4), (910, 0)])
def test_a_stop_between_trips_gains_nothing(seconds, expected_m):
    assert gained_m(ROAD, steps(1, 4, seconds), ROAD) == approx(expected_m, abs=0.1)


def test_a_halt_at_an_end_of_the_log_gains_nothing():
    assert gained_m(steps(1, 4, 60), ROAD, steps(1, 4, 60)) == 0


@pytest.mark.parametrize(("metres", "expected"), [(90, False), (110, True)])
def test_a_stir_within_100_m_is_no_trip(metres, expected):
    assert is_trip(PARKED, steps(10, metres / 10), PARKED) == expected


@pytest.mark.parametrize(("standing_s", "expected"), [(25, True), (35, False)])
def test_the_log_must_stand_there_for_over_a_minute_in_all(standing_s, expected):
    standing = steps(standing_s, 0)
    assert is_trip(standing, steps(10, 9), standing) == expected


@pytest.mark.parametrize(("standing_s", "expected"), [(40, True), (50, False)])
def test_the_log_must_stand_there_for_longer_than_it_stirs(standing_s, expected):
    standing = steps(standing_s, 0)
    assert is_trip(standing, steps(90, 1), standing) == expected


@pytest.mark.parametrize(
    ("metres", "seconds", "expected"), [(190, 50, False), (210, 50, True), (190, 70, True)]
)
def test_a_receiver_that_is_switched_on_may_slide_200_m_in_a_minute(metres, seconds, expected):
    slide = steps(seconds, metres / seconds)
    assert is_trip(slide, PARKED) == expected
    assert is_trip(PARKED, steps(1, 0, 3600), slide, PARKED) == expected


@pytest.mark.parametrize(
    ("metres", "stated_m", "expected"), [(150, 40, True), (150, 60, False), (320, 900, True)]
)
def test_a_stated_error_widens_the_stir_by_up_to_200_m(metres, stated_m, expected):
    accuracy_m = np.full(221, stated_m)
    assert is_trip(PARKED, steps(20, metres / 20), PARKED, accuracy_m=accuracy_m) == expected


@pytest.mark.parametrize(
    ("laps", "speed", "expected"), [(1, 4, False), (2, 4, True), (2, 2, False)]
)
def test_laps_of_a_car_park_are_a_trip_if_faster_than_walking(laps, speed, expected):
    lap = [step for side in (1, NORTH, -1, -NORTH) for step in steps(5, 10 * side, 10 / speed)]
    assert is_trip(PARKED, lap * laps, PARKED) == expected
