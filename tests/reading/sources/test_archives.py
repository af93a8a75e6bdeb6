"""Gzip and zip are known by content, and unpacked within the limits."""

import gzip
import random
import zipfile

import pytest
from helpers import codes, document, log_of_day as log, numbers, read, zipped

import tracklog
from tracklog.reading.sources import limits

FIVE = list(range(5))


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


def test_archives_are_known_by_content(tmp_path):
    inner = zipped(("a.gpx", gzip.compress(document().encode())), ("readme.txt", "hello"))
    (tmp_path / "log.gpx").write_bytes(zipped(("inner.zip", inner)))
    assert numbers(tracklog.read(tmp_path / "log.gpx")) == FIVE


@pytest.mark.parametrize(
    ("name", "said"), [("b.gpx", ["skipped-member"]), ("b.html", []), ("._b.gpx", [])]
)
def test_a_member_that_is_no_log_is_warned_of_only_if_named_like_gpx(name, said):
    assert codes(read(zipped(("a.gpx", document()), (name, "<html>")))) == said


def encrypted(data):
    """With the flag for that in the directory."""
    flagged = bytearray(data)
    flagged[flagged.rindex(b"PK\x01\x02") + 8] |= 1
    return bytes(flagged)


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (encrypted(zipped(("a.gpx", document()))), "a.gpx is encrypted"),
        (zipped(("a.gpx", document()), method=zipfile.ZIP_BZIP2), "not packed by deflate"),
        (zipped(("a.gpx", document()))[:100], "zip file is damaged"),
        (zipped(), "zip file is empty"),
    ],
    ids=["encrypted", "bzip2", "no directory", "empty"],
)
def test_a_zip_file_that_cannot_be_unpacked_is_refused_with_the_cause(data, cause):
    with pytest.raises(tracklog.InputError, match=cause):
        read(data)


def test_archives_may_lie_three_deep_and_no_deeper():
    three = zipped(("a.zip", zipped(("a.gz", gzip.compress(document().encode())))))
    assert numbers(read(three)) == FIVE
    with pytest.raises(tracklog.InputError, match="nested deeper"):
        read(gzip.compress(three))


def packed_by(ratio):
    """A log that unpacks to about `ratio` times its size: noise, and blanks that take no room."""
    text = document() + f"<!--{random.Random(0).randbytes(1000).hex()}-->"
    data = text.encode()
    for _ in range(5):
        data = text.ljust(ratio * len(gzip.compress(data))).encode()
    return gzip.compress(data)


def test_a_large_file_may_unpack_to_200_times_its_size_and_a_small_one_to_more(monkeypatch):
    assert numbers(read(packed_by(210))) == FIVE
    monkeypatch.setattr(limits, "RATIO_FREE_BYTES", 5000)
    assert numbers(read(packed_by(190))) == FIVE
    with pytest.raises(tracklog.InputError, match="times its size"):
        read(packed_by(210))


TWO_LOGS = zipped(("a.gpx", document()), ("b.gpx", document()))


@pytest.mark.parametrize(
    ("limit", "size", "data"),
    [
        ("UNPACKED_BYTES", len(document()), document()),
        ("UNPACKED_BYTES", len(document()), gzip.compress(document().encode())),
        ("ARCHIVE_MEMBERS", 2, TWO_LOGS),
        ("NESTED_ZIP_BYTES", len(TWO_LOGS), gzip.compress(TWO_LOGS)),
    ],
    ids=["plain size", "unpacked size", "members", "zip within gzip"],
)
def test_what_reaches_a_limit_is_read_and_what_passes_it_is_refused(monkeypatch, limit, size, data):
    monkeypatch.setattr(limits, limit, size)
    assert numbers(read(data))[:5] == FIVE
    monkeypatch.setattr(limits, limit, size - 1)
    with pytest.raises(tracklog.InputError, match="the limit"):
        read(data)
