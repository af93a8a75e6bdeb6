"""Standing, creeping and holes in the log, in the figures of a whole drive."""

import numpy as np
import pytest
from helpers import on_plane, straight
from pytest import approx
from whole_drives import is_the_cruise

from tracklog import Settings, analyse

GO, HALT = (10, 0, 20), (10, 20, 0)  # 100 m each


@pytest.mark.parametrize(("wait", "stops", "trips"), [(60, 0, 1), (200, 1, 1), (1000, 1, 2)])
@pytest.mark.parametrize("recorded", [True, False])
def test_standing_is_stopped_time_then_a_stop_then_the_end_of_a_trip(wait, stops, trips, recorded):
    frame = straight(GO, (50, 20), HALT, (wait, 0), GO, (50, 20))
    drive = analyse(frame if recorded else frame.drop(range(71, 70 + wait)))
    summary = drive.summary
    assert (summary.stopped_s, summary.stops, summary.trips) == (wait, stops, trips)
    assert summary.length_m == approx(2300)
    assert drive.stops["duration_s"].tolist() == [wait] * stops
    assert drive.points["heading_deg"].isna().equals(~drive.points["moving"])


@pytest.mark.parametrize("seed", range(2))
def test_a_parked_receiver_goes_nowhere(seed):
    rng = np.random.default_rng(seed)
    east, north = rng.normal(0, 3, (2, 1200)) + np.cumsum(rng.normal(0, 0.3, (2, 1200)), axis=1)
    east[np.arange(1200) % 100 > 90] += 700  # a mast
    summary = analyse(on_plane(east, north, np.arange(1200))).summary
    assert (summary.length_m, summary.trips, summary.stops, summary.heading_deg) == (0, 0, 1, None)


@pytest.mark.parametrize("noise", [0, 0.3])
@pytest.mark.parametrize("hop", [[(4, 2.5)], [(2, 0, 4), (3, 4, 0)]])
def test_creeping_in_a_queue_is_distance(hop, noise):
    frame = straight(GO, HALT, *[(20, 0), *hop] * 20, (20, 0), GO, HALT)
    frame[["lat", "lon"]] += np.random.default_rng(0).normal(0, noise / 1e5, (len(frame), 2))
    assert analyse(frame).summary.length_m == approx(600, rel=0.05)


@pytest.mark.parametrize("segments", [1, 2])
def test_a_tunnel_is_bridged(cruise, segments):
    frame = cruise.assign(segment=(cruise.index > 100) * (segments - 1)).drop(range(101, 190))
    drive = analyse(frame)
    assert is_the_cruise(drive) and drive.summary.bridged_m == approx(1800)
    assert analyse(frame, raw=True).summary.length_m == approx(6000 if segments == 1 else 4200)
    assert analyse(frame, settings=Settings(max_bridge_s=60)).summary.trips == 2


def test_a_ferry_is_neither_distance_nor_driving_time():
    summary = analyse(straight((100, 20), (5400, 8), (100, 20)).drop(range(101, 5500))).summary
    assert (summary.trips, summary.unrecorded_s, summary.moving_s) == (2, 5400, 200)
    assert [summary.length_m, summary.unrecorded_m] == approx([4000, 43_200])
    assert summary.mean_speed_m_s == approx(20)
