"""Streets, water and addresses of an extract, read once and stored as arrays."""

import json
from array import array
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from ..progress import tell_progress
from .posted_limits import posted_limit

ROAD_CLASSES = (
    *("motorway", "trunk", "primary", "secondary", "tertiary", "unclassified", "residential"),
    *("service", "track", "ferry"),
)
RIVER, WATER = len(ROAD_CLASSES), len(ROAD_CLASSES) + 1
_KINDS = {name: number for number, name in enumerate(ROAD_CLASSES)}
_KINDS |= {f"{name}_link": _KINDS[name] for name in ROAD_CLASSES[:5]}
_KINDS |= {"road": _KINDS["unclassified"], "living_street": _KINDS["residential"]}

LINE = np.dtype(
    [("way", "i8"), ("kind", "i1"), ("name", "i4"), ("limits", "f8", 2), ("start", "i8"),
     ("stop", "i8"), ("least", "f4", 2), ("most", "f4", 2)]
)  # fmt: skip
"""Its vertices are rows start:stop, as longitude and latitude, and lie within least and most."""

ADDRESS = np.dtype([("lat", "f8"), ("lon", "f8"), ("name", "i4"), ("town", "i4")])
_WKB_HEAD = 9
"""Bytes before the coordinates of a line in well-known binary."""


class _Collector:
    def __init__(self) -> None:
        from osmium.geom import WKBFactory

        self._geometry = WKBFactory()
        self.texts: dict[str, int] = {"": 0}
        self.lines: list[tuple[Any, ...]] = []
        self.addresses: list[tuple[float, float, int, int]] = []
        self.vertices = array("d")

    def _text(self, text: str) -> int:
        return self.texts.setdefault(text, len(self.texts))

    def _line(self, way: int, kind: int, name: str, limits: Any, vertices: Any) -> None:
        start = len(self.vertices) // 2
        self.vertices.extend(vertices)
        self.lines.append(
            (way, kind, self._text(name), limits, start, len(self.vertices) // 2, 0, 0)
        )

    def _way_vertices(self, way: Any) -> "array[float]":
        """Without the nodes that lie outside the extract."""
        with suppress(RuntimeError, ValueError):
            if all(way.nodes[end].location.valid() for end in (0, -1)):
                with suppress(Exception):  # osmium's own errors share no base class
                    return array(
                        "d", bytes.fromhex(self._geometry.create_linestring(way))[_WKB_HEAD:]
                    )
        return array("d", [x for n in way.nodes if n.location.valid() for x in (n.lon, n.lat)])

    def _address(self, tags: Any, lat: float, lon: float) -> None:
        if street := tags.get("addr:street") or tags.get("addr:place"):
            name = self._text(f"{street} {tags['addr:housenumber']}")
            self.addresses.append((lat, lon, name, self._text(tags.get("addr:city", ""))))

    def add(self, item: Any) -> None:
        tags = item.tags
        if item.is_node():
            if "addr:housenumber" in tags and item.location.valid():
                self._address(tags, item.lat, item.lon)
        elif item.is_area():
            if tags.get("natural") == "water" or tags.get("waterway") == "riverbank":
                for outer in item.outer_rings():  # islands wind the other way
                    for ring in outer, *item.inner_rings(outer):
                        corners = [x for node in ring for x in (node.lon, node.lat)]
                        self._line(-1, WATER, "", np.nan, corners)
        elif item.is_way():
            self._way(item, tags)

    def _way(self, way: Any, tags: Any) -> None:
        kind = _KINDS.get("ferry" if tags.get("route") == "ferry" else tags.get("highway"))
        if kind is None and tags.get("waterway") in ("river", "canal"):
            kind = RIVER
        if (kind is None and "addr:housenumber" not in tags) or len(way.nodes) < 2:
            return
        if len(xy := self._way_vertices(way)) < 4:
            return
        if kind is None:
            self._address(tags, *((min(v) + max(v)) / 2 for v in (xy[1::2], xy[::2])))
        else:
            limits = posted_limit(tags, "forward"), posted_limit(tags, "backward")
            self._line(way.id, kind, tags.get("name") or tags.get("ref", ""), limits, xy)


def store_features(extract: Path, folder: Path) -> int:
    """Returns the number of roads. osmium raises RuntimeError for a file that it cannot read."""
    import osmium
    from osmium.filter import KeyFilter, TagFilter

    found = _Collector()
    items = osmium.FileProcessor(str(extract)).with_locations()
    items.with_areas(TagFilter(("natural", "water"), ("waterway", "riverbank")))
    items.with_filter(
        KeyFilter("highway", "route", "waterway", "water", "natural", "addr:housenumber")
    )
    for count, item in enumerate(items):
        if not count % 10_000:
            tell_progress("Reading the extract, once")
        found.add(item)
    lines, addresses = np.array(found.lines, LINE), np.array(found.addresses, ADDRESS)
    vertices = np.frombuffer(found.vertices, float).reshape(-1, 2)
    if lines.size:
        lines["least"] = np.minimum.reduceat(vertices, lines["start"])
        lines["most"] = np.maximum.reduceat(vertices, lines["start"])
    np.save(folder / "lines.npy", lines[np.argsort(lines["way"], kind="stable")])
    np.save(folder / "addresses.npy", addresses[np.argsort(addresses["lat"], kind="stable")])
    np.save(folder / "vertices.npy", vertices)
    (folder / "texts.json").write_text(json.dumps(list(found.texts)))
    return int(np.count_nonzero(lines["kind"] < RIVER))
