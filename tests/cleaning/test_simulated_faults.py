"""Faults mixed at random over varied drives, rates and noise. The truth is the simulator's."""

import numpy as np
import pytest
from helpers import frame_of
from pytest import approx

import simulator
from simulator import faults
from tracklog import analyse

INTERVALS = [1, 0.2, 2, 5, 1, 10, 0.5]
NOISE = [(0, 0), (2, 0.3), (3, 1)]
OF_TIMING = [*faults.OF_POSITION_IN_TIME, *faults.OF_STAMPS]


def summary(fixes):
    return analyse(frame_of(fixes).assign(elevation_m=fixes.height_m)).summary


def case(seed, intervals=INTERVALS):
    truth, (drift, jitter) = simulator.varied(seed), NOISE[seed % len(NOISE)]
    interval = intervals[seed % len(intervals)]
    fixes = simulator.record(truth, interval_s=interval, drift_m=drift, jitter_m=jitter, seed=seed)
    return truth, fixes, np.random.default_rng(seed)


def pick(rng, choices):
    return choices[rng.integers(len(choices))]


@pytest.mark.parametrize("seed", range(20))
def test_a_drive_without_noise_keeps_its_length(seed):
    truth = simulator.varied(seed)
    found = summary(
        simulator.record(truth, interval_s=[1, 0.1, 2][seed % 3], drift_m=0, jitter_m=0)
    )
    assert found.length_m == approx(truth.length_m, rel=0.002)
    assert (found.trips, found.points_dropped, found.on_foot_m) == (1, 0, 0)


@pytest.mark.parametrize("seed", range(100, 121))
def test_no_fault_of_timing_alone_moves_the_length(seed):
    _, fixes, rng = case(seed)
    length = summary(fixes).length_m
    for fault in OF_TIMING:
        assert summary(fault(fixes, rng)).length_m == approx(length, rel=0.015), fault.__name__


@pytest.mark.parametrize("seed", range(200, 242))
def test_faults_of_timing_mixed(seed):
    _, fixes, rng = case(seed)
    mixed = pick(rng, faults.OF_STAMPS)(pick(rng, faults.OF_POSITION_IN_TIME)(fixes, rng), rng)
    assert summary(mixed).length_m == approx(summary(fixes).length_m, rel=0.015)


@pytest.mark.parametrize("seed", range(300, 342))
def test_false_fixes_mixed_with_a_fault_of_timing(seed):
    _, fixes, rng = case(seed)
    mixed = pick(rng, faults.OF_FALSE_FIXES)(pick(rng, faults.OF_POSITION_IN_TIME)(fixes, rng), rng)
    assert summary(mixed).length_m == approx(summary(fixes).length_m, rel=0.03)


@pytest.mark.parametrize("seed", range(400, 414))
def test_held_or_spoofed_fixes_count_as_absent(seed):
    _, fixes, rng = case(seed)
    held, spoofed = faults.stretch(fixes, rng, 40), faults.stretch(fixes, rng, 200)
    for faulty, lost in (faults.hold(fixes, held), held), (faults.spoofed(fixes, spoofed), spoofed):
        assert summary(faulty).length_m == approx(summary(fixes[~lost]).length_m, rel=0.005)


@pytest.mark.parametrize("seed", range(500, 506))
@pytest.mark.parametrize(
    "fault",
    [faults.long_and_short_steps, faults.burst_after_sleep, faults.catching_up, faults.repeats],
)
def test_faults_of_timing_stay_out_of_the_top_speed(fault, seed):
    truth, fixes, rng = case(seed, [1, 2])
    assert summary(fault(fixes, rng)).top_speed_m_s == approx(truth.speed_m_s.max(), rel=0.1)


@pytest.mark.parametrize("seed", range(3))
def test_rounding_invented_times_waking_and_false_heights(seed):
    truth, rng = simulator.day(seed), np.random.default_rng(seed)
    fixes = simulator.record(truth, seed=seed)
    plain = summary(fixes)
    for fault in faults.four_decimals, faults.invented_times, faults.waking_drift:
        assert summary(fault(fixes, rng)).length_m == approx(truth.length_m, rel=0.02)
    assert summary(faults.waking_drift(fixes, rng)).trips == 3
    for fault in faults.zero_heights, faults.height_step:
        assert summary(fault(fixes, rng)).ascent_m == approx(plain.ascent_m, abs=10)


def test_the_range_holds_the_truth_nine_times_in_ten_and_widens_with_the_interval():
    covered, widths = [], {1: [], 10: [], 60: []}
    for seed in range(600, 630):
        truth, fixes, _ = case(seed, [1])
        for interval, found in widths.items():
            s = summary(fixes[np.unique([*range(0, fixes.lat.size, interval), fixes.lat.size - 1])])
            assert s.length_low_m <= s.length_m <= s.length_high_m
            covered.append(s.length_low_m <= truth.length_m <= s.length_high_m)
            found.append((s.length_high_m - s.length_low_m) / truth.length_m)
    dense, middle, sparse = map(np.median, widths.values())
    assert np.mean(covered) >= 0.9 and dense < 0.02 and dense < middle < sparse < 0.2
