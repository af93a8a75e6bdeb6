import numpy as np
import pytest
from built_tracks import measured, steps
from pytest import approx

from tracklog import Settings
from tracklog.cleaning import BRIDGED, STOPPED
from tracklog.measuring.position_speed import speed_from_positions


def top(metres, seconds=1, **settings):
    metres = np.asarray(metres, float)
    seconds = np.broadcast_to(seconds, metres.size) * 1.0
    return speed_from_positions(metres, seconds, Settings(**settings)).max()


def jittered(metres, error_m):
    """Every other fix lies so far ahead."""
    return np.asarray(metres, float) + error_m * (-1.0) ** np.arange(len(metres))


def test_a_peak_of_three_seconds_counts_in_a_quiet_log():
    assert top([20] * 50 + [22, 24, 24, 24, 24, 22] + [20] * 50) == approx(24)


def test_one_step_well_beyond_the_noise_is_replaced():
    metres = jittered([20] * 100, 0.05)
    metres[50] += 1
    assert top(metres) < 20.06


def test_noise_is_averaged_out_over_more_seconds():
    ahead_m = np.random.default_rng(0).normal(0, 0.5, 301)
    assert top(20 + np.diff(ahead_m)) < 20.25


def test_a_peak_of_half_a_minute_counts_however_noisy_the_log():
    assert top(jittered([20] * 100 + [30] * 30 + [20] * 100, 3)) == approx(30, abs=0.2)


def test_noise_sets_no_top_speed_on_a_short_dash_between_halts():
    assert top([0] * 30 + list(jittered([10] * 12, 1)) + [0] * 30) <= 10


@pytest.mark.parametrize(("seconds", "peak_is_whole"), [(2, False), (3, True)])
def test_long_steps_are_not_averaged_again(seconds, peak_is_whole):
    speeds = np.array([20] * 30 + [25, 30, 30, 25] + [20] * 30)
    assert (top(speeds * seconds, seconds) > 29.9) == peak_is_whole


def test_a_long_step_counts_as_far_as_its_neighbours_bear_it_out():
    assert top([200, 200, 200, 350, 50, 200, 200], 10) == approx(20)


@pytest.mark.parametrize(("gap_factor", "expected"), [(4, 30), (20, 20)])
def test_a_gap_keeps_its_own_pace_by_the_callers_settings(gap_factor, expected):
    seconds = [10, 10, 10, 100, 10, 10, 10]
    assert top([200] * 3 + [3000] + [200] * 3, seconds, gap_factor=gap_factor) == approx(expected)


def test_a_slow_gap_does_not_drown_the_speed_beside_it():
    seconds = np.array([1.0] * 20 + [600] + [1] * 20)
    metres = np.array([20.0] * 20 + [0] + [20] * 20)
    assert speed_from_positions(metres, seconds, Settings())[19] > 11


@pytest.mark.parametrize(("gap_s", "expected"), [(20, 20), (8, 27)])
def test_catching_up_after_a_gap_sets_no_top_speed(gap_s, expected):
    gap = steps(1, 15 * gap_s, gap_s, BRIDGED)
    summary = measured(steps(40, 20), gap, steps(7, 27), steps(60, 20)).summary
    assert summary.top_speed_m_s == approx(expected, abs=2)


def test_speed_counts_again_ten_seconds_after_a_gap():
    gap = steps(1, 1200, 60, BRIDGED)
    summary = measured(steps(40, 20), gap, steps(13, 20), steps(5, 25), steps(60, 20)).summary
    assert summary.top_speed_m_s == approx(25, abs=0.1)


def test_speed_is_zero_at_rest():
    speed = measured(steps(10, 20), steps(5, 0, kind=STOPPED), steps(10, 20)).motion.speed
    assert (speed[11:16] == 0).all() and (speed[:10] > 10).all()
