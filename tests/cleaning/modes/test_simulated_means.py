"""Each means of travel between two drives. The truth is the simulator's."""

import numpy as np
import pandas as pd
import pytest
from helpers import ROOT, frame_of, straight
from pytest import approx

import simulator
import tracklog
from simulator import means


def day(*rides, wait_s=300, interval_s=5, seed=0, **where):
    rng = np.random.default_rng(seed)
    truth, metres = means.in_turn([ride(rng) for ride in rides], wait_s, **where)
    return frame_of(simulator.record(truth, interval_s=interval_s, seed=seed)), metres


@pytest.mark.parametrize("interval_s", [2, 10])
@pytest.mark.parametrize(
    ("ride", "mode"),
    [
        (means.on_foot, "foot"),
        (means.by_bicycle, "bicycle"),
        (means.by_express, "rail"),
        (means.by_stopping_train, "rail"),
        (means.by_air, "flight"),
    ],
)
def test_only_the_drives_are_driven(ride, mode, interval_s):
    points, metres = day(means.by_car, ride, means.by_car, interval_s=interval_s, seed=interval_s)
    drive = tracklog.analyse(points)
    assert drive.trips["mode"].tolist() == ["drive", mode, "drive"]
    assert drive.summary.driven_m == approx(metres["drive"], rel=0.03)
    assert drive.summary.driven_top_speed_m_s == approx(25, rel=0.1)
    by_mode = drive.points.groupby("mode", observed=True)["step_m"].sum()
    assert by_mode.to_dict() == approx(metres, rel=0.05)


def test_a_change_of_vehicle_ends_a_trip_however_short_the_stop():
    points, metres = day(means.by_ferry, means.by_car, wait_s=40, start=means.FEHMARN_BELT)
    trips = tracklog.analyse(points).trips
    assert trips["mode"].tolist() == ["boat", "drive"]
    assert trips["driven_m"].tolist() == approx([0, metres["drive"]], rel=0.03)


def test_the_users_word_overrules_the_motion():
    points, metres = day(means.by_bicycle)
    drive = tracklog.analyse(points, assume_mode="drive")
    assert drive.summary.driven_m == approx(metres["bicycle"], rel=0.02)
    assert not drive.trips["mode_doubtful"].any()
    with pytest.raises(tracklog.ArgumentError, match="unknown mode 'car'"):
        tracklog.analyse(points, assume_mode="car")


@pytest.mark.parametrize(
    ("gap_m", "modes"), [(900, ["foot"]), (1100, ["foot", "drive"])], ids=["near", "far"]
)
def test_a_silent_way_between_two_walks_was_walked_if_it_is_short(gap_m, modes):
    points = straight((300, 1.4), (3000, gap_m / 3000), (300, 1.4)).drop(range(301, 3300))
    drive = tracklog.analyse(points)
    assert sorted(set(drive.trips["mode"]), reverse=True) == modes
    assert drive.trips["mode_doubtful"].any() == ("drive" in modes)


def test_a_log_without_times_is_a_drive():
    drive = tracklog.analyse(straight((900, 1.4)).assign(time=pd.NaT))
    assert drive.summary.driven_m == drive.summary.length_m > 1000


def test_the_sample_of_a_mixed_day_has_each_of_its_means():
    drive = tracklog.analyse(ROOT / "sample_day/mixed.gpx")
    assert drive.trips["mode"].tolist() == ["drive", "bicycle", "rail", "foot", "drive"]
    assert drive.summary.driven_m == approx(means.mixed_day()[1]["drive"], rel=0.01)
