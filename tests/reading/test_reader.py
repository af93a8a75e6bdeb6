"""What `read` makes of a whole source: its tracks, routes, waypoints and warnings."""

import pytest
from helpers import FOOT, HEAD, START, codes, document, numbers, point, read

import tracklog
from tracklog import InputError
from tracklog.reading.sources import limits

FIVE = list(range(5))


def test_a_logger_that_died_and_started_a_new_document():
    log = read(HEAD + point(0) + point(1)[:50] + HEAD + point(2) + FOOT)
    assert numbers(log) == [0, 2]
    assert log.points["segment"].tolist() == [0, 1]
    assert {"damaged-point", "several-documents"} <= set(codes(log))


def test_two_points_run_together_are_left_out():
    spliced = point(1)[: point(1).index("<time>")] + point(2)[point(2).index("<ele>") :]
    assert numbers(read(HEAD + point(0) + spliced + point(3) + FOOT)) == [0, 3]


@pytest.mark.parametrize("chunk_bytes", [13, 200, 1 << 20])
def test_a_warning_comes_once_with_its_count_and_first_line(chunk_bytes):
    bad = point(1).replace("49.", "149.")
    data = HEAD + "<!-- two\nlines -->\n" + point(0) + bad + bad + point(2) + FOOT
    (warning,) = read(data, _chunk_bytes=chunk_bytes).warnings
    assert (warning.code, warning.count, warning.line) == ("bad-position", 2, 7)
    with pytest.raises(InputError, match=r"line 7.*strict"):
        read(data, strict=True)


def test_a_route_serves_only_where_there_is_no_track():
    route = '<wpt lat="3" lon="4"><name>Inn</name></wpt><rte><rtept lat="1" lon="2"/></rte>'
    alone, both = read(f"<gpx>{route}</gpx>"), read(document().replace("<trk>", route + "<trk>"))
    assert (alone.points["lat"].tolist(), codes(alone)) == ([1], ["route"])
    assert (numbers(both), both.waypoints) == (FIVE, (tracklog.Waypoint("Inn", 3, 4),))


@pytest.mark.parametrize("chunk_bytes", [97, 1 << 20])
@pytest.mark.parametrize(
    "foreign",
    [
        '<wpt xmlns="urn:a" lat="1" lon="1"/>',
        '<trk xmlns="urn:a">7</trk>',
        '<a xmlns="urn:a"><trkpt lat="1" lon="1"><extensions>x</extensions></trkpt></a>',
    ],
)
def test_what_lies_in_extensions_is_no_structure(foreign, chunk_bytes):
    extensions = f"<extensions>{foreign}</extensions>"
    data = (
        document(8)
        .replace("</trkpt>", extensions + "</trkpt>")
        .replace("</gpx>", extensions + "</gpx>")
    )
    found = read(data, _chunk_bytes=chunk_bytes)
    assert (numbers(found), found.warnings, found.waypoints) == (list(range(8)), [], ())


def test_a_long_text_under_the_name_of_a_field_costs_no_point():
    assert numbers(read(HEAD + point(0, f"<x:course>{'a long text ' * 9}</x:course>") + FOOT)) == [
        0
    ]


def test_the_limit_of_points_is_read_and_one_more_is_refused(monkeypatch):
    monkeypatch.setattr(limits, "POINTS", 100)
    assert len(read(document(100), _chunk_bytes=1000).points) == 100
    with pytest.raises(InputError, match="limit of 100 points"):
        read(document(101), _chunk_bytes=1000)


@pytest.mark.parametrize(
    ("limit", "rest"),
    [
        ("TOKEN_BYTES", "<!--" + "x" * 20_000),
        ("TOKEN_BYTES", "<desc>" + "x" * 20_000),
        ("POINT_TAGS", "<" * 20_000),
    ],
    ids=["comment", "text", "tags"],
)
def test_what_never_ends_is_refused_at_the_limit(monkeypatch, limit, rest):
    monkeypatch.setattr(limits, limit, 5000)
    with pytest.raises(InputError, match="limit"):
        read(HEAD + rest, _chunk_bytes=1000)


def test_a_track_without_points_takes_no_number_and_no_name():
    empty = "<trk><name>Empty</name><trkseg/></trk>"
    second = f"<trk><trkseg>{point(5)}</trkseg></trk></gpx>"
    log = read(document().replace("</gpx>", empty + second))
    assert (log.track_names, log.points["track"].tolist()) == (("Drive", None), [0] * 5 + [1])


def test_a_waypoint_has_its_height_and_its_time_in_the_assumed_zone():
    waypoint = '<wpt lat="3" lon="4"><ele>7</ele><time>2024-05-01T08:00:00</time></wpt>'
    log = read(document().replace("<trk>", waypoint + "<trk>"), assume_tz="Europe/Prague")
    assert log.waypoints == (tracklog.Waypoint(None, 3, 4, 7, START),)
