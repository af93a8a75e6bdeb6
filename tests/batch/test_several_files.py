"""Several files: what counts once, what is kept apart, and the time between them."""

import re
import shutil
from itertools import permutations

import pandas as pd
import pytest
from helpers import codes, on_plane, save, straight
from pytest import approx

import tracklog
from tracklog.privacy import HiddenAreas


@pytest.fixture(params=["stats", "analyse"])
def total_of(request, tmp_path):
    """Both ways to add up files must agree with what is expected."""

    def run(*frames):
        paths = [save(frame, tmp_path / f"{i}.gpx") for i, frame in enumerate(frames)]
        result = getattr(tracklog, request.param)(paths)
        total = result.total if request.param == "stats" else result.summary
        assert total.moving_s + total.stopped_s + total.unrecorded_s == approx(total.elapsed_s)
        assert result.trips["length_m"].sum() == approx(total.length_m)
        return total, result

    return run


def hours_later(frame, hours):
    return frame.assign(time=frame["time"] + pd.Timedelta(hours=hours))


DRIVE = straight((600, 20))


@pytest.mark.parametrize(
    "copy", [DRIVE, DRIVE[200:210], DRIVE[3::7].assign(lat=lambda f: f["lat"] + 1e-4)]
)
def test_a_drive_in_two_files_counts_once(total_of, copy):
    total, result = total_of(copy, DRIVE)
    assert (total.length_m, total.trips, codes(result)) == (approx(12_000), 1, ["duplicate"])


@pytest.mark.parametrize("resume", [250, 300, 301, 420])
def test_a_trip_that_runs_on_is_one_trip(total_of, resume):
    total, _ = total_of(DRIVE[resume:], DRIVE[:301])
    assert (total.length_m, total.trips, total.elapsed_s) == (approx(12_000), 1, 600)


@pytest.mark.parametrize("origin", [(48.2, 16.4), (49.85, 18.16)])
def test_files_that_share_only_a_time_are_different_vehicles(total_of, origin):
    total, result = total_of(DRIVE, straight((600, 10), origin=origin))
    assert (total.length_m, total.trips, result.warnings) == (approx(18_000), 2, [])


def test_vehicles_that_leave_one_depot_together_stay_apart(total_of):
    total, _ = total_of(DRIVE, straight((600, -20)))
    assert (total.length_m, total.trips) == (approx(24_000), 2)


def test_time_between_files_is_a_stop_only_on_the_spot(total_of):
    back = hours_later(
        DRIVE.assign(lat=DRIVE["lat"].values[::-1], lon=DRIVE["lon"].values[::-1]), 8
    )
    total, result = total_of(DRIVE, back, hours_later(back, 8))
    assert (total.stopped_s, total.unrecorded_s, total.trips) == (28_200, 28_200, 3)
    assert result.stops["duration_s"].tolist() == [28_200]


@pytest.mark.parametrize("command", ["stats", "trips", "compare", "export -o out.csv"])
def test_strict_refuses_a_copy_once_and_reports_the_rest(cli, command):
    shutil.copy("sample_tracks/town.gpx", "copy.gpx")
    files = "sample_tracks/town.gpx copy.gpx sample_tracks/motorway.gpx"
    result = cli(f"{command} {files} --strict", status=1)
    assert result.stderr.count("[duplicate]") == result.stderr.count("error:") == 1
    if command.startswith("export"):
        assert pd.read_csv("out.csv")["step_m"].sum() == approx(23_512, rel=0.005)
    else:
        assert re.search(r"\b23\.[45]", result.stdout) and "town.gpx" not in result.stdout


def eastwards(start_m, start_s, seconds=100, speed=20):
    return on_plane(
        [start_m + speed * t for t in range(seconds + 1)], 0, range(start_s, start_s + seconds + 1)
    )


