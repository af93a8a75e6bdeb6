"""What `read` can be given, and what it says of anything that is no log."""

import io
import sys

import gpxpy
import pytest
from helpers import document, numbers, read

import tracklog
from tracklog import InputError

FIVE = list(range(5))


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
        (b"%PDF-1.7", "a PDF"),
        (b'<gpx><wpt lat="1" lon="2"/></gpx>', "only 1 waypoint"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_wrong_file_is_named_for_what_it_is(data, words):
    with pytest.raises(InputError, match=words):
        read(data)


def test_a_dash_is_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(document().encode())))
    log = tracklog.read("-")
    assert (log.source, numbers(log)) == ("standard input", FIVE)


def test_an_open_file_keeps_its_name_and_must_be_binary(tmp_path):
    path = tmp_path / "a.gpx"
    path.write_text(document())
    with path.open("rb") as file:
        assert tracklog.read(file).source == str(path)
    with path.open() as file, pytest.raises(tracklog.ArgumentError, match="binary mode"):
        tracklog.read(file)


@pytest.mark.parametrize(("name", "cause"), [("a.gpx", "no such file"), (".", "is a folder")])
def test_a_path_that_is_no_file_is_refused(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        tracklog.read(tmp_path / name)
