"""Each kind of awkward file."""

import gzip
import io
import zipfile

import gpxpy
import numpy as np
import pandas as pd
import pytest
from helpers import FOOT, HEAD, START, codes, document, numbers, point, read, straight

import tracklog
from tracklog import InputError
from tracklog.reading import find_sources
from tracklog.reading.sources import limits

FIVE = list(range(5))


def named(name, declared="UTF-8"):
    return document().replace("Drive", name).replace("UTF-8", declared)


@pytest.mark.parametrize(
    ("name", "declared", "actual", "warns"),
    [
        ("Žilina", "UTF-8", "utf-8-sig", False),
        ("Žilina", "UTF-16", "utf-16", False),
        ("Žilina", "UTF-16", "utf-16-be", False),
        ("Žilina", "UTF-32", "utf-32", False),
        ("Žilina", "UTF-8", "utf-16", True),
        ("Žilina", "UTF-16", "utf-8", True),
        ("Žilina", "windows-1250", "cp1250", False),
        ("Žilina", "ISO-8859-1", "utf-8", True),
        ("Žilina", "no-such-page", "utf-8", True),
        ("Zürich – Genève", "UTF-8", "cp1252", True),
        ("Москва", "windows-1251", "cp1251", False),
        ("東京表", "Shift_JIS", "shift_jis", False),
        ("東京", "ISO-2022-JP", "iso2022_jp", False),
    ],
)
@pytest.mark.parametrize("chunk_bytes", [61, 1 << 20])
def test_encodings(name, declared, actual, warns, chunk_bytes):
    log = read(named(name, declared).encode(actual), _chunk_bytes=chunk_bytes)
    assert (numbers(log), log.track_names, codes(log)) == (FIVE, (name,), ["encoding"] * warns)


def test_the_code_page_can_be_given():
    assert read(named("Vřesina").encode("cp1250"), encoding="cp1250").track_names == ("Vřesina",)


@pytest.mark.parametrize("text", ["B&B", "a\x01b", "a < b", "&nbsp;", "a<br>b", "\udce9"])
def test_bad_text_in_a_points_name_does_not_cost_the_point(text):
    data = document().replace("</time>", f"</time><name>{text}</name>")
    assert numbers(read(data.encode("utf-8", "surrogateescape"))) == FIVE


def test_entities_are_never_expanded(tmp_path):
    (tmp_path / "secret").write_text("hidden")
    markup = "<trkpt lat='1' lon='2'/>"
    entities = f'<!ENTITY a "{markup}"><!ENTITY b SYSTEM "{tmp_path}/secret">'
    log = read(named("&a;&b;").replace("<gpx", f"<!DOCTYPE gpx [{entities}]><gpx"))
    assert (numbers(log), log.track_names) == (FIVE, ("&a;&b;",))
    assert "entities" in codes(log)


def test_faults_in_combination():
    text = "\n " + named("Café & co").replace(".5<", ",5<").replace("Z<", "<")
    log = read(gzip.compress(text[:-60].encode("utf-16") + bytes(5000)))
    assert (numbers(log), log.track_names) == (FIVE[:4], ("Café & co",))
    assert {"truncated", "bad-text", "decimal-comma", "no-time-zone"} <= set(codes(log))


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


@pytest.mark.parametrize(
    ("text", "value", "code"),
    [
        ("-0.5", -0.5, None),
        (".5", 0.5, None),
        ("2.5E2", 250, None),
        ("12,5", 12.5, "decimal-comma"),
        ("", np.nan, None),
        ("NaN", np.nan, None),
        ("1e999", np.nan, "bad-number"),
        ("1,234.5", np.nan, "bad-number"),
        ("12 m", np.nan, "bad-number"),
        ("1_0", np.nan, "bad-number"),
        ("-", np.nan, "bad-number"),
    ],
)
def test_numbers(text, value, code):
    log = read(HEAD + point(0, f"<ele>{text}</ele>") + FOOT)
    np.testing.assert_equal(log.points["elevation_m"][0], value)
    assert codes(log) == [code] * bool(code)


