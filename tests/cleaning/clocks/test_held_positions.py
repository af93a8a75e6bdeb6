"""A repeated position is set aside if the vehicle had left it, and kept if the vehicle stood."""

from dataclasses import replace

import numpy as np
import pytest

from tracklog.cleaning.clocks.held_positions import without_held_positions
from tracklog.cleaning.model.timeline import example


def by_steps(steps_m, interval_s=1):
    east = np.append(0, np.cumsum(steps_m))
    return example(east, north_m=0.123, seconds=np.arange(east.size) * interval_s)


def held(line):
    return np.flatnonzero(without_held_positions(line).reason).tolist()


@pytest.mark.parametrize(("repeats", "warned"), [(9, 0), (10, 10)])
def test_only_a_hold_of_over_ten_seconds_gets_a_warning(repeats, warned):
    line = by_steps([20, 20, *[0] * repeats, 20 * (repeats + 1), 20, 20])
    assert held(line) == list(range(3, 3 + repeats))
    assert without_held_positions(line).repairs["frozen"] == warned


@pytest.mark.parametrize(("release_m", "rows"), [(6, []), (8, [2, 3])])
def test_a_step_that_can_be_made_from_rest_ends_no_hold(release_m, rows):
    assert held(by_steps([0, 0, 0, release_m, 3, 3, 3])) == rows


@pytest.mark.parametrize(("release_m", "rows"), [(14, []), (16, [1, 2])])
def test_a_hold_ends_with_a_step_that_outruns_the_next(release_m, rows):
    assert held(by_steps([0, 0, release_m, 10, 10, 10])) == rows


def test_rounded_coordinates_repeat_without_being_held():
    line = example(0, north_m=np.arange(14) // 6 * 11.12)
    assert held(line) == [3, 4, 5, 9, 10, 11]
    assert held(replace(line, lat=line.lat.round(4))) == []


@pytest.mark.parametrize(
    ("steps_m", "rows"),
    [
        pytest.param([300, 300, 300, 0, 600, 300, 300], [4], id="catches up"),
        pytest.param([300, 300, 300, 0, 400, 300, 300], [], id="goes on as before"),
        pytest.param([300, 300, 300, 0, 240, 100, 100], [4], id="slowed a little"),
        pytest.param([300, 300, 300, 0, 180, 100, 100], [], id="slowed to under a third"),
        pytest.param([300, 300, 60, 0, 600, 300, 300], [], id="had come to a halt"),
    ],
)
def test_between_sparse_fixes_the_pace_around_tells_a_hold_from_a_halt(steps_m, rows):
    assert held(by_steps(steps_m, interval_s=30)) == rows


@pytest.mark.parametrize(("release_m", "rows"), [(400, [4]), (800, [])])
def test_a_hold_in_a_flight_ends_at_about_the_pace_of_the_flight(release_m, rows):
    assert held(by_steps([200, 200, 200, 0, release_m, 200, 200, 200])) == rows


@pytest.mark.parametrize(("fixes_away", "rows"), [(4, []), (5, [1, 2])])
def test_a_spike_from_a_standstill_ends_no_hold(fixes_away, rows):
    assert held(example([0, 0, 0, *(40 + np.arange(fixes_away)), 1])) == rows


def test_a_late_start_from_the_lights_keeps_the_wait():
    # 24 m take just under 10 s at a walk, so the vehicle stood at least until then.
    assert held(by_steps([*[0] * 59, 24, 8, 8, 8])) == list(range(52, 60))


def test_a_long_way_in_a_slow_tunnel_is_all_held():
    assert held(by_steps([*[0] * 199, 300, 8, 8, 8])) == list(range(1, 200))


def test_a_step_without_a_duration_ends_no_hold():
    line = example([0, 20, 40, 40, 40, 100, 120], seconds=[0, 1, 2, 3, 4, 4, 5])
    assert held(line) == []
