"""Which steps are matched, and which points the engine is given."""

from types import SimpleNamespace

import numpy as np
import pytest
from made_up_maps import lat_lon

from tracklog import Settings
from tracklog.cleaning import BRIDGED, RECORDED, STOPPED, UNRECORDED
from tracklog.modes import DRIVE, FOOT
from tracklog.roads.stretches import steps_of, stretches


def track_of(*steps, on_foot=False):
    """Northwards, by steps of (metres, seconds, kind)."""
    metres, seconds, kind = np.transpose(steps)
    lat, lon = lat_lon(1j * np.append(0, np.cumsum(metres)))
    walked = np.full(len(steps), on_foot)
    return SimpleNamespace(
        lat=lat, lon=lon, seconds=seconds, kind=kind, mode=np.where(walked, FOOT, DRIVE)
    )


def points_given(track, **settings):
    return [points.tolist() for points in stretches(track, steps_of(track), Settings(**settings))]


@pytest.mark.parametrize(
    ("step", "sparse"),
    [
        ((150, 5, RECORDED), False),
        ((150, 5.1, RECORDED), True),
        ((50, 3, BRIDGED), True),
        ((99, 0, RECORDED), False),
        ((101, 0, RECORDED), True),
        ((19_900, 800, BRIDGED), True),
        ((20_100, 800, BRIDGED), False),
        ((500, 60, UNRECORDED), False),
    ],
)
def test_which_steps_may_take_the_shape_of_a_road(step, sparse):
    assert steps_of(track_of(step)).sparse.tolist() == [sparse]


def test_a_walk_is_not_given_to_the_engine():
    assert points_given(track_of((80, 60, RECORDED))) == [[0, 1]]
    assert points_given(track_of((80, 60, RECORDED), on_foot=True)) == []


def test_dense_points_are_given_every_50_m_and_at_both_ends():
    assert points_given(track_of(*[(11, 1, RECORDED)] * 12)) == [[0, 5, 10, 12]]


@pytest.mark.parametrize(("seconds", "groups"), [(299, [[0, 1, 2, 3]]), (300, [[0, 1], [2, 3]])])
def test_a_stop_that_ends_a_trip_ends_the_route(seconds, groups):
    track = track_of((200, 20, RECORDED), (0, seconds, STOPPED), (200, 20, RECORDED))
    assert points_given(track, trip_stop_s=300) == groups


def test_a_long_drive_is_given_in_parts_that_leave_out_no_step():
    parts = points_given(track_of(*[(100, 10, RECORDED)] * 5000))
    assert len(parts) > 1
    assert [point for part in parts for point in part[:-1]] == list(range(5000))
    assert [point for part in parts for point in part[1:]] == list(range(1, 5001))
