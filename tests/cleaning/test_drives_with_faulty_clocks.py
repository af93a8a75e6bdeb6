"""The figures of a whole drive whose times are wrong, out of order or missing."""

import numpy as np
import pandas as pd
import pytest
from helpers import START, codes, straight
from pytest import approx
from whole_drives import is_the_cruise, later

from tracklog import analyse

WEEKS = pd.Timedelta(weeks=1024)


def test_a_reversed_log(cruise):
    drive = analyse(cruise[::-1])
    assert is_the_cruise(drive) and codes(drive) == ["reversed"]
    assert drive.summary.heading_deg == approx(90)


@pytest.mark.parametrize(
    ("rows", "weeks"), [([100], 1024), ([100, 101, 102], -570), ([0], -570), ([300], 570)]
)
def test_stray_stamps(cruise, rows, weeks):
    cruise.loc[rows, "time"] += pd.Timedelta(weeks=weeks)
    drive = analyse(cruise)
    assert is_the_cruise(drive) and codes(drive) == ["stray-times"]
    assert drive.summary.elapsed_s == approx(300, abs=1)
    assert drive.points["recorded_time"].tolist() == cruise["time"].tolist()


@pytest.mark.parametrize("days", [400, -3])
def test_one_stray_date_in_the_very_middle_does_not_move_the_others(cruise, days):
    cruise.loc[150, "time"] += pd.Timedelta(days=days)
    drive = analyse(cruise)
    assert (drive.summary.start, drive.warnings[0].count) == (START, 1)


@pytest.mark.parametrize(
    "order",
    [
        [*range(100), 101, 100, *range(102, 301)],
        [*range(150, 301), *range(150)],
        [*range(200), *range(120, 301)],
        np.random.default_rng(0).permutation(301),
    ],
    ids=["swapped", "halves", "repeated", "shuffled"],
)
def test_points_out_of_order(cruise, order):
    drive = analyse(cruise.iloc[order])
    assert is_the_cruise(drive) and drive.warnings
    assert drive.summary.elapsed_s == 300


def test_of_two_records_of_one_drive_the_denser_is_kept(cruise):
    sparse = cruise[::10].assign(segment=0, lat=lambda f: f["lat"] + 5e-5)
    drive = analyse(pd.concat([sparse, cruise.assign(segment=1)]))
    assert is_the_cruise(drive) and drive.summary.points_dropped == len(sparse)


def test_a_clock_set_back_loses_no_distance(cruise):
    summary = analyse(later(cruise, -3600, 150)).summary
    assert (summary.length_m, summary.moving_s) == (approx(6000, abs=21), approx(300, abs=1))
    assert summary.elapsed_s == approx(300, abs=1)


def test_ten_hertz_stamped_to_whole_seconds():
    frame = straight((300, 20), interval=0.1)
    drive = analyse(frame.assign(time=frame["time"].dt.floor("s")))
    assert is_the_cruise(drive) and codes(drive) == ["equal-times"]


@pytest.mark.parametrize("raw", [False, True])
def test_a_clock_that_stands_still_gives_a_length_and_no_speed(cruise, raw):
    summary = analyse(cruise.assign(time=START), raw=raw).summary
    assert (summary.length_m, summary.top_speed_m_s, summary.elapsed_s) == (approx(6000), None, 0)


def test_an_early_log_gets_no_warning_for_its_age_and_can_be_shifted(cruise):
    early = cruise.assign(time=cruise["time"] - WEEKS)
    assert (analyse(early).summary.start, analyse(early).warnings) == (START - WEEKS, [])
    assert analyse(early, shift_time_s=WEEKS.total_seconds()).summary.start == START
    both = pd.concat([early.assign(segment=0), later(cruise, 86_400).assign(segment=1)])
    assert codes(analyse(both)) == ["week-rollover"]


def test_missing_times(cruise):
    assert analyse(cruise.drop(columns="time")).summary.elapsed_s is None
    cruise.loc[[0, 100, 101, 300], "time"] = pd.NaT
    drive = analyse(cruise)
    assert is_the_cruise(drive)
    assert (drive.summary.elapsed_s, drive.summary.moving_speed_m_s) == (298, approx(20))
    assert drive.points["time"].isna().sum() == 4
