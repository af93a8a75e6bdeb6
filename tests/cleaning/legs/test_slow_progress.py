import numpy as np
import pytest
from pytest import approx

from tracklog.cleaning.legs.slow_progress import chords_of_progress, project
from tracklog.geodesy.douglas_peucker import Chords


def spell(east_m, north_m):
    xyz = np.array([east_m, north_m, np.zeros(len(east_m))], float)
    return xyz, Chords(np.array([0]), np.array([len(east_m) - 1]))


def chord_count(east_m, north_m):
    """0 for wander, 1 for straight progress, and one more for each corner."""
    return chords_of_progress(*spell(east_m, north_m), np.full(len(east_m), 50.0)).first.size


@pytest.mark.parametrize(("metres", "expected"), [(4, 0), (6, 1)])
def test_progress_is_more_than_the_length_of_a_car(metres, expected):
    assert chord_count([0, metres / 2, metres], [0, 0, 0]) == expected


@pytest.mark.parametrize(("metres", "expected"), [(18, 0), (22, 1)])
def test_progress_is_twice_the_wander_to_the_side(metres, expected):
    assert chord_count([0, 1, metres], [0, 10, 0]) == expected


def test_a_spell_that_ends_beyond_the_radius_is_progress_however_it_wanders():
    assert chord_count([0, 1, 55], [0, 40, 0]) == 1


@pytest.mark.parametrize(("north_m", "expected"), [(45, 0), (55, 2)])
def test_a_way_out_and_back_counts_if_it_leaves_the_radius(north_m, expected):
    assert chord_count([0, 0, 1], [0, north_m, 0]) == expected


@pytest.mark.parametrize(("north_m", "expected"), [(2, 1), (3, 2)])
def test_a_bend_is_more_than_half_a_lane(north_m, expected):
    assert chord_count([0, 40, 80], [0, north_m, 0]) == expected


@pytest.mark.parametrize(("east_m", "expected"), [(8, 1), (12, 2), (68, 2), (72, 1)])
def test_a_bend_near_an_end_is_wander(east_m, expected):
    assert chord_count([0, east_m, 80], [0, 5, 0]) == expected


def test_progress_never_goes_back_and_adds_up_to_the_straight_line():
    xyz, chord = spell([0, 9, 3, 14, 12, 20], [0, 2, -1, 1, -2, 0])
    _, _, progress_m = project(xyz, chord)
    assert (progress_m >= 0).all() and progress_m.sum() == approx(20)
    assert np.diff(xyz[0]) == approx(progress_m) and not xyz[1].any()
