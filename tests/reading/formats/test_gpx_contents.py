"""What is taken from a sound GPX file: points, their values, tracks and names."""

import numpy as np
import pytest
from helpers import FOOT, HEAD, codes, document, numbers, point, read

import tracklog

TIME = "<time>2024-05-01T06:00:00Z</time>"
AT = 'lat="1" lon="2"'


def values(inner, column):
    """The column of a log of one point, as a list. It is empty if the point has no such value."""
    log = read(HEAD + point(0, inner) + FOOT)
    assert codes(log) == []
    return log.points[column].dropna().tolist() if column in log.points else []


def test_only_a_points_own_time_and_height_count():
    inner = f"<ele>7</ele>{TIME}"
    assert values(inner, "elevation_m") == [7] and len(values(inner, "time")) == 1
    deeper = f"<extensions>{inner}</extensions>"
    assert values(deeper, "elevation_m") == values(deeper, "time") == []


def test_values_outside_any_point_belong_to_none():
    outside = f'<a><ele>7</ele>{TIME}<speed>3</speed><meta s="3"/></a>'
    points = read(HEAD + point(0, "") + outside + FOOT).points
    assert points[["time", "elevation_m"]].isna().all().all()
    assert "receiver_speed_m_s" not in points


@pytest.mark.parametrize("chunk_bytes", [50, 1 << 20])
@pytest.mark.parametrize("name", ["trkpt", "wpt", "trk"])
def test_nothing_in_extensions_is_a_point_or_a_track(name, chunk_bytes):
    extensions = f"<extensions><extensions/><{name} {AT}></{name}></extensions>"
    data = HEAD + point(0, extensions) + extensions + point(1) + FOOT
    log = read(data, _chunk_bytes=chunk_bytes)
    assert (numbers(log), log.points["track"].max(), log.waypoints) == ([0, 1], 0, ())
    assert codes(log) == []


@pytest.mark.parametrize(
    ("declaration", "points"),
    [('xmlns:x="urn:other"', 1), ('xmlns:x="http://www.topografix.com/GPX/1/0"', 2), ("", 2)],
)
def test_a_point_in_another_schemas_namespace_is_no_point(declaration, points):
    log = read(f"<gpx {declaration}><trk><trkpt {AT}/><x:trkpt {AT}/></trk></gpx>")
    assert len(log.points) == points


def test_the_roots_namespace_counts_as_gpx_whatever_its_address():
    log = read(f'<g:gpx xmlns:g="urn:misspelt"><g:trk><g:trkpt {AT}/></g:trk></g:gpx>')
    assert (len(log.points), codes(log)) == (1, [])


@pytest.mark.parametrize(
    ("element", "kept"),
    [
        ("accuracy", [4]),
        ("hacc", [4]),
        ("x:horizontalAccuracy", [4]),
        ("x:accuracy_horizontal", [4]),
        ("vacc", []),
        ("verticalAccuracy", []),
    ],
)
def test_only_the_accuracy_of_the_position_is_kept(element, kept):
    inner = f"<x:speedAccuracy>9</x:speedAccuracy><{element}>4</{element}>"
    assert values(f"<extensions>{inner}</extensions>", "accuracy_m") == kept


@pytest.mark.parametrize(
    ("inner", "speed"),
    [
        ('<a xmlns:x="urn:other"><x:speed>3</x:speed></a>', [3]),
        ("<speed>3</speed><extensions><speed>4</speed></extensions>", [3]),
        ('<speed>3</speed><extensions><meta s="4"/></extensions>', [3]),
        ('<extensions><meta s="4"/></extensions>', [4]),
        ('<extensions><other s="4"/></extensions>', []),
        ("<extensions><speed>3<unit/></speed></extensions>", []),
        ("<extensions><maxspeed>3</maxspeed></extensions>", []),
    ],
)
def test_the_first_speed_anywhere_in_a_point_counts(inner, speed):
    assert values(inner, "receiver_speed_m_s") == speed


def test_hdop_is_kept_as_written_and_filters_nothing():
    log = read(document().replace("</trkpt>", "<hdop>250</hdop></trkpt>"))
    assert log.points["hdop"].tolist() == [250] * 5
    assert (
        tracklog.analyse(log).summary.length_m
        == tracklog.analyse(read(document())).summary.length_m
    )


@pytest.mark.parametrize(("creator", "absent"), [("OsmAnd 4.7", 0), ("Other", np.nan)])
def test_in_a_log_by_osmand_an_absent_speed_is_zero(creator, absent):
    data = HEAD.replace("test", creator) + point(0, "<speed>3</speed>") + point(1) + FOOT
    np.testing.assert_array_equal(read(data).points["receiver_speed_m_s"], [3, absent])


@pytest.mark.parametrize(
    ("position", "said"),
    [
        ('lat="90" lon="180"', []),
        ('lat="90.1" lon="0"', ["bad-position"]),
        ('lat="0" lon="360"', ["longitude-wrapped"]),
        ('lat="0" lon="360.1"', ["bad-position"]),
        ('lat="0"', ["bad-position"]),
    ],
)
def test_a_point_without_a_possible_position_is_left_out(position, said):
    log = read(HEAD + point(0) + f"<trkpt {position}/>" + FOOT)
    assert (len(log.points), codes(log)) == (1 if said == ["bad-position"] else 2, said)


def test_a_segment_goes_on_in_its_track_and_a_track_starts_anew():
    one, two = (f"<trkseg><trkpt {AT}/></trkseg>" * count for count in (1, 2))
    points = read(f"<gpx><trk>{two}</trk><trk>{one}</trk></gpx>").points
    assert (points["track"].tolist(), points["segment"].tolist()) == ([0, 0, 1], [0, 1, 2])


@pytest.mark.parametrize(
    ("before", "name"),
    [
        ("<name>Day</name>", "Day"),
        ("<metadata><name>Day</name></metadata>", "Day"),
        ("<metadata><author><name>Driver</name></author></metadata>", None),
        (f"<wpt {AT}><name>Inn</name></wpt>", None),
    ],
)
def test_the_files_name_is_not_that_of_its_author(before, name):
    assert read(document().replace("<trk>", before + "<trk>")).name == name


@pytest.mark.parametrize(("outer", "inner"), [("trk", "trkpt"), ("rte", "rtept")])
@pytest.mark.parametrize(
    ("markup", "name"), [("<name>Own</name>", "Own"), ("<link><name>Other</name></link>", None)]
)
def test_tracks_routes_and_waypoints_take_only_their_own_name(outer, inner, markup, name):
    track = f"<{outer}>{markup}<{inner} {AT}><name>Point</name></{inner}></{outer}>"
    log = read(f"<gpx><wpt {AT}>{markup}</wpt>{track}</gpx>")
    assert (log.track_names, log.waypoints[0].name) == ((name,), name)


def test_a_route_is_measured_without_its_times():
    log = read(f"<gpx><rte><rtept {AT}>{TIME}</rtept></rte></gpx>")
    assert (len(log.points), log.points["time"].count(), codes(log)) == (1, 0, ["route"])
