"""Google Timeline: Records, the semantic history, and the exports of phones."""

import json

import pytest
from helpers import SAMPLES, read

import simulator
import tracklog
from tracklog.drives import visible
from tracklog.privacy import HiddenAreas


def at(minute):
    return f"2025-01-01T10:{minute:02}:00Z"


def minutes_and_latitudes(document):
    points = read(json.dumps(document)).points
    return list(zip(points["time"].dt.minute, points["lat"], strict=True))


def record(**fields):
    item = {"timestampMs": "1500000000000", "latitudeE7": 10**8, "longitudeE7": 5} | fields
    return read(json.dumps({"locations": [item]})).points.iloc[0]


def test_a_record_keeps_its_time_height_speed_course_and_accuracy():
    point = record(altitude=250, velocity=12, heading=90, accuracy=30)
    assert point["time"].timestamp() == 1.5e9
    names = ["elevation_m", "receiver_speed_m_s", "receiver_course_deg", "accuracy_m"]
    assert point[names].tolist() == [250, 12, 90, 30]


@pytest.mark.parametrize(("e7", "lon"), [(1_799_000_000, 179.9), (2**32 - 1_799_000_000, -179.9)])
def test_a_negative_coordinate_that_was_written_unsigned_is_negative(e7, lon):
    assert record(longitudeE7=e7)["lon"] == lon


def test_paths_signals_and_the_ends_of_visits_come_in_order_of_time():
    path = [{"point": "2°, 9°", "time": at(20)}, {"point": "8°, 9°"}]
    visit = {"topCandidate": {"placeLocation": {"latLng": "1°, 9°"}}}
    document = {
        "semanticSegments": [
            {"startTime": at(20), "timelinePath": path},
            {"startTime": at(0), "endTime": at(10), "visit": visit},
        ],
        "rawSignals": [{"position": {"LatLng": "3°, 9°", "timestamp": at(15)}}, {"wifiScan": {}}],
    }
    assert minutes_and_latitudes(document) == [(0, 1), (10, 1), (15, 3), (20, 2)]


@pytest.mark.parametrize(("level", "points"), [(0, 4), (1, 2), ("1", 2)])
def test_a_visit_within_a_visit_adds_no_points(level, points):
    def visit(level, place):
        inner = {"hierarchyLevel": level, "topCandidate": {"placeLocation": place}}
        return {"startTime": at(0), "endTime": at(10), "visit": inner}

    assert len(minutes_and_latitudes([visit(0, "geo:1,9"), visit(level, "geo:2,9")])) == points


@pytest.mark.parametrize(("start", "points"), [("geo:2,9", 3), ("geo:2.1,9", 4), ("geo:2,9.1", 4)])
def test_an_end_that_is_also_the_next_start_counts_once(start, points):
    items = [
        {"startTime": at(0), "endTime": at(10), "activity": {"start": "geo:1,9", "end": "geo:2,9"}},
        {"startTime": at(10), "endTime": at(20), "activity": {"start": start, "end": "geo:3,9"}},
    ]
    assert len(minutes_and_latitudes(items)) == points


def test_the_semantic_history_gives_visits_and_the_timed_points_of_activities():
    def place(lat, **more):
        return {"latE7": lat * 10**7, "lngE7": 9 * 10**7, **more}

    activity = {
        "duration": {"startTimestamp": at(10), "endTimestamp": at(20)},
        "startLocation": place(2),
        "endLocation": place(4),
        "simplifiedRawPath": {"points": [place(3, timestamp=at(15))]},
        "waypointPath": {"waypoints": [place(8)]},
    }
    visit = {"duration": {"startTimestamp": at(0), "endTimestamp": at(5)}, "location": place(1)}
    document = {"timelineObjects": [{"activitySegment": activity}, {"placeVisit": visit}]}
    assert minutes_and_latitudes(document) == [(0, 1), (5, 1), (10, 2), (15, 3), (20, 4)]


def test_the_export_of_an_iphone():
    path = [{"point": f"geo:1.{i},2", "durationMinutesOffsetFromStartTime": f"{i}"} for i in (1, 7)]
    times = {
        "startTime": "2025-01-01T10:00:00.000+01:00",
        "endTime": "2025-01-01T10:30:00.000+01:00",
    }
    items = [
        times | {"timelinePath": path},
        times | {"activity": {"start": "geo:1,2", "end": "geo:3,2"}},
    ]
    points = read(json.dumps(items)).points
    assert points["lat"].tolist() == [1, 1.1, 1.7, 3]
    assert points["time"].dt.strftime("%H:%M").tolist() == ["09:00", "09:01", "09:07", "09:30"]


def test_the_sample_timeline_is_the_town_drive():
    summary = tracklog.analyse(SAMPLES / "town-timeline.json", strict=True).summary
    assert summary.length_low_m < simulator.town().length_m < summary.length_high_m


def dogleg(stated_m, corner_lon=9.0):
    """A drive of 20 minutes: 11.1 km north, then 11.1 km east, with its corner as a waypoint."""

    def place(lat, lon):
        return {"latE7": round(lat * 1e7), "lngE7": round(lon * 1e7)}

    way = [(0, 9), (0.05, 9), (0.1, corner_lon), (0.1, 9.05), (0.1, 9.1)]
    activity = {
        "duration": {"startTimestamp": at(10), "endTimestamp": at(30)},
        "startLocation": place(0, 9),
        "endLocation": place(0.1, 9.1),
        "activityType": "IN_PASSENGER_VEHICLE",
        "distance": stated_m,
        "waypointPath": {"waypoints": [place(*position) for position in way]},
    }
    return read(json.dumps({"timelineObjects": [{"activitySegment": activity}]}))


def test_an_activity_without_a_timed_path_follows_its_waypoints():
    log = dogleg(None)
    assert log.points["time"].notna().tolist() == [True, False, False, False, True]
    assert log.points["stated_mode"][1:].tolist() == ["drive"] * 4
    summary = tracklog.analyse(log).summary
    assert (summary.length_m, summary.moving_s) == pytest.approx((22_190, 1200), rel=0.001)


def test_the_range_reaches_the_stated_distance_and_the_length_stays():
    plain, stated = (tracklog.analyse(dogleg(metres)).summary for metres in (None, 40_000))
    assert plain.length_high_m < 40_000 <= stated.length_high_m < 40_100
    assert (stated.length_m, stated.length_low_m) == (plain.length_m, plain.length_low_m)


@pytest.mark.parametrize("stated_m", [-5, "far", 500_000])
def test_an_impossible_distance_is_not_kept(stated_m):
    assert "stated_step_m" not in dogleg(stated_m).points


def test_a_phone_states_its_distance_too():
    activity = {"start": "geo:1,9", "end": "geo:1.1,9", "distanceMeters": "15000.5"}
    log = read(json.dumps([{"startTime": at(0), "endTime": at(10), "activity": activity}]))
    assert log.points["stated_step_m"][1] == pytest.approx(15000.5)


def test_a_stated_distance_tells_nothing_of_a_hidden_place():
    areas = HiddenAreas([(0.1, 9, 500)])
    logs = dogleg(40_000), dogleg(40_100, corner_lon=9.001)
    one, other = (visible(tracklog.analyse(log), areas) for log in logs)
    assert one.summary == other.summary
    assert one.points.equals(other.points)
