import numpy as np
import pytest
from built_legs import NORTH, line_of, steps, with_link
from pytest import approx

from tracklog.cleaning.legs.judging import judge_steps
from tracklog.cleaning.legs.jumps import SLOW_QUANTILE, PaceAround, find_jumps
from tracklog.cleaning.legs.shifts import without_shifts
from tracklog.cleaning.model.step_kinds import RECORDED, UNRECORDED
from tracklog.cleaning.model.timeline import STAYED

ROAD = steps(20, 20)


def pace_around(*parts):
    line = line_of(*parts)
    return PaceAround(line, find_jumps(line))


@pytest.mark.parametrize(("metres", "is_jump"), [(43, False), (47, True)])
def test_a_jump_is_beyond_full_acceleration_and_the_error_of_a_fix(metres, is_jump):
    assert find_jumps(line_of(ROAD, steps(1, metres), ROAD)).any() == is_jump


@pytest.mark.parametrize(("speed", "is_jump"), [(40, False), (30, True)])
def test_a_sparse_step_beyond_any_car_may_be_twice_as_fast_as_those_beside(speed, is_jump):
    road = steps(5, 60 * speed, 60)
    assert find_jumps(line_of(road, steps(1, 60 * 75, 60), road)).any() == is_jump


@pytest.mark.parametrize(("seconds", "is_jump"), [(7, False), (5, True)])
def test_no_tyres_hold_a_quick_corner_at_motorway_speed(seconds, is_jump):
    metres = 40 * seconds
    corner = line_of(steps(5, metres, seconds), steps(5, metres * NORTH, seconds))
    assert find_jumps(corner).any() == is_jump


@pytest.mark.parametrize(
    ("degrees", "seconds", "is_jump"), [(130, 25, True), (130, 35, False), (110, 25, False)]
)
def test_turning_round_takes_a_minute(degrees, seconds, is_jump):
    onward = 200 * np.exp(1j * np.radians(degrees))
    line = line_of(steps(5, 200, seconds), steps(5, onward, seconds))
    assert find_jumps(line).any() == is_jump


@pytest.mark.parametrize(("metres", "is_jump"), [(7, False), (9, True)])
def test_turning_back_within_the_error_of_a_fix_is_noise(metres, is_jump):
    assert find_jumps(line_of(steps(5, metres), steps(5, -metres))).any() == is_jump


def test_the_pace_beside_a_fix_is_that_of_the_nearest_steps_but_for_one_odd_one():
    around = pace_around(steps(9, 100, 10), steps(2, 200, 10), steps(1, 300, 10), steps(9, 50, 10))
    fix = np.array([12])
    assert (around.before(fix)[0], around.after(fix)[0]) == approx((20, 5), rel=0.01)


def test_steps_without_a_duration_say_nothing_of_the_pace():
    around = pace_around(ROAD, steps(3, 20, 0), ROAD)
    assert around.before(np.array([23])) == approx(20, rel=0.01)


def test_progress_is_seen_where_two_devices_take_turns():
    around = pace_around((steps(1, 20 + 500 * NORTH) + steps(1, 20 - 500 * NORTH)) * 20)
    assert around.progress(np.array([20]), SLOW_QUANTILE) == approx(20, rel=0.01)


def test_progress_is_seen_on_the_way_round_a_block():
    lap = [step for side in (1, NORTH, -1, -NORTH) for step in steps(3, 100 * side, 10)]
    assert pace_around(lap * 3).progress(np.array([18]), SLOW_QUANTILE) > 7


@pytest.mark.parametrize(("metres", "kind", "count"), [(260, RECORDED, 0), (280, UNRECORDED, 1)])
def test_a_lasting_jump_of_over_250_m_is_left_out_and_counted(metres, kind, count):
    course = judge_steps(line_of(ROAD, steps(1, metres), ROAD))
    assert (course.kind[20], course.line.repairs["jump"]) == (kind, count)


def test_a_step_that_is_cut_is_unrecorded_but_no_jump():
    course = judge_steps(line_of(steps(3, 20)), cut=np.array([False, True, False]))
    assert course.kind.tolist() == [RECORDED, UNRECORDED, RECORDED]
    assert not course.line.repairs


def test_the_logger_is_silent_in_a_gap_but_not_in_a_stay():
    line = line_of(ROAD, steps(1, 10, 600), ROAD)
    assert judge_steps(line).gap[20]
    assert not judge_steps(with_link(line, 20, STAYED)).gap[20]


@pytest.mark.parametrize(("metres", "doubt_m"), [(31, 0), (34, 4)])
def test_what_is_clearly_impossible_in_a_step_counts_as_noise(metres, doubt_m):
    course = judge_steps(line_of(ROAD, steps(1, metres), ROAD))
    assert course.unsmoothed_m[20] - course.line.metres[20] == approx(doubt_m, abs=0.1)


def test_a_shift_that_was_taken_out_counts_as_noise():
    course = judge_steps(without_shifts(line_of(ROAD, steps(1, 20 + 48 * NORTH), ROAD)))
    assert (course.line.metres[20], course.unsmoothed_m[20]) == approx((20, 52), rel=0.01)
