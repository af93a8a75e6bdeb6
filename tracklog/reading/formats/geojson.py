"""GeoJSON: lines with or without times, and points with times."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import numpy as np

from ...arrays import BLOCK, NO_TIME
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.json_items import as_list, first_of, json_items, member
from ..values.mode_labels import mode_of_label
from .owntracks import speed_from_vel

_KINDS_IN_OUR_EXPORT = ("trip", "stop", "position", "waypoint")
"""The values of the property `kind` by which tracklog's own export is known."""


def _lon_lat_height(position: Any) -> list[Any]:
    """None stands for what the position lacks."""
    return [*as_list(position), None, None, None][:3]


def _stated_mode(properties: Any) -> float:
    """Overland's `motion` is a list, which at a red light is "driving" and "stationary"."""
    for label in as_list(member(properties, "motion")):
        if not math.isnan(mode := mode_of_label(label)):
            return mode
    return np.nan


def _add_point(points: PointList, geometry: Any, properties: Any, time: Any) -> None:
    lon, lat, height = _lon_lat_height(geometry.get("coordinates"))
    if height is None:
        height = first_of(properties, "altitude", "elevation", "ele", "alt")
    speed = first_of(properties, "speed", "velocity")
    if speed is None:
        speed = speed_from_vel(member(properties, "vel"))
    course = first_of(properties, "course", "bearing", "cog")
    accuracy = first_of(properties, "accuracy", "horizontal_accuracy", "acc")
    points.add(time, lat, lon, height, speed, course, accuracy, mode=_stated_mode(properties))


class _Features:
    """Sorts the features of one document into points of the way, waypoints and polygons."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._has_line = False
        self.points = PointList(document)
        self.waypoints = PointList(document)
        self.waypoint_names: list[Any] = []
        self.polygons: list[Any] = []

    def batches(self) -> Iterator[Batch]:
        """Go through the document, and pass on the points of the way."""
        for number, item in enumerate(json_items(self._document, "features", "locations")):
            is_bare_geometry = number == 0 and "geometry" not in item
            self._add(item if is_bare_geometry else item.get("geometry"), item.get("properties"))
            yield from self.points.batch(BLOCK)
        yield from self.points.batch()

    def _add(self, geometry: Any, properties: Any) -> None:
        shape = member(geometry, "type")
        kind = member(properties, "kind")
        if kind in _KINDS_IN_OUR_EXPORT:
            self._document.contents.own = True
        if shape in ("LineString", "MultiLineString"):
            self.add_lines(geometry, properties)
            self._has_line = True
        elif shape == "Polygon":
            self.polygons.append(geometry)
        elif shape == "Point" and kind != "stop":
            time = first_of(properties, "time", "timestamp", "tst", "time_long", "datetime")
            if time is None or self._has_line or kind == "waypoint":
                _add_point(self.waypoints, geometry, properties, time)
                self.waypoint_names.append(member(properties, "name"))
            else:
                _add_point(self.points, geometry, properties, time)

    def add_lines(self, geometry: Any, properties: Any) -> None:
        """A feature is a track, and each of its lines a segment."""
        lines = as_list(geometry.get("coordinates"))
        times = member(properties, "coordinateProperties", "times")
        times = as_list(times or first_of(properties, "coordTimes", "times"))
        if geometry["type"] == "LineString":
            lines = [lines]
            times = [times]
        name = member(properties, "name")
        self._document.new_track(name if isinstance(name, str) else None)
        for line, times_of_line in zip_longest(lines, times):
            self._add_segment(as_list(line), as_list(times_of_line))

    def _add_segment(self, positions: list[Any], times: list[Any]) -> None:
        self._document.contents.segment += 1
        if times and len(times) != len(positions):  # nothing says which belong together
            self._document.warnings.add(
                "bad-time", len(positions), detail="times and positions differ in number"
            )
            times = []
        for position, time in zip_longest(positions, times):
            lon, lat, height = _lon_lat_height(position)
            self.points.add(time, lat, lon, height)


def read_points(document: Document) -> Iterator[Batch]:
    """The lines of `document`, and its points with a time, which form one track.

    Points without a time, and all points that follow a line, are waypoints. Where nothing has a
    time, the file is a drawing, and its polygons count as closed lines.

    >>> import io, tracklog
    >>> line = b'{"type": "LineString", "coordinates": [[18.16, 49.83], [18.17, 49.84]]}'
    >>> tracklog.read(io.BytesIO(line)).arrays["lat"]
    array([49.83, 49.84])
    """
    features = _Features(document)
    document.new_track()
    has_times = False
    for batch in features.batches():
        if (batch.columns["time"] != NO_TIME).any():
            has_times = True
        yield batch
    if not has_times:
        for polygon in features.polygons:
            features.add_lines(polygon, None)
        yield from features.points.batch()
    document.add_waypoints(features.waypoints.take(), features.waypoint_names)
