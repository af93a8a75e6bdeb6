"""A clock that is set on the move is shifted to meet the rest, and a real pause is left alone."""

import numpy as np
import pytest
from pytest import approx

from tracklog.cleaning.clocks.leaps import (
    spans_a_rollover,
    without_leaps_of_days,
    without_rollovers,
    without_set_clocks,
)
from tracklog.cleaning.model.timeline import example

HOUR, DAY, NS = 3600, 86_400, 10**9
ERA = 1024 * 7 * DAY


def by_steps(steps_m, steps_s, **more):
    return example(np.cumsum([0, *steps_m]), seconds=np.cumsum([0, *steps_s]), **more)


def durations(steps_m, steps_s, strays_are_gone=False):
    line = by_steps(steps_m, steps_s)
    time = without_set_clocks(line.time, line.xyz, strays_are_gone=strays_are_gone)
    return (np.diff(time) / NS).tolist()


@pytest.mark.parametrize(("off_s", "undone"), [(HOUR - 1, True), (HOUR + 1, False)])
@pytest.mark.parametrize("sign", [1, -1])
def test_a_leap_of_1024_weeks_is_undone_to_within_an_hour(sign, off_s, undone):
    time = np.array([0, 1, 2, 2 + sign * ERA + off_s]) * NS
    assert (without_rollovers(time)[-1] == (2 + off_s) * NS) == undone


@pytest.mark.parametrize(("days", "suspect"), [(-360, True), (360, True), (370, False)])
def test_a_pause_of_about_1024_weeks_is_suspect(days, suspect):
    assert spans_a_rollover(np.array([0, ERA + days * DAY]) * NS) == suspect


@pytest.mark.parametrize("hours", [1, -1, 9])
def test_the_shorter_side_of_a_change_of_zone_is_moved(hours):
    line = by_steps([20] * 5, [1, 1 + hours * HOUR, 1, 1, 1])
    time = without_set_clocks(line.time, line.xyz, strays_are_gone=False)
    assert (time // NS - hours * HOUR).tolist() == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize(
    ("steps_m", "steps_s", "undone"),
    [
        pytest.param([1000] * 3, [50, 50, 50], True, id="dense"),
        pytest.param([1000] * 3, [70, 50, 50], False, id="sparse"),
        pytest.param([3] * 3, [1, 1, 1], True, id="driving"),
        pytest.param([2] * 3, [1, 1, 1], False, id="walking"),
        pytest.param([20, -20, 20], [1, 1, 1], False, id="turned back"),
        pytest.param([20, 55, 20], [1, 1, 1], True, id="a longer step"),
        pytest.param([20, 65, 20], [1, 1, 1], False, id="too far for the time"),
        pytest.param([20, 6, 20], [1, 1, 1], False, id="too near for the time"),
        pytest.param([20, 40, 20], [1, 2, 1], True, id="one fix lost"),
        pytest.param([20, 80, 20], [1, 4, 1], False, id="a break"),
        pytest.param([20, 20, 8], [1, 1, 1], True, id="slower afterwards"),
        pytest.param([20, 20, 6], [1, 1, 1], False, id="far slower afterwards"),
        pytest.param([20, 80, 100], [1, 4, 5], True, id="an uneven rate"),
        pytest.param([2, 2, 2], [0, 0, 0], True, id="several fixes a stamp"),
    ],
)
def test_an_hour_forward_is_a_pause_unless_the_drive_shows_no_break(steps_m, steps_s, undone):
    before, across, after = steps_s
    found = durations(steps_m, [before, across + HOUR, after])
    assert found[1] == (across if undone else across + HOUR)


def test_an_hour_back_is_undone_across_a_tunnel():
    assert durations([20, 2000, 20], [1, 100 - HOUR, 1]) == [1, 100, 1]


