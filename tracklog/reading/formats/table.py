"""The table of formats. Recognition, help and the documentation all follow from it."""

import re
from collections.abc import Iterator
from importlib import import_module
from typing import Literal, NamedTuple

from ...errors import unknown_name
from ..documents.contents import Batch
from ..documents.document import Document, ReadOptions, assumed_day
from .csv.dialects import named_columns

_SNIFFED_BYTES = 1 << 14


class Format(NamedTuple):
    """`sign` is searched for in the start of a file. `module` has the function `read_points`."""

    name: str
    title: str
    module: str
    sign: str
    kind: Literal["binary", "xml", "text"] = "text"
    in_folders: bool = True

    def read(self, document: Document) -> Iterator[Batch]:
        batches: Iterator[Batch] = import_module(f".{self.module}", __package__).read_points(
            document
        )
        return batches


def _root(name: str) -> str:
    return rf"\A[\s\0]*(?:<[?!][^>]*>\s*)*(?:\]\s*>\s*)?<(?:[\w.-]+:)?(?i:{name})[\s/>]"


_JSON = r"(?s)\A\s*[{\[].*?"
_COLUMN = r"(?i:(?<![a-z])(?:gps)?{}(?![a-z]))"
_LATITUDE, _LONGITUDE = map(_COLUMN.format, ("(?:lat|latitude)", "(?:lon|lng|long|longt?itude)"))

FORMATS = (
    Format("gpx", "GPX 1.0 and 1.1", "gpx.points", _root("gpx"), "xml"),
    Format("kml", "KML and KMZ", "kml", _root("kml"), "xml"),
    Format("tcx", "Garmin TCX", "tcx", _root("TrainingCenterDatabase"), "xml"),
    Format("fit", "Garmin FIT", "fit", r"(?s)\A.{8}\.FIT", kind="binary"),
    Format(
        "video",
        "dashcam and GoPro video",
        "video",
        r"(?s)\A(?:.{4}(?:ftyp|moov|mdat)|RIFF.{4}AVI |G[@\0].{186}(?:G.{187}){3})",
        kind="binary",
        in_folders=False,
    ),
    Format(
        "timeline",
        "Google Timeline and Takeout",
        "google_timeline",
        _JSON
        + r'"(?:semanticSegments|rawSignals|timelineObjects|latitudeE7|timelinePath|geo:[^"]*)"',
    ),
    Format(
        "owntracks",
        "OwnTracks",
        "owntracks",
        r'(?s)\A\s*(?:[{\[]|\d{4}-\S+\s[^{\n]*\{).*?"_type"\s*:\s*"(?:location|lwt|transition)"',
    ),
    Format(
        "geojson",
        "GeoJSON, also from Overland and Dawarich",
        "geojson",
        _JSON + r'"(?:Feature(?:Collection)?"|(?:features|coordinates)"\s*:)',
    ),
    Format(
        "nmea",
        "NMEA 0183",
        "nmea",
        r"\$[A-Z]{2}(?:RMC|GGA|GLL|GNS),[^\n$]*(?:\*[0-9A-Fa-f]{2}|,[NS],)",
    ),
    Format(
        "csv",
        "CSV and TSV, also from 70mai",
        "csv.rows",
        rf"(?m)\A\$V0\d\s|^\d{{10}},[AV],-?\d+\.\d+,|"
        rf"^(?=[^\n]*[,;\t|])(?=[^\n]*?{_LATITUDE})(?=[^\n]*?{_LONGITUDE})[^<{{\n]",
    ),
)
GPX_FORMAT, CSV_FORMAT = FORMATS[0], FORMATS[-1]


def get_format(name: str) -> Format:
    known = {format.name: format for format in FORMATS}
    wanted = {"tsv": "csv", "kmz": "kml", "mp4": "video"}.get(name.lower(), name.lower())
    if wanted not in known:
        raise unknown_name("input format", name, known)
    return known[wanted]


def recognise(document: Document) -> Format | None:
    """By content alone. The start of a file counts from the end of any comments in XML."""
    raw = document.head(_SNIFFED_BYTES)
    for format in FORMATS:
        if format.kind == "binary" and re.search(format.sign, raw[:1024].decode("latin-1")):
            return format
    text = document.text_head(_SNIFFED_BYTES)
    kind = "xml" if text.lstrip("\0 \t\r\n").startswith("<") else "text"
    for format in FORMATS:
        if format.kind == kind and re.search(format.sign, text):
            return format
    return None


def check_read_options(options: ReadOptions) -> None:
    """Refuse a bad value before any file is read."""
    if options.input_format is not None:
        get_format(options.input_format)
    named_columns(options.columns)
    assumed_day(options)
