"""Name what a file is when it is not GPX, and say how to get GPX from it."""

import re

# Pattern at the start of the file, what it is, and GPSBabel's name for it.
_SIGNATURES = (
    (rb"(?s).{8}\.FIT", "a Garmin FIT file", "garmin_fit"),
    (rb"%PDF", "a PDF document", None),
    (rb"\x89PNG|\xff\xd8\xff", "a picture", None),
    (rb"BZh|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd", "an archive other than zip or gzip", None),
    (rb"(?s).{257}ustar", "a tar archive, which has to be unpacked first", None),
    (rb"(?is).{0,500}?<!doctype\s+html", "an HTML page, perhaps from a failed download", None),
    (rb"(?s).{0,500}?\$(?:G[A-Z]|BD)[A-Z]{3},", "an NMEA log", "nmea"),
    (rb'(?s)\s*\{.*"type"\s*:\s*"(?:Feature|LineString)', "a GeoJSON file", "geojson"),
    (rb"\s*[{\[]", "a JSON file", None),
    (
        rb"(?:[^\n\0<]*\n){0,3}[^\n\0<,;\t]*[,;\t][^\n\0<]*\n[^\n\0<]*[,;\t]",
        "a CSV table",
        "unicsv",
    ),
)
_ROOTS = {
    "html": ("an HTML page, perhaps from a failed download", None),
    "kml": ("a KML file", "kml"),
    "trainingcenterdatabase": ("a Garmin TCX file", "gtrnctr"),
}
_FIRST_TAG = re.compile(rb"\s*(?:\]\s*>\s*)?<(?:[\w.-]+:)?([A-Za-z_][\w.-]{0,60})[\s/>]")
_GPX_TAG = re.compile(rb"(?i)[<:](?:gpx|trk|trkseg|trkpt|rte|rtept|wpt)[\s/>]")


def _described(what: str, gpsbabel: str | None) -> str:
    advice = f"; convert it with: gpsbabel -t -i {gpsbabel} -f FILE -o gpx -F FILE.gpx"
    return f"not GPX but {what}{advice if gpsbabel else ''}"


def root_element(plain: bytes) -> str:
    """Its name without a prefix, from markup without comments; empty if there is none."""
    root = _FIRST_TAG.match(plain.lstrip(b"\0"))
    return root[1].decode() if root else ""


def not_gpx(raw: bytes, plain: bytes) -> str | None:
    """Why a file is no GPX, from its first bytes and its first plain markup; None if it may be."""
    name = root_element(plain)
    if name.lower() in _ROOTS:
        return _described(*_ROOTS[name.lower()])
    if _GPX_TAG.search(plain):
        return None
    for pattern, what, gpsbabel in _SIGNATURES:
        if re.match(pattern, raw[:2048]):
            return _described(what, gpsbabel)
    if not raw.strip(b"\0 \t\r\n"):
        return "the file is empty" + (" but for blanks or NUL bytes" if raw else "")
    if name:
        return f"not GPX but XML with the root element <{name}>"
    return "not GPX: there is no <gpx> element at its start"