@pytest.mark.parametrize("back_s", [2, 18, 90, 1800])
def test_a_clock_that_is_set_back_gets_the_time_that_the_way_takes(back_s):
    assert durations([20, 40, 20], [1, -back_s, 1]) == approx([1, 2, 1])


def test_a_leap_back_in_time_and_place_is_another_record():
    assert durations([20, 70, 20], [1, -90, 1]) == [1, -90, 1]


@pytest.mark.parametrize(("fixes_behind", "undone"), [(95, False), (105, True)])
def test_a_clock_that_soon_comes_forward_again_was_not_set(fixes_behind, undone):
    steps_s = [1, -19, *[1] * fixes_behind, 21, 1]
    assert (min(durations([20] * len(steps_s), steps_s)) > 0) == undone


@pytest.mark.parametrize(("back_s", "undone"), [(50, False), (70, True)])
def test_without_strays_a_leap_back_by_over_a_minute_is_undone_even_so(back_s, undone):
    steps_s = [1, -back_s, 1, 1, back_s, 1]
    assert (min(durations([20] * 6, steps_s, strays_are_gone=True)) > 0) == undone


@pytest.mark.parametrize("leap_s", [HOUR, -HOUR, -90])
@pytest.mark.parametrize("step", [2, 3])
def test_a_leap_is_found_between_repeated_positions(step, leap_s):
    steps_s = [0.5] * 6
    steps_s[step] += leap_s
    assert durations([0, 20] * 3, steps_s) == approx([0.5] * 6)


def test_a_halt_before_a_leap_back_keeps_its_time():
    steps_s = [1, 1, 1, 1, 1, -90, 1]
    assert durations([20, 0, 0, 0, 0, 20, 20], steps_s)[:5] == steps_s[:5]


@pytest.mark.parametrize(
    ("steps_m", "steps_s", "across_s"),
    [
        pytest.param([20, 40, 20], [1, 23 * DAY, 1], 2, id="on the move"),
        pytest.param([20, 40, 20], [1, DAY - 1, 1], None, id="under a day"),
        pytest.param([6, 6, 6], [1, DAY, 1], 1, id="under way"),
        pytest.param([4, 4, 4], [1, DAY, 1], None, id="parking"),
        pytest.param([20, 24, 28], [1, DAY, 1], 1, id="steady"),
        pytest.param([20, 26, 32], [1, DAY, 1], None, id="unsteady"),
        pytest.param([20, 70, 20], [1, DAY, 1], None, id="a break"),
        pytest.param([20, -20, 20], [1, DAY, 1], None, id="turned back"),
        pytest.param([1400] * 3, [70, DAY, 70], None, id="sparse"),
        pytest.param([20, 0, 20, 0, 20], [1, DAY, 0.5, 0.5, 0.5], 0.5, id="repeated positions"),
        pytest.param([20, 0, 20, 20], [1, DAY, 0.5, 1], None, id="resumed on the spot"),
        pytest.param([20, 0, 20, 20], [1, DAY, 30, 1], None, id="a halt"),
    ],
)
def test_a_pause_of_days_is_closed_only_if_the_drive_shows_no_break(steps_m, steps_s, across_s):
    line = without_leaps_of_days(by_steps(steps_m, steps_s))
    assert line.seconds[1] == approx(across_s or steps_s[1], abs=1e-3)
    assert line.repairs["stray-times"] == (2 if across_s else 0)


def test_days_between_segments_are_a_pause():
    line = by_steps([20] * 3, [1, DAY, 1], segment=[0, 0, 1, 1])
    assert without_leaps_of_days(line).seconds[1] == DAY


def test_each_segment_is_closed_up_by_itself():
    steps_s = [1, 1, DAY, 1, 500, 1, 1, DAY, 1]
    line = without_leaps_of_days(by_steps([20] * 9, steps_s, segment=[0] * 5 + [1] * 5))
    assert line.clock.tolist() == approx([*range(5), *range(DAY + 503, DAY + 508)], abs=1e-3)
