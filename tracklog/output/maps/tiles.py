"""Where a page may get its street map from, once its reader asks for one."""

import re
from html import escape
from typing import NamedTuple
from urllib.parse import urlsplit

from ...errors import ArgumentError
from ..text import printable

_OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_OSM_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'
_OSM_HOST = re.compile(r"(^|\.)(openstreetmap|osm)\.org$", re.IGNORECASE)

_NEEDED_FIELDS = {"z", "x"}
_KNOWN_FIELDS = {"z", "x", "y", "-y", "s", "r"}
"""Those that Leaflet fills in. Any other would stop the page's script."""


class TileSource(NamedTuple):
    url: str
    credit_html: str
    needs_referer: bool  # which a page that is opened from disk cannot send


def tile_source(url: str | None, credit: str | None) -> TileSource:
    """Check an address of map tiles. Nothing is fetched.

    Args:
        url: A pattern with {z}, {x} and {y}, or None for OpenStreetMap's own tiles.
        credit: Plain text that their provider requires, or None to name the host.

    >>> tile_source("https://tiles.example/{z}/{x}/{y}.png", None).credit_html
    'Tiles © tiles.example'
    """
    if url is None:
        url = _OSM_TILES
    fields = set(re.findall(r"\{([^}]*)\}", url))
    names_a_host = re.match(r"https?://[^/\[]", url)
    if not (names_a_host and _NEEDED_FIELDS <= fields <= _KNOWN_FIELDS):
        raise ArgumentError(f"{url!r} is no tile address: write https://HOST/{{z}}/{{x}}/{{y}}.png")

    host = urlsplit(url).netloc.rpartition("@")[2]
    if credit:
        credit_html = escape(printable(credit))
    elif "openstreetmap" in host:
        credit_html = _OSM_CREDIT
    else:
        credit_html = f"Tiles © {escape(host)}"
    return TileSource(url, credit_html, needs_referer=bool(_OSM_HOST.search(host)))
