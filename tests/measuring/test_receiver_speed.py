import numpy as np
import pytest
from built_tracks import measured, steps
from pytest import approx

from tracklog.cleaning import STOPPED, UNRECORDED
from tracklog.measuring.receiver_speed import believed


def trusted(receiver, positions=20, interval=1, moving=True):
    receiver = np.asarray(receiver, float)
    positions, moving = (np.broadcast_to(x, receiver.size) for x in (positions, moving))
    return believed(receiver, positions * 1.0, interval * np.arange(receiver.size), moving)


@pytest.mark.parametrize(("matching", "expected"), [(71, True), (69, False)])
def test_a_receiver_is_believed_if_seven_in_ten_readings_match(matching, expected):
    assert trusted([20] * matching + [60] * (100 - matching))[0] == expected


@pytest.mark.parametrize(("reading", "expected"), [(26.5, True), (27.5, False)])
def test_a_reading_may_exceed_the_positions_by_a_margin(reading, expected):
    assert trusted([20] * 20 + [reading] * 3 + [20] * 20)[21] == expected


def test_zeros_and_unchecked_readings_do_not_count_against_a_receiver():
    assert trusted([20] * 10 + [0] * 90)[0]
    assert trusted([20] * 100, [20] * 10 + [np.nan] * 90).all()


@pytest.mark.parametrize(("reading", "expected"), [(24.5, True), (25.5, False)])
def test_a_lone_reading_that_needs_half_a_g_is_a_glitch(reading, expected):
    assert trusted([20] * 9 + [reading] + [20] * 9)[9] == expected


def test_a_step_up_or_down_is_no_glitch():
    assert trusted([20] * 9 + [26] * 3 + [20] * 9).all()


@pytest.mark.parametrize(("positions", "expected"), [(25.5, True), (24, False)])
def test_a_lone_reading_counts_if_the_positions_show_it_too(positions, expected):
    assert trusted([20] * 9 + [26] + [20] * 9, [20] * 9 + [positions] + [20] * 9)[9] == expected


@pytest.mark.parametrize(("reading", "expected"), [(20.9, True), (21.5, False)])
def test_at_ten_readings_a_second_noise_is_no_glitch(reading, expected):
    assert trusted([20] * 9 + [reading] + [20] * 9, 19.5, interval=0.1)[9] == expected


@pytest.mark.parametrize(
    ("reading", "positions", "expected"),
    [(3, 20, False), (5, 20, True), (0, 2, False), (0, 0.8, True)],
)
def test_a_reading_near_zero_on_the_move_is_stuck(reading, positions, expected):
    assert trusted([20] * 20 + [reading] * 3, [20] * 20 + [positions] * 3)[21] == expected


@pytest.mark.parametrize(
    ("between", "metres"),
    [
        (steps(1, 0, 8, STOPPED), 560),
        (steps(1, 0, 12, STOPPED), 400),
        (steps(1, 900, 8, UNRECORDED), 400),
    ],
)
def test_the_receivers_length_leaves_out_long_halts_and_holes(between, metres):
    summary = measured(steps(10, 20), between, steps(10, 20), receiver=20).summary
    assert summary.receiver_length_m == approx(metres)


def test_without_durations_the_receiver_gives_no_length():
    assert measured(steps(10, 20, 0), receiver=20).summary.receiver_length_m is None


@pytest.mark.parametrize(("reading", "source"), [(19.9, "receiver"), (19, "positions")])
def test_the_top_speed_is_never_under_the_moving_speed(reading, source):
    summary = measured(steps(30, 20), receiver=reading).summary
    assert (summary.top_speed_m_s, summary.top_speed_source) == (approx(20), source)
