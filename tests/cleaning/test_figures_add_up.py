"""Whatever the log, its summary agrees with its trips, stops and points."""

import numpy as np
import pytest
from helpers import frame_of, on_plane
from hypothesis import given, settings, strategies as st
from pytest import approx
from whole_drives import later

import simulator
from tracklog import analyse


def holds_together(drive):
    s, points = drive.summary, drive.points
    assert len(points) == s.points and points["dropped"].count() == s.points_dropped
    assert [drive.trips["length_m"].sum(), points["step_m"].sum()] == approx([s.length_m] * 2)
    assert (len(drive.trips), len(drive.stops)) == (s.trips, s.stops)
    if s.elapsed_s is not None:
        assert s.moving_s + s.stopped_s + s.unrecorded_s == approx(s.elapsed_s, abs=1e-3)
        assert min(s.moving_s, s.stopped_s, s.unrecorded_s) >= 0
    if s.moving_speed_m_s is not None:
        assert s.mean_speed_m_s <= s.moving_speed_m_s <= s.top_speed_m_s
    return True


@pytest.mark.parametrize(
    ("seed", "interval", "east", "seconds"),
    [(1, 1, 161.8, 10**8), (2, 5, -77.7, 12_345), (3, 30, -18.2, 1)],
)
def test_simulated_drives_add_up_and_do_not_depend_on_when_or_where(seed, interval, east, seconds):
    frame = frame_of(simulator.record(simulator.day(seed), interval_s=interval, seed=seed))
    drive = analyse(frame)
    assert holds_together(drive) and drive.summary.trips == 3
    moved = analyse(later(frame.assign(lon=(frame["lon"] + east + 180) % 360 - 180), seconds))
    for key in "length_m", "moving_s", "stopped_s", "top_speed_m_s", "heading_deg", "stops":
        assert moved.summary[key] == approx(drive.summary[key], rel=1e-5)


rows = st.tuples(
    st.sampled_from([0, 0, 0.3, 20, 20, 20, -20, 900, 3e6]),
    st.sampled_from([1, 1, 1, 1, 0, 0.1, -1, -50, 40, 2000, 4e7, -4e7, np.nan]),
    st.sampled_from([0] * 6 + [1]),
    st.integers(1, 8),
)


@settings(max_examples=50)
@given(st.lists(rows, min_size=1, max_size=12), st.booleans())
def test_any_mess_of_clocks_and_positions_adds_up(steps, raw):
    metres, seconds, segment, times = np.array(steps).T
    metres, seconds, segment = (np.repeat(x, times.astype(int)) for x in (metres, seconds, segment))
    clock = np.where(np.isnan(seconds), np.nan, np.nancumsum(seconds).clip(-1e9, 1e9))
    east = np.cumsum(metres)
    frame = on_plane(
        east, 0, clock, segment=np.cumsum(segment), receiver_speed_m_s=metres, elevation_m=east % 99
    )
    assert holds_together(analyse(frame, raw=raw))
