"""Each row of the table of margins in docs/analysis.md."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
from built_tracks import Measured, measured, steps, track_of
from pytest import approx

from tracklog import Settings
from tracklog.cleaning import BRIDGED, SPIKE, STOPPED
from tracklog.measuring.length_range import length_ranges


def margins(*parts):
    """By how much the way may be shorter and longer, beyond the 0.2 % of any receiver."""
    summary = measured(*parts).summary
    base = 0.002 * summary.length_m
    return (
        summary.length_m - summary.length_low_m - base,
        summary.length_high_m - summary.length_m - base,
    )


def test_a_perfect_log_is_open_by_two_metres_in_a_kilometre():
    summary = measured(steps(50, 20)).summary
    assert (summary.length_low_m, summary.length_high_m) == approx((998, 1002))


def test_noise_that_was_taken_out_widens_both_sides():
    assert margins(steps(50, 20, noise_m=1)) == approx((30, 30))


@pytest.mark.parametrize(("noise_share", "poor_share"), [(0.04, 0), (0.09, 0.06), (0.3, 0.15)])
def test_a_poor_log_widens_both_sides_by_up_to_15_percent(noise_share, poor_share):
    expected_m = 1000 * (0.6 * noise_share + poor_share)
    assert margins(steps(50, 20, noise_m=20 * noise_share)) == approx((expected_m, expected_m))


def poor_margin_m(*parts, spikes, before_fix):
    """Of a track from which so many `spikes` were set aside in one place."""
    track = track_of(*parts)
    row = np.where(track.row < before_fix, track.row, track.row + spikes)
    reason = np.full(row[-1] + 1, SPIKE, np.int8)
    reason[row] = 0
    motion = Measured(track).motion
    motion = replace(motion, cleaned=replace(track, row=row, reason=reason))
    (low_m,), _ = length_ranges(motion, Settings())
    return 0.998 * motion.metres.sum() - low_m


@pytest.mark.parametrize(("spikes", "poor_share"), [(4, 0), (10, 0.075)])
def test_many_spikes_make_a_log_poor(spikes, poor_share):
    found_m = poor_margin_m(steps(90, 20), spikes=spikes, before_fix=40)
    assert found_m == approx(1800 * poor_share, abs=0.01)


def test_spikes_at_a_halt_put_no_length_in_doubt():
    parts = steps(45, 20), steps(5, 0, kind=STOPPED), steps(45, 20)
    assert poor_margin_m(*parts, spikes=30, before_fix=48) == approx(0, abs=0.01)


def test_the_least_length_is_never_negative():
    assert measured(steps(50, 20, noise_m=100)).summary.length_low_m == approx(0)


def test_each_halt_may_hide_two_metres():
    halt = steps(5, 0, kind=STOPPED)
    assert margins(steps(9, 20), halt, steps(9, 20), halt, steps(9, 20)) == approx((0, 4), abs=1e-6)


@pytest.mark.parametrize(("seconds", "factor"), [(1, 0.8), (30, 2), (60, 1.6)])
def test_corners_hide_a_multiple_of_what_thinning_loses(seconds, factor):
    assert margins(steps(10, 20, seconds, corner_m=5)) == approx((0, 50 * factor), abs=1e-4)


@pytest.mark.parametrize(("speed", "share"), [(8, 0.15), (30, 0.03)])
def test_a_fix_a_minute_may_hide_a_zigzag_though_it_looks_straight(speed, share):
    assert margins(steps(10, 60 * speed, 60))[1] == approx(share * 600 * speed, rel=1e-4)


@pytest.mark.parametrize(("seconds", "longer_m"), [(50, 20), (60, 200), (200, 400)])
def test_the_road_across_a_gap_winds_as_far_as_the_time_allows(seconds, longer_m):
    road = steps(40, 20)
    found = margins(road, steps(1, 1000, seconds, BRIDGED), road)
    assert found == approx((20, longer_m), rel=0.2)


def test_a_long_gap_is_shorter_by_no_more_than_a_receiver_wanders():
    road = steps(40, 20)
    assert margins(road, steps(1, 10_000, 500, BRIDGED), road)[0] == approx(50)


@pytest.mark.parametrize(("seconds", "share"), [(10, 0.005), (60, 0.02), (120, 0.05)])
def test_on_roads_the_range_allows_for_the_centre_line_and_another_road(seconds, share):
    motion = measured(steps(10, 100, seconds, corner_m=50)).motion
    on_roads = replace(motion, match=SimpleNamespace(shaped=np.ones(10, bool)))
    low, high = length_ranges(on_roads, Settings())
    assert (low[0], high[0]) == approx((980, 1000 + 1000 * share))


def test_raw_points_have_no_range():
    summary = Measured(track_of(steps(5, 20), raw=True)).summary
    assert summary.length_low_m is None and summary.length_high_m is None
