"""Name what a file is when it is no log."""

import re

# Pattern at the start of the file, and what it is.
_SIGNATURES = (
    (rb"%PDF", "a PDF document"),
    (rb"\x89PNG|\xff\xd8\xff", "a picture"),
    (rb"BZh|\xfd7zXZ|7z\xbc\xaf|Rar!|\x28\xb5\x2f\xfd", "an archive other than zip or gzip"),
    (rb"(?s).{257}ustar", "a tar archive, which has to be unpacked first"),
    (rb"(?is).{0,500}?<(?:!doctype\s+)?html", "an HTML page, perhaps from a failed download"),
    (rb"\s*[{\[]", "JSON of a kind that tracklog does not know"),
)
_FIRST_TAG = re.compile(rb"\s*(?:\]\s*>\s*)?<(?:[\w.-]+:)?([A-Za-z_][\w.-]{0,60})[\s/>]")
_GPX_TAG = re.compile(rb"(?i)[<:](?:gpx|trk|trkseg|trkpt|rte|rtept|wpt)[\s/>]")


def _root_element(plain: bytes) -> str:
    """The root's name without a prefix, from markup without comments. Empty if there is none."""
    root = _FIRST_TAG.match(plain.lstrip(b"\0"))
    return root[1].decode() if root else ""


def not_gpx(raw: bytes, plain: bytes) -> str | None:
    """Why a file is no log, from its first bytes and plain markup; None if it may be GPX."""
    name = _root_element(plain)
    if name.lower() != "html" and _GPX_TAG.search(plain):
        return None
    for pattern, what in _SIGNATURES:
        if re.match(pattern, raw[:2048]):
            return f"not a log but {what}"
    if not raw:
        return "the file is empty"
    if not raw.strip(b"\0 \t\r\n"):
        return "the file is empty but for blanks or NUL bytes"
    if name:
        return f"not a log but XML with the root element <{name}>"
    return "not a log in any format that tracklog knows (see --input-format)"
