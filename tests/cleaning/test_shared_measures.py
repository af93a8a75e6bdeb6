"""What several stages ask of a log: steps that are too long, coarse rounding, and journeys."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tracklog import Settings
from tracklog.arrays import BLOCK
from tracklog.cleaning import RECORDED, STOPPED, UNRECORDED, journeys_of
from tracklog.cleaning.model.excess import excess_metres
from tracklog.cleaning.model.rounding import rounding_m
from tracklog.cleaning.model.timeline import example


def excess(paces, interval_s=1, **settings):
    clock = np.arange(len(paces) + 1.0) * interval_s
    return excess_metres(clock, np.array(paces, float), Settings(**settings)).tolist()


def test_tyres_limit_a_change_of_pace_in_both_directions():
    assert excess([20, 30, 20]) == [0, 0, 0]
    assert excess([20, 35]) == [0, 5]
    assert excess([35, 20]) == [5, 0]
    assert excess([20, 35], max_acceleration_m_s2=15) == [0, 0]


@pytest.mark.parametrize(("pace", "beyond_m"), [(100, 0), (110, 300)])
def test_over_half_a_minute_the_engine_sets_the_limit(pace, beyond_m):
    # Twice 20 m/s, 30 m/s more in a burst, and 30 s of lasting acceleration make 100 m/s.
    assert excess([20, pace], interval_s=30) == approx([0, beyond_m])


def test_nothing_is_faster_than_the_highest_speed():
    assert excess([390, 390]) == [0, 0]
    assert excess([410, 410]) == [10, 10]


def test_an_excess_under_a_millimetre_is_none():
    assert excess([20, 30.0005]) == [0, 0]
    assert excess([20, 30.002]) == approx([0, 0.002])


def test_a_step_without_a_duration_has_no_excess_and_sets_no_limit():
    clock, pace = np.array([0.0, 1, 1, 2]), np.array([90.0, 0, 90])
    assert not excess_metres(clock, pace, Settings()).any()


def test_a_long_log_is_judged_across_its_blocks():
    assert excess([20] * BLOCK + [35])[-2:] == [0, 5]


@pytest.mark.parametrize(("decimals", "cell_m"), [(4, 11.1), (5, 1.11), (6, 0)])
def test_the_size_of_rounding_is_found(decimals, cell_m):
    line = example(np.arange(200) * 7.3, np.arange(200) * 3.1)
    line = replace(line, lat=line.lat.round(decimals), lon=line.lon.round(decimals))
    assert rounding_m(line) == approx(cell_m, rel=0.01)


def test_one_round_coordinate_is_no_rounding():
    assert rounding_m(example(np.arange(9) * 7.3, north_m=0)) == 0


@pytest.mark.parametrize(
    ("kind", "seconds", "journeys"),
    [(STOPPED, 899, [[0, 3]]), (STOPPED, 900, [[0, 1], [2, 3]]), (UNRECORDED, 1, [[0, 1], [2, 3]])],
)
def test_a_long_stop_or_any_unrecorded_step_ends_a_journey(kind, seconds, journeys):
    clock = np.cumsum([0, 10, seconds, 10])
    found = journeys_of(np.array([RECORDED, kind, RECORDED]), clock, Settings())
    assert np.transpose(found.marked()).tolist() == journeys


def test_a_journey_runs_from_its_first_movement_to_its_last():
    kind = np.array([STOPPED, RECORDED, STOPPED, UNRECORDED, STOPPED, RECORDED, STOPPED])
    found = journeys_of(kind, np.arange(8), Settings())
    assert np.transpose(found.marked()).tolist() == [[1, 2], [5, 6]]
