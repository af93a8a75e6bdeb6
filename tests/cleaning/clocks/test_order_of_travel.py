"""The rows of a log are put in order of travel, and each part of the drive counts once."""

import numpy as np
import pytest

from tracklog import Settings
from tracklog.arrays import NO_TIME
from tracklog.cleaning.clocks.order import as_recorded, in_order
from tracklog.cleaning.model.timeline import APART, example

NOW, HOUR, YEAR = 1_700_000_000, 3600, 365 * 86_400


def ordered(seconds, east_m=None, **more):
    """Without `east_m`, each fix lies where a drive at 20 m/s is at its time."""
    seconds = np.asarray(seconds)
    east_m = seconds * 20 if east_m is None else east_m
    return in_order(example(east_m, seconds=NOW + seconds, **more).log, Settings())


def test_a_log_in_order_is_left_alone():
    line = ordered([0, 1, 1, 500, 9000])
    assert (line.row.tolist(), line.repairs) == ([0, 1, 2, 3, 4], {})


@pytest.mark.parametrize(("back", "turned"), [(4, 1), (3, 0)])
def test_a_segment_is_turned_round_if_its_time_mostly_goes_back(back, turned):
    assert ordered([*range(back, -1, -1), 9]).repairs["reversed"] == turned


def test_only_the_reversed_segment_is_turned_round():
    line = ordered([0, 1, 2, 5, 4, 3], segment=[0, 0, 0, 1, 1, 1])
    assert line.row.tolist() == [0, 1, 2, 5, 4, 3]


@pytest.mark.parametrize(
    ("swaps", "size", "sorted_whole"), [(5, 20, True), (5, 22, False), (4, 10, False)]
)
def test_a_segment_is_shuffled_if_time_often_goes_back(swaps, size, sorted_whole):
    seconds = np.arange(size)
    seconds[: 2 * swaps] ^= 1
    line = ordered(seconds)
    assert line.clock.tolist() == [*range(size)]
    assert (line.repairs["out-of-order"] == size) == sorted_whole


@pytest.mark.parametrize(("over_s", "undone"), [(50, True), (70, False)])
def test_a_pause_of_a_minute_over_whole_hours_is_no_change_of_zone(over_s, undone):
    true_s = np.cumsum([0, 40, over_s, 40, 40])
    line = ordered(true_s + HOUR * (true_s > 40), true_s * 20)
    assert line.seconds[1] == (over_s if undone else over_s + HOUR)


def test_a_first_stamp_from_years_before_is_replaced():
    line = ordered([-2 * YEAR - 1000, 1, 2, 3], [0, 20, 40, 60])
    assert (line.clock.tolist(), line.repairs["stray-times"]) == ([0, 0, 1, 2], 1)


def test_rows_that_are_written_again_count_once():
    line = ordered([0, 1, 2, 3, 4, 2, 3, 4, 5])
    assert (line.row.tolist(), line.repairs["repeated"]) == ([0, 1, 2, 3, 4, 8], 3)


def test_segments_are_sorted_by_their_start():
    line = ordered([50, 51, 0, 1], segment=[0, 0, 1, 1])
    assert (line.row.tolist(), +line.repairs) == ([2, 3, 0, 1], {})


def test_the_halves_of_a_segment_are_put_in_order():
    line = ordered([*range(30, 60), *range(30)])
    assert (line.clock.tolist(), +line.repairs) == ([*range(60)], {"out-of-order": 1})


def test_segments_without_times_come_last():
    log = example([0, 20, 40, 60], segment=[0, 0, 1, 1]).log
    log["time"][:2] = NO_TIME
    assert in_order(log, Settings()).row.tolist() == [2, 3, 0, 1]


@pytest.mark.parametrize(("hole_s", "filled"), [(110, False), (130, True)])
def test_a_second_record_fills_a_hole_of_over_two_minutes(hole_s, filled):
    dense = [*range(201), *range(200 + hole_s, 600)]
    sparse = [*range(5, 590, 10)]
    line = ordered(dense + sparse, segment=[0] * len(dense) + [1] * len(sparse))
    assert line.size == len(dense) + (hole_s // 10 if filled else 0)


def test_two_places_at_one_time_are_measured_apart():
    line = ordered([0, 1, 2, 1, 2, 3], [0, 20, 40, 9000, 9020, 9040], segment=[0, 0, 0, 1, 1, 1])
    assert (line.size, line.link[3], line.repairs["overlap"]) == (6, APART, 1)


def test_as_recorded_nothing_is_put_in_order():
    line = as_recorded(example([40, 20, 0], seconds=[2, 1, 0]).log)
    assert (line.row.tolist(), line.clock.tolist()) == ([0, 1, 2], [0, 0, 0])
