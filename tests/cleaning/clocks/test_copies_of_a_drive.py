"""Where two records cover the same time and way, one is enough."""

import numpy as np
import pytest

from tracklog import Settings
from tracklog.arrays import NO_TIME
from tracklog.cleaning import repeats_of
from tracklog.cleaning.clocks.copies import without_copies
from tracklog.cleaning.clocks.untimed_copies import without_untimed_copies
from tracklog.cleaning.model.timeline import example


def record(seconds, pace=20, north_m=0, late_s=0):
    seconds = np.asarray(seconds)
    return example(seconds * pace, north_m, seconds + late_s).log


def repeated(one, other):
    return repeats_of(one, other, Settings()).tolist()


def kept_blocks(*logs):
    stop = np.cumsum([log["time"].size for log in logs])
    columns = [np.concatenate([log[name] for log in logs]) for name in ("time", "lat", "lon")]
    return np.transpose(without_copies(np.append(0, stop[:-1]), stop, *columns)).tolist()


@pytest.mark.parametrize(("north_m", "same"), [(150, True), (170, False)])
def test_two_receivers_in_one_vehicle_lie_within_150_m(north_m, same):
    assert repeated(record([50], north_m=north_m), record(range(100))) == [same]


@pytest.mark.parametrize(("late_s", "same"), [(20, True), (-20, True), (35, False)])
def test_their_clocks_differ_by_up_to_20_s(late_s, same):
    assert repeated(record([50], late_s=late_s), record(range(100))) == [same]


@pytest.mark.parametrize(("stamp_s", "same"), [(60, True), (61, False)])
def test_a_stamp_of_whole_minutes_may_be_a_minute_early(stamp_s, same):
    assert repeated(record([115], late_s=stamp_s - 115), record(range(200))) == [same]


@pytest.mark.parametrize(("north_m", "same"), [(600, True), (700, False)])
def test_between_sparse_fixes_the_way_may_bend(north_m, same):
    assert repeated(record([25], north_m=north_m), record([1, 51])) == [same]


def test_standing_up_to_a_minute_beyond_either_end_is_a_repeat():
    found = repeated(record([-70, -50, 149, 169], pace=0), record(range(100), pace=0))
    assert found == [False, True, True, False]


@pytest.mark.parametrize(("count", "same"), [(5, True), (9, False)])
def test_a_few_false_fixes_within_a_copy_are_part_of_it(count, same):
    north_m = np.zeros(40)
    north_m[15 : 15 + count] = 900
    assert all(repeated(record(range(40), north_m=north_m), record(range(40)))) == same


@pytest.mark.parametrize(("hole_s", "in_the_hole"), [(800, True), (1000, False)])
def test_travel_in_a_long_hole_of_the_other_log_is_no_repeat(hole_s, in_the_hole):
    other = record([1, 2, 2 + hole_s, 3 + hole_s])
    assert repeated(record([3, 400]), other) == [True, in_the_hole]


def test_a_log_without_times_has_no_repeats_by_time():
    untimed = record([1, 2]) | {"time": np.full(2, NO_TIME)}
    assert repeated(record([1, 2]), untimed) == repeated(untimed, record([1, 2])) == [False] * 2


def test_the_sparser_block_is_kept_only_beyond_the_ends_of_the_denser():
    sparse, dense = record(range(1, 100, 10)), record(range(30, 60))
    assert kept_blocks(sparse, dense) == [[0, 3], [10, 40], [6, 10]]


def test_at_one_rate_the_longer_block_is_kept():
    assert kept_blocks(record(range(10, 20)), record(range(30))) == [[10, 40]]


@pytest.mark.parametrize(("false_fixes", "blocks"), [(2, 1), (3, 2)])
def test_a_block_is_a_copy_if_four_fifths_of_it_agree(false_fixes, blocks):
    north_m = np.where(np.arange(10) < false_fixes, 900, 0)
    assert (
        len(kept_blocks(record(range(1, 100, 10), north_m=north_m), record(range(100)))) == blocks
    )


@pytest.mark.parametrize(
    ("second_way", "sources", "size"),
    [
        pytest.param([100, 200], (0, 1), 4, id="a part"),
        pytest.param([100.001, 200], (0, 1), 4, id="a millimetre off"),
        pytest.param([100.1, 200], (0, 1), 6, id="a decimetre off"),
        pytest.param([200, 100], (0, 1), 6, id="the way back"),
        pytest.param([200, 300, 400], (0, 1), 7, id="a step more"),
        pytest.param([100, 200], (0, 0), 6, id="a second lap in one file"),
    ],
)
def test_a_way_without_times_counts_once_if_another_file_has_every_step(second_way, sources, size):
    counts = [4, len(second_way)]
    line = example(
        [0, 100, 200, 300, *second_way],
        segment=np.repeat([0, 1], counts),
        source=np.repeat(sources, counts),
        time=np.full(sum(counts), NO_TIME),
    )
    assert without_untimed_copies(line).size == size


def test_the_same_way_with_times_is_another_drive():
    line = example([0, 100, 0, 100], segment=[0, 0, 1, 1], source=[0, 0, 1, 1])
    line.log["time"][:2] = NO_TIME
    assert without_untimed_copies(line).size == 4
