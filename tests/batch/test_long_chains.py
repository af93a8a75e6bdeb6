"""Files that each touch the next are measured in pieces, with the same result."""

import numpy as np
import pandas as pd
import pytest
from helpers import codes, save, straight

import tracklog
from tracklog.batch import joining, windows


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
    whole, sizes, measure = tracklog.stats(days), [], joining.measure_together
    monkeypatch.setattr(windows, "_POINTS_AT_ONCE", 1000)
    monkeypatch.setattr(
        joining, "measure_together", lambda logs, o: sizes.append(len(logs)) or measure(logs, o)
    )
    pieces = tracklog.stats(days)
    assert len(sizes) > 3 and max(sizes) <= 3
    assert pieces.total.length_m == pytest.approx(48_000, abs=5) and pieces.total.trips == 9
    for name in "points", "points_dropped", "stops", "elapsed_s", "stopped_s", "length_m":
        assert pieces.total[name] == pytest.approx(whole.total[name])
    each = sum(file.summary.raw_length_m for file in pieces.files)
    assert pieces.total.raw_length_m == pytest.approx(each, abs=1e-6)
    pd.testing.assert_frame_equal(pieces.stops, whole.stops)
    np.testing.assert_allclose(tracklog.analyse(days).trips["length_m"], whole.trips["length_m"])
    assert codes(pieces) == ["duplicate"] and pieces.warnings[0].count == 14
    assert pieces.warnings[0].source == f"{days[0]} + 6 more files + {days[7]}"
