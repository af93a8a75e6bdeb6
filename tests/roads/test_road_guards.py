"""When a step takes the length of its road, and when it keeps its own."""

import numpy as np
import pytest

from tracklog.roads.guards import Legs, sound_legs


def takes_the_road(road_m=400, seconds=40, sparse=True, speeds_beside=(30, 30), **more):
    """For a leg that measures 400 m, between two straight ones of the given speeds."""
    before, after = speeds_beside
    legs = Legs(
        road_m=np.array([10 * before, road_m, 10 * after]),
        measured_m=np.array([10 * before, 400, 10 * after]),
        seconds=np.array([10, seconds, 10]),
        sparse=np.array([True, sparse, True]),
        off_road_m=np.array([0, more.get("off_road_m", 0), 0]),
        has_fault=np.array([False, more.get("has_fault", False), False]),
    )
    return sound_legs(legs)[1]


def test_an_end_over_30_m_from_the_road_is_not_on_it():
    assert takes_the_road(off_road_m=29)
    assert not takes_the_road(off_road_m=31)


def test_a_road_with_a_jump_or_a_u_turn_is_not_taken():
    assert not takes_the_road(has_fault=True)


def test_a_leg_with_an_unmatched_end_has_no_road():
    assert not takes_the_road(road_m=np.nan)


def test_a_road_that_needs_over_55_m_s_is_not_taken():
    assert takes_the_road(road_m=549, seconds=10)
    assert not takes_the_road(road_m=551, seconds=10)


@pytest.mark.parametrize("sparse", [True, False])
def test_a_road_may_be_shorter_by_a_quarter_and_30_m(sparse):
    assert takes_the_road(road_m=271, sparse=sparse)
    assert not takes_the_road(road_m=269, sparse=sparse)


def test_a_road_may_be_longer_than_dense_steps_by_a_quarter_and_30_m():
    assert takes_the_road(road_m=529, sparse=False)
    assert not takes_the_road(road_m=531, sparse=False)


def test_without_times_a_road_may_be_longer_by_a_half_and_30_m():
    assert takes_the_road(road_m=629, seconds=0)
    assert not takes_the_road(road_m=631, seconds=0)


def test_a_fast_road_is_a_loop_from_1_8_times_the_straight_line_and_30_m():
    assert takes_the_road(road_m=749, speeds_beside=(5, 5))
    assert not takes_the_road(road_m=751, speeds_beside=(5, 5))


def test_a_long_road_is_a_loop_from_1_8_times_the_speed_on_both_sides():
    assert takes_the_road(road_m=1790, seconds=100, speeds_beside=(10, 10))
    assert not takes_the_road(road_m=1810, seconds=100, speeds_beside=(10, 10))
    assert takes_the_road(road_m=1810, seconds=100, speeds_beside=(10, 11))
    assert takes_the_road(road_m=1810, seconds=100, speeds_beside=(11, 10))
