"""Noise in positions and heights adds next to nothing to the figures of a whole drive."""

import numpy as np
import pytest
from helpers import frame_of, on_plane, straight
from pytest import approx

import simulator
from tracklog import analyse


@pytest.mark.parametrize(("interval", "tolerance"), [(1 / 18, 0.5), (1, 0.5), (5, 0.7), (60, 8)])
def test_a_simulated_drive_at_any_rate(interval, tolerance):
    truth = simulator.town()
    summary = analyse(frame_of(simulator.record(truth, interval_s=interval))).summary
    assert summary.length_m == approx(truth.length_m, rel=tolerance / 100)
    assert summary.top_speed_m_s == approx(truth.speed_m_s.max(), rel=0.03 + interval / 600)


@pytest.mark.parametrize(("noise", "tolerance"), [(0, 1e-4), (0.3, 0.01), (1, 0.02)])
def test_smoothing_does_not_shrink_a_roundabout(noise, tolerance):
    turn = 0.4 * np.arange(300)
    east, north = np.random.default_rng(0).normal(
        20 * np.array([np.cos(turn), np.sin(turn)]), noise
    )
    chords = 299 * 40 * np.sin(0.2)
    assert analyse(on_plane(east, north, np.arange(300))).summary.length_m == approx(
        chords, rel=tolerance
    )


def test_white_noise_adds_next_to_no_length():
    east, north = np.random.default_rng(0).normal(0, 3, (2, 40_001))
    summary = analyse(on_plane(east + 15 * np.arange(40_001), north, np.arange(40_001))).summary
    assert summary.raw_length_m > 1.03 * 600_000
    assert summary.length_m == approx(600_000, rel=0.002)


@pytest.mark.parametrize("hill", [0, 120])
def test_climb(hill):
    frame = straight((1200, 20))
    heights = hill * np.sin(np.linspace(0, np.pi, 1201)) ** 2
    summary = analyse(frame.assign(elevation_m=np.random.default_rng(0).normal(heights, 3))).summary
    assert [summary.ascent_m, summary.descent_m] == approx([hill, hill], abs=6)


def test_very_noisy_heights_on_the_flat_are_no_climb():
    rng = np.random.default_rng(0)
    noise = np.convolve(rng.standard_t(3, 1810), np.ones(10) / 3, "valid") * 12
    assert analyse(straight((1800, 8)).assign(elevation_m=50 + noise)).summary.ascent_m < 20
