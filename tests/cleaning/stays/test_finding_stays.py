"""Places are complex numbers here: metres east, and metres north."""

import numpy as np
import pytest
from pytest import approx

from tracklog.cleaning import Settings, WarningCounts
from tracklog.cleaning.model.step_kinds import STOPPED
from tracklog.cleaning.model.timeline import APART, example
from tracklog.cleaning.stages import clean_track
from tracklog.cleaning.stays.clusters import find_stays
from tracklog.cleaning.stays.folding import fold_stays

ARRIVING, LEAVING = np.arange(-5, 0) * 900, np.arange(1, 6) * 900


def wander(count, radius_m=10):
    """Fixes on a circle, each about 1.9 radii from the one before, in ever new directions."""
    return radius_m * np.exp(2.4j * np.arange(count))


def line_of(*parts, interval_s=60, accuracy_m=None):
    places = np.concatenate(parts)
    columns = {"accuracy_m": np.full(places.size, accuracy_m)} if accuracy_m else {}
    return example(places.real, places.imag, np.arange(places.size) * interval_s, **columns)


def stays_of(line):
    """The first and the last fix of each."""
    stays = find_stays(line)
    return list(zip(stays.first, stays.last, strict=True)) if stays else []


@pytest.mark.parametrize(("minutes", "expected"), [(7, []), (9, [(5, 14)])])
def test_a_stay_lasts_eight_minutes(minutes, expected):
    assert stays_of(line_of(ARRIVING, wander(minutes + 1), LEAVING)) == expected


def test_a_log_may_be_nothing_but_a_stay():
    assert stays_of(line_of(wander(10))) == [(0, 9)]


@pytest.mark.parametrize("count", range(1, 6))
def test_a_few_fixes_show_no_stay_however_long_they_take(count):
    assert stays_of(line_of(wander(count), interval_s=600)) == []


def test_a_queue_that_gains_ten_metres_a_minute_is_no_stay():
    assert stays_of(line_of(np.arange(30) * 10)) == []


@pytest.mark.parametrize(
    ("radius_m", "accuracy_m", "is_stay"),
    [(38, None, True), (45, None, False), (150, 200, True), (150, 100, False), (180, 900, False)],
)
def test_wander_is_as_wide_as_the_stop_radius_or_the_stated_error(radius_m, accuracy_m, is_stay):
    parked = 9000 + wander(12)
    line = line_of(wander(20, radius_m), LEAVING, parked, accuracy_m=accuracy_m)
    assert stays_of(line) == ([(0, 19), (25, 36)] if is_stay else [(25, 36)])


@pytest.mark.parametrize(("radius_m", "last"), [(10, 19), (20, 20)])
def test_the_radius_follows_the_wander(radius_m, last):
    assert stays_of(line_of(wander(20, radius_m), [110], LEAVING)) == [(0, last)]


@pytest.mark.parametrize(("interval_s", "is_stay"), [(5, False), (10, True)])
def test_laps_of_a_car_park_are_travel_if_the_fixes_show_them(interval_s, is_stay):
    laps = 36 * np.exp(1j * np.radians(4.3) * np.arange(0, 900, interval_s))
    assert bool(stays_of(line_of(laps, interval_s=interval_s))) == is_stay


def test_fast_wander_in_all_directions_is_a_stay():
    assert stays_of(line_of(wander(200, 30), interval_s=7)) == [(0, 199)]


def test_an_errand_parts_two_stays_at_one_place():
    line = line_of(wander(15), [600, 1200, 600], wander(15))
    assert stays_of(line) == [(0, 14), (18, 32)]


@pytest.mark.parametrize(("interval_s", "expected"), [(300, [(0, 30)]), (400, [(0, 14), (16, 30)])])
def test_one_far_fix_between_slow_polls_may_be_an_errand(interval_s, expected):
    assert stays_of(line_of(wander(15), [900], wander(15), interval_s=interval_s)) == expected


@pytest.mark.parametrize(("seconds", "count"), [(14, 1), (49, 2)])
def test_a_brief_excursion_belongs_to_the_stay(seconds, count):
    places = wander(300)
    places[146 : 146 + seconds // 7] = 900
    assert len(stays_of(line_of(places, interval_s=7))) == count


def test_a_stay_does_not_reach_across_to_another_vehicle():
    line = line_of(wander(30))
    links = np.where(np.arange(30) == 15, APART, line.link)
    assert stays_of(line.with_links(links)) == [(0, 14), (15, 29)]


@pytest.mark.parametrize(("straight_steps", "ends_at_once"), [(3, False), (7, True)])
def test_a_stay_ends_within_its_radius_if_the_vehicle_is_under_way(straight_steps, ends_at_once):
    indoors = wander(180, 35)
    streets = np.tile(np.repeat([25, 25j], straight_steps), 20).cumsum()
    [(_, last)] = stays_of(line_of(indoors, indoors[-1] + streets, interval_s=7))
    assert (last <= 180) == ends_at_once


def test_a_wide_stay_swallows_only_a_quarter_of_an_hour_of_slow_progress():
    [(_, last)] = stays_of(line_of(wander(60, 35), np.arange(60) * 3))
    assert last == approx(60 + 15, abs=3)


def test_a_stay_is_folded_into_one_step():
    folded, inner = fold_stays(line_of(ARRIVING, wander(20), LEAVING))
    assert folded.row[4:8].tolist() == [4, 5, 24, 25]
    assert np.flatnonzero(folded.stayed).tolist() == [5]
    assert inner.row.tolist() == list(range(6, 24))


@pytest.mark.parametrize(("off_m", "spikes"), [(200, []), (400, [150])])
def test_a_fix_far_outside_its_stay_is_set_aside_and_counted(off_m, spikes):
    places = wander(300)
    places[150] = off_m
    folded, _ = fold_stays(line_of(places, interval_s=7))
    assert (np.flatnonzero(folded.reason).tolist(), folded.repairs["spike"]) == (
        spikes,
        len(spikes),
    )


def test_the_fixes_of_each_stay_come_back_standing_at_its_place():
    line = line_of(wander(20), LEAVING, 5400 + wander(20))
    track = clean_track(line.log, Settings(), WarningCounts())
    assert track.row.tolist() == list(range(45)) and track.clock == approx(line.clock)
    assert (track.kind == STOPPED).tolist() == [True] * 19 + [False] * 6 + [True] * 19
    assert np.ptp(track.lon[:19]) == 0 and np.ptp(track.lon[25:44]) == 0
