import pytest
from built_legs import NORTH, line_of, set_aside, steps, with_link

from tracklog.cleaning.legs.detours import without_detours
from tracklog.cleaning.model.timeline import NEW_SEGMENT, STAYED

ROAD = steps(150, 20)


def aside(north_m, fixes):
    """So many `fixes` lie beside the road, while the vehicle drives on."""
    return steps(1, 20 + north_m * NORTH) + steps(fixes - 1, 20) + steps(1, 20 - north_m * NORTH)


def wrong_fixes(*parts):
    return set_aside(without_detours(line_of(*parts)))


@pytest.mark.parametrize(("north_m", "wrong"), [(15, []), (50, [151])])
def test_a_spike_is_set_aside_and_counted_but_noise_is_not(north_m, wrong):
    line = without_detours(line_of(ROAD, aside(north_m, 1), ROAD))
    assert (set_aside(line), line.repairs["spike"]) == (wrong, len(wrong))


@pytest.mark.parametrize(("fixes", "count"), [(110, 110), (130, 0)])
def test_fixes_that_agree_for_two_minutes_are_kept_however_far_off(fixes, count):
    assert len(wrong_fixes(ROAD, aside(900_000, fixes), ROAD)) == count


@pytest.mark.parametrize(("fixes", "count"), [(60, 60), (80, 0)])
def test_the_longer_a_run_lasts_the_further_off_it_must_be(fixes, count):
    assert len(wrong_fixes(ROAD, aside(800, fixes), ROAD)) == count


def test_an_airliner_loses_nothing():
    climb = [(20 + speed, 1) for speed in range(230)]
    assert wrong_fixes(ROAD, climb, steps(100, 250), climb[::-1], ROAD) == []


def test_a_jump_that_does_not_return_is_no_detour():
    assert wrong_fixes(ROAD, steps(1, 900), steps(3, 20), steps(1, 900), ROAD) == []


def test_a_spike_in_a_segment_of_its_own_is_still_a_spike():
    line = with_link(line_of(ROAD, aside(50, 1), ROAD), 150, NEW_SEGMENT)
    assert set_aside(without_detours(with_link(line, 151, NEW_SEGMENT))) == [151]


def test_fixes_without_times_are_never_too_fast():
    untimed = steps(1, 800 * NORTH, 0) + steps(1, -800 * NORTH, 0)
    assert wrong_fixes(ROAD, untimed, ROAD) == []


@pytest.mark.parametrize(("fixes", "count"), [(30, 30), (40, 0)])
def test_only_a_brief_run_is_lost_at_an_end_of_the_log(fixes, count):
    run, jump = steps(fixes - 1, 20), steps(1, 3000 * NORTH)
    assert len(wrong_fixes(run, jump, ROAD)) == count
    assert len(wrong_fixes(ROAD, jump, run)) == count


@pytest.mark.parametrize(("north_m", "wrong"), [(80, []), (120, [0])])
def test_a_first_fix_may_be_as_far_off_as_a_receiver_wanders(north_m, wrong):
    assert wrong_fixes(steps(1, 20 + north_m * NORTH), ROAD) == wrong


@pytest.mark.parametrize(("fixes", "count"), [(3, 3), (10, 0)])
def test_a_few_fixes_between_a_gap_and_a_jump_may_be_stale(fixes, count):
    gap, jump = steps(1, 1200 + 1500 * NORTH, 60), steps(1, 20 - 1500 * NORTH)
    assert len(wrong_fixes(ROAD, gap, steps(fixes - 1, 2), jump, ROAD)) == count
    assert len(wrong_fixes(ROAD, jump, steps(fixes - 1, 2), gap, ROAD)) == count


def test_a_stay_bears_out_the_fixes_beside_it():
    out, back = steps(1, 9000 * NORTH), steps(1, -9000 * NORTH)
    line = line_of(ROAD, out, steps(1, 100, 600), steps(3, 2), back, ROAD)
    assert set_aside(without_detours(with_link(line, 151, STAYED))) == []
