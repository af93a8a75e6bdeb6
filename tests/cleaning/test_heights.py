"""Hills count in full, and noise in heights counts for nothing."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from tracklog import Settings
from tracklog.cleaning import RECORDED, STOPPED, UNRECORDED, climb
from tracklog.cleaning.model.timeline import example
from tracklog.cleaning.stages import raw_track
from tracklog.modes import DRIVE, FOOT


def climbed(heights, step_m=1000, step_s=60, kind=RECORDED, mode=DRIVE, raw=False, **settings):
    steps = len(heights) - 1
    seconds = np.append(0, np.cumsum(np.broadcast_to(step_s, steps)))
    line = example(np.arange(steps + 1) * step_m, seconds=seconds)
    track = replace(raw_track(line.log).all_by(mode), kind=np.broadcast_to(kind, steps), raw=raw)
    return climb(np.array(heights, float), track, line.metres, Settings(**settings))


def test_swings_under_the_band_are_ignored_and_larger_ones_count_in_full():
    assert climbed([100, 107, 100, 107]) == (0, 0)
    assert climbed([100, 109, 100, 109]) == (18, 9)
    assert climbed([100, 107, 100, 107], climb_band_m=5) == (14, 7)


def test_a_raw_track_gives_the_plain_sums():
    assert climbed([100, 101, 0, 2], raw=True) == (3, 101)


def test_missing_heights_are_passed_over():
    assert climbed([np.nan, 100, np.nan, 120]) == (20, 0)
    assert climbed([np.nan, np.nan]) == (None, None)


@pytest.mark.parametrize("kind", [STOPPED, UNRECORDED])
def test_only_travel_climbs(kind):
    assert climbed([100, 120, 170, 190], kind=[RECORDED, kind, RECORDED]) == (40, 0)
    assert climbed([100, 120], kind=kind) == (0, 0)


def test_zeros_are_missing_if_the_heights_leap_to_them_and_real_by_the_sea():
    assert climbed([50, 0, 0, 50]) == (0, 0)
    assert climbed([20, 5, 0, 5, 20]) == (20, 20)


@pytest.mark.parametrize(
    ("mode", "rise_m", "ascent_m"),
    [(DRIVE, 40, 40), (DRIVE, 46, 0), (FOOT, 105, 105), (FOOT, 111, 0)],
)
def test_a_change_steeper_than_any_road_or_path_is_left_out(mode, rise_m, ascent_m):
    heights = [100] * 15 + [100 + rise_m] * 15
    assert climbed(heights, step_m=100, mode=mode) == approx((ascent_m, 0))


@pytest.mark.parametrize(("rise_m", "counts"), [(35, True), (45, False)])
def test_scatter_from_step_to_step_excuses_a_steep_change(rise_m, counts):
    heights = np.append(np.full(20, 100), np.full(20, 100 + rise_m)) + np.arange(40) % 2 * 4
    assert climbed(heights, step_m=10)[0] == approx(rise_m if counts else 0, abs=5)


def test_a_few_heights_are_not_averaged():
    assert climbed([100, 100, 112, 100, 100], step_s=1) == (12, 12)
    assert climbed([100, 100, 112, 100, 100, 100], step_s=1) == (0, 0)


@pytest.mark.parametrize(("lasting_s", "ascent_m"), [(10, 0), (60, 15)])
def test_heights_are_averaged_over_half_a_minute(lasting_s, ascent_m):
    heights = np.repeat([100, 115, 100], [200, lasting_s, 200])
    assert climbed(heights, step_s=1)[0] == approx(ascent_m)


def test_a_short_hill_counts_with_a_shorter_window():
    heights = np.repeat([100, 115, 100], [200, 10, 200])
    assert climbed(heights, step_s=1, height_window_s=5) == approx((15, 15))
    assert climbed(heights, step_s=1, height_window_s=0) == (15, 15)


@pytest.mark.parametrize(
    ("halts", "halt_s", "hill_m", "counts"),
    [(6, 20, 18, False), (6, 20, 22, True), (5, 20, 18, True), (6, 10, 18, True)],
)
def test_wander_at_six_standstills_widens_the_band(halts, halt_s, hill_m, counts):
    changes = [0, 10] * halts + [0, hill_m, 0, 0]
    kind = [RECORDED, STOPPED] * halts + [RECORDED] * 4
    step_s = np.where(np.equal(kind, STOPPED), halt_s, 60)
    ascent_m, _ = climbed(100 + np.cumsum([0, *changes]), step_s=step_s, kind=kind)
    assert ascent_m == approx(hill_m if counts else 0, abs=0.5)


def with_noise(hill_m, noise_m, hill_s=600):
    """A flat road with one flat-topped hill, and heights that are off by `noise_m` in turn."""
    heights = np.repeat([500, 500 + hill_m, 500], [600, hill_s, 600])
    return heights + noise_m * (-1) ** np.arange(heights.size)


@pytest.mark.parametrize(("hill_m", "ascent_m"), [(10, 0), (18, 18)])
def test_swings_under_the_measured_noise_are_ignored(hill_m, ascent_m):
    assert climbed(with_noise(hill_m, 4), step_s=1)[0] == approx(ascent_m, abs=0.5)


def test_sparse_heights_are_not_taken_for_noise():
    heights = np.tile(np.repeat([100, 130], 6), 10)
    assert climbed(heights, step_s=15)[0] == approx(10 * 30, rel=0.01)


def test_in_heavy_noise_lone_heights_do_not_count_and_a_hill_does():
    heights = with_noise(120, 7)
    heights[[200, 201, 202, 1500]] += 900
    assert climbed(heights, step_s=1) == approx((120, 120), abs=5)


def test_however_heavy_the_noise_a_hill_of_four_minutes_counts_in_full():
    assert climbed(with_noise(400, 60, hill_s=240), step_s=1) == approx((400, 400), abs=10)


@pytest.mark.parametrize(("noise_m", "counts"), [(4, True), (7, False)])
def test_heavy_noise_is_averaged_over_a_longer_time(noise_m, counts):
    ascent_m, _ = climbed(with_noise(60, noise_m, hill_s=20), step_s=1)
    assert (ascent_m > 0) == counts
