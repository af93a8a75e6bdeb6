from dataclasses import replace

import numpy as np
import pytest
from built_legs import NORTH, line_of, steps, with_link
from pytest import approx

from tracklog.cleaning.legs.halts import with_halts
from tracklog.cleaning.legs.judging import judge_steps
from tracklog.cleaning.model.step_kinds import BRIDGED, RECORDED, STOPPED, UNRECORDED
from tracklog.cleaning.model.timeline import STAYED

ROAD = steps(10, 20)
STANDING = steps(20, 0)


def on_the_road(*parts, accuracy_m=None):
    """The steps of `parts` begin with the eleventh."""
    line = line_of(ROAD, *parts, ROAD)
    if accuracy_m:
        line.log["accuracy_m"] = np.full(line.size, accuracy_m)
    return line


def halted(line):
    return with_halts(judge_steps(line))


def travelled_m(*parts, **keywords):
    return halted(on_the_road(*parts, **keywords)).travelled_m()[10:-10].sum()


def about(metres):
    return approx(metres, rel=0.02, abs=0.1)


@pytest.mark.parametrize(("seconds", "kind"), [(1, RECORDED), (3, STOPPED)])
def test_a_position_that_is_written_twice_is_no_halt(seconds, kind):
    assert halted(on_the_road(steps(seconds, 0))).kind[10] == kind


@pytest.mark.parametrize(("speed", "expected_m"), [(0.7, 0), (0.9, 3.6)])
def test_a_few_slow_steps_are_standing(speed, expected_m):
    assert travelled_m(steps(4, speed)) == about(expected_m)


@pytest.mark.parametrize(("speed", "expected_m"), [(4, 0), (6, 120)])
def test_noise_keeps_turning_back_at_up_to_five_metres_a_second(speed, expected_m):
    assert travelled_m((steps(1, speed) + steps(1, -speed)) * 10) == about(expected_m)


@pytest.mark.parametrize(
    ("degrees", "seconds", "expected_m"), [(80, 2, 144), (100, 2, 0), (100, 4, 144), (120, 4, 0)]
)
def test_a_car_that_parks_may_turn_more_sharply_given_time(degrees, seconds, expected_m):
    round_and_round = [(8 * np.exp(1j * np.radians(degrees * i)), seconds) for i in range(18)]
    assert travelled_m(round_and_round) == about(expected_m)


def test_drifting_backwards_does_not_make_pulling_away_a_turn():
    assert travelled_m(steps(5, -0.1), steps(5, 3)) == about(15)


@pytest.mark.parametrize(("times", "expected_m"), [(1, 0), (2, 160)])
def test_a_short_hop_that_returns_is_wander_but_driving_about_is_not(times, expected_m):
    hop = steps(2, 20 * NORTH, 2) + steps(2, -20 * NORTH, 2)
    assert travelled_m(STANDING, hop * times, STANDING) == about(expected_m)


def test_moving_up_in_a_queue_is_travel():
    assert travelled_m((STANDING + steps(4, 2)) * 5, STANDING) == about(40)


def test_steps_without_times_are_never_a_hop():
    assert travelled_m(STANDING, steps(1, 20, 0), steps(1, -20, 0), STANDING) == about(40)


def test_a_receiver_that_wakes_far_off_slides_back_without_travel():
    off, slide = steps(1, 100 * NORTH, 600), steps(10, -10 * NORTH)
    assert travelled_m(STANDING, off, slide, STANDING) == 0


def test_a_receiver_that_wakes_where_it_was_shows_real_travel():
    out_and_back = steps(10, 10 * NORTH) + steps(10, -10 * NORTH)
    assert travelled_m(STANDING, steps(1, 1, 600), out_and_back, STANDING) == about(200)


@pytest.mark.parametrize(("accuracy_m", "expected_m"), [(35, 160), (45, 0)])
def test_fixes_may_wander_by_twice_the_error_that_they_state(accuracy_m, expected_m):
    out_and_back = steps(8, 10 * NORTH, 20) + steps(8, -10 * NORTH, 20)
    assert travelled_m(out_and_back, accuracy_m=accuracy_m) == about(expected_m)


@pytest.mark.parametrize(("speed", "expected_m"), [(0.1, 0), (0.2, 40)])
def test_creeping_is_travel_and_slower_drift_is_not(speed, expected_m):
    assert travelled_m(steps(200, speed)) == about(expected_m)


@pytest.mark.parametrize(
    ("count", "metres", "expected_m"), [(12, 120, 120), (8, 120, 0), (12, 90, 0)]
)
def test_the_slowest_progress_counts_if_it_gets_far_in_many_steps(count, metres, expected_m):
    assert travelled_m(steps(count, metres / count, 300)) == about(expected_m)


def test_the_waits_within_the_slowest_progress_are_standing():
    course = halted(on_the_road((steps(1, 10, 300) + steps(1, 0, 300)) * 12))
    assert course.kind[10:-10].tolist() == [RECORDED, STOPPED] * 12


def test_a_gap_on_the_spot_stays_a_stop_though_it_would_pass_for_creeping():
    assert travelled_m(steps(1, 150, 200)) == 0


def test_a_gap_within_a_long_creep_is_part_of_it_but_a_stay_is_not():
    creep = steps(200, 0.5)
    line = on_the_road(creep, steps(1, 30, 60), creep)
    assert halted(line).kind[210] == BRIDGED
    assert halted(with_link(line, 210, STAYED)).kind[210] == STOPPED


def test_an_unrecorded_step_does_not_become_part_of_a_halt():
    line = on_the_road(STANDING, steps(1, 0.5), STANDING)
    course = judge_steps(line, cut=np.arange(line.size - 1) == 30)
    assert with_halts(course).kind[30] == UNRECORDED


def test_a_gap_with_a_stop_and_a_drive_does_not_become_part_of_a_halt():
    course = judge_steps(on_the_road(STANDING, steps(1, 30, 600), STANDING))
    is_gap = course.kind == STOPPED
    course = replace(course, kind=np.where(is_gap, BRIDGED, RECORDED), stay_s=590.0 * is_gap)
    assert with_halts(course).kind[30] == BRIDGED
