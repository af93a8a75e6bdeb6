"""A logger that asks more often than its receiver answers gives the receiver's drive."""

from dataclasses import replace

import numpy as np
import pytest
from helpers import on_plane
from pytest import approx

from tracklog import analyse
from tracklog.cleaning.clocks.polling import without_polled_repeats
from tracklog.cleaning.model.timeline import example


def polled(receiver_s, logger_s, pace=20):
    asked_s = np.arange(0.001, receiver_s * 60, logger_s)
    return example(asked_s // receiver_s * receiver_s * pace, seconds=asked_s)


def by_rows(rows, metres, interval_s=1):
    """Each position is written in so many `rows`, and lies so many `metres` before the next."""
    east = np.append(0, np.cumsum(np.broadcast_to(metres, len(rows)))).repeat([*rows, 1])
    return example(east, seconds=np.arange(east.size) * interval_s)


def untouched(line):
    result = without_polled_repeats(line)
    return np.array_equal(result.time, line.time)


@pytest.mark.parametrize("pace", [1.8, 230])
@pytest.mark.parametrize("intervals_s", [(1, 0.1), (1, 0.7), (1, 0.9), (5, 3), (60, 20)])
def test_each_fix_is_left_once_and_at_the_true_pace(intervals_s, pace):
    line = without_polled_repeats(polled(*intervals_s, pace))
    assert line.pace[:59].tolist() == approx([pace] * 59, rel=0.07)


@pytest.mark.parametrize(("receiver_s", "warned"), [(10, 0), (12, 9)])
def test_only_repeats_for_over_ten_seconds_get_a_warning(receiver_s, warned):
    line = without_polled_repeats(by_rows([2] * 9, 200, receiver_s / 2))
    assert (line.size, line.repairs["frozen"]) == (10, warned)


def test_four_repeats_are_no_beat():
    assert untouched(by_rows([1, 2] * 4, 20))
    assert untouched(by_rows([*[1, 2] * 4, 1, 9, *[1, 2] * 4], 20))
    assert not untouched(by_rows([1, 2] * 5, 20))


def test_repeats_far_apart_are_no_beat():
    assert untouched(by_rows([*[1] * 25, 2] * 6, 20))
    assert not untouched(by_rows([*[1] * 15, 2] * 6, 20))


def test_lost_fixes_keep_their_times():
    assert untouched(by_rows([1, 1, 2] * 6, [20, 20, 40] * 6))


@pytest.mark.parametrize(("longer_m", "kept"), [(24, False), (28, True)])
def test_times_are_evened_only_if_the_pace_gets_clearly_steadier(longer_m, kept):
    assert untouched(by_rows([1, 2] * 9, [20, longer_m] * 9)) == kept


def test_a_halt_between_two_stretches_keeps_its_repeats_and_its_time():
    line = by_rows([*[1, 2] * 6, 9, *[2, 1] * 6], 20)
    result = without_polled_repeats(line)
    assert result.clock[result.row.searchsorted(np.arange(18, 28))].tolist() == [*range(18, 28)]
    assert result.size == line.size - 12


def test_a_parked_receiver_that_wanders_keeps_its_repeats():
    assert untouched(polled(5, 1, pace=0.7))
    assert not untouched(polled(5, 1, pace=0.9))


def test_rounded_coordinates_keep_their_repeats():
    line = example(0, north_m=np.arange(60) // 3 * 11.12)
    assert not untouched(line)
    assert untouched(replace(line, lat=line.lat.round(4)))


def test_repeats_without_a_clock_are_kept():
    assert untouched(by_rows([2] * 9, 20, interval_s=0))


def test_no_time_is_moved_across_segments():
    east = np.arange(26).repeat([1, 2] * 13) * 20
    line = example(east, seconds=np.arange(39) + 5 * (east > 240), segment=east > 240)
    result = without_polled_repeats(line)
    assert result.seconds[~result.joined].tolist() == [6]


@pytest.mark.parametrize("intervals_s", [(1, 0.7), (5, 3)])
def test_a_fast_drive_between_two_stops_keeps_its_length_and_top_speed(intervals_s):
    receiver_s, logger_s = intervals_s
    asked_s = np.arange(0.001, 700, logger_s)
    speed = np.interp(np.arange(700), [200, 260, 420, 480], [0, 70, 70, 0])
    east = np.cumsum(speed)[(asked_s // receiver_s * receiver_s).astype(int)]
    summary = analyse(on_plane(east, 0, asked_s)).summary
    assert (summary.length_m, summary.trips, summary.stops) == (approx(15_400, rel=0.002), 1, 2)
    assert summary.top_speed_m_s == approx(70, rel=0.04)


def test_a_position_that_opens_a_segment_is_no_repeat():
    east = np.arange(26).repeat([1, 2] * 13) * 20
    assert east[19] == east[20]
    assert 20 in without_polled_repeats(example(east, segment=np.arange(39) >= 20)).row