def test_a_longitude_past_180_is_wrapped():
    log = read(HEAD + '<trkpt lat="1" lon="180.5"/>' + FOOT)
    assert (log.points["lon"][0], codes(log)) == (-179.5, ["longitude-wrapped"])


@pytest.mark.parametrize(
    ("text", "seconds", "code"),
    [
        ("2024-05-01T08:00:00+0200", 0, None),
        ("2024-05-01T01:00:00-05", 0, None),
        ("2024-05-01 06:00:00,25Z", 0.25, None),
        ("2024-05-01T05:59:60Z", 0, None),
        ("2024-04-30T24:00:00-06:00", 0, None),
        ("20240501T060001Z", 1, None),
        ("2024/5/1 6:00:02 UTC", 2, None),
        ("2024-05-01T06:00:00", 0, "no-time-zone"),
        ("01/05/2024 06:00:00", None, "ambiguous-date"),
        ("2024-02-30T06:00:00Z", None, "bad-time"),
        ("2024-05-01T25:00:00Z", None, "bad-time"),
        ("2024-05-01T6:00:00\u202fPMZ", 43_200, None),
        ("2024-05-01 12:00:03 am -06:00", 3, None),
        ("2024-5-1T6:0:4Z", 4, None),
        ("2024-05-01T13:00:00 AM", None, "bad-time"),
        ("2024-05-01T06:00:00+02:00x", None, "bad-time"),
        ("0001-01-01T00:00:00Z", None, "bad-time"),
        ("", None, None),
    ],
)
def test_times(text, seconds, code):
    log = read(HEAD + point(0, f"<time>{text}</time>") + FOOT)
    time = log.points["time"][0]
    assert time is pd.NaT if seconds is None else (time - START).total_seconds() == seconds
    assert codes(log) == [code] * bool(code)


def test_an_assumed_zone_follows_the_log_through_the_repeated_hour():
    stamps = ["01:50", "02:20", "02:50", "02:20", "02:50", "03:20"]
    body = "".join(point(0, f"<time>2024-10-27T{stamp}:00</time>") for stamp in stamps)
    log = read(HEAD + body + FOOT, assume_tz="Europe/Prague")
    assert log.points["time"].tolist() == list(
        pd.date_range("2024-10-26T23:50Z", periods=6, freq="30min")
    )
    assert not log.warnings


def test_a_route_serves_only_where_there_is_no_track():
    route = '<wpt lat="3" lon="4"><name>Inn</name></wpt><rte><rtept lat="1" lon="2"/></rte>'
    alone, both = read(f"<gpx>{route}</gpx>"), read(document().replace("<trk>", route + "<trk>"))
    assert (alone.points["lat"].tolist(), codes(alone)) == ([1], ["route"])
    assert (numbers(both), both.waypoints) == (FIVE, (tracklog.Waypoint("Inn", 3, 4),))


def with_speed(form, value=20):
    rows = [
        f'<trkpt lat="{r.lat}" lon="{r.lon}"><time>{r.time.isoformat()}</time>'
        f"{form.format(value)}</trkpt>"
        for r in straight((30, 20)).itertuples()
    ]
    return HEAD + "\n".join(rows) + FOOT


@pytest.mark.parametrize(
    "form",
    [
        "<speed>{}</speed>",
        "<extensions><speed>{}</speed></extensions>",
        "<extensions><n:TrackPointExtension><n:speed>{}</n:speed>"
        "</n:TrackPointExtension></extensions>",
        "<extensions><osmand:speed>{}</osmand:speed></extensions>",
        "<extensions><cb:spd>{}</cb:spd></extensions>",
        '<extensions><geotracker:meta c="0.6" s="{}"/></extensions>',
    ],
)
@pytest.mark.parametrize("value", [20, 72, 44.7387, 38.8769], ids=["m/s", "km/h", "mph", "knots"])
def test_the_receivers_speed_is_found_in_its_real_unit(form, value):
    log = read(with_speed(form, value))
    assert log.points["receiver_speed_m_s"].tolist() == pytest.approx([20] * 31, abs=1e-3)
    assert codes(log) == ["speed-unit"] * (value != 20)


