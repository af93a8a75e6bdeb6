"""Fixes that share a stamp get times of their own."""

import numpy as np
import pytest
from pytest import approx

from tracklog import Settings
from tracklog.arrays import NO_TIME
from tracklog.cleaning.clocks.equal_stamps import with_equal_stamps_spread
from tracklog.cleaning.clocks.order import in_order
from tracklog.cleaning.model.timeline import example


def spread(seconds, east_m=None, **more):
    east_m = np.arange(len(seconds)) * 20 if east_m is None else east_m
    return (with_equal_stamps_spread(example(east_m, seconds=seconds, **more)).time / 1e9).tolist()


def test_stamps_cut_to_the_second_are_spread_over_the_second_after():
    line = with_equal_stamps_spread(example(np.arange(12), seconds=np.arange(12) // 4))
    assert line.clock.tolist() == approx(np.arange(12) / 4)
    assert line.repairs["equal-times"] == 9


def test_batches_stamped_on_arrival_are_spread_over_the_time_before():
    assert spread([0, 3, 3, 3, 8, 8, 8, 8, 8, 10, 10]) == approx([*range(11)])


def test_batches_stamped_with_their_first_fix_are_spread_over_the_time_after():
    assert spread([0, 0, 0, 3, 3, 3, 3, 3, 8, 8, 10]) == approx([*range(11)])


@pytest.mark.parametrize(
    ("apart_s", "interval_s", "equal"),
    [(0.015, 2, True), (0.025, 2, False), (0.015, 0.2, True), (0.015, 0.1, False)],
)
def test_stamps_an_instant_apart_are_equal_in_a_far_slower_log(apart_s, interval_s, equal):
    true_s = np.arange(9.0) * interval_s
    stamps = true_s.copy()
    stamps[1::2] = true_s[2::2] - apart_s
    found = np.diff(spread(stamps))
    assert (found.min() > interval_s / 2) == equal


def test_a_pause_does_not_make_a_fast_log_a_slow_one():
    stamps = np.append(np.arange(1000) / 100, 9000)
    assert spread(stamps) == approx(stamps)


@pytest.mark.parametrize(("next_s", "spacing_s"), [(3.8, 0.9), (4.4, 0.5)])
def test_fixes_are_not_spread_over_a_pause(next_s, spacing_s):
    found = spread([0, 0, 1, 1, 2, 2, next_s, next_s, next_s + 1, next_s + 1])
    assert found[5] == approx(2 + spacing_s)


def test_a_gap_among_fixes_of_one_stamp_gets_the_time_of_the_lost_ones():
    true_s = np.array([0, 10, 20, 30, 40, 50, 60, 110, 120, 130, 140, 150, 160, 170, 180])
    assert spread(true_s // 60 * 60, true_s * 100) == approx(true_s, abs=0.2)


def test_a_somewhat_longer_step_is_no_gap():
    assert spread([0, 0, 1, 1, 2, 2], [0, 100, 200, 300, 500, 600])[3] == 1.5


def test_equal_stamps_in_two_segments_stay():
    assert spread([0, 1, 1, 2], segment=[0, 0, 1, 1]) == [0, 1, 1, 2]


def test_a_segment_whose_clock_stands_borrows_no_rate_from_another():
    found = spread([0, 0, 1, 1, 2, 2, 9, 9, 9], segment=[0] * 6 + [1] * 3)
    assert found == [0, 0.5, 1, 1.5, 2, 2.5, 9, 9, 9]


def test_missing_times_at_an_end_are_no_equal_stamps():
    log = example(np.arange(6) * 20).log
    log["time"][-3:] = NO_TIME
    line = with_equal_stamps_spread(in_order(log, Settings()))
    assert line.clock.tolist() == [0, 1, 2, 2, 2, 2]


def test_a_long_step_from_a_fix_with_its_own_stamp_is_no_gap():
    assert spread([0, 1, 2, 3, 3], np.arange(5) * 200) == [0, 1, 2, 3, 4]


def test_times_that_were_estimated_by_distance_stay():
    log = example([0, 1, 2, 5, 6, 7], seconds=np.arange(6) / 100).log
    log["time"][2:4] = NO_TIME
    line = with_equal_stamps_spread(in_order(log, Settings()))
    assert line.clock[2:4].tolist() == approx([0.016, 0.034], abs=1e-4)
