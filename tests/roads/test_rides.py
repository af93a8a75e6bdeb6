"""When the map turns a drive into a ride by train or ferry, and when it leaves it a drive."""

import numpy as np
import pytest
from made_up_maps import feature, lat_lon, map_without_graph

from tracklog import Settings
from tracklog.cleaning import RECORDED, STOPPED, Track
from tracklog.modes import BICYCLE, BOAT, DRIVE, RAIL
from tracklog.roads import with_rides

RAILWAY = feature([-1000, 30_000], railway="rail")
FERRY_ROUTE = feature([0, 30_000], route="ferry")


def road(*offsets):
    return feature(offsets, highway="primary")


def eastwards(first_m, last_m, step_m=100):
    return np.arange(first_m, last_m + 1, step_m).astype(complex)


def track_through(*parts, speed=10, halt_s=60, mode=DRIVE):
    """All of it is doubtful. Where a position is repeated, the vehicle halts."""
    offsets = np.concatenate(parts)
    metres = np.abs(np.diff(offsets))
    clock = np.append(0, np.cumsum(np.where(metres > 0, metres / speed, halt_s)))
    lat, lon = lat_lon(offsets)
    return Track(
        row=np.arange(lat.size),
        time=(clock * 1e9).astype(np.int64),
        clock=clock,
        lat=lat,
        lon=lon,
        kind=np.where(metres > 0, RECORDED, STOPPED),
        mode=np.full(metres.size, mode, np.int8),
        doubtful=np.ones(metres.size, bool),
        stay_s=np.zeros(metres.size),
        reason=np.zeros(lat.size, np.int8),
    )


@pytest.fixture
def by_map(tmp_path):
    def judged(track, *features):
        return with_rides(track, map_without_graph(tmp_path, *features), Settings())

    return judged


@pytest.mark.parametrize("step_m", [10, 100, 1500])
@pytest.mark.parametrize(("line", "mode"), [(RAILWAY, RAIL), (FERRY_ROUTE, BOAT)])
def test_a_line_without_a_road_is_a_ride_beyond_doubt(by_map, line, mode, step_m):
    track = by_map(track_through(eastwards(0, 6000, step_m)), line)
    assert set(track.mode) == {mode} and not track.doubtful.any()


@pytest.mark.parametrize("line", [RAILWAY, FERRY_ROUTE])
@pytest.mark.parametrize(("road_m", "driven"), [(0, True), (27, True), (35, False)])
def test_a_road_or_bridge_within_30_m_keeps_the_drive(by_map, line, road_m, driven):
    beside = road(road_m * 1j, 5000 + road_m * 1j)
    track = by_map(track_through(eastwards(0, 5000)), line, beside)
    assert set(track.mode == DRIVE) == {driven} == set(track.doubtful)


@pytest.mark.parametrize(
    ("tags", "mode"),
    [
        ({"railway": "tram"}, RAIL),
        ({"railway": "tram", "highway": "residential"}, DRIVE),
        ({"railway": "abandoned"}, DRIVE),
    ],
)
def test_rails_in_a_street_or_out_of_use_carry_nobody(by_map, tags, mode):
    track = by_map(track_through(eastwards(0, 5000)), feature([0, 5000], **tags))
    assert set(track.mode) == {mode}


@pytest.mark.parametrize(("north_m", "mode"), [(0, RAIL), (20, DRIVE)])
def test_where_roads_line_most_of_the_way_the_nearer_decides(by_map, north_m, mode):
    """A road lies 20 m north of the railway for 1.4 km in every 2."""
    roads = [road(first + 20j, first + 1400 + 20j) for first in range(0, 12_000, 2000)]
    track = by_map(track_through(eastwards(0, 12_000) + north_m * 1j), RAILWAY, *roads)
    assert set(track.mode) == {mode}


def test_a_poor_receiver_on_a_road_beside_a_railway_still_drives(by_map):
    way = eastwards(0, 20_000) + 1j * np.random.default_rng(1).normal(20, 25, 201)
    track = by_map(track_through(way), RAILWAY, road(20j, 10_000 + 20j, 20_000 + 20j))
    assert set(track.mode) == {DRIVE}


@pytest.mark.parametrize(
    ("line", "off_m", "mode"),
    [
        (RAILWAY, 25, RAIL),
        (RAILWAY, 40, DRIVE),
        (FERRY_ROUTE, 190, BOAT),
        (FERRY_ROUTE, 210, DRIVE),
    ],
)
def test_a_ride_lies_on_its_line(by_map, line, off_m, mode):
    assert set(by_map(track_through(eastwards(0, 3000) - off_m * 1j), line).mode) == {mode}


@pytest.mark.parametrize(
    ("line", "stray_m", "whole"),
    [
        (RAILWAY, 130, True),
        (RAILWAY, 170, False),
        (FERRY_ROUTE, 1900, True),
        (FERRY_ROUTE, 2100, False),
    ],
)
def test_a_ride_goes_on_through_a_fix_that_strays_a_little(by_map, line, stray_m, whole):
    way = eastwards(0, 6000)
    way[30] += stray_m * 1j
    driven = by_map(track_through(way), line).mode == DRIVE
    assert np.flatnonzero(driven).tolist() == ([] if whole else [29, 30])


