"""Streets, railways, water and addresses of an extract, read once and stored as arrays."""

import json
import math
from array import array
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..progress import tell_progress
from .posted_limits import posted_limit

ROAD_CLASSES = (
    "motorway",
    "trunk",
    "primary",
    "secondary",
    "tertiary",
    "unclassified",
    "residential",
    "service",
    "track",
    "ferry",
)
"""The kind of a line is its place in this list, or else `RIVER` or `WATER`."""

RIVER = len(ROAD_CLASSES)
WATER = RIVER + 1
FERRY = ROAD_CLASSES.index("ferry")

_RAILWAY = WATER + 1
"""The kind of a railway. These are stored apart, since they are neither drawn nor driven on."""

_RAILWAYS_IN_USE = ("rail", "narrow_gauge", "light_rail", "subway", "tram", "monorail")
"""Values of the tag `railway`. A line that is disused or abandoned may be a road by now."""

_CLASS_OF_HIGHWAY = {
    "motorway_link": "motorway",
    "trunk_link": "trunk",
    "primary_link": "primary",
    "secondary_link": "secondary",
    "tertiary_link": "tertiary",
    "road": "unclassified",
    "living_street": "residential",
}
"""The values of the tag `highway` that count as a class of another name."""

LINE = np.dtype(
    [
        ("way", "i8"),  # OpenStreetMap's number, or −1 for a shore
        ("kind", "i1"),
        ("name", "i4"),  # a number in the texts; 0 is no name
        ("limits", "f8", 2),  # posted, in m/s: forward and backward
        ("start", "i8"),  # its vertices are the rows start:stop
        ("stop", "i8"),
        ("least", "f4", 2),  # the corners of its bounding box, as longitude and latitude
        ("most", "f4", 2),
    ]
)

ADDRESS = np.dtype([("lat", "f8"), ("lon", "f8"), ("name", "i4"), ("town", "i4")])
"""`name` is the street with the house number. It and `town` are numbers in the texts."""

_WATER_TAGS = (("natural", "water"), ("waterway", "riverbank"))

_WKB_HEAD_BYTES = 9
"""What stands before the coordinates of a line in well-known binary."""


def _kind_of_way(tags: Any) -> int | None:
    """None for a way that is no road, ferry, railway or river. Rails in a street are a road."""
    if tags.get("route") == "ferry":
        return FERRY
    highway = tags.get("highway")
    road_class = _CLASS_OF_HIGHWAY.get(highway, highway)
    if road_class in ROAD_CLASSES:
        return ROAD_CLASSES.index(road_class)
    if tags.get("railway") in _RAILWAYS_IN_USE:
        return _RAILWAY
    if tags.get("waterway") in ("river", "canal"):
        return RIVER
    return None


def _coordinates_of(nodes: Any) -> list[float]:
    """Longitude and latitude in turn, without the nodes that lie outside the extract."""
    return [value for node in nodes if node.location.valid() for value in (node.lon, node.lat)]


def _middle(values: Sequence[float]) -> float:
    return (min(values) + max(values)) / 2


