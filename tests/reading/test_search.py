"""Nothing is skipped in silence, and nothing is counted twice."""

import gzip
import io
import warnings
import zipfile

import pytest
from helpers import FOOT, HEAD, codes, document, numbers, point, read

import tracklog


def log(day, count=5):
    return document(count).replace("05-01", f"05-{day:02}")


def zipped(*members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive, warnings.catch_warnings(action="ignore"):
        for name, data in members:
            archive.writestr(name, data)
    return stream.getvalue()


def test_a_folder_is_searched_by_content_and_through_links(tmp_path):
    (folder := tmp_path / "logs").mkdir(), (other := tmp_path / "other").mkdir()
    (folder / "linked").symlink_to(other), (other / "back").symlink_to(folder)
    for path, data in {
        other / "a.gpx": log(1).encode(),
        folder / "wide.xml": log(2).replace("UTF-8", "UTF-16").encode("utf-16"),
        folder / "prefixed": log(3).replace("<gpx", "<g:gpx").replace("</gpx", "</g:gpx").encode(),
        folder / "late.xml": log(4).replace("<gpx", f"<!--{'x' * 90_000}--><gpx").encode(),
        folder / "packed.zip": zipped(("x.xml", log(5)), ("x.jpg", "x")),
        folder / "notes.md": b"A GPX file starts with <gpx> and holds <trkpt> elements.",
    }.items():
        path.write_bytes(data)
    found = tracklog.stats(folder, strict=True)
    assert (found.total.points, found.errors) == (25, [])
    assert [file.source.rpartition("/")[2] for file in found.passed_over] == ["notes.md", "x.jpg"]


def test_what_is_passed_over_is_counted_on_the_command_line(cli):
    assert (
        "files passed over (no log): README.md, made-up.osm.pbf, places.toml"
        in cli("stats sample_tracks --strict").stderr
    )


def test_a_folder_without_logs_is_refused(tmp_path):
    assert "no logs in this folder" in str(tracklog.stats(tmp_path).errors[0])


@pytest.mark.parametrize(
    "data",
    [
        zipped(("a.gpx", log(1)), ("a.gpx", log(2))),
        zipped(("a.gpx", log(1)), ("b.xml", log(2)), method=zipfile.ZIP_STORED),
        zipped(("a.gpx", log(1)), ("b.gz", gzip.compress(log(2).encode()))),
        b"PK\x07\x08" + zipped(("a.gpx", log(1)), ("b.gpx", log(2))),
    ],
    ids=["one name twice", "xml", "gz", "spanning marker"],
)
def test_every_log_in_a_zip_file_is_read(tmp_path, data):
    (tmp_path / "logs.zip").write_bytes(data)
    assert len(read(data).points) == 10
    assert [file.summary.points for file in tracklog.stats(tmp_path / "logs.zip").files] == [5, 5]


def test_a_name_in_utf8_without_the_flag(tmp_path):
    data = zipped(("P__bor.gpx", log(1)), ("a.gpx", log(2))).replace(b"P__", "Př".encode())
    (tmp_path / "logs.zip").write_bytes(data)
    assert tracklog.stats(tmp_path / "logs.zip").files[0].source.endswith("Přbor.gpx")


def test_a_wrong_checksum_costs_a_warning_and_no_point():
    data = bytearray(zipped(("a.gpx", document(900))))
    data[data.rindex(b"PK\x01\x02") + 16] ^= 1
    found = read(bytes(data))
    assert (len(found.points), codes(found)) == (900, ["damaged-archive"])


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


@pytest.mark.parametrize(("name", "page"), [("Tášťa", "cp1250"), ("KÓŻKA", "iso-8859-2")])
def test_a_declared_code_page_that_passes_as_utf8_by_chance(name, page):
    name.encode(page).decode()
    found = read(document().replace("UTF-8", page).replace("Drive", name).encode(page))
    assert (found.track_names, found.warnings) == ((name,), [])


def test_an_untimed_log_and_its_export_count_once(tmp_path):
    (tmp_path / "a.gpx").write_text(HEAD + "".join(point(i, "") for i in range(30)) + FOOT)
    length = tracklog.stats(tmp_path).total.length_m
    tracklog.export(tmp_path / "a.gpx", tmp_path / "b.gpx")
    found = tracklog.stats(tmp_path)
    assert (found.total.length_m, codes(found)) == (pytest.approx(length), ["duplicate"])
    (tmp_path / "b.gpx").write_text(HEAD + "".join(point(i, "") for i in (0, 1, 40)) + FOOT)
    assert tracklog.stats(tmp_path).total.length_m > 2 * length


@pytest.mark.parametrize(
    ("stamps", "utc"),
    [
        ("02:58 02:58 02:59 02:00 02:01", "00:58 00:58 00:59 01:00 01:01"),
        ("01:59 02:00 02:01", "23:59 00:00 00:01"),
        ("02:58 02:59 03:00", "01:58 01:59 02:00"),
    ],
)
def test_the_hour_that_occurs_twice(stamps, utc):
    body = "".join(point(0, f"<time>2025-10-26T{stamp}:00</time>") for stamp in stamps.split())
    found = read(HEAD + body + FOOT, assume_tz="Europe/Prague")
    assert " ".join(found.points["time"].dt.strftime("%H:%M")) == utc
