"""Rows that are no fix: zeros, a row written twice, and a position that is only half renewed."""

from dataclasses import replace

import numpy as np
import pytest

from tracklog.arrays import NO_TIME
from tracklog.cleaning.clocks.placeholders import (
    without_double_rows,
    without_half_renewed,
    without_zeros,
)
from tracklog.cleaning.model.timeline import example


@pytest.mark.parametrize(
    ("lat", "lon", "zeros"),
    [
        pytest.param([2, 0, 2], [0.1, 0, 0.1], 1, id="far from there"),
        pytest.param([1, 0, 1], [0.1, 0, 0.1], 0, id="near there"),
        pytest.param([0, 0, 0], [0, 0, 0], 0, id="nothing else"),
        pytest.param([0.1, 0, -0.1], [30, 30, 30], 0, id="the equator"),
        pytest.param([51, 51, 51], [0.1, 0, -0.1], 0, id="Greenwich"),
    ],
)
def test_zeros_are_set_aside_unless_the_track_comes_near_them(lat, lon, zeros):
    line = without_zeros(replace(example([0, 0, 0]), lat=np.array(lat), lon=np.array(lon)))
    assert (line.size, line.repairs["zero"]) == (3 - zeros, zeros)


def test_a_row_written_twice_goes_without_a_warning():
    line = without_double_rows(example([0, 0, 0, 20], seconds=[0, 0, 1, 1]))
    assert (line.row.tolist(), line.repairs) == ([0, 2, 3], {})


def test_equal_positions_without_times_are_kept():
    line = example([0, 0, 20])
    assert without_double_rows(line.with_times(np.full(3, NO_TIME))).size == 3


@pytest.mark.parametrize(
    ("first_m", "second_m", "half"),
    [
        pytest.param((0, 9), (9, 0), True, id="one is late"),
        pytest.param((1, 9), (2, 1), True, id="within noise"),
        pytest.param((2, 9), (9, 0), False, id="both moved first"),
        pytest.param((0, 9), (9, 2), False, id="both moved then"),
        pytest.param((0, 9), (1, 0), False, id="neither moved then"),
    ],
)
@pytest.mark.parametrize("axes", [[0, 1], [1, 0]], ids=["east", "north"])
def test_a_position_is_half_renewed_if_one_coordinate_comes_late(axes, first_m, second_m, half):
    east, north = np.cumsum([(0, 0), first_m, second_m, (9, 9)], axis=0).T[axes]
    line = without_half_renewed(example(east, north, [0, 0.98, 1, 2]))
    assert line.row.tolist() == ([0, 2, 3] if half else [0, 1, 2, 3])


@pytest.mark.parametrize(("steps_s", "size"), [([4, 1, 4], 3), ([2, 1, 4], 4), ([4, 1, 2], 4)])
def test_a_street_corner_is_no_half_renewed_position(steps_s, size):
    line = example([0, 0, 9, 18], [0, 9, 9, 18], np.cumsum([0, *steps_s]))
    assert without_half_renewed(line).size == size
