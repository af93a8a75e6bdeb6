"""Where a page may get its street map from, once its reader asks for one."""

import re
from html import escape
from urllib.parse import urlsplit

from ...errors import ArgumentError
from ..text import printable

_OSM_TILES = "https://tile.openstreetmap.org/{z}/{x}/{y}.png"
_OSM_CREDIT = '© <a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a> contributors'


def tile_source(url: str | None, credit: str | None) -> dict[str, str | bool]:
    """OpenStreetMap's servers require a Referer, which a page that is opened from disk lacks."""
    url = _OSM_TILES if url is None else url
    fields = set(re.findall(r"\{([^}]*)\}", url))
    if not (re.match(r"https?://[^/\[]", url) and {"z", "x"} <= fields <= {*"zxysr", "-y"}):
        raise ArgumentError(f"{url!r} is no tile address: write https://HOST/{{z}}/{{x}}/{{y}}.png")
    host = urlsplit(url).netloc.rpartition("@")[2]
    usual = _OSM_CREDIT if "openstreetmap" in host else f"Tiles © {escape(host)}"
    return {
        "url": url,
        "credit": escape(printable(credit)) if credit else usual,
        "needsReferer": bool(re.search(r"(^|\.)(openstreetmap|osm)\.org$", host.lower())),
    }
