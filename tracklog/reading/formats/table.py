"""The table of formats. Recognition, help and the documentation all follow from it."""

import re
from collections.abc import Iterator
from importlib import import_module
from typing import Literal, NamedTuple

from ...errors import unknown_name
from ..documents.contents import Batch
from ..documents.document import Document, ReadOptions, assumed_day
from .csv.dialects import named_columns

_SEARCHED_BYTES = 1 << 14
"""A format's signature is looked for in so much of the start of a file."""


class Format(NamedTuple):
    """One row of the table.

    `name` is the value of `--input-format`, and `title` is what the docs call it. `module` lies in
    this package and has the function `read_points`. `signature` is a regular expression that is
    searched for in the start of each file of that `kind`. A format that is not `in_folders` is
    read only from files that are named.
    """

    name: str
    title: str
    module: str
    signature: str
    kind: Literal["binary", "xml", "text"] = "text"
    in_folders: bool = True

    def read(self, document: Document) -> Iterator[Batch]:
        """The points of `document`. The module, with any library that it needs, is loaded now."""
        module = import_module(f".{self.module}", __package__)
        batches: Iterator[Batch] = module.read_points(document)
        return batches


def _root_element(name: str) -> str:
    declarations = r"(?:<[?!][^>]*>\s*)*(?:\]\s*>\s*)?"  # and the end of a DOCTYPE around them
    prefix = r"(?:[\w.-]+:)?"
    return rf"\A[\s\0]*{declarations}<{prefix}(?i:{name})[\s/>]"


def _line_with_column(names: str) -> str:
    """Looks ahead in the line for one of `names` as a word, with or without `gps` before it."""
    return rf"(?=[^\n]*?(?i:(?<![a-z])(?:gps)?(?:{names})(?:deg(?:rees)?)?(?![a-z])))"


_FIT = r"(?s)\A.{8}\.FIT"

_MP4 = r".{4}(?:ftyp|moov|mdat)"
_AVI = r"RIFF.{4}AVI "
_TRANSPORT_STREAM = r"G[@\0].{186}(?:G.{187}){3}"  # packets of 188 bytes that start with G
_VIDEO = rf"(?s)\A(?:{_MP4}|{_AVI}|{_TRANSPORT_STREAM})"

_IN_JSON = r"(?s)\A\s*[{\[].*?"
_TIMELINE = (
    _IN_JSON
    + r'"(?:semanticSegments|rawSignals|timelineObjects|latitudeE7|timelinePath|geo:[^"]*)"'
)
_GEOJSON = _IN_JSON + r'"(?:Feature(?:Collection)?"|(?:features|coordinates)"\s*:)'

_IN_JSON_OR_DATED_LINES = r"(?s)\A\s*(?:[{\[]|\d{4}-\S+\s[^{\n]*\{).*?"
_OWNTRACKS = _IN_JSON_OR_DATED_LINES + r'"_type"\s*:\s*"(?:location|lwt|transition)"'

_CHECKSUM_OR_HEMISPHERE = r"(?:\*[0-9A-Fa-f]{2}|,[NS],)"
_NMEA = r"\$[A-Z]{2}(?:RMC|GGA|GLL|GNS),[^\n$]*" + _CHECKSUM_OR_HEMISPHERE

_70MAI = r"\A\$V0\d\s|^\d{10},[AV],-?\d+\.\d+,"  # its first line, or any of its rows
_HEADER = (
    r"^(?=[^\n]*[,;\t|])"  # a line with a separator
    + _line_with_column("lat|latitude")
    + _line_with_column("lon|lng|long|longt?itude")
    + r"[^<{\n]"  # that is neither XML nor JSON
)
_HEADER_WITH_BLANKS = (
    "^"
    + _line_with_column("lat|latitude")
    + _line_with_column("lon|lng|long|longitude")
    + r"[^<{\n][^\n]*\n(?:[^\n]*\n){0,2}"
    + r"[^\n]*?\d\.\d{4,20}[ \t]+[-+]?\d+\.\d{4}"  # a position follows, or this is prose
)
_OZI_EXPLORER = r"\A(?:OziExplorer Track Point File|Geolife trajectory)"
_CSV = f"(?m){_70MAI}|{_OZI_EXPLORER}|{_HEADER}|{_HEADER_WITH_BLANKS}"

_WORKBOOK = r"\APK\x03\x04"  # any other zip file has been taken apart

GPX_FORMAT = Format("gpx", "GPX 1.0 and 1.1", "gpx.points", _root_element("gpx"), "xml")
CSV_FORMAT = Format("csv", "CSV and other tables in text", "csv.rows", _CSV)

FORMATS = (
    GPX_FORMAT,
    Format("kml", "KML and KMZ", "kml", _root_element("kml"), "xml"),
    Format("tcx", "Garmin TCX", "tcx", _root_element("TrainingCenterDatabase"), "xml"),
    Format("fit", "Garmin FIT", "fit", _FIT, "binary"),
    Format("xlsx", "a table in an Excel workbook", "workbook", _WORKBOOK, "binary"),
    Format("parquet", "a table in Parquet", "parquet", r"\APAR1", "binary"),
    Format("video", "dashcam and GoPro video", "video", _VIDEO, "binary", in_folders=False),
    Format("timeline", "Google Timeline and Takeout", "google_timeline", _TIMELINE),
    Format("owntracks", "OwnTracks", "owntracks", _OWNTRACKS),
    Format("geojson", "GeoJSON, also from Overland and Dawarich", "geojson", _GEOJSON),
    Format("nmea", "NMEA 0183", "nmea.points", _NMEA),
    CSV_FORMAT,
)
"""Where two signatures of one kind match, the earlier row counts."""

_OTHER_NAMES = {"tsv": "csv", "kmz": "kml", "mp4": "video"}


def get_format(name: str) -> Format:
    """The row for `name`, in any letter case. An unknown name is refused with the nearest one.

    >>> get_format("KMZ").title
    'KML and KMZ'
    """
    known = {format.name: format for format in FORMATS}
    wanted = _OTHER_NAMES.get(name.lower(), name.lower())
    if wanted not in known:
        raise unknown_name("input format", name, known)
    return known[wanted]


def _first_match(kind: str, start: str) -> Format | None:
    for format in FORMATS:
        if format.kind == kind and re.search(format.signature, start):
            return format
    return None


def recognise(document: Document) -> Format | None:
    """The format of `document` by its content alone, or None. Comments in XML are passed over.

    >>> from ..sources.warning_codes import WarningCounter
    >>> recognise(Document("log.txt", iter([b"<!-- x --><kml>"]), WarningCounter(""))).name
    'kml'
    """
    raw = document.head(_SEARCHED_BYTES)[:_SEARCHED_BYTES]
    if format := _first_match("binary", raw.decode("latin-1")):
        return format
    text = document.text_head(_SEARCHED_BYTES)
    is_xml = text.lstrip("\0 \t\r\n").startswith("<")
    return _first_match("xml" if is_xml else "text", text)


def check_read_options(options: ReadOptions) -> None:
    """Raise `ArgumentError` for a bad format, column or date in `options`, before a file is read.

    >>> check_read_options(ReadOptions(input_format="nmea", assume_date="2025-05-14"))
    """
    if options.input_format is not None:
        get_format(options.input_format)
    named_columns(options.columns)
    assumed_day(options)
