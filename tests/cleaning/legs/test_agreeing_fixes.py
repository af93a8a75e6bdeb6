"""Fixes that agree among themselves for minutes are never outliers."""

import pytest
from built_legs import NORTH, line_of, steps, with_link

from tracklog.cleaning.legs.evidence import borne_out
from tracklog.cleaning.model.timeline import STAYED

FAR_M = 90_000


def far_away(*parts, way_back_s=1):
    """The fixes of `parts` begin with the fourth, and lie between two jumps."""
    out, back = steps(1, FAR_M * NORTH), steps(1, -FAR_M * NORTH, way_back_s)
    return line_of(steps(2, 20), out, *parts, back, steps(2, 20))


def is_evidence(line):
    return borne_out(line, line.metres > FAR_M / 2)[3]


def shuttle(lengths, speed=10):
    return [step for i in range(lengths) for step in steps(10, 10 * speed * (-1) ** i, 10)]


@pytest.mark.parametrize(("seconds", "expected"), [(110, False), (130, True)])
def test_fixes_must_agree_for_two_minutes(seconds, expected):
    assert is_evidence(far_away(steps(seconds, 20))) == expected


@pytest.mark.parametrize(("moves", "expected"), [(2, False), (3, True)])
def test_positions_that_are_written_again_agree_on_nothing(moves, expected):
    assert is_evidence(far_away(steps(moves, 20), steps(200, 0))) == expected


def test_a_stay_is_evidence_though_it_is_one_step():
    line = far_away(steps(1, 20, 600))
    assert not is_evidence(line)
    assert is_evidence(with_link(line, 3, STAYED))


def test_minutes_of_nothing_but_jumps_are_no_evidence():
    assert not is_evidence(far_away(steps(5, FAR_M, 60)))


@pytest.mark.parametrize(("lengths", "expected"), [(2, True), (4, False)])
def test_a_jammed_receiver_goes_round_in_circles(lengths, expected):
    assert is_evidence(far_away(shuttle(lengths))) == expected


def test_circles_that_an_aircraft_could_have_left_are_evidence():
    assert is_evidence(far_away(shuttle(4), way_back_s=300))


def test_wander_at_a_walking_pace_is_not_taken_for_jamming():
    assert is_evidence(far_away(shuttle(4, speed=2)))


@pytest.mark.parametrize(("metres", "expected"), [(40, True), (50, False)])
def test_an_ordinary_step_beside_a_jump_belongs_to_the_evidence(metres, expected):
    line = far_away(steps(1, metres), steps(130, 20))
    in_doubt = line.metres > FAR_M / 2
    in_doubt[3] = True
    assert borne_out(line, in_doubt)[3] == expected
