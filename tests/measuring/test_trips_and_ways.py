from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from built_tracks import Measured, measured, steps, track_of
from pytest import approx

from tracklog import ArgumentError
from tracklog.arrays import NO_TIME
from tracklog.cleaning import BRIDGED, STOPPED, UNRECORDED
from tracklog.measuring import Options, add_up, headings, way_of
from tracklog.measuring.on_roads import way_on_roads

ROAD = steps(20, 20)


def standing(seconds):
    return steps(1, 0, seconds, STOPPED)


@pytest.mark.parametrize(("seconds", "trips"), [(899, 1), (900, 2)])
def test_a_stop_of_a_quarter_of_an_hour_ends_a_trip(seconds, trips):
    assert measured(ROAD, standing(seconds), ROAD).summary.trips == trips


@pytest.mark.parametrize(("minutes", "modes"), [(14, ["drive"]), (15, ["drive", "foot", "drive"])])
def test_a_long_walk_is_a_trip_of_its_own(minutes, modes):
    found = measured(ROAD, steps(minutes, 80, 60, on_foot=True), ROAD)
    assert found.trips["mode"].tolist() == modes
    assert found.summary.on_foot_m == approx(80 * minutes)


def test_a_walk_after_a_long_stop_does_not_join_the_drives():
    walk = steps(3, 80, 60, on_foot=True)
    assert measured(ROAD, walk, standing(900), walk, ROAD).summary.trips == 2


@pytest.mark.parametrize(("driven_m", "mode"), [(90, "foot"), (110, "drive")])
def test_a_walk_with_a_few_metres_of_driving_is_a_walk(driven_m, mode):
    found = measured(steps(10, driven_m / 10), steps(5, 80, 60, on_foot=True))
    assert found.trips["mode"].tolist() == [mode]


def test_stops_are_listed_from_three_minutes_and_at_both_ends():
    found = measured(standing(5), ROAD, standing(179), ROAD, standing(180), ROAD, standing(7))
    assert found.standstills["duration_s"].tolist() == [5, 180, 7]


def test_a_standstill_without_duration_is_not_listed():
    assert measured(standing(0), ROAD).standstills["duration_s"].size == 0


def test_a_hole_adds_neither_length_nor_time_to_the_mean_speed():
    summary = measured(ROAD, steps(1, 5000, 60, UNRECORDED), ROAD, standing(40)).summary
    assert (summary.length_m, summary.unrecorded_m) == approx((800, 5000))
    assert (summary.mean_speed_m_s, summary.moving_speed_m_s) == approx((10, 20))


def test_the_usual_interval_is_that_of_half_the_timed_length():
    assert measured(steps(50, 10), steps(2, 600, 60)).summary.interval_s == 60
    assert measured(steps(50, 30), steps(2, 600, 60)).summary.interval_s == 1
    assert measured(steps(50, 10), steps(2, 600, 0)).summary.interval_s == 1


def test_summaries_add_up_with_the_time_between_them():
    slow, fast = measured(steps(10, 10)).summary, measured(steps(10, 60, 2)).summary
    total = add_up([slow, fast], 40, 100, heading_deg=None, stops=0)
    assert (total.length_m, total.elapsed_s, total.interval_s) == approx((700, 170, 2))
    assert (total.mean_speed_m_s, total.top_speed_m_s) == approx((10, 30))


@pytest.mark.parametrize(
    ("before", "after", "kinds"),
    [(20, 20, [STOPPED, BRIDGED]), (20, 10, [STOPPED, BRIDGED]), (20, 7, [BRIDGED, STOPPED])],
)
def test_a_vehicle_that_vanished_at_speed_drove_on_before_it_stood(before, after, kinds):
    track = track_of(steps(1, before), steps(1, 900, 700, BRIDGED, stay_s=600), steps(1, after))
    way = way_of(track).track
    assert way.kind[1:3].tolist() == kinds
    assert way.seconds[way.kind == STOPPED].tolist() == [600]


def test_a_fix_that_was_stamped_late_is_drawn_at_its_true_time():
    track = track_of(steps(4, 20))
    late = track.time + np.array([0, 0, 5 * 10**8, 0, 0])
    assert way_of(replace(track, time=late)).track.time.tolist() == track.time.tolist()


@pytest.mark.parametrize("stamps", [[NO_TIME, -2, -1, 0], [5, 1, 2, 3], [0, 0, 1, 2]])
def test_stamps_that_cannot_be_compared_with_the_clock_stay(stamps):
    time = np.array([stamp if stamp == NO_TIME else stamp * 10**9 for stamp in stamps])
    assert way_of(track_of(steps(3, 20), time=time)).track.time.tolist() == time.tolist()


def test_the_corners_of_a_road_get_times_to_the_millisecond():
    track = track_of(steps(1, 300, 10))
    place = np.zeros(2)
    match = SimpleNamespace(step=np.array([0, 0]), share=np.array([1 / 3, 1]), lat=place, lon=place)
    way, _ = way_on_roads(way_of(track), match)
    assert (way.track.time - track.time[0]).tolist() == [0, 3_333_000_000, 10**10]
    assert way.fixes.tolist() == [0, 2]


def test_heading_follows_a_turn_within_a_second():
    track = track_of(steps(20, 2, 0.1), steps(20, 0, 0.1, north_m=2))
    degrees = headings(track, Options())
    assert degrees[[10, 25, 31]] == approx([90, 45, 0], abs=0.01)


def test_heading_is_known_due_east_and_missing_at_rest():
    track = track_of(steps(2, 20), standing(5), lat=np.zeros(4))
    assert headings(track, Options()) == approx([90, 90, 90, np.nan], nan_ok=True)


def test_without_times_there_is_a_length_but_no_speed():
    summary = Measured(track_of(steps(5, 20, 0), time=np.full(6, NO_TIME))).summary
    assert summary.length_m == approx(100)
    assert summary.top_speed_m_s is None and summary.elapsed_s is None


def test_times_can_be_shifted_by_decades_but_not_by_a_century():
    year_s = 365 * 86_400
    assert Options(shift_time_s=69 * year_s).shift_time_s
    with pytest.raises(ArgumentError, match="shifted by less than"):
        Options(shift_time_s=-100 * year_s)