@pytest.mark.parametrize("name", ["course", "bearing", "cog", "crs", "heading", "compass"])
def test_course(name):
    points = read(with_speed(f"<extensions><x:{name}>90</x:{name}></extensions>")).points
    assert ("receiver_course_deg" in points) == (name not in ("heading", "compass"))


@pytest.mark.parametrize(("name", "absent"), [("speed", np.nan), ("osmand:speed", 0)])
def test_negative_is_unknown_and_osmand_omits_zero(name, absent):
    body = point(0, f"<{name}>3</{name}>") + point(1, f"<{name}>-1</{name}>") + point(2, "")
    speeds = read(HEAD + body + FOOT).points["receiver_speed_m_s"]
    np.testing.assert_array_equal(speeds, [3, np.nan, absent])


def zipped(**members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name.replace("_", "."), data)
    return stream.getvalue()


def test_archives_are_known_by_content(tmp_path):
    inner = zipped(a_gpx=gzip.compress(document().encode()), readme_txt="hello")
    (tmp_path / "log.gpx").write_bytes(zipped(inner_zip=inner))
    assert numbers(tracklog.read(tmp_path / "log.gpx")) == FIVE
    assert codes(read(zipped(a_gpx=document(), b_gpx="<html>"))) == ["skipped-member"]


def test_folders_are_searched_deeply_in_any_letter_case(tmp_path):
    (tmp_path / "deep").mkdir()
    for name in "A.GPX", "deep/b.Gpx.GZ", "._A.GPX":
        (tmp_path / name).write_text(document())
    (tmp_path / "two.zip").write_bytes(zipped(x_gpx=document(), y_gpx=document(2)))
    (tmp_path / "photos.zip").write_bytes(zipped(x_jpg="x"))
    found = find_sources([tmp_path, tmp_path / "A.GPX"]).sources
    names = [source.name.removeprefix(f"{tmp_path}/") for source in found]
    assert names == ["A.GPX", "deep/b.Gpx.GZ", "two.zip/x.gpx", "two.zip/y.gpx"]
    assert numbers(tracklog.read(found[-1])) == [0, 1]


def test_a_gpxpy_object_is_read_and_left_as_it_was():
    gpx = gpxpy.parse(document())
    gpx.tracks[0].segments[0].points[0].speed = 7
    log = tracklog.read(gpx)
    assert (numbers(log), log.points["receiver_speed_m_s"][0], gpx.version) == (FIVE, 7, "1.1")


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (b"", "empty"),
        (bytes(4000), "empty"),
        (b"<!DOCTYPE html><html><body>Sign in", "HTML"),
        (b"<svg/>", "<svg>"),
        (b'{"name": "x"}', "JSON"),
        (b"a,b\n1,2\n", "--columns.*found: a, b"),
        (zipped(a_gpx=document())[:100], "zip file is damaged"),
        (b'<gpx><wpt lat="1" lon="2"/></gpx>', "only 1 waypoint"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_file_is_named_for_what_it_is(data, words):
    with pytest.raises(InputError, match=words):
        read(data)


@pytest.mark.parametrize(
    ("limit", "value", "data"),
    [
        ("POINTS", 100, document(300)),
        ("POINTS", 4, document(5)),
        ("TOKEN_BYTES", 5000, HEAD + "<!--" + "x" * 20_000),
        ("TOKEN_BYTES", 5000, HEAD + "<desc>" + "x" * 20_000),
        ("POINT_TAGS", 5000, HEAD + "<" * 20_000),
        ("UNPACKED_BYTES", 5000, gzip.compress(document(300).encode())),
        ("RATIO_FREE_BYTES", 5000, gzip.compress(HEAD.encode() + bytes(10**6))),
        ("ARCHIVE_DEPTH", 1, gzip.compress(gzip.compress(document().encode()))),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 20 else "",
)
def test_limits(monkeypatch, limit, value, data):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="limit"):
        read(data, _chunk_bytes=1000)
