"""GeoJSON: lines with or without times, and points with times."""

from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

from ...arrays import BLOCK, NO_TIME
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.json_items import as_list, first_of, json_items, member
from .owntracks import in_m_s

_OWN_KINDS = ("trip", "stop", "position", "waypoint")


def _lon_lat_height(position: Any) -> list[Any]:
    return [*as_list(position), None, None, None][:3]


def _add_lines(document: Document, points: PointList, geometry: Any, properties: Any) -> None:
    lines = as_list(geometry.get("coordinates"))
    times = member(properties, "coordinateProperties", "times")
    times = as_list(times or first_of(properties, "coordTimes", "times"))
    if geometry["type"] == "LineString":
        lines, times = [lines], [times]
    name = member(properties, "name")
    document.new_track(name if isinstance(name, str) else None)
    for line, stamps in zip_longest(lines, times):
        document.contents.segment += 1
        line, stamps = as_list(line), as_list(stamps)
        if stamps and len(stamps) != len(line):  # nothing says which belong together
            document.warnings.add(
                "bad-time", len(line), detail="times and positions differ in number"
            )
            stamps = []
        for position, time in zip_longest(line, stamps):
            lon, lat, height = _lon_lat_height(position)
            points.add(time, lat, lon, height)


def _add_point(points: PointList, geometry: Any, properties: Any, time: Any) -> None:
    lon, lat, height = _lon_lat_height(geometry.get("coordinates"))
    speed = first_of(properties, "speed", "velocity")
    points.add(
        time,
        lat,
        lon,
        first_of(properties, "altitude", "elevation", "ele", "alt") if height is None else height,
        in_m_s(member(properties, "vel")) if speed is None else speed,
        first_of(properties, "course", "bearing", "cog"),
        first_of(properties, "accuracy", "horizontal_accuracy", "acc"),
    )


def read_points(document: Document) -> Iterator[Batch]:
    """Timed points form one track. Other points, and all that follow a line, are waypoints."""
    points, marks, names = PointList(document), PointList(document), []
    after_line, timed, rings = False, False, []
    document.new_track()
    for number, item in enumerate(json_items(document, "features", "locations")):
        geometry, properties = (
            item.get("geometry", None if number else item),
            item.get("properties"),
        )
        shape, kind = member(geometry, "type"), member(properties, "kind")
        document.contents.own |= kind in _OWN_KINDS
        if shape in ("LineString", "MultiLineString"):
            _add_lines(document, points, geometry, properties)
            after_line = True
        elif shape == "Polygon":
            rings.append(geometry)
        elif shape == "Point" and kind != "stop":
            time = first_of(properties, "time", "timestamp", "tst", "time_long", "datetime")
            mark = time is None or after_line or kind == "waypoint"
            _add_point(marks if mark else points, geometry, properties, time)
            names += [member(properties, "name")] * mark
        for batch in points.batch(BLOCK):
            timed |= bool((batch.columns["time"] != NO_TIME).any())
            yield batch
    for batch in points.batch():
        timed |= bool((batch.columns["time"] != NO_TIME).any())
        yield batch
    for ring in () if timed else rings:  # among drawn lines, a polygon is one that is closed
        _add_lines(document, points, ring, None)
    yield from points.batch()
    document.add_waypoints(marks.take(), names)
