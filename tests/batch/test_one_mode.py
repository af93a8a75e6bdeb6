"""Keeping the trips by one means of travel."""

import json

import pandas as pd
import pytest
from helpers import SAMPLES, save, straight
from pytest import approx
from typer.testing import CliRunner

import tracklog
from tracklog.cli.app import app


@pytest.fixture(scope="module")
def day():
    """A drive of 6 km, a walk of 1.56 km, and a drive of 4 km."""
    rest = (1000, 0)
    return straight((300, 20), rest, (1200, 1.3), rest, (200, 20), interval=5)


def test_the_trips_of_a_mode_keep_their_figures(day):
    every = tracklog.stats(day).trips
    found = tracklog.stats(day, mode="Drive")
    columns = ["start", "end", "length_m", "top_speed_m_s"]
    drives = every.loc[[0, 2], columns].reset_index(drop=True)
    pd.testing.assert_frame_equal(found.trips[columns], drives)
    assert (found.total.length_m, found.total.trips) == (approx(10000, abs=20), 2)
    assert found.files[0].summary == found.total
    assert tracklog.stats(day, mode="foot").total.length_m == approx(1560, abs=20)


def test_only_their_points_are_kept(day):
    drive = tracklog.analyse(day, mode="drive")
    assert set(drive.points["mode"]) == {"drive"}
    assert drive.points["step_m"].sum() == approx(10000, abs=20)
    assert drive.of_trip(2).summary.length_m == approx(4000, abs=20)


def test_a_mode_that_no_trip_has_is_said(day):
    with pytest.raises(tracklog.InputError, match="no trip has the mode rail, only drive, foot"):
        tracklog.analyse(day, mode="rail")
    with pytest.raises(tracklog.ArgumentError, match="unknown mode"):
        tracklog.stats(day, mode="car")


def test_the_options_of_the_commands(day, tmp_path):
    def run(command, *options):
        result = CliRunner().invoke(app, [command, file, "--format", "json", *options])
        return json.loads(result.stdout)

    file = str(save(day, tmp_path / "day.gpx"))
    assert run("stats", "--mode", "foot")["total"]["trips"] == 1
    assert run("stats", "--assume-mode", "boat")["total"]["driven_m"] == 0
    assert [trip["trip"] for trip in run("trips", "--mode", "drive")["trips"]] == [1, 3]


def test_clean_takes_the_users_word():
    points = tracklog.read(SAMPLES / "town.gpx").points[:50]
    assert set(tracklog.clean(points, assume_mode="rail")["mode"].dropna()) == {"rail"}
