import pytest
from built_legs import NORTH, line_of, moved_m, steps
from pytest import approx

from tracklog.cleaning.legs.shifts import without_shifts

ROAD = steps(10, 10)
WARMED_UP = steps(200, 10)


def shift(north_m):
    return steps(1, 10 + north_m * NORTH)


def count(*parts):
    return without_shifts(line_of(*parts)).repairs["shift"]


def moves_m(*parts):
    line = line_of(*parts)
    return moved_m(line, without_shifts(line))


def test_a_reflection_is_moved_back_onto_the_way():
    moves = moves_m(WARMED_UP, shift(60), steps(9, 10), shift(-60), ROAD)
    assert moves == approx([0] * 201 + [60] * 10 + [0] * 11, abs=0.5)


def test_the_way_between_two_reflections_stays_where_it_is():
    reflection = shift(60) + steps(9, 10) + shift(-60) + steps(9, 10)
    moves = moves_m(WARMED_UP, reflection * 2)
    assert moves[201:] == approx(([60] * 10 + [0] * 10) * 2, abs=0.5)


@pytest.mark.parametrize(("north_m", "expected"), [(14, 0), (17, 2), (240, 2), (260, 0)])
def test_a_reflection_is_more_than_noise_and_at_most_250_m(north_m, expected):
    assert count(WARMED_UP, shift(north_m), ROAD, shift(-north_m), ROAD) == expected


@pytest.mark.parametrize(("seconds", "expected"), [(110, 2), (130, 0)])
def test_a_reflection_returns_within_two_minutes(seconds, expected):
    assert count(WARMED_UP, shift(60), steps(seconds, 10), shift(-60), ROAD) == expected


@pytest.mark.parametrize(("back_m", "expected"), [(75, 2), (60, 0)])
def test_a_reflection_returns_most_of_the_way(back_m, expected):
    assert count(WARMED_UP, shift(100), ROAD, shift(-back_m), ROAD) == expected


def test_a_shift_after_a_gap_is_a_cold_start_and_no_return():
    gap = steps(1, 200, 20)
    moves = moves_m(WARMED_UP, shift(60), ROAD, gap, ROAD, shift(-60), ROAD)
    assert moves == approx([0] * 212 + [60] * 11 + [0] * 11, abs=0.5)


@pytest.mark.parametrize(("seconds", "expected_m"), [(50, 100), (70, 0)])
def test_a_shift_in_the_first_minute_moves_all_fixes_before_it(seconds, expected_m):
    moves = moves_m(steps(seconds, 10), shift(100), ROAD)
    assert moves[: seconds + 1] == approx(expected_m, abs=1)
    assert not moves[seconds + 1 :].any()


@pytest.mark.parametrize(("speed", "expected"), [(2, 0), (3, 1)])
def test_a_lasting_shift_is_only_known_on_the_move(speed, expected):
    assert count(steps(10, speed), shift(100), steps(10, speed)) == expected


@pytest.mark.parametrize(("north_m", "expected"), [(240, 0), (260, 1), (1450, 1), (1550, 0)])
def test_a_later_shift_is_taken_out_from_250_to_1500_m(north_m, expected):
    assert count(WARMED_UP, shift(north_m), ROAD) == expected


def test_the_error_of_a_tunnel_builds_up_over_four_times_its_size():
    moves = moves_m(WARMED_UP, shift(300), ROAD)
    assert moves[[70, 140, 200, 201]] == approx([0, 150, 300, 0], abs=3)


def test_a_shift_straight_ahead_is_real_travel():
    assert moves_m(WARMED_UP, steps(1, 310), ROAD) == approx(0, abs=0.5)


@pytest.mark.parametrize(("north_m", "expected"), [(70, 0), (90, 1)])
def test_what_a_swerve_could_do_in_the_time_is_no_shift(north_m, expected):
    road = steps(5, 40, 4)
    assert count(road, steps(1, 40 + north_m * NORTH, 4), road) == expected


@pytest.mark.parametrize(("metres", "expected"), [(45, 0), (70, 1)])
def test_a_shift_at_a_corner_must_stand_out_from_the_turn(metres, expected):
    assert count(ROAD, steps(1, 5 + (5 - metres) * NORTH), steps(10, 10 * NORTH)) == expected


@pytest.mark.parametrize(("before", "after", "expected"), [(4, 8.5, 1), (10, 16, 1), (10, 18, 0)])
def test_the_vehicle_keeps_its_speed_across_a_shift(before, after, expected):
    assert count(steps(10, before), shift(100), steps(10, after)) == expected


@pytest.mark.parametrize(("seconds", "expected"), [(0, 0), (9, 1), (12, 0)])
def test_shifts_are_only_seen_between_dense_fixes_with_times(seconds, expected):
    road = steps(5, 100, seconds)
    assert count(road, steps(1, 100 + 1000 * NORTH, seconds), road) == expected
