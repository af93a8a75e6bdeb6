import numpy as np
import pytest
import shapely

from tracklog.geodesy.cartesian import to_cartesian
from tracklog.geodesy.douglas_peucker import simplify


def random_walk(seed, count=2000):
    return np.random.default_rng(seed).normal(size=(2, count)).cumsum(axis=1)


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("tolerance", [0.5, 5])
def test_the_same_points_stay_as_in_geos(seed, tolerance):
    line = random_walk(seed)
    expected = shapely.LineString(line.T).simplify(tolerance, preserve_topology=False)
    np.testing.assert_array_equal(line.T[simplify(line, tolerance)], expected.coords)


@pytest.mark.parametrize(("aside_m", "stays"), [(4.9, False), (5.1, True)])
def test_a_point_stays_only_beyond_the_tolerance_also_at_the_antimeridian(aside_m, stays):
    lat = np.array([0, aside_m / 111_195, 0])
    xyz = to_cartesian(lat, np.array([179.999, 180, -179.999]))
    assert simplify(xyz, 5).tolist() == [True, stays, True]


def test_the_turning_point_of_a_way_there_and_back_stays():
    there_and_back = np.array([[0.0, 50, 100, 50, 0], [0, 0, 0, 0, 0]])
    assert simplify(there_and_back, 5).tolist() == [True, False, True, False, True]


def test_marked_points_stay_and_the_marks_are_not_changed():
    line = np.array([np.arange(5.0), np.zeros(5)])
    marks = np.array([False, True, False, False, False])
    assert simplify(line, 1, marks).tolist() == [True, True, False, False, True]
    assert marks.sum() == 1


@pytest.mark.parametrize("count", [0, 1, 2])
def test_a_line_too_short_to_simplify_stays_whole(count):
    assert simplify(np.zeros((2, count)), 1).tolist() == [True] * count


def test_a_limited_number_of_points_goes_to_the_largest_bends():
    line = np.array([np.arange(7.0) * 100, [0, 10, 0, 30, 0, 20, 0]])
    feet = line[1] == 0
    assert line[1, simplify(line, 1, feet, most_added=2) & ~feet].tolist() == [30, 20]


def test_without_a_limit_every_turn_of_a_long_zigzag_stays():
    zigzag = np.array([np.arange(200.0) * 10, np.tile([0, 10], 100)])
    assert simplify(zigzag, 1).all()
