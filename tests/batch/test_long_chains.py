"""Files that each touch the next are measured in pieces, with the same result."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from helpers import codes, save, straight

import tracklog
from tracklog.arrays import NO_TIME
from tracklog.batch import joining, load, pieces
from tracklog.batch.measured_log import measure_log
from tracklog.batch.windows import ALWAYS, Window
from tracklog.measuring import Options


@pytest.fixture
def days(tmp_path):
    """Eight files of 6 km, each with an hour's stop, cut while driving and repeating two fixes."""
    whole = straight(*[(150, 20), (3600, 0), (150, 20)] * 8, interval=5)
    whole["lat"] += np.arange(len(whole)) % 2 * 1e-7  # so that no recorded step is empty
    size = len(whole) // 8
    return [
        save(whole[max(i * size - 2, 0) : (i + 1) * size + (i == 7)], tmp_path / f"{i}.gpx")
        for i in range(8)
    ]


def test_pieces_give_what_the_whole_gives(days, monkeypatch):
    whole = tracklog.stats(days)
    sizes, measure = [], joining.measure_together

    def noting(logs, *more):
        sizes.append(len(logs))
        return measure(logs, *more)

    monkeypatch.setattr(pieces, "_PIECE_POINTS", 1000)
    monkeypatch.setattr(pieces, "_MOST_UNCUT_POINTS", 2000)
    monkeypatch.setattr(joining, "measure_together", noting)
    cut = tracklog.stats(days)
    assert len(sizes) > 3 and max(sizes) <= 3
    assert cut.total.length_m == pytest.approx(48_000, abs=5) and cut.total.trips == 9
    for name in "points", "points_dropped", "stops", "elapsed_s", "stopped_s", "length_m":
        assert cut.total[name] == pytest.approx(whole.total[name])
    each = sum(file.summary.raw_length_m for file in cut.files)
    assert cut.total.raw_length_m == pytest.approx(each, abs=1e-6)
    pd.testing.assert_frame_equal(cut.stops, whole.stops)
    np.testing.assert_allclose(tracklog.analyse(days).trips["length_m"], whole.trips["length_m"])
    assert codes(cut) == ["duplicate"] and cut.warnings[0].count == 14
    assert cut.warnings[0].source == f"{days[0]} + 6 more files + {days[7]}"


def measured(frame, points):
    """The figures of `frame`, as if it had so many points."""
    log = measure_log(load(frame, Options()), Options(), keep_points=False)
    return replace(log, summary=replace(log.summary, points=points))


def chain(files, points, stop_s=3600):
    """Files of so many points each, with a stop in the middle of every one."""
    day = straight((300, 20), (stop_s, 0), (300, 20), interval=30)
    length = day["time"].iloc[-1] - day["time"].iloc[0]
    return [measured(day.assign(time=day["time"] + i * length), points) for i in range(files)]


def count_pieces(logs):
    return len(pieces.pieces_of(logs, tracklog.Settings()))


@pytest.mark.parametrize(
    ("files", "points", "expected"), [(8, 50_000, 1), (8, 50_001, 2), (10, 100_000, 5)]
)
def test_a_chain_of_over_400_000_points_is_cut_into_pieces_of_200_000(files, points, expected):
    assert count_pieces(chain(files, points)) == expected


@pytest.mark.parametrize(("stop_s", "expected"), [(1860, 3), (1740, 1)])
def test_a_chain_is_cut_only_where_each_half_of_the_stop_ends_a_trip(stop_s, expected):
    assert count_pieces(chain(3, 200_000, stop_s)) == expected


def test_no_cut_falls_where_another_log_has_a_trip():
    driving_throughout = measured(straight((3 * 4200, 20), interval=60), 1)
    assert count_pieces([*chain(3, 200_000), driving_throughout]) == 1


def test_no_cut_falls_in_a_stop_whose_start_is_unknown():
    logs = chain(3, 200_000)
    logs[1].standstills["start"] = NO_TIME
    assert count_pieces(logs) == 2


def test_a_log_without_times_keeps_its_chain_whole():
    route = measured(straight((10, 20)).drop(columns="time"), 1)
    assert count_pieces([*chain(3, 200_000), route]) == 1


@pytest.mark.parametrize(("segments", "metres"), [([0, 0, 0, 0], 20), ([0, 0, 1, 1], 0)])
def test_the_step_across_a_cut_is_in_the_raw_length_only_within_a_segment(segments, metres):
    log = load(straight((3, 20)).assign(segment=segments), Options())
    first_half = Window(ALWAYS.start, log.arrays["time"][2])
    assert first_half.metres_leaving(log, Options()) == pytest.approx(metres)
