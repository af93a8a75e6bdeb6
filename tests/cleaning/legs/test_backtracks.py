import pytest
from built_legs import line_of, set_aside, steps

from tracklog.cleaning.legs.backtracks import without_backtracks
from tracklog.cleaning.model.timeline import example


def wrong_fixes(*parts):
    return set_aside(without_backtracks(line_of(*parts)))


@pytest.mark.parametrize(
    ("east_m", "wrong"),
    [
        pytest.param([0, 20, 40, 60, 20, 100, 120], [4], id="a stale echo"),
        pytest.param([0, 20, 40, 100, 80, 100, 120], [3], id="a fix too far ahead"),
        pytest.param([0, 20, 40, 84, 62, 100, 120], [4], id="the later end if it is unclear"),
    ],
)
def test_the_end_goes_whose_removal_gives_the_steadier_pace(east_m, wrong):
    assert set_aside(without_backtracks(example(east_m))) == wrong


def test_every_fix_of_a_late_second_phone_goes():
    both = (steps(1, -40) + steps(1, 80)) * 4
    assert wrong_fixes(steps(4, 20), both, steps(4, 20)) == [5, 7, 9, 11]


@pytest.mark.parametrize(("seconds", "wrong"), [(9, [5]), (12, [])])
def test_no_car_turns_round_twice_in_ten_seconds(seconds, wrong):
    road = steps(4, 100, seconds)
    assert wrong_fixes(road, steps(1, -100, seconds), road) == wrong


@pytest.mark.parametrize(("onward_m", "wrong"), [(280, []), (320, [5])])
def test_between_sparse_fixes_a_step_must_also_catch_up(onward_m, wrong):
    road = steps(4, 200, 20)
    assert wrong_fixes(road, steps(1, -200, 20), steps(1, onward_m, 20), road) == wrong


@pytest.mark.parametrize(("seconds", "wrong"), [(55, [5]), (65, [])])
def test_a_step_back_that_takes_over_a_minute_may_be_real(seconds, wrong):
    road = steps(4, 500, seconds)
    assert wrong_fixes(road, steps(1, -500, seconds), steps(1, 1500, seconds), road) == wrong


@pytest.mark.parametrize(("times_back", "wrong"), [(2, []), (3, [5, 7, 9])])
def test_a_car_turns_round_four_times_in_a_row_at_most(times_back, wrong):
    road = steps(4, 200, 20)
    back_and_forth = (steps(1, -200, 20) + steps(1, 200, 20)) * times_back
    assert wrong_fixes(road, back_and_forth, road) == wrong


@pytest.mark.parametrize(("back_m", "count"), [(270, 1), (310, 0)])
def test_a_long_step_back_that_nothing_makes_up_for_is_left_as_a_jump(back_m, count):
    assert len(wrong_fixes(steps(4, 20), steps(1, -back_m), steps(4, 20))) == count


def test_a_step_back_without_a_duration_is_not_judged():
    assert wrong_fixes(steps(4, 20), steps(1, -20, 0), steps(4, 20)) == []
