"""A speed from positions must be borne out by the seconds around it."""

import numpy as np
import pytest
from built_tracks import steps, track_of
from pytest import approx

from tracklog import Settings
from tracklog.cleaning import BRIDGED, RECORDED
from tracklog.measuring.bearing_out import borne_out

ROAD = steps(80, 20)


def speeds(*parts, estimated_s=None):
    """At each point, that of the step to it as far as it is borne out."""
    track = track_of(*parts, estimated_s=estimated_s and np.array(estimated_s)[:, None])
    metres = np.array([step["east_m"] for part in parts for step in part], float)
    pace = metres / np.where(track.seconds > 0, track.seconds, np.nan)
    return borne_out(np.append(pace[0], pace), track, metres, Settings())


def ramp(start, stop):
    """A change of speed by 1 m/s each second."""
    return [step for speed in range(start, stop, np.sign(stop - start)) for step in steps(1, speed)]


@pytest.mark.parametrize(
    ("kind", "seconds", "expected"), [(BRIDGED, 12, 20), (BRIDGED, 9, 23), (RECORDED, 12, 23)]
)
def test_a_receiver_catches_up_after_a_gap_of_over_ten_seconds(kind, seconds, expected):
    gap = steps(1, 20 * seconds, seconds, kind)
    assert speeds(ROAD, gap, steps(3, 23), ROAD).max() == approx(expected, abs=0.3)


@pytest.mark.parametrize(("after_s", "expected"), [(8, 20), (11, 23)])
def test_a_receiver_has_settled_ten_seconds_after_a_gap(after_s, expected):
    gap = steps(1, 1200, 60, BRIDGED)
    found = speeds(ROAD, gap, steps(after_s - 1, 20), steps(1, 23), ROAD)
    assert found.max() == approx(expected, abs=0.3)


def test_between_sparse_fixes_a_receiver_has_had_time_to_settle():
    road, gap = steps(9, 300, 15), steps(1, 2000, 100, BRIDGED)
    assert speeds(road, gap, steps(1, 450, 15), road).max() == approx(30)


@pytest.mark.parametrize(("first", "is_held"), [(24, False), (27, True)])
def test_a_log_that_starts_much_faster_than_it_goes_on_slides_onto_the_road(first, is_held):
    assert (speeds(ramp(first, 20), ROAD).max() < 21) == is_held


def test_a_fast_start_that_lasts_over_twenty_seconds_is_real():
    assert speeds(steps(25, 30), ramp(30, 20), steps(200, 20)).max() == 30


def test_a_start_from_rest_is_real():
    assert speeds(ramp(1, 10), ramp(10, 4), steps(80, 4)).max() == 10


def test_a_log_of_under_a_minute_is_too_short_to_doubt_its_start():
    assert speeds(ramp(27, 20), steps(40, 20)).max() == 27


@pytest.mark.parametrize(
    ("speed", "gain", "is_held"),
    [(10, 8, False), (20, 5, False), (20, 6, True), (80, 2.5, False), (80, 3.5, True)],
)
def test_no_engine_gains_speed_so_quickly(speed, gain, is_held):
    road = steps(80, speed)
    found = speeds(road, steps(1, speed + gain), road)
    assert (found.max() < speed + 1) == is_held


@pytest.mark.parametrize(("loss", "is_held"), [(9, False), (11, True)])
def test_no_brake_loses_speed_so_quickly(loss, is_held):
    found = speeds(ROAD, ramp(20, 26), steps(1, 25 - loss), steps(80, 15))
    assert (found.max() < 21) == is_held


@pytest.mark.parametrize(("after_s", "expected"), [(8, 20), (14, 23)])
def test_a_lurch_puts_ten_seconds_beside_it_in_doubt(after_s, expected):
    found = speeds(ROAD, steps(1, 30), steps(after_s, 20), steps(1, 23), ROAD)
    assert found.max() == approx(expected, abs=0.3)


def test_a_step_without_a_duration_is_no_lurch():
    track = track_of(ROAD, steps(1, 0, 0), steps(3, 26), ROAD)
    speed = np.array([20.0] * 81 + [26] * 2 + [24, 22] + [20] * 80)
    assert borne_out(speed, track, speed[1:] * track.seconds, Settings()).max() == 26


@pytest.mark.parametrize(("before_s", "expected"), [(15, 22), (25, 20)])
def test_a_speed_in_doubt_is_held_to_the_highest_within_twenty_seconds(before_s, expected):
    parts = steps(80 - before_s, 20), steps(1, 22), steps(before_s - 1, 20), steps(1, 24), ROAD
    assert speeds(*parts, estimated_s=(81, 81))[81] == approx(expected, abs=0.2)


def test_where_every_speed_is_in_doubt_their_mean_is_the_most():
    uneven = (steps(1, 19) + steps(1, 21)) * 20
    assert speeds(uneven, estimated_s=(0, 40)).max() == approx(20)
