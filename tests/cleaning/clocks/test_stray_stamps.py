"""Stamps that leave the sequence are blanked, and missing ones are estimated."""

import numpy as np
import pytest

from tracklog.arrays import NO_TIME
from tracklog.cleaning.clocks.stray_stamps import mend_strays, with_estimates
from tracklog.cleaning.model.timeline import example

NOW, YEAR, NS = 1_700_000_000, 365 * 86_400, 10**9


def mended(seconds, east_m=None):
    east_m = np.arange(len(seconds)) * 20 if east_m is None else east_m
    line = example(east_m, seconds=NOW + np.asarray(seconds))
    return mend_strays(line.time, line.xyz, fix_error_m=15)


def blanked(seconds, east_m=None):
    return np.flatnonzero(mended(seconds, east_m).time == NO_TIME).tolist()


def shifted(size, rows, by_s):
    seconds = np.arange(size)
    seconds[list(rows)] += by_s
    return seconds


@pytest.mark.parametrize("by_s", [5000, -5000, 11 * YEAR + 5000, -11 * YEAR - 5000])
@pytest.mark.parametrize("rows", [[0], [1], [10], [10, 11, 12], [28], [29]])
def test_a_few_odd_stamps_are_blanked(rows, by_s):
    is_a_pause = (rows, by_s) in [([0], -5000), ([29], 5000)]
    assert blanked(shifted(30, rows, by_s)) == ([] if is_a_pause else rows)


@pytest.mark.parametrize(("count", "strays"), [(100, 100), (101, 0)])
def test_up_to_a_hundred_stamps_in_a_row_are_strays(count, strays):
    seconds = shifted(330, range(110, 110 + count), 5000)
    assert len(blanked(seconds, np.arange(330))) == strays


@pytest.mark.parametrize(("count", "strays"), [(10, 10), (11, 0)])
@pytest.mark.parametrize("by_s", [5000, -2 * YEAR])
def test_at_an_end_only_ten_stamps_are_strays(by_s, count, strays):
    assert len(blanked(shifted(40, range(count), by_s), np.arange(40))) == strays


@pytest.mark.parametrize(("back_s", "strays"), [(50, 12), (70, 0)])
def test_a_clock_that_stumbles_at_a_walk_is_blanked_however_many_stamps(back_s, strays):
    seconds = np.append(np.arange(30), 29 - back_s + np.arange(12))
    assert len(blanked(seconds, np.arange(42))) == strays


def test_any_number_of_stamps_from_before_gps_are_strays():
    assert blanked(shifted(30, range(20), -NOW), np.arange(30)) == list(range(20))


@pytest.mark.parametrize(("step_m", "rows"), [(100, [0]), (110, [])])
@pytest.mark.parametrize("by_s", [5000, -2 * YEAR])
def test_a_stamp_is_no_stray_where_the_positions_break_too(by_s, step_m, rows):
    assert blanked(shifted(5, [0], by_s), [-step_m, 0, 20, 40, 60]) == rows


@pytest.mark.parametrize(("half", "put_back"), [(10, True), (11, False)])
def test_up_to_twenty_swapped_fixes_are_put_back(half, put_back):
    rows = np.array([0, 1, *range(2 + half, 2 + 2 * half), *range(2, 2 + half), 30, 31])
    order = mended(rows, rows * 20).order
    assert rows[order].tolist() == (sorted(rows) if put_back else rows.tolist())


def test_swapped_stamps_leave_the_fixes_in_their_order():
    result = mended([0, 1, 3, 2, 4, 5])
    assert result.order.tolist() == [*range(6)]
    assert np.count_nonzero(result.time == NO_TIME) == 1


def test_missing_times_are_estimated_within_their_own_segment():
    time = np.array([NO_TIME, 0, NO_TIME, 40 * NS, NO_TIME, NO_TIME, NO_TIME, 90 * NS])
    line = example([0, 100, 200, 500, 600, 700, 800, 900])
    found = with_estimates(time, np.array([0, 0, 0, 0, 0, 1, 2, 2]), line.lat, line.lon)
    assert found[5] == NO_TIME
    assert (np.delete(found, 5) / NS).round(2).tolist() == [0, 0, 10, 40, 40, 90, 90]


def test_missing_times_at_rest_are_spread_evenly():
    time = np.array([0, NO_TIME, NO_TIME, 30 * NS])
    found = with_estimates(time, np.zeros(4), np.ones(4), np.ones(4))
    assert (found / NS).round(2).tolist() == [0, 10, 20, 30]
