"""Gaps that hold a stay, long holes, slow progress, walks, and what is worth a warning."""

import numpy as np
import pandas as pd
import pytest
from helpers import codes, document, frame_of, on_plane, read, save, straight
from pytest import approx

import simulator
import tracklog
from simulator import Leg
from tracklog import Settings, analyse

GO, HALT = (10, 0, 20), (10, 20, 0)  # 100 m each
PARKED = straight(GO, (100, 20), HALT, (7200, 0), GO, (100, 20), HALT)


@pytest.mark.parametrize(
    ("silent", "lengths"),
    [(range(125, 7360), [2200, 2200]), (range(80, 7315), [2200, 2200])],
    ids=["wakes late", "dies early"],
)
def test_hours_without_fixes_are_a_stop_and_a_short_drive(silent, lengths, tmp_path):
    drive = analyse(PARKED.drop(silent))
    assert drive.trips["length_m"].tolist() == approx(lengths, abs=1)
    assert (drive.summary.unrecorded_s, drive.summary.top_speed_m_s) == (0, approx(20, abs=0.1))
    assert drive.stops["duration_s"].tolist() == approx([7200], abs=60)
    assert drive.stops["lon"][0] == approx(PARKED["lon"][200])
    assert len(drive.points) == len(PARKED) - len(silent)
    exported = analyse(tracklog.export(drive, tmp_path / "a.gpx")).summary
    assert [exported.raw_length_m, exported.length_m] == approx([4400] * 2, abs=1)
    piped = PARKED.drop(silent).pipe(tracklog.clean)
    for stage in "add_steps", "add_speed", "add_heading", "add_trips":
        piped = getattr(tracklog, stage)(piped)
    pd.testing.assert_frame_equal(piped, drive.points)


def test_a_long_hole_at_speed_is_travel_unless_the_user_sets_a_limit(cli, tmp_path):
    frame = straight((1800, 25)).drop(range(300, 1500))
    assert analyse(frame).trips["length_m"].tolist() == approx([45_000])
    assert analyse(frame, settings=Settings(min_stop_s=60)).summary.trips == 1
    assert analyse(frame, settings=Settings(max_bridge_s=900)).summary.trips == 2
    log = save(frame, tmp_path / "hole.gpx")
    assert "45.00 km (raw" in cli("stats", log).stdout
    assert "14.97 km" in cli("stats --max-bridge 15min", log).stdout


@pytest.mark.parametrize("speed", [0.05, 0.2, 0.6])
@pytest.mark.parametrize("noise", [0, 0.5])
def test_slow_progress_is_travel_at_any_speed(speed, noise):
    frame = straight(GO, HALT, (round(300 / speed), speed), GO, HALT)
    frame[["lat", "lon"]] += np.random.default_rng(0).normal(0, noise / 1e5, (len(frame), 2))
    summary = analyse(frame).summary
    assert (summary.length_m, summary.trips, summary.on_foot_m) == (approx(700, rel=0.02), 1, 0)


def test_circling_a_car_park_after_a_pause_is_travel():
    turn = np.append(np.zeros(5), 0.15 * np.arange(120))
    seconds = np.arange(130) + 600 * (np.arange(130) > 2)
    turn = np.append(turn, [turn[-1]] * 5)
    summary = analyse(on_plane(20 * np.cos(turn), 20 * np.sin(turn), seconds)).summary
    assert summary.length_m == approx(119 * 3, rel=0.01)


def outing(on_foot_m, seed):
    rng = np.random.default_rng(seed)
    legs = [Leg(3000, 50, 20, 40), *simulator.walk(rng, on_foot_m), Leg(2, 4, 0, 40), Leg(3000, 50)]
    return analyse(frame_of(simulator.record(simulator.simulate(legs), seed=seed)))


@pytest.mark.parametrize("seed", range(3))
def test_a_long_walk_is_a_trip_of_its_own_and_a_short_one_is_not(seed):
    long, short = outing(2000, seed), outing(600, seed)
    assert long.trips["mode"].tolist() == ["drive", "foot", "drive"]
    assert long.trips["length_m"].tolist() == approx([3000, 2000, 3000], rel=0.04)
    assert short.trips["mode"].tolist() == ["drive"]
    assert [long.summary.on_foot_m, short.summary.on_foot_m] == approx([2000, 600], rel=0.06)


def test_a_queue_at_walking_pace_is_no_walk():
    summary = analyse(straight(GO, (100, 20), (1200, 1.3), GO, (100, 20))).summary
    assert (summary.on_foot_m, summary.trips) == (0, 1)


def test_the_times_of_a_route_are_not_travel_times():
    summary = analyse(read(document(50).replace("trkpt", "rtept").replace("trk>", "rte>"))).summary
    assert (summary.start, summary.top_speed_m_s) == (None, None)
    assert summary.length_m == approx(summary.raw_length_m)


@pytest.mark.parametrize("new_stamp", [False, True])
def test_a_fix_that_is_repeated_now_and_then_gets_no_warning(new_stamp):
    frame = straight((900, 20))
    if new_stamp:
        frame.loc[[300, 600], ["lat", "lon"]] = frame.loc[[299, 599], ["lat", "lon"]].to_numpy()
    else:
        frame = frame.iloc[np.sort([*range(901), 300, 600])]
    summary = analyse(frame, strict=True).summary
    assert (summary.points_dropped, summary.length_m) == (2, approx(18_000))


def test_a_fix_that_admits_to_being_vague_is_judged_by_that():
    frame = straight((600, 15), interval=30).assign(accuracy_m=5.0)
    frame.loc[10, "lat"] += 0.003
    assert analyse(frame).summary.points_dropped == 0
    frame.loc[10, "accuracy_m"] = 400
    drive = analyse(frame)
    assert (codes(drive), drive.summary.length_m) == (["spike"], approx(9000))


def test_a_real_turn_in_a_sparse_log_is_kept():
    summary = analyse(straight((150, 15), (150, -15), interval=15)).summary
    assert (summary.length_m, summary.points_dropped) == (approx(4500), 0)


@pytest.mark.parametrize("late_s", [0, 4, 9])
def test_two_records_of_one_drive_in_either_order(late_s):
    truth = simulator.motorway()
    one, other = (frame_of(simulator.record(truth, seed=seed)) for seed in (1, 2))
    other["time"] += pd.Timedelta(seconds=late_s)
    total = tracklog.stats([one, other]).total
    assert total == tracklog.stats([other, one]).total
    assert (total.length_m, total.trips) == (approx(truth.length_m, rel=0.005), 1)


def test_a_sparse_log_gets_a_remark_and_no_warning(cli, tmp_path):
    log = save(frame_of(simulator.record(simulator.town(), interval_s=60)), tmp_path / "a.gpx")
    text = " ".join(cli("stats --strict", log).stdout.split())
    assert "corners are cut" in text and "top speed is understated" in text
    assert "corners" not in cli("stats sample_tracks/town.gpx").stdout
    assert "leaves the length open from" in " ".join(cli("compare", log).stdout.split())