def standing(north_m, start_s, seconds):
    return on_plane([0] * (seconds // 10 + 1), north_m, range(start_s, start_s + seconds + 1, 10))


@pytest.mark.parametrize(("moved_m", "stopped_s"), [(190, 3600), (210, 0)])
def test_a_log_that_starts_within_the_resume_radius_ends_a_stop(moved_m, stopped_s):
    found = tracklog.stats([eastwards(0, 0), eastwards(2000 + moved_m, 3700)])
    assert (found.total.stopped_s, found.total.unrecorded_s) == (stopped_s, 3600 - stopped_s)
    assert found.total.length_m == approx(4000)
    assert found.trips["unrecorded_before_m"].tolist() == approx([0, moved_m])


def test_the_pause_is_counted_from_the_log_that_ended_last():
    other_vehicle = eastwards(50_000, 20, seconds=30)
    found = tracklog.stats([eastwards(0, 0), other_vehicle, eastwards(2000, 3700)])
    assert found.stops["duration_s"].tolist() == [3600]
    assert found.total.elapsed_s == 3800 + 30  # time counts once for each vehicle


def test_raw_joins_nothing_and_finds_no_stop_between_files():
    total = tracklog.stats(
        [eastwards(0, 0), eastwards(0, 0), eastwards(2000, 3700)], raw=True
    ).total
    assert (total.length_m, total.stops, total.unrecorded_s) == (approx(6000), 0, 3600)


@pytest.mark.parametrize(("hidden_at_m", "stops"), [(2150, 0), (5000, 1)])
def test_logs_that_end_at_a_hidden_area_did_not_stop_there(hidden_at_m, stops):
    drive = tracklog.analyse([eastwards(0, 0), eastwards(2000, 3700, speed=-20)])
    centre = on_plane([hidden_at_m], 0, [0]).iloc[0]
    areas = HiddenAreas([(centre["lat"], centre["lon"], 50)])
    assert drive.of_logs(drive.logs, areas).summary.stops == stops


@pytest.mark.parametrize(("apart_m", "durations"), [(990, [1200]), (1010, [600, 600])])
def test_standstills_that_follow_each_other_are_one_stop_only_in_one_place(apart_m, durations):
    logs = [standing(0, 0, 600), standing(apart_m, 600, 600)]
    found = tracklog.stats(logs, settings=tracklog.Settings(resume_radius_m=500))
    assert found.stops["duration_s"].tolist() == durations


def test_standstills_in_one_place_with_a_drive_between_them_are_two_stops():
    there_and_back = straight((200, 0), (50, 20), (50, -20), (200, 0))
    assert tracklog.stats(there_and_back).total.stops == 2


def test_short_standstills_at_the_ends_of_files_belong_to_the_stop_between_them():
    arrival = straight((100, 20), (60, 0))
    departure = pd.concat([standing(0, 3760, 60), eastwards(0, 3821)])
    departure["lon"] += arrival["lon"].iloc[-1] - arrival["lon"].iloc[0]
    assert tracklog.stats(arrival).total.stops == 0
    assert tracklog.stats([arrival, departure]).stops["duration_s"].tolist() == approx(
        [3721], abs=3
    )


def test_a_log_without_times_counts_once_only_if_another_holds_every_step():
    route = DRIVE[:101].drop(columns="time")
    assert tracklog.stats([route[20:51], route]).total.length_m == approx(2000)
    longer = DRIVE[50:151].drop(columns="time")
    assert tracklog.stats([longer, route]).total.length_m == approx(4000)


def test_trips_without_times_come_last():
    route = eastwards(9000, 0, seconds=50).drop(columns="time")
    found = tracklog.stats([route, eastwards(0, 5000, seconds=70), eastwards(0, 0)])
    assert found.trips["length_m"].tolist() == approx([2000, 1400, 1000])
    assert found.origin == approx((49.83, 18.16))


def test_the_order_of_the_files_does_not_matter():
    beside = DRIVE[50:150].assign(lat=lambda frame: frame["lat"] + 1e-4)
    logs = DRIVE[:100], beside, hours_later(DRIVE[:50], 3)
    totals = [tracklog.stats(order).total for order in permutations(logs)]
    assert totals == [totals[0]] * 6


@pytest.mark.parametrize(("behind_m", "drives"), [(50, 1), (2000, 2)])
def test_only_a_close_convoy_looks_like_one_drive(behind_m, drives):
    found = tracklog.stats([eastwards(0, 0), eastwards(-behind_m, 0)])
    assert found.total.length_m == approx(drives * 2000)


def test_each_file_is_also_given_by_itself():
    found = tracklog.stats([DRIVE[:101], DRIVE[:51]])
    assert [file.summary.length_m for file in found.files] == approx([2000, 1000])
    assert [(warning.code, warning.count) for warning in found.warnings] == [("duplicate", 51)]


def test_what_a_file_repeats_of_itself_is_no_duplicate_of_another():
    twice = pd.concat([DRIVE[:100].assign(segment=0), DRIVE[:100].assign(segment=1)])
    assert codes(tracklog.stats([twice, DRIVE[100:200]])) == ["repeated"]


def test_a_trip_names_the_file_that_it_starts_in(tmp_path):
    drive = straight((100, 20), (1000, 0), (100, 20), interval=5)
    paths = [save(drive[100:], tmp_path / "a.gpx"), save(drive[:100], tmp_path / "b.gpx")]
    assert tracklog.stats(paths).trips["source"].tolist() == [str(paths[1]), str(paths[0])]