@pytest.mark.parametrize(
    ("line", "length_m", "mode"),
    [
        (RAILWAY, 1900, DRIVE),
        (RAILWAY, 2100, RAIL),
        (FERRY_ROUTE, 900, DRIVE),
        (FERRY_ROUTE, 1100, BOAT),
    ],
)
def test_a_short_stretch_may_be_a_road_that_the_map_lacks(by_map, line, length_m, mode):
    assert set(by_map(track_through(eastwards(0, length_m)), line).mode) == {mode}


@pytest.mark.parametrize(("length_m", "rides"), [(5800, False), (6200, True)])
def test_a_ride_that_starts_and_ends_at_speed_must_be_long(by_map, length_m, rides):
    track = track_through([1000j], eastwards(0, length_m), [length_m + 1000j])
    assert (RAIL in by_map(track, RAILWAY).mode) == rides


@pytest.mark.parametrize(("road_m", "mode"), [(800, RAIL), (1200, DRIVE)])
def test_the_way_beside_a_road_is_no_evidence_of_a_ride(by_map, road_m, mode):
    track = by_map(track_through(eastwards(0, 3000)), RAILWAY, road(20j, road_m + 20j))
    assert set(track.mode) == {mode}


def test_a_dense_ride_starts_within_50_m_of_where_it_leaves_the_road(by_map):
    track = track_through([-1000j], eastwards(0, 4000, 10))
    first_of_ride = np.argmax(by_map(track, RAILWAY, road(-1000j, 0, 1030)).mode == RAIL)
    assert 10 * (first_of_ride - 1) == pytest.approx(1060, abs=50)


@pytest.mark.parametrize(("fixes", "mode"), [(3, DRIVE), (4, RAIL)])
def test_three_fixes_on_a_railway_are_too_few(by_map, fixes, mode):
    assert set(by_map(track_through(np.arange(fixes) * 3000), RAILWAY).mode) == {mode}


@pytest.mark.parametrize(("speed", "mode"), [(14, BOAT), (16, DRIVE), (np.inf, BOAT)])
def test_a_ferry_has_the_pace_of_a_ship_if_there_are_times(by_map, speed, mode):
    assert set(by_map(track_through(eastwards(0, 3000), speed=speed), FERRY_ROUTE).mode) == {mode}


@pytest.mark.parametrize(("halt_s", "mode"), [(60, RAIL), (1000, DRIVE)])
def test_a_ride_adds_up_over_its_halts_but_not_over_a_stop(by_map, halt_s, mode):
    track = track_through(eastwards(0, 1500), eastwards(1500, 3000), halt_s=halt_s)
    assert set(by_map(track, RAILWAY).mode) == {mode}


def test_the_drive_to_the_station_stays_though_its_road_is_beside_the_line(by_map):
    track = track_through(eastwards(0, 1000), eastwards(1000, 6000))
    modes = by_map(track, RAILWAY, road(0, 1000)).mode
    assert modes.tolist() == [DRIVE] * 11 + [RAIL] * 50


def test_a_drive_that_meets_the_line_without_a_halt_keeps_its_road(by_map):
    track = track_through([-1000j], eastwards(0, 6000))
    modes = by_map(track, RAILWAY, road(-1000j, 0, 1000)).mode
    assert modes.tolist() == [DRIVE] * 11 + [RAIL] * 50


@pytest.mark.parametrize("first_m", [0, 4000, 8500])
def test_a_train_passes_along_a_street_at_its_start_middle_or_end(by_map, first_m):
    track = by_map(track_through(eastwards(0, 10_000)), RAILWAY, road(first_m, first_m + 1500))
    assert set(track.mode) == {RAIL}


@pytest.mark.parametrize(("line", "road_m"), [(RAILWAY, 2200), (FERRY_ROUTE, 300)])
def test_a_long_road_in_the_middle_of_a_ride_is_a_doubtful_drive(by_map, line, road_m):
    track = track_through([-3000j], eastwards(0, 13_000))
    track.doubtful[:] = False
    track = by_map(track, line, road(7000, 7000 + road_m))
    on_road = list(range(71, 71 + road_m // 100))
    assert np.flatnonzero(track.mode == DRIVE).tolist() == [0, *on_road]
    assert np.flatnonzero(track.doubtful).tolist() == on_road


def test_a_ride_starts_at_its_own_fix_in_a_dense_log(by_map):
    track = track_through(eastwards(0, 1020, 10), eastwards(1020, 4000, 10))
    modes = by_map(track, RAILWAY, road(0, 1020)).mode
    assert modes.tolist() == [DRIVE] * 103 + [RAIL] * 298


def test_only_a_drive_is_turned_into_a_ride(by_map):
    assert set(by_map(track_through(eastwards(0, 5000), mode=BICYCLE), RAILWAY).mode) == {BICYCLE}


def test_a_log_of_one_fix_has_no_ride(by_map):
    assert by_map(track_through([0]), RAILWAY).mode.size == 0


def test_the_distance_to_a_network_is_to_its_nearest_line_within_reach(tmp_path):
    lines = [feature(ends, railway="rail") for ends in ([0, 1000], [500 + 60j, 500 + 1000j])]
    railways = map_without_graph(tmp_path, *lines, road(0, 2000)).railways
    positions = np.tile([200 + 10j, 500 + 45j, 1030 - 40j, 1090 + 90j, 420 + 700j], 60)
    metres = railways.metres_from(*lat_lon(positions), 100)
    np.testing.assert_allclose(metres, np.tile([10, 15, 50, np.inf, 80], 60), rtol=0.01)
