import numpy as np
import pytest
from built_legs import line_of, steps
from pytest import approx

from tracklog.cleaning.legs.late_stamps import with_true_durations

ROAD = steps(10, 20)


def is_retimed(*parts):
    line = line_of(*parts)
    return not np.array_equal(with_true_durations(line).clock, line.clock)


def test_hurried_steps_take_their_time_from_the_wait_before_them():
    line = line_of(ROAD, steps(1, 100, 19), steps(3, 100, 1 / 3), ROAD)
    repaired = with_true_durations(line)
    assert repaired.pace == approx(20, rel=0.01)
    assert repaired.clock[-1] == line.clock[-1]
    assert np.array_equal(repaired.time, line.time)


def test_the_wait_may_be_a_standstill_of_many_fixes():
    repaired = with_true_durations(line_of(ROAD, steps(30, 0.1), steps(1, 220), ROAD))
    assert repaired.seconds[40] == approx(11, rel=0.01)


def test_no_step_is_left_without_a_duration():
    line = line_of(ROAD, steps(5, 0), steps(1, 220), ROAD)
    assert (with_true_durations(line).seconds > 0).all()


@pytest.mark.parametrize(("metres", "expected"), [(40, False), (50, True)])
def test_a_step_that_is_too_long_by_no_more_than_noise_keeps_its_time(metres, expected):
    assert is_retimed(ROAD, steps(1, 160, 9), steps(1, metres), ROAD) == expected


@pytest.mark.parametrize(("wait_s", "expected"), [(2, False), (4, True)])
def test_the_wait_must_be_longer_than_the_hurry(wait_s, expected):
    assert is_retimed(ROAD, steps(1, 20, wait_s), steps(3, 200), ROAD) == expected


@pytest.mark.parametrize(("calm_s", "expected"), [(3, True), (7, False)])
def test_a_hurry_soon_after_a_gap_takes_its_time_from_that_gap(calm_s, expected):
    assert is_retimed(ROAD, steps(1, 100, 60), steps(calm_s, 20), steps(3, 200), ROAD) == expected


@pytest.mark.parametrize(("count", "expected"), [(1, False), (2, True)])
def test_one_fast_step_in_a_standstill_is_a_fix_that_slipped(count, expected):
    assert is_retimed(steps(20, 0), steps(count, 60), steps(20, 0)) == expected


def test_a_step_without_a_duration_is_no_part_of_a_wait():
    assert not is_retimed(ROAD, steps(30, 0.1), steps(1, 20, 0), steps(1, 220), ROAD)


def test_a_hurry_at_the_start_has_no_wait_to_draw_on():
    assert not is_retimed(steps(2, 200), ROAD, steps(30, 0))
