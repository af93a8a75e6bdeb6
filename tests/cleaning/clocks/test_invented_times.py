"""Times under which a segment follows its way at a pace that nothing travels at are ignored."""

import numpy as np
import pytest

from tracklog.cleaning.clocks.invented_times import without_invented_times
from tracklog.cleaning.model.timeline import example


def ignored(steps_m, steps_s):
    steps_m, steps_s = np.broadcast_arrays(steps_m, steps_s)
    line = example(np.cumsum([0, *steps_m]), seconds=np.cumsum([0, *steps_s]))
    return without_invented_times(line).repairs["invented-times"]


@pytest.mark.parametrize(
    ("step_m", "step_s", "count"),
    [(700, 1000, 11), (900, 1000, 0), (100, 800, 0), (450, 1, 11), (350, 1, 0)],
    ids=["crawling", "walking", "creeping", "too fast", "flying"],
)
def test_times_are_invented_if_the_pace_is_none_of_any_traveller(step_m, step_s, count):
    assert ignored([step_m] * 10, step_s) == count


@pytest.mark.parametrize(("ordinary_steps", "count"), [(2, 21), (4, 0)])
def test_four_fifths_of_the_steps_must_be_odd(ordinary_steps, count):
    odd_steps = 20 - ordinary_steps
    assert ignored([500] * odd_steps + [20] * ordinary_steps, 1) == count


@pytest.mark.parametrize(("driven_m", "count"), [(400, 21), (600, 0)])
def test_four_fifths_of_the_length_must_be_odd(driven_m, count):
    assert ignored([100] * 19 + [driven_m], [1000] * 19 + [30]) == count


def test_a_parked_tracker_that_reports_hourly_keeps_its_times():
    assert ignored([30] * 10, 3600) == 0
    assert ignored([500, -490] * 5, 3600) == 0


def test_other_segments_keep_their_times():
    seconds = [*range(10), *range(100, 400, 30)]
    line = example(np.arange(20) * 500, seconds=seconds, segment=np.arange(20) // 10)
    assert without_invented_times(line).clock.tolist() == [0] * 10 + [*range(100, 400, 30)]
