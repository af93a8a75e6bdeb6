"""KML: tracks, timed placemarks and lines, and which of them counts."""

import pytest
from helpers import codes, read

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
LINE_STRING = "<LineString><coordinates>9,3 9.1,3</coordinates></LineString>"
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


def span(begin, end):
    return f"<TimeSpan><begin>2025-01-01{begin}</begin><end>2025-01-01{end}</end></TimeSpan>"


MORNING = span("T07:00:00Z", "T07:10:00Z")
EVENING = span("T17:00:00Z", "T17:10:00Z")


def test_a_line_with_a_span_is_a_dated_trip():
    line = "<LineString><coordinates>1,2 1,2 1.05, 2,9<!--x--> +01.1,2</coordinates></LineString>"
    log = kml(placemark(MORNING, line), placemark("<name>Driving</name>", line, EVENING))
    assert log.points["lon"].tolist() == [1, 1.05, 1.1] * 2
    assert log.points["time"].dt.strftime("%H:%M").fillna("").tolist() == [
        *("07:00", "", "07:10"),
        *("17:00", "", "17:10"),
    ]
    assert (log.points["stated_mode"][5], codes(log)) == ("drive", [])
    assert tracklog.analyse(log).trips["moving_s"].tolist() == pytest.approx([600, 600])


@pytest.mark.parametrize(
    ("forms", "points", "timed", "said"),
    [
        (LINE, 2, 0, []),
        (LINE * 2, 4, 0, ["several-lines"]),
        (LINE + placemark(MORNING, LINE_STRING), 2, 2, ["untimed-line"]),
        (placemark(MORNING, LINE_STRING * 2), 4, 2, []),
        (placemark(span("", ""), LINE_STRING), 2, 0, []),
        (placemark(f"<LookAt>{MORNING}</LookAt>", LINE_STRING), 2, 0, []),
        (placemark(MORNING, LINE_STRING) * 2, 4, 0, ["several-lines"]),
    ],
    ids=["one", "two", "one dated", "in parts", "days", "span of a view", "spans overlap"],
)
def test_which_lines_are_dated_and_what_is_said_of_the_others(forms, points, timed, said):
    log = kml(forms)
    assert (len(log.points), log.points["time"].count(), codes(log)) == (points, timed, said)


def test_a_whole_line_is_kept_if_its_placemark_is_cut_off():
    log = read(f"<kml><Placemark>{LINE_STRING}")
    assert (len(log.points), codes(log)) == (2, ["truncated"])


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
