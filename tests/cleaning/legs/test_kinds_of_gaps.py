"""Each row of the table of gaps in docs/analysis.md."""

import pytest
from built_legs import line_of, steps, with_link, with_settings

from tracklog.cleaning.legs.gaps import classify_gaps, find_gaps
from tracklog.cleaning.model.step_kinds import BRIDGED, RECORDED, STOPPED, UNRECORDED
from tracklog.cleaning.model.timeline import APART, NEW_SEGMENT, STAYED

GAP = 40
HOUR_S, DAY_S = 3600, 86_400


def across(metres, seconds, speed=20):
    return line_of(steps(GAP, speed), steps(1, metres, seconds), steps(GAP, speed))


def kind(line):
    return classify_gaps(line).kind[GAP]


def stay_s(line):
    return classify_gaps(line).stay_s[GAP]


@pytest.mark.parametrize(
    ("usual_s", "seconds", "is_gap"),
    [(1, 9, False), (1, 11, True), (10, 39, False), (10, 41, True)],
)
def test_a_gap_takes_over_ten_seconds_and_four_times_the_usual(usual_s, seconds, is_gap):
    road = steps(GAP, 20, usual_s)
    assert find_gaps(line_of(road, steps(1, 20, seconds), road))[GAP] == is_gap


@pytest.mark.parametrize(("seconds", "is_gap"), [(7000, False), (7400, True)])
def test_two_hours_are_a_gap_however_sparse_the_log(seconds, is_gap):
    assert find_gaps(line_of(steps(5, 9000, seconds)))[2] == is_gap


def test_the_long_steps_of_an_adaptive_logger_are_no_gaps():
    bend_and_straight = steps(2, 20) + steps(1, 600, 30)
    assert not find_gaps(line_of(bend_and_straight * 10)).any()


def test_a_new_segment_is_a_gap_however_soon_it_begins():
    assert kind(with_link(across(20, 1), GAP, NEW_SEGMENT)) == BRIDGED


@pytest.mark.parametrize(
    ("metres", "seconds", "expected"),
    [(190, 600, STOPPED), (210, 600, BRIDGED), (150, 200, STOPPED), (150, 170, BRIDGED)],
)
def test_a_gap_that_resumes_on_the_spot_is_a_stop(metres, seconds, expected):
    assert kind(across(metres, seconds)) == expected


@pytest.mark.parametrize(("seconds", "expected"), [(800, RECORDED), (1000, STOPPED)])
def test_a_step_as_long_as_a_stop_between_trips_is_judged_like_a_gap(seconds, expected):
    assert classify_gaps(line_of(steps(5, 50, seconds))).kind[2] == expected


def test_a_folded_stay_is_a_stop_however_wide_it_is():
    line = with_link(across(280, HOUR_S), GAP, STAYED)
    assert (kind(line), stay_s(line)) == (STOPPED, 0)


@pytest.mark.parametrize(
    ("metres", "seconds", "expected"),
    [
        (2900, HOUR_S, BRIDGED),
        (3100, HOUR_S, UNRECORDED),
        (1000, 3.9 * DAY_S, BRIDGED),
        (1000, 4.1 * DAY_S, UNRECORDED),
    ],
)
def test_a_logger_may_wake_within_three_kilometres_and_four_days(metres, seconds, expected):
    assert kind(across(metres, seconds)) == expected


@pytest.mark.parametrize(("speed", "driving_s"), [(20, 100), (3, 300)])
def test_the_drive_after_a_stop_has_the_pace_of_a_town_or_of_a_slower_log(speed, driving_s):
    assert stay_s(across(900, HOUR_S, speed)) == pytest.approx(HOUR_S - driving_s, abs=3)


@pytest.mark.parametrize(
    ("metres", "seconds", "holds_a_stop"),
    [(400, 210, False), (400, 240, True), (2000, 700, False), (2900, 1000, True)],
)
def test_a_gap_holds_a_stop_only_with_time_to_spare(metres, seconds, holds_a_stop):
    assert (stay_s(across(metres, seconds)) > 0) == holds_a_stop


def test_a_gap_crossed_at_a_pace_that_fits_holds_no_stop():
    line = across(2900, 920, speed=6)
    assert (kind(line), stay_s(line)) == (BRIDGED, 0)


@pytest.mark.parametrize(
    ("speed", "pace", "expected"),
    [(20, 58, BRIDGED), (20, 62, UNRECORDED), (100, 145, BRIDGED), (100, 155, UNRECORDED)],
)
def test_a_gap_is_bridged_only_if_it_could_be_driven(speed, pace, expected):
    assert kind(across(100 * pace, 100, speed)) == expected


@pytest.mark.parametrize(("seconds", "expected"), [(890, BRIDGED), (910, UNRECORDED)])
def test_a_slow_gap_is_bridged_for_fifteen_minutes(seconds, expected):
    assert kind(across(5000, seconds)) == expected


@pytest.mark.parametrize(
    ("speed", "pace", "expected"),
    [
        (30, 10, BRIDGED),
        (30, 8, UNRECORDED),
        (6, 3.5, BRIDGED),
        (6, 2.5, UNRECORDED),
        (4, 10, UNRECORDED),
    ],
)
def test_a_longer_gap_must_be_entered_at_speed_and_crossed_at_a_fitting_pace(speed, pace, expected):
    assert kind(across(2000 * pace, 2000, speed)) == expected


@pytest.mark.parametrize(("limit_s", "expected"), [(110, BRIDGED), (90, UNRECORDED)])
def test_a_given_limit_holds_whatever_the_evidence(limit_s, expected):
    assert kind(with_settings(across(2000, 100), max_bridge_s=limit_s)) == expected


def test_the_step_to_another_vehicle_is_never_bridged():
    assert kind(with_link(across(2000, 100), GAP, APART)) == UNRECORDED


@pytest.mark.parametrize(("metres", "expected"), [(0, BRIDGED), (10, UNRECORDED)])
def test_segments_without_times_are_joined_only_where_they_touch(metres, expected):
    line = line_of(steps(GAP, 20, 0), steps(1, metres, 0), steps(5, 20, 0))
    assert kind(with_link(line, GAP, NEW_SEGMENT)) == expected
