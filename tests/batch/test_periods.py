"""`since` and `until` take whole trips, by the local date of their start."""

import numpy as np
import pandas as pd
import pytest
from helpers import codes, on_plane, save

import tracklog


def trip(start, km, origin=(49.83, 18.16)):
    """Out and back at 20 m/s, by default where the clocks are an hour ahead of UTC in winter."""
    seconds = np.arange(0, km * 50 + 1, 5)
    frame = on_plane(20 * np.minimum(seconds, km * 50 - seconds), 0, seconds, origin)
    return frame.assign(time=pd.Timestamp(start) + pd.to_timedelta(seconds, "s"))


TRIPS = [
    trip("2025-01-30T12:00+01:00", 1),
    trip("2025-01-31T23:59+01:00", 4),  # ends in February
    trip("2025-02-02T00:00+01:00", 2),
    trip("2025-03-01T00:30+01:00", 3),  # in February by UTC
]


def kilometres(found):
    return dict(zip(found.trips["trip"], (found.trips["length_m"] / 1000).round(1), strict=True))


@pytest.mark.parametrize(
    ("period", "expected"),
    [
        ({"until": "2025-01"}, {1: 1, 2: 4}),
        ({"since": "2025-02"}, {3: 2, 4: 3}),
        ({"since": "2025-01-31", "until": "2025-02-01"}, {2: 4}),
        ({"since": "2025-02-02", "until": "2025-02"}, {3: 2}),
        ({"since": "2025-02", "until": "2025-02", "period_tz": "UTC"}, {3: 2, 4: 3}),
        ({"since": "1066", "until": "9999"}, {1: 1, 2: 4, 3: 2, 4: 3}),
    ],
)
@pytest.mark.parametrize("files", [1, 4])
def test_a_period_has_the_trips_that_start_in_it_under_their_numbers(period, expected, files):
    logs = TRIPS if files == 4 else pd.concat(TRIPS)
    assert kilometres(tracklog.stats(logs, **period)) == expected


@pytest.mark.parametrize("function", [tracklog.stats, tracklog.analyse])
def test_a_trip_in_two_files_is_whole_in_its_period(tmp_path, function):
    whole = pd.concat(TRIPS)
    paths = [save(whole[:40], tmp_path / "a.gpx"), save(whole[40:], tmp_path / "b.gpx")]
    assert kilometres(function(paths, since="2025-01-31", until="2025-01-31")) == {2: 4}


def test_midnight_is_that_of_the_place_where_the_vehicle_was_then():
    in_tokyo = trip("2025-03-01T01:00+09:00", 2, origin=(35.7, 139.7))
    assert kilometres(tracklog.stats([TRIPS[0], in_tokyo], since="2025-03")) == {2: 2}


def test_a_log_without_times_is_in_no_period():
    route = TRIPS[0].drop(columns="time")
    assert kilometres(tracklog.stats([route, TRIPS[2]], until="2025")) == {1: 2}


def test_a_point_without_a_time_goes_with_the_one_before_it():
    whole = pd.concat(TRIPS, ignore_index=True)
    whole.loc[5, "time"] = pd.NaT
    assert tracklog.stats(whole, until="2025-01-30").total.points == len(TRIPS[0])


def test_the_warnings_of_a_file_stay_when_it_is_cut():
    whole = pd.concat(TRIPS, ignore_index=True)
    whole.loc[5, "lat"] += 1
    assert codes(tracklog.stats(whole, since="2025-02")) == ["spike"]


def test_a_period_without_any_point_is_an_error():
    (error,) = tracklog.stats(pd.concat(TRIPS), since="2025-02-10", until="2025-02-11").errors
    assert str(error) == "nothing was recorded since 2025-02-10 until 2025-02-11"
