"""Which logs are analysed as one."""

import numpy as np
import pytest
from helpers import on_plane

from tracklog import Settings
from tracklog.batch import load
from tracklog.batch.measured_log import measure_log
from tracklog.batch.related import related_groups
from tracklog.measuring import Options


def groups(*frames, **keywords):
    options = Options(**keywords)
    logs = [measure_log(load(frame, options), options, keep_points=False) for frame in frames]
    return related_groups([log.coarse_track for log in logs], options)


def related(one, other, **keywords):
    return groups(one, other, **keywords) == [[0, 1]]


def eastwards(start_m, start_s, seconds=120, speed=20, interval=5):
    time = np.arange(0, seconds + 1, interval)
    return on_plane(start_m + speed * time, 0, start_s + time)


@pytest.mark.parametrize(("pause_s", "expected"), [(890, True), (910, False)])
def test_a_trip_runs_on_only_after_a_pause_that_would_not_end_it(pause_s, expected):
    assert related(eastwards(0, 0), eastwards(2400, 120 + pause_s)) == expected


@pytest.mark.parametrize("setting", ["trip_stop_s", "max_bridge_s"])
@pytest.mark.parametrize("limit_s", [2000, 1e30])
def test_that_pause_follows_the_settings(setting, limit_s):
    assert related(eastwards(0, 0), eastwards(2400, 2000), settings=Settings(**{setting: limit_s}))


@pytest.mark.parametrize(("moved_m", "expected"), [(190, True), (210, False)])
def test_a_parked_vehicle_resumes_only_on_the_spot(moved_m, expected):
    assert related(eastwards(0, 0, speed=0), eastwards(moved_m, 400, speed=0)) == expected


@pytest.mark.parametrize(("moved_m", "expected"), [(3100, True), (3300, False)])
def test_a_moving_vehicle_resumes_as_far_on_as_it_can_have_got(moved_m, expected):
    """100 s at half as much again as 20 m/s, and the resume radius."""
    assert related(eastwards(0, 0), eastwards(2400 + moved_m, 220)) == expected


@pytest.mark.parametrize(("standing_s", "expected"), [(0, True), (100, False)])
def test_a_vehicle_that_had_parked_is_not_taken_to_drive_on(standing_s, expected):
    time = np.arange(0, 201 + standing_s, 10)
    arrival = on_plane(20 * np.minimum(time, 200), 0, time)
    assert related(arrival, eastwards(6000, time[-1] + 100, speed=0)) == expected


@pytest.mark.parametrize(("early_s", "expected"), [(50, True), (150, False)])
def test_a_file_that_starts_early_continues_another_only_within_a_minute(early_s, expected):
    """It goes on from where the first ends, much too fast to be a second record of that."""
    first = eastwards(0, 0, seconds=600, speed=0)
    second = eastwards(1500, 600 - early_s, seconds=600, speed=60)
    assert related(first, second) == expected


@pytest.mark.parametrize(("apart_m", "expected"), [(700, True), (800, False)])
def test_logs_of_the_same_minutes_are_compared_only_if_they_are_near(apart_m, expected):
    """150 m, and 10 s between their clocks at 60 m/s."""
    assert related(eastwards(0, 0, 600), eastwards(apart_m, 0, 600)) == expected


@pytest.mark.parametrize(("together_s", "expected"), [(530, True), (470, False)])
def test_vehicles_that_part_are_one_drive_only_if_mostly_together(together_s, expected):
    """Of the 13 pairs of positions in the same minute, 9 or 8 are together."""
    time = np.arange(0, 596, 5)
    turning_off = on_plane(20 * time, 100 * np.maximum(time - together_s, 0), time)
    assert related(on_plane(20 * time, 0, time), turning_off) == expected


def test_a_minute_of_a_drive_is_found_in_a_long_log():
    assert related(eastwards(0, 0, 36_000, 2, 60), eastwards(2000, 1000, 50, 2))


def test_the_same_way_on_another_day_is_another_drive():
    assert not related(eastwards(0, 0), eastwards(0, 86_400))


def test_files_that_each_touch_the_next_are_one_group():
    first, second, third = (eastwards(2400 * i, 120 * i) for i in range(3))
    assert groups(third, eastwards(50_000, 0), first, second) == [[0, 2, 3], [1]]


@pytest.mark.parametrize(("start_m", "expected"), [(1000, True), (1001, False)])
def test_logs_without_times_are_related_by_the_very_same_steps(start_m, expected):
    one, other = (eastwards(metres, 0).drop(columns="time") for metres in (0, start_m))
    assert related(one, other) == expected
