"""A log without faults keeps its figures, at any speed and anywhere on Earth."""

import numpy as np
import pytest
from helpers import on_plane, straight
from pytest import approx
from whole_drives import is_the_cruise

from tracklog import analyse


def test_a_clean_log_stays_as_it_is(cruise):
    drive = analyse(cruise)
    assert is_the_cruise(drive) and not drive.warnings
    assert drive.points["clean_lat"].equals(cruise["lat"])
    assert drive.points["heading_deg"].tolist() == approx([90] * 301, abs=0.1)
    assert drive.points["distance_m"].tolist() == approx(np.arange(301) * 20, abs=1e-3)


def test_a_sharp_corner_in_a_clean_log_is_not_cut():
    along = np.arange(201) * 15.0
    square = on_plane(np.minimum(along, 1500), np.maximum(along - 1500, 0), np.arange(201))
    assert analyse(square).summary.length_m == approx(3000, abs=0.01)


@pytest.mark.parametrize("speed", [1.2, 70, 250])
def test_slow_and_fast_are_real(speed):
    summary = analyse(straight((300, speed))).summary
    assert (summary.length_m, summary.points_dropped) == (approx(300 * speed), 0)


def test_a_track_may_really_pass_through_zero():
    assert (
        analyse(on_plane(np.arange(-50, 51) * 20, 0, np.arange(101), (0, 0))).summary.points_dropped
        == 0
    )


def test_the_ramp_of_a_car_park_is_travel():
    turn = 0.375 * np.arange(100)
    ramp = on_plane(8 * np.cos(turn), 8 * np.sin(turn), np.arange(100))
    assert analyse(ramp).summary.length_m == approx(99 * 16 * np.sin(0.1875), rel=1e-3)


@pytest.mark.parametrize("origin", [(-16.5, 179.98), (89.98, 0)])
def test_the_antimeridian_and_the_pole_are_nothing_special(origin):
    along = np.arange(301) * 20
    assert is_the_cruise(
        analyse(on_plane(along * (origin[0] < 0), along * (origin[0] > 0), along / 20, origin))
    )
