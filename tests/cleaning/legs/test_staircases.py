from dataclasses import replace

import numpy as np
import pytest
from built_legs import NORTH, line_of, moved_m, steps
from pytest import approx

from tracklog.cleaning.legs.staircases import without_staircases

SLANTED = 0.8 + 0.6 * NORTH


def rounded(*parts, decimals=4):
    line = line_of(*parts)
    return replace(line, lat=line.lat.round(decimals), lon=line.lon.round(decimals))


def is_averaged(line):
    return moved_m(line, without_staircases(line)).max() > 0


@pytest.mark.parametrize(("decimals", "step_m"), [(4, 3), (5, 0.5)])
def test_a_staircase_gets_the_length_of_its_road(decimals, step_m):
    line = rounded(steps(200, step_m * SLANTED, 0.2), decimals=decimals)
    assert line.metres.sum() > 1.15 * 200 * step_m
    assert without_staircases(line).metres.sum() == approx(200 * step_m, rel=0.02)


def test_fine_coordinates_are_left_alone():
    assert not is_averaged(rounded(steps(50, 0.1 * SLANTED, 0.2), decimals=6))


@pytest.mark.parametrize(("seconds", "expected"), [(0.5, True), (1, False)])
def test_only_several_fixes_a_second_are_averaged(seconds, expected):
    assert is_averaged(rounded(steps(50, 8 * SLANTED, seconds))) == expected


def test_steps_without_a_duration_do_not_make_a_log_dense():
    second = steps(2, 12 * SLANTED, 0) + steps(1, 12 * SLANTED)
    assert not is_averaged(rounded(second * 20))


@pytest.mark.parametrize(("step_m", "expected"), [(15, True), (30, False)])
def test_steps_across_several_cells_follow_the_road(step_m, expected):
    assert is_averaged(rounded(steps(50, step_m * SLANTED, 0.5))) == expected


def test_a_spike_is_not_blurred_into_the_way():
    road = steps(50, 3 * SLANTED, 0.2)
    line = rounded(road, steps(1, 900, 0.2), steps(1, -900, 0.2), road)
    moves = moved_m(line, without_staircases(line))
    assert moves[51] == 0 and moves.max() < 23


def test_the_ends_stay_where_they_are():
    line = rounded(steps(50, 3 * SLANTED, 0.2))
    assert np.array_equal(without_staircases(line).lon[[0, -1]], line.lon[[0, -1]])
