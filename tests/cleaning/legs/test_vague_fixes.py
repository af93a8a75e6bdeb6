import numpy as np
import pytest
from built_legs import set_aside

from tracklog.cleaning.legs.vague_fixes import without_vague_fixes
from tracklog.cleaning.model.timeline import example


def is_set_aside(off_m, stated_m, others_m=5, step_m=20):
    """Of one fix that lies `off_m` beside a straight road."""
    is_odd = np.arange(21) == 10
    north_m, accuracy_m = np.where(is_odd, off_m, 0), np.where(is_odd, stated_m, others_m)
    line = example(np.arange(21) * step_m, north_m, accuracy_m=accuracy_m)
    return set_aside(without_vague_fixes(line)) == [10]


@pytest.mark.parametrize(("stated_m", "expected"), [(55, False), (65, True)])
def test_a_vague_fix_states_three_times_the_error_of_the_best(stated_m, expected):
    assert is_set_aside(80, stated_m, others_m=20) == expected


@pytest.mark.parametrize(("stated_m", "expected"), [(28, False), (32, True)])
def test_a_small_error_is_never_vague(stated_m, expected):
    assert is_set_aside(50, stated_m) == expected


@pytest.mark.parametrize(("off_m", "expected"), [(190, True), (210, False)])
def test_a_fix_further_off_than_its_error_explains_may_show_real_travel(off_m, expected):
    assert is_set_aside(off_m, 100) == expected


@pytest.mark.parametrize(("off_m", "expected"), [(180, False), (220, True)])
def test_a_vague_fix_that_adds_little_length_may_show_a_bend(off_m, expected):
    assert is_set_aside(off_m, 400, step_m=400) == expected


def test_good_fixes_set_the_standard_even_where_most_are_vague():
    fixes = np.arange(31)
    is_vague = fixes % 3 > 0
    line = example(fixes * 20, np.where(is_vague, 90, 0), accuracy_m=np.where(is_vague, 100, 5))
    assert set_aside(without_vague_fixes(line)) == fixes[is_vague].tolist()


def test_a_fix_that_states_no_error_is_kept():
    assert not is_set_aside(80, np.nan)
