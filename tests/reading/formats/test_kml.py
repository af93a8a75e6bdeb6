"""KML: tracks, timed placemarks and lines, and which of them counts."""

import pytest
from helpers import read

import tracklog


def when(second):
    return f"<when>2025-05-14T07:00:{second:02}Z</when>"


def coord(lat):
    return f"<gx:coord>9 {lat} 250</gx:coord>"


def placemark(*parts):
    return f"<Placemark>{''.join(parts)}</Placemark>"


def track(*parts):
    return placemark("<gx:Track>", *parts, "</gx:Track>")


def kml(*parts):
    return read(f"<kml><Document>{''.join(parts)}</Document></kml>")


def seconds_and_latitudes(log):
    return list(zip(log.points["time"].dt.second, log.points["lat"], strict=True))


SPOT = "<Point><coordinates>9,2</coordinates></Point>"
LINE_STRING = "<LineString><coordinates>9,3 9,3</coordinates></LineString>"
TRACK = track(when(0), coord(1))
TIMED = placemark(f"<TimeStamp>{when(0)}</TimeStamp>", SPOT)
LINE = placemark(LINE_STRING)


@pytest.mark.parametrize(
    ("forms", "latitudes"),
    [
        (LINE + TIMED * 3 + TRACK, [1]),
        (TRACK + TIMED * 3 + LINE, [1]),
        (LINE + TIMED * 3, [2, 2, 2]),
        (LINE + TIMED * 2, [3, 3]),
        (TIMED * 2, [2, 2]),
        (track() + LINE, [3, 3]),
    ],
    ids=["track last", "track first", "placemarks", "ends of a line", "no line", "empty track"],
)
def test_a_track_counts_before_timed_placemarks_and_those_before_a_line(forms, latitudes):
    assert kml(forms).points["lat"].tolist() == latitudes


def test_a_line_gets_no_times_from_its_span():
    line = "<LineString><coordinates>1,2 1.1, 2,9<!-- x --> +001.2,2</coordinates></LineString>"
    span = "<TimeSpan><begin>2025-01-01T00:00:00Z</begin><end>2025-01-01T01:00:00Z</end></TimeSpan>"
    points = kml(placemark(span, line)).points
    assert (points["lon"].tolist(), points["time"].count()) == ([1, 1.1, 1.2], 0)


def test_times_and_positions_pair_by_order_and_an_empty_position_uses_up_its_time():
    log = kml(track(when(0), when(1), when(2), coord(1), "<gx:coord/>", coord(3)))
    assert seconds_and_latitudes(log) == [(0, 1), (2, 3)]


def test_a_track_keeps_its_speed_course_and_accuracy():
    arrays = [
        f'<gx:SimpleArrayData name="{name}"><gx:value>{value}</gx:value></gx:SimpleArrayData>'
        for name, value in [("Speed", 12), ("cadence", 80), ("bearing", 90), ("accuracy", 5)]
    ]
    points = kml(track(when(0), coord(1), *arrays)).points
    names = ["elevation_m", "receiver_speed_m_s", "receiver_course_deg", "accuracy_m"]
    assert points.loc[0, names].tolist() == [250, 12, 90, 5]


def test_a_placemark_is_a_track_and_each_of_its_lines_a_segment():
    log = kml("<name>Day</name>", placemark("<name>Out</name>", LINE_STRING * 2), LINE)
    assert log.points["segment"].tolist() == [0, 0, 1, 1, 2, 2]
    assert (log.name, log.track_names) == ("Day", ("Out", None))


def test_only_a_named_point_is_a_waypoint():
    log = kml(placemark("<name>Inn</name>", SPOT), placemark(SPOT), TRACK)
    assert log.waypoints == (tracklog.Waypoint("Inn", 2, 9),)


def test_after_damage_a_track_goes_on_only_if_its_times_and_positions_alternate():
    alternating = track(when(1), coord(1), when(2), coord(2), "\0", when(3), coord(3))
    assert seconds_and_latitudes(kml(alternating)) == [(1, 1), (2, 2), (3, 3)]
    times_first = track(when(1), when(2), "\0", when(3), coord(1), coord(2), coord(3))
    assert seconds_and_latitudes(kml(times_first, TRACK)) == [(0, 1)]