class _Collector:
    """Takes osmium's nodes, ways and areas one by one, and keeps what a map needs of them."""

    def __init__(self) -> None:
        import osmium

        self._geometry = osmium.geom.WKBFactory()
        self._geometry_errors = (osmium.InvalidLocationError, RuntimeError)
        self._texts: dict[str, int] = {"": 0}
        self._lines: list[tuple[Any, ...]] = []  # the fields of LINE
        self._addresses: list[tuple[float, float, int, int]] = []
        self._coordinates = array("d")

    def add(self, item: Any) -> None:
        if item.is_node():
            if "addr:housenumber" in item.tags and item.location.valid():
                self._add_address(item.tags, item.lat, item.lon)
        elif item.is_area():
            if any(item.tags.get(key) == value for key, value in _WATER_TAGS):
                self._add_water(item)
        elif item.is_way():
            self._add_way(item)

    def _add_water(self, area: Any) -> None:
        """An island winds the other way than the shore around it, so it is drawn as a hole."""
        for outer in area.outer_rings():
            for ring in outer, *area.inner_rings(outer):
                self._add_line(_coordinates_of(ring), WATER)

    def _add_way(self, way: Any) -> None:
        tags = way.tags
        kind = _kind_of_way(tags)
        if kind is None and "addr:housenumber" not in tags:
            return
        coordinates = self._way_coordinates(way)
        if len(coordinates) // 2 < 2:
            return
        if kind is None:  # the outline of a house
            self._add_address(tags, lat=_middle(coordinates[1::2]), lon=_middle(coordinates[::2]))
        else:
            name = tags.get("name") or tags.get("ref", "")
            limits = posted_limit(tags, "forward"), posted_limit(tags, "backward")
            self._add_line(coordinates, kind, way.id, name, limits)

    def _way_coordinates(self, way: Any) -> Sequence[float]:
        """osmium gives a whole way at once, which is faster, but not one that lacks a node."""
        try:
            binary = bytes.fromhex(self._geometry.create_linestring(way))
        except self._geometry_errors:
            return _coordinates_of(way.nodes)
        return array("d", binary[_WKB_HEAD_BYTES:])

    def _add_line(
        self,
        coordinates: Sequence[float],
        kind: int,
        way: int = -1,
        name: str = "",
        limits: tuple[float, float] = (math.nan, math.nan),
    ) -> None:
        start = len(self._coordinates) // 2
        self._coordinates.extend(coordinates)
        stop = len(self._coordinates) // 2
        least = most = 0  # `save` finds them for all lines at once
        self._lines.append((way, kind, self._text_number(name), limits, start, stop, least, most))

    def _add_address(self, tags: Any, lat: float, lon: float) -> None:
        if street := tags.get("addr:street") or tags.get("addr:place"):
            name = self._text_number(f"{street} {tags['addr:housenumber']}")
            town = self._text_number(tags.get("addr:city", ""))
            self._addresses.append((lat, lon, name, town))

    def _text_number(self, text: str) -> int:
        return self._texts.setdefault(text, len(self._texts))

    def save(self, folder: Path) -> int:
        """Write the files that `RoadMap` opens. Returns the number of roads."""
        lines = np.array(self._lines, LINE)
        addresses = np.array(self._addresses, ADDRESS)
        vertices = np.frombuffer(self._coordinates, float).reshape(-1, 2)
        if lines.size:
            lines["least"] = np.minimum.reduceat(vertices, lines["start"])
            lines["most"] = np.maximum.reduceat(vertices, lines["start"])
        is_railway = lines["kind"] == _RAILWAY
        np.save(folder / "railways.npy", lines[is_railway])
        lines = lines[~is_railway]
        np.save(folder / "lines.npy", lines[np.argsort(lines["way"], kind="stable")])
        np.save(folder / "addresses.npy", addresses[np.argsort(addresses["lat"], kind="stable")])
        np.save(folder / "vertices.npy", vertices)
        (folder / "texts.json").write_text(json.dumps(list(self._texts)))
        return int(np.count_nonzero(lines["kind"] < RIVER))


def store_features(extract: Path, folder: Path) -> int:
    """Write the lines and addresses of `extract` into `folder`. Returns the number of roads.

    osmium raises RuntimeError for a file that it cannot read.
    """
    import osmium
    from osmium.filter import KeyFilter, TagFilter

    items = osmium.FileProcessor(str(extract)).with_locations()
    items.with_areas(TagFilter(*_WATER_TAGS))
    items.with_filter(
        KeyFilter("highway", "railway", "route", "waterway", "water", "natural", "addr:housenumber")
    )
    collector = _Collector()
    for count, item in enumerate(items):
        if count % 10_000 == 0:
            tell_progress("Reading the extract, once")
        collector.add(item)
    return collector.save(folder)
