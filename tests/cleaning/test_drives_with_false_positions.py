"""The figures of a whole drive in which some positions are false."""

import pytest
from pytest import approx
from whole_drives import is_the_cruise

from tracklog import analyse


@pytest.mark.parametrize(
    ("rows", "degrees"),
    [
        ([150], 0.004),
        ([1], 0.004),
        ([299], 0.5),
        (range(100, 106), 0.5),
        (range(100, 160), 0.004),
        (range(100, 160), 0.5),
        ([50, 52, 54], 0.004),
    ],
)
def test_fixes_that_leave_and_return_are_set_aside(cruise, rows, degrees):
    rows = list(rows)
    cruise.loc[rows, ["lat", "lon"]] = cruise["lat"][rows[0]] + degrees, cruise["lon"][rows[0]]
    drive = analyse(cruise)
    assert is_the_cruise(drive)
    assert drive.points.index[drive.points["dropped"] == "spike"].tolist() == rows
    assert drive.points["lat"].equals(cruise["lat"])


def test_a_stale_first_fix_and_zeros(cruise):
    cruise.loc[0, "lat"] += 0.1
    cruise.loc[[40, 41], ["lat", "lon"]] = 0
    drive = analyse(cruise)
    assert drive.points["dropped"].dropna().to_dict() == {0: "spike", 40: "zero", 41: "zero"}
    assert drive.summary.length_m == approx(5980, abs=0.01)


def test_a_position_frozen_in_a_tunnel_is_bridged(cruise):
    cruise.loc[101:160, ["lat", "lon"]] = cruise.loc[100, ["lat", "lon"]].tolist()
    drive = analyse(cruise)
    assert is_the_cruise(drive)
    assert (drive.summary.bridged_m, drive.summary.stopped_s) == (approx(1220), 0)


def test_a_lasting_leap_is_no_distance(cruise):
    cruise.loc[151:, "lat"] += 1
    summary = analyse(cruise).summary
    assert (summary.points_dropped, summary.trips, summary.unrecorded_s) == (0, 2, 1)
    assert summary.length_m == approx(5980, rel=0.02)
