"""TCX: activities, laps and courses."""

from helpers import codes, read

TIME = "<Time>2025-05-14T07:00:00Z</Time>"


def track(lat):
    position = f"<LatitudeDegrees>{lat}</LatitudeDegrees><LongitudeDegrees>9</LongitudeDegrees>"
    return f"<Track><Trackpoint>{TIME}<Position>{position}</Position></Trackpoint></Track>"


def tcx(body):
    return read(f"<TrainingCenterDatabase>{body}</TrainingCenterDatabase>")


def test_only_trackpoints_with_a_position_are_points():
    pulse = f"<Track><Trackpoint>{TIME}<HeartRateBpm>80</HeartRateBpm></Trackpoint></Track>"
    log = tcx(f"<Activity>{track(1)}{pulse}</Activity>")
    assert (log.points["lat"].tolist(), log.points["time"].count(), codes(log)) == ([1], 1, [])


def test_an_activity_is_a_track_and_each_of_its_parts_a_segment():
    points = tcx(f"<Activity>{track(1)}{track(2)}</Activity><Activity>{track(3)}</Activity>").points
    assert (points["track"].tolist(), points["segment"].tolist()) == ([0, 0, 1], [0, 1, 2])


def test_a_course_is_measured_without_its_times():
    log = tcx(f"<Course><Name>Plan</Name>{track(1)}</Course>")
    assert (len(log.points), log.points["time"].count()) == (1, 0)
    assert (log.track_names, codes(log)) == (("Plan",), ["route"])


def test_a_course_beside_an_activity_is_not_measured():
    log = tcx(f"<Course>{track(1)}</Course><Activity>{track(2)}</Activity>")
    assert (log.points["lat"].tolist(), codes(log)) == ([2], [])
