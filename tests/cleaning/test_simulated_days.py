"""What phones write over whole days, mixed at random. The truth is the simulator's."""

import numpy as np
import pytest
from helpers import frame_of
from pytest import approx

import simulator
from simulator import faults, phone_faults
from tracklog import analyse


def recorded(truth, seed, intervals):
    drift_m, jitter_m = [(2, 0.3), (3, 1), (0, 0)][seed % 3]
    interval_s = intervals[seed % len(intervals)]
    return simulator.record(
        truth, interval_s=interval_s, drift_m=drift_m, jitter_m=jitter_m, seed=seed
    )


def summary(fixes):
    return analyse(frame_of(fixes)).summary


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


@pytest.mark.parametrize("seed", range(700, 704))
@pytest.mark.parametrize("fault", [*phone_faults.ON_THE_MOVE, phone_faults.cold_start])
def test_a_fault_on_the_move_leaves_one_trip_its_length_and_no_false_top_speed(fault, seed):
    truth = simulator.town(seed)
    fixes = phone_faults.starting_on_the_move(recorded(truth, seed, [1, 2]))
    found = summary(fault(fixes, np.random.default_rng(seed)))
    assert (found.trips, found.length_m) == (1, approx(summary(fixes).length_m, rel=0.03))
    assert 0.8 < found.top_speed_m_s / truth.speed_m_s.max() < 1.15


@pytest.mark.parametrize("seed", range(800, 816))
def test_a_rest_indoors_or_among_masts_adds_no_travel_whatever_the_drives_suffer(seed):
    rng, truth = np.random.default_rng(seed), simulator.commute(seed, hours=1.5)
    fixes = recorded(truth, seed, [2, 5, 3, 4])
    on_the_move = pick(rng, [phone_faults.polled, phone_faults.rows_in_bursts, faults.spikes])
    at_rest = pick(rng, phone_faults.AT_REST)
    found = summary(at_rest(on_the_move(fixes, rng), rng))
    assert (found.trips, found.length_m) == (2, approx(truth.length_m, rel=0.04))


@pytest.mark.parametrize("interval_s", [0.1, 0.2, 0.5])
def test_several_fixes_a_second_with_four_decimals(interval_s):
    truth = simulator.town()
    found = summary(faults.four_decimals(simulator.record(truth, interval_s=interval_s), None))
    assert found.length_m == approx(truth.length_m, rel=0.015)
    assert found.top_speed_m_s == approx(truth.speed_m_s.max(), rel=0.1)


def around(good, count):
    """So many fixes on either side of the good ones."""
    rows, (first, *_, last) = np.arange(good.size), np.flatnonzero(good)
    return (rows >= first - count) & (rows <= last + count) & ~good & (rows > 0)


def between_flights(fixes, good, rng):
    return phone_faults.abroad(fixes, good, rng)


def between_leaps(fixes, good, rng):
    return faults.moved(fixes, good * rng.uniform(3000, 90_000), 0)


def between_holes_and_leaps(fixes, good, rng):
    later = faults.seconds_of(fixes) + np.cumsum(np.diff(good, prepend=False)) * rng.uniform(
        20, 900
    )
    return between_leaps(faults.stamped(fixes, later), good, rng)


def amid_scattered_fixes(fixes, good, rng):
    beside = around(good, 30)
    return faults.moved(fixes, *(rng.normal(0, 3000, (2, good.size)) * beside))


def amid_jamming(fixes, good, rng):
    return faults.spoofed(fixes, around(good, 100))


def between_stays_elsewhere(fixes, good, rng):
    parked = faults.hold(fixes, ~good & (np.arange(good.size) > 0))
    return faults.moved(parked, *((rng.normal(0, 3, (2, good.size)) + 20_000) * ~good))


@pytest.mark.parametrize("seed", range(900, 905))
@pytest.mark.parametrize(
    "surroundings",
    [
        between_flights,
        between_leaps,
        between_holes_and_leaps,
        amid_scattered_fixes,
        amid_jamming,
        between_stays_elsewhere,
    ],
)
def test_a_stretch_of_good_fixes_is_never_set_aside(surroundings, seed):
    rng = np.random.default_rng(seed)
    fixes = recorded(simulator.town(seed), seed, [1, 5, 2, 10, 1])
    good = faults.stretch(fixes, rng, rng.uniform(200, 500))
    points = analyse(frame_of(surroundings(fixes, good, rng))).points
    assert not (points["dropped"][good] == "spike").any()
    assert points["step_m"][good][1:].sum() == approx(summary(fixes[good]).length_m, rel=0.02)
