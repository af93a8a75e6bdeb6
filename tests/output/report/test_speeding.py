"""Stretches above a limit, on ways with one point a second."""

import numpy as np
import pandas as pd
import pytest
from helpers import straight
from report_helpers import Page

from tracklog.output.report.speeding import Speeding


def way(speeds, **columns):
    usual = {"step_s": 1.0, "step_m": speeds, "step_kind": "recorded", "added": False}
    usual["mode"] = "drive"
    return pd.DataFrame({"speed_m_s": np.array(speeds, float), **usual, **columns})


def marks(points, limit=20):
    return "".join("x" if above else "." for above in Speeding(points, limit).above)


def test_the_limit_itself_is_not_above_the_limit():
    assert marks(way([19, 20, 20.1, 20])) == "..x."


@pytest.mark.parametrize(("seconds", "expected"), [(4, "xxxxxx"), (5, "x.....x")])
def test_a_dip_of_under_five_seconds_does_not_end_a_stretch(seconds, expected):
    assert marks(way([25, *[15] * seconds, 25])) == expected


def test_a_stop_or_a_gap_ends_a_stretch_and_is_never_speeding():
    kinds = ["recorded", "stopped", "bridged", "unrecorded", "recorded"]
    assert marks(way([25, 0, 25, 99, 25], step_kind=kinds)) == "x.x.x"


def test_a_road_without_a_posted_limit_has_none_and_its_share_is_known():
    points = way([25, 50, 25], speed_limit_m_s=[20, np.nan, 20])
    assert marks(points, "posted") == "x.x"
    assert Speeding(points, "posted").unknown_share == 0.5


@pytest.mark.parametrize(("sparse", "expected"), [(True, "...."), (False, ".x.x")])
def test_between_two_sparse_fixes_the_highest_limit_counts(sparse, expected):
    added = [False, sparse, sparse, False]
    points = way([0, 25, 25, 25], speed_limit_m_s=[20, 20, 30, 20], added=added, step_s=10.0)
    assert marks(points, "posted") == expected


def test_the_report_lists_each_stretch_or_says_that_there_was_none(tmp_path):
    drive = straight((60, 20), (30, 25), (60, 20))
    ((start, _, time, length, top),) = Page(drive, tmp_path, speed_limit_m_s=22.5).rows("speeding")
    assert start.startswith("2024-05-01 08:01:0")
    figures = [float(cell.split()[0]) for cell in (time, length, top)]
    assert figures == pytest.approx([30, 750, 90], rel=0.04)
    assert "never exceeded" in Page(drive, tmp_path, speed_limit_m_s=26).text
