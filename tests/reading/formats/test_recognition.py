"""Which format a file is taken for."""

import pytest
from helpers import read

from simulator.formats import sentence
from tracklog.reading.documents.document import Document
from tracklog.reading.formats.table import recognise
from tracklog.reading.sources.warning_codes import WarningCounter

GLL = sentence("GPGLL,4950.0,N,01810.0,E,120000,A").encode()


@pytest.mark.parametrize(
    ("start", "name"),
    [
        (b"<?xml version='1.0'?><!-- <kml> --><g:GPX>", "gpx"),
        (b"<!DOCTYPE kml [<!ELEMENT a ANY>]><kml>", "kml"),
        (b"<kmlx>", None),
        (b"<html>" + GLL, None),
        (b"\x0e\x10\0\0\0\0\0\0.FIT", "fit"),
        (b"a longer text about .FIT", None),
        (b"\0\0\0\x10ftypmp42", "video"),
        (b"RIFF\0\0\0\0AVI LIST", "video"),
        (b"RIFF\0\0\0\0WAVEfmt ", None),
        (b"G@".ljust(188, b"x") * 4, "video"),
        (b"G@".ljust(189, b"x") * 4, None),
        (b'[{"visit": "geo:1,2"}]', "timeline"),
        (b'2025-05-14T07:00:00Z\t*\t{"_type": "location"}', "owntracks"),
        (b'{"_type": "configuration"}', None),
        (b'{"type": "Feature"}', "geojson"),
        (b"[1747206000]" + GLL, "nmea"),
        (b"The sentence $GPRMC, and others", None),
        (b"Title\nGPS Latitude;GPS Longitude\n", "csv"),
        (b"1747206000,A,49.83,18.16\n", "csv"),
        (b"plate,colon\n", None),
        (b"latitude and longitude\n", None),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_a_signature_tells_a_format_from_what_is_like_it(start, name):
    found = recognise(Document("log", iter([start]), WarningCounter("log")))
    assert (found and found.name) == name


def test_a_format_whose_signature_comes_late_can_be_named(cli):
    data = b"x\n" * 20_000 + GLL
    assert recognise(Document("log", iter([data]), WarningCounter("log"))) is None
    assert len(read(data, input_format="nmea").points) == 1
    assert "Did you mean 'nmea'" in cli("stats a --input-format nema", status=2).stderr
