"""`analyse` and `stats`, and what they return."""

import gpxpy
import numpy as np
import pandas as pd
import pytest
from helpers import SAMPLES, save, straight
from pytest import approx

import tracklog
from tracklog import ArgumentError, InputError, analyse, stats

TWO_TRIPS = straight((100, 20), (1000, 0), (100, 30), interval=5)


def later(frame, seconds):
    return frame.assign(time=frame["time"] + pd.Timedelta(seconds=seconds))


def test_without_on_error_the_first_refusal_is_raised():
    with pytest.raises(InputError, match=r"missing\.gpx"):
        analyse([TWO_TRIPS, "missing.gpx"])


def test_with_on_error_the_other_logs_are_analysed():
    told = []
    drive = analyse([TWO_TRIPS, "missing.gpx"], on_error=told.append)
    assert (len(told), drive.errors, drive.summary.trips) == (1, told, 2)
    with pytest.raises(InputError, match="no input could be read"):
        analyse("missing.gpx", on_error=told.append)


def test_stats_without_any_log_has_an_empty_total_and_no_tables():
    found = stats("missing.gpx")
    assert (found.total.points, found.files) == (0, [])
    with pytest.raises(InputError, match="no such file"):
        _ = found.trips


def test_a_gpxpy_object_is_a_log(tmp_path):
    parsed = gpxpy.parse(save(TWO_TRIPS, tmp_path / "a.gpx").read_text())
    assert analyse(parsed).summary.length_m == approx(5000)


def test_a_drive_takes_no_more_keywords():
    drive = analyse(TWO_TRIPS)
    assert len(tracklog.trips(drive)) == 2
    with pytest.raises(ArgumentError, match="pass raw to analyse"):
        tracklog.compare(drive, raw=True)


def test_one_trip_by_itself_keeps_its_number_and_its_inputs(tmp_path):
    drive = analyse(path := save(TWO_TRIPS, tmp_path / "a.gpx"), shift_time_s=60)
    second = drive.of_trip(2)
    assert (second.summary.length_m, second.input_paths) == (approx(3000), (path,))
    assert second.trips[["trip", "start"]].values.tolist() == [[2, drive.trips["start"][1]]]
    with pytest.raises(ArgumentError, match="there is no trip 3"):
        drive.of_trip(3)


def test_the_points_of_several_files_run_on_in_time_and_distance(tmp_path):
    short = straight((10, 20))
    paths = [save(later(short, 5000), tmp_path / "a.gpx"), save(short, tmp_path / "b.gpx")]
    points = analyse(paths).points
    assert points["elapsed_s"].tolist() == [*range(11), *range(5000, 5011)]
    assert points["distance_m"].iloc[-1] == approx(400)
    assert points["source"].tolist() == [str(paths[1])] * 11 + [str(paths[0])] * 11
    assert "source" not in analyse(paths[0]).points


def test_the_clock_of_vehicles_at_the_same_time_does_not_run_backwards():
    points = analyse([straight((10, 20)), later(straight((10, 20), origin=(48, 16)), 5)]).points
    assert points["elapsed_s"].tolist() == [*range(11), *range(10, 21)]


def test_a_point_that_is_set_aside_keeps_its_row_but_is_not_on_the_way():
    frame = straight((20, 20))
    frame.loc[7, "lat"] += 1
    drive = analyse(frame)
    assert drive.points["dropped"].dropna().to_dict() == {7: "spike"}
    assert drive.points.loc[7, ["step_m", "trip"]].tolist() == [0, 1]
    assert drive.way["step_m"].tolist() == approx([0, *[20] * 6, 40, *[20] * 12])


def test_recorded_time_is_there_only_if_a_time_was_repaired():
    frame = straight((300, 20))
    assert "recorded_time" not in analyse(frame).points
    stamped = frame.copy()
    stamped.loc[150, "time"] = frame["time"][149]
    points = analyse(stamped).points
    assert points["time"].tolist() == frame["time"].tolist()
    assert points["recorded_time"].tolist() == stamped["time"].tolist()


def test_the_way_has_a_corner_where_a_gap_holds_a_stay_and_a_drive():
    frame = straight((200, 10)).assign(elevation_m=300.0)
    drive = analyse(pd.concat([frame[:50], later(frame[150:], 3600)]))
    corner = drive.way[drive.way["added"]]
    assert (len(corner), len(drive.way)) == (1, len(drive.points) + 1)
    assert np.isnan(corner["elevation_m"]).all()


def test_the_points_name_their_roads_only_with_an_extract():
    start = tracklog.read(SAMPLES / "town.gpx").points[:200]
    assert analyse(start, roads=SAMPLES / "made-up.osm.pbf").points["road"].notna().any()
    assert "road" not in analyse(start).points


def test_the_receivers_cover_all_only_if_every_log_that_moves_has_their_speed():
    with_speed = straight((20, 20)).assign(receiver_speed_m_s=20.0)
    assert stats([with_speed, later(straight((20, 0)), 5000)]).receivers_cover_all
    assert not stats([with_speed, later(straight((20, 20)), 5000)]).receivers_cover_all


def test_a_dask_cluster_gives_the_same_figures(tmp_path):
    from distributed import Client, LocalCluster

    (tmp_path / "bad.gpx").write_text("<html>")
    save(TWO_TRIPS[:10], tmp_path / "a.gpx")
    save(TWO_TRIPS[10:], tmp_path / "b.gpx")
    with (
        LocalCluster(
            n_workers=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        ) as cluster,
        Client(cluster) as client,
    ):
        there = stats(tmp_path, executor=client.get_executor(pure=False))
    here = stats(tmp_path)
    assert (there.files, there.total, repr(there.errors)) == (
        here.files,
        here.total,
        repr(here.errors),
    )
    assert (there.total.length_m, len(there.errors)) == (approx(5000), 1)
