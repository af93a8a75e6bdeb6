import numpy as np
import pytest

from tracklog.cleaning.model.timeline import example
from tracklog.cleaning.stays.masts import without_masts


def cleaned(east_m, interval_s=300, north_m=0):
    return without_masts(example(east_m, north_m, np.arange(len(east_m)) * interval_s))


def kept(*arguments, **keywords):
    return cleaned(*arguments, **keywords).row.tolist()


def loses_fixes(*arguments, **keywords):
    return cleaned(*arguments, **keywords).reason.any()


def test_a_night_between_two_masts_is_set_aside_and_counted():
    line = cleaned([0, *[900, -700] * 10, 5])
    assert line.row.tolist() == [0, 21] and line.repairs["spike"] == 20


def test_a_mast_that_is_reported_again_and_again_is_one_position():
    assert kept([0, *([900] * 4 + [-700] * 4) * 3, 5]) == [0, 25]


def test_a_real_shuttle_never_returns_to_the_very_same_coordinates():
    assert not loses_fixes([0, *(np.tile([900, -700], 10) + np.arange(20) / 10), 5])


@pytest.mark.parametrize(("returns", "expected"), [(3, False), (4, True)])
def test_the_same_coordinates_must_come_back_four_times(returns, expected):
    assert loses_fixes([0, *np.resize([900, -700], 2 + returns), 5]) == expected


@pytest.mark.parametrize(
    ("away_s", "expected"), [(3, False), (12, True), (3500, True), (3700, False)]
)
def test_a_phone_is_back_at_a_mast_within_an_hour_but_not_at_once(away_s, expected):
    assert loses_fixes([0, *[900, -700] * 4, 5], away_s / 2) == expected


@pytest.mark.parametrize(
    ("apart_m", "expected"), [(190, False), (210, True), (9500, True), (10_500, False)]
)
def test_masts_are_from_200_m_to_10_km_apart(apart_m, expected):
    assert loses_fixes([0, *[900, 900 + apart_m] * 4, 5]) == expected


@pytest.mark.parametrize(("masts", "expected"), [(6, True), (7, False)])
def test_a_phone_at_rest_hears_few_masts(masts, expected):
    assert loses_fixes([0, *np.tile(900 + 500 * np.arange(masts), 3), 5]) == expected


def test_the_position_kept_longest_stands_for_a_rest_that_no_true_fix_shows():
    east_m = [-5000, *[900, 900, -700] * 3, 5000]
    assert kept(east_m) == [0, 1, 2, 4, 5, 7, 8, 10]


def test_a_log_that_begins_and_ends_among_masts_keeps_its_time_but_not_their_places():
    masts = [900, -700] * 4
    line = cleaned([*masts, *range(0, 80, 10), *masts])
    assert line.row.tolist() == [0, *range(8, 16), 23]
    assert line.metres[[0, -1]] == pytest.approx(0, abs=0.01)


def test_a_log_of_nothing_but_masts_has_no_length():
    assert cleaned([900, -700] * 5).metres.tolist() == pytest.approx([0], abs=0.01)


@pytest.mark.parametrize(("interval_s", "expected"), [(300, True), (360, False)])
def test_one_far_fix_in_a_rest_is_a_mast_unless_there_was_time_for_an_errand(interval_s, expected):
    assert loses_fixes([0, 1, 2, 900, 3, 4, 5], interval_s) == expected


@pytest.mark.parametrize(("off_m", "expected"), [(190, False), (220, True)])
def test_one_fix_within_200_m_is_wander(off_m, expected):
    assert loses_fixes([0, 1, 2, off_m, 3, 4, 5]) == expected


@pytest.mark.parametrize(("minutes", "expected"), [(4, False), (6, True)])
@pytest.mark.parametrize("road", [[], [-3000]], ids=["at an end of the log", "beside a drive"])
def test_the_phone_must_rest_for_five_minutes_on_both_sides(minutes, road, expected):
    east_m = [*road, *range(minutes + 1), 900, *range(20, 40)]
    assert loses_fixes(east_m, 60) == expected
    assert loses_fixes(east_m[::-1], 60) == expected


def test_one_far_fix_between_two_different_rests_is_kept():
    assert not loses_fixes([0, 1, 2, 2000, 500, 501, 502])
