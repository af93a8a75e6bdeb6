import numpy as np
import pytest
from built_legs import moved_m
from pytest import approx

from tracklog.cleaning.legs import smoothing
from tracklog.cleaning.legs.judging import judge_steps
from tracklog.cleaning.legs.smoothing import smoothed
from tracklog.cleaning.model.timeline import example

FIXES = np.arange(128)
ROAD = FIXES * (10 + 0j)
"""Places are complex numbers: metres east, and metres north."""


def zigzag(metres):
    return 1j * metres * (-1) ** FIXES


def noise(metres, count=FIXES.size):
    return np.random.default_rng(1).normal(0, metres, (count, 2)) @ [1, 1j]


def course_of(places, seconds=None, **columns):
    return judge_steps(example(places.real, places.imag, seconds, **columns))


def moves_m(places, seconds=None, **columns):
    course = course_of(places, seconds, **columns)
    return moved_m(course, smoothed(course))


def corner(degrees):
    """At the fix 64."""
    return np.where(FIXES <= 64, ROAD, 640 + (ROAD - 640) * np.exp(1j * np.radians(degrees)))


def test_noise_adds_no_length():
    course = course_of(ROAD + noise(1.5))
    assert course.travelled_m().sum() > 1290
    assert smoothed(course).travelled_m().sum() == approx(1270, rel=0.004)


def test_a_winding_road_without_noise_is_not_touched():
    assert not moves_m(ROAD + 30j * np.sin(FIXES / 5)).any()


@pytest.mark.parametrize(("metres", "is_smoothed"), [(0.015, False), (0.03, True)])
def test_what_driving_and_rounding_explain_is_no_noise(metres, is_smoothed):
    assert moves_m(ROAD + zigzag(metres)).any() == is_smoothed


@pytest.mark.parametrize(("seconds", "is_smoothed"), [(3, True), (5, False)])
def test_sparse_fixes_show_the_road_rather_than_noise(seconds, is_smoothed):
    assert moves_m(ROAD * seconds + zigzag(3), FIXES * seconds).any() == is_smoothed


def test_fixes_without_times_are_not_touched():
    assert not moves_m(ROAD + zigzag(2), np.zeros(FIXES.size)).any()


def test_our_own_export_is_not_smoothed_again():
    assert not moves_m(ROAD + zigzag(2), smoothed=np.ones(FIXES.size)).any()


def test_a_clean_stretch_beside_a_noisy_one_is_not_touched():
    moves = moves_m(ROAD + np.where(FIXES < 100, zigzag(1), 0))
    assert moves[10:90].min() > 0.9 and not moves[104:].any()


def test_a_brief_noisy_stretch_in_a_noisy_log_is_smoothed_too():
    is_clean = (abs(FIXES - 32) > 4) & (abs(FIXES - 32) < 18)
    assert moves_m(ROAD + np.where(is_clean, 0, zigzag(1)))[32] > 0.9


@pytest.mark.parametrize(("metres", "share"), [(0.8, 1), (1.6, 0.15)])
def test_detail_of_over_ten_times_the_noise_stays_more_and_more(metres, share):
    size_m = np.where(abs(FIXES - 32) < 8, metres, 0.1)
    assert moves_m(ROAD + zigzag(size_m))[32] / metres == approx(share, abs=0.1)


def test_a_slow_wobble_in_a_noisy_log_is_removed_too():
    wobble = 1j * (-1) ** (FIXES // 2)
    course = smoothed(course_of(ROAD + zigzag(0.3) + wobble))
    assert moved_m(course_of(ROAD), course)[20:-20].max() < 0.1


@pytest.mark.parametrize(("after_m", "is_smoothed"), [(5, True), (2, False)])
def test_a_sudden_halt_is_not_blurred(after_m, is_smoothed):
    road = np.where(FIXES <= 64, ROAD, 640 + (FIXES - 64) * after_m)
    moves = moves_m(road + zigzag(0.3) + 0.5j * np.cos(FIXES * np.pi / 2))
    assert (moves[64] > 0.6) == is_smoothed


def test_a_street_corner_is_not_cut():
    course = smoothed(course_of(corner(90) + noise(0.3)))
    assert course.travelled_m().sum() == approx(1270, abs=3)


@pytest.mark.parametrize("long_step_s", [0, 10])
def test_nothing_is_smoothed_across_a_step_that_is_long_or_has_no_duration(long_step_s):
    seconds = FIXES + np.where(FIXES > 64, long_step_s - 1, 0)
    assert moves_m(ROAD + zigzag(1), seconds)[[64, 65]] == approx(0, abs=0.1)


def test_uneven_stamps_never_lengthen_a_log():
    seconds = FIXES + np.random.default_rng(2).uniform(-0.3, 0.3, FIXES.size)
    course = course_of(200 * np.exp(1j * FIXES / 20), seconds)
    assert smoothed(course).travelled_m().sum() <= 1.0001 * course.travelled_m().sum()


def test_a_long_log_has_no_seams(monkeypatch):
    places = np.arange(4096) * 10 + noise(1, 4096)
    whole = moves_m(places)
    monkeypatch.setattr(smoothing, "BLOCK", 2048)
    assert moves_m(places) == approx(whole, abs=1e-3)
