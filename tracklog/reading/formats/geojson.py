"""GeoJSON: lines with or without times, and points with times."""

import math
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any

import numpy as np

from ...arrays import BLOCK
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.json_items import as_list, first_of, json_items, member
from ..values.devices import ARCHIVE_OWNER, device_columns, numbers_the_rows
from ..values.mode_labels import mode_of_label
from .csv.dialects import named_columns
from .geojson_lines import LINE_SHAPES, Line, lines_among, lines_of, members_of, times_of
from .owntracks import device_of_message, speed_from_vel

_KINDS_IN_OUR_EXPORT = ("trip", "stop", "position", "waypoint")
"""The values of the property `kind` by which tracklog's own export is known."""

_MOST_POINTS_AS_ENDS = 2
"""Beside a line without times, so many timed points mark its start and end."""

_MOST_POSITIONS_PER_FIX = 20
"""Timed points that are rarer than one for so many positions of the lines mark places on them."""

_MOST_WAITING_POSITIONS = 1_000_000
"""Lines without times wait for the end of the file. More than this count at once, for memory."""

_PROPERTIES_OF_A_PHONE = frozenset({"motion", "battery_state", "battery_status"})
"""Overland and Dawarich write these. Their files hold one person's devices, and no fleet."""


def _lon_lat_height(position: Any) -> list[Any]:
    """None stands for what the position lacks."""
    return [*as_list(position), None, None, None][:3]


def _stated_mode(properties: Any) -> float:
    """Overland's `motion` is a list, which at a red light is "driving" and "stationary"."""
    for label in as_list(member(properties, "motion")):
        if not math.isnan(mode := mode_of_label(label)):
            return mode
    return np.nan


def _add_point(
    points: PointList, geometry: Any, properties: Any, time: Any, device: float = np.nan
) -> None:
    lon, lat, height = _lon_lat_height(geometry.get("coordinates"))
    if height is None:
        height = first_of(properties, "altitude", "elevation", "ele", "alt")
    speed = first_of(properties, "speed", "velocity")
    if speed is None:
        speed = speed_from_vel(member(properties, "vel"))
    course = first_of(properties, "course", "bearing", "cog")
    accuracy = first_of(properties, "accuracy", "horizontal_accuracy", "acc")
    points.add(
        time,
        lat,
        lon,
        height,
        speed,
        course,
        accuracy,
        mode=_stated_mode(properties),
        device=device,
    )


class _Devices:
    """Finds the property that names the device, among the first features that have any."""

    def __init__(self, document: Document) -> None:
        self._known = document.contents.devices
        self._chosen = named_columns(document.options.columns).get("vehicle")
        self._key = self._chosen
        self._tried: set[tuple[str, ...]] = set()
        self._checked = self._chosen is not None
        self._found = False
        self._warnings = document.warnings

    def number_of(self, properties: Any) -> float:
        """The number of the device of a feature with these `properties`, or NaN."""
        if not isinstance(properties, dict) or self._key == "":
            return np.nan
        if self._key is None and (keys := tuple(properties)) not in self._tried:
            self._tried.add(keys)
            self._key = next(iter(device_columns(keys)), None)
        if self._key is None:
            return device_of_message(properties, self._known) if "tst" in properties else np.nan
        self._found = self._found or self._key in properties
        owner = None if _PROPERTIES_OF_A_PHONE.isdisjoint(properties) else ARCHIVE_OWNER
        return self._known.number_of(properties.get(self._key), owner)

    def checked(self, batch: Batch) -> Batch:
        """`batch`, without its devices if the first one shows that they only number the points."""
        numbers = batch.columns.get("device")
        if self._key and numbers is not None and not self._checked:
            self._checked = True
            if numbers_the_rows(self._key, np.unique(numbers).size, numbers.size):
                self._key = ""
                del batch.columns["device"]
        return batch

    def finish(self) -> None:
        """Refuse a name of the user's that no feature had."""
        if self._chosen and not self._found:
            raise self._warnings.refusal(f"there is no property {self._chosen!r}")


class _Features:
    """Sorts the features of one document into points of the way and waypoints.

    What counts depends on what else there is, so timed points and lines without times wait.
    """

    def __init__(self, document: Document) -> None:
        self._document = document
        self._devices = _Devices(document)
        self._points = PointList(document)
        self._has_timed_line = False
        self._points_are_the_way = False
        self._timed_points: list[tuple[Any, Any, Any]] = []  # geometry, properties and time
        self._untimed_features: list[tuple[list[Line], Any]] = []  # lines and properties
        self._untimed_positions = 0
        self._polygons: list[Any] = []
        self.waypoints = PointList(document)
        self.waypoint_names: list[Any] = []

    def batches(self) -> Iterator[Batch]:
        """Go through the document, and pass on the points of the way."""
        for number, item in enumerate(json_items(self._document, "features", "locations")):
            is_bare_geometry = number == 0 and "geometry" not in item
            self._add(item if is_bare_geometry else item.get("geometry"), item.get("properties"))
            if len(self._timed_points) >= BLOCK:  # so many are no marks beside a line
                self._settle_points(are_the_way=not self._has_timed_line)
            if self._untimed_positions > _MOST_WAITING_POSITIONS:
                self._settle_untimed_lines()
            yield from map(self._devices.checked, self._points.batch(BLOCK))
        self._settle_points(self._points_are_the_way or self._points_outweigh_lines())
        if not self._has_times():
            self._untimed_features += [
                (lines_of(polygon, None), None) for polygon in self._polygons
            ]
        self._settle_untimed_lines()
        yield from map(self._devices.checked, self._points.batch())
        self._devices.finish()

    def _has_times(self) -> bool:
        return self._has_timed_line or self._points_are_the_way

    def _points_outweigh_lines(self) -> bool:
        count = len(self._timed_points)
        if self._has_timed_line or not count:
            return False
        if not self._untimed_positions:
            return True
        are_dense = count * _MOST_POSITIONS_PER_FIX >= self._untimed_positions
        return count > _MOST_POINTS_AS_ENDS and are_dense

    def _settle_points(self, are_the_way: bool) -> None:
        for geometry, properties, time in self._timed_points:
            if are_the_way:
                device = self._devices.number_of(properties)
                _add_point(self._points, geometry, properties, time, device)
                self._points_are_the_way = True
            else:
                self._add_waypoint(geometry, properties, time)
        self._timed_points = []

    def _settle_untimed_lines(self) -> None:
        for lines, properties in self._untimed_features:
            if self._has_times():
                self._document.warnings.add("untimed-line", len(lines))
            else:
                self._add_track(lines, properties)
        self._untimed_features = []
        self._untimed_positions = 0

    def _add(self, geometry: Any, properties: Any) -> None:
        shape = member(geometry, "type")
        kind = member(properties, "kind")
        if kind in _KINDS_IN_OUR_EXPORT:
            self._document.contents.own = True
        if shape == "GeometryCollection":
            self._add_collection(members_of(geometry), properties)
        elif shape in LINE_SHAPES:
            self._add_lines(lines_of(geometry, times_of(properties)), properties)
        elif shape == "Polygon":
            self._polygons.append(geometry)
        elif shape == "Point" and kind != "stop":
            time = first_of(properties, "time", "timestamp", "tst", "time_long", "datetime")
            if time is None or kind == "waypoint":
                self._add_waypoint(geometry, properties, time)
            else:
                self._timed_points.append((geometry, properties, time))

    def _add_collection(self, members: list[Any], properties: Any) -> None:
        """Beside its lines, the points of a collection only mark places."""
        lines = lines_among(members, times_of(properties))
        self._add_lines(lines, properties)
        for geometry in members:
            shape = member(geometry, "type")
            if shape == "Point" and lines:
                self._add_waypoint(geometry, properties, None)
            elif shape not in LINE_SHAPES:
                self._add(geometry, properties)

    def _add_waypoint(self, geometry: Any, properties: Any, time: Any) -> None:
        _add_point(self.waypoints, geometry, properties, time)
        self.waypoint_names.append(member(properties, "name"))

    def _add_lines(self, lines: list[Line], properties: Any) -> None:
        if any(any(line.times) for line in lines):
            self._has_timed_line = True
            self._add_track(lines, properties)
        elif positions := sum(len(line.positions) for line in lines):
            self._untimed_features.append((lines, properties))
            self._untimed_positions += positions

    def _add_track(self, lines: list[Line], properties: Any) -> None:
        """A feature is a track, and each of its lines a segment."""
        name = member(properties, "name")
        self._document.new_track(name if isinstance(name, str) else None)
        device = self._devices.number_of(properties)
        for positions, times in lines:
            self._add_segment(positions, times, device)

    def _add_segment(self, positions: list[Any], times: list[Any], device: float) -> None:
        self._document.contents.segment += 1
        if times and len(times) != len(positions):  # nothing says which belong together
            self._document.warnings.add(
                "bad-time", len(positions), detail="times and positions differ in number"
            )
            times = []
        for position, time in zip_longest(positions, times):
            lon, lat, height = _lon_lat_height(position)
            self._points.add(time, lat, lon, height, device=device)


def read_points(document: Document) -> Iterator[Batch]:
    """The lines of `document` that have times; else its timed points, as one track; else its lines.

    Other points are waypoints. Where nothing has a time, the file is a drawing, and its polygons
    count as closed lines.

    >>> import io, tracklog
    >>> line = b'{"type": "LineString", "coordinates": [[18.16, 49.83], [18.17, 49.84]]}'
    >>> tracklog.read(io.BytesIO(line)).arrays["lat"]
    array([49.83, 49.84])
    """
    features = _Features(document)
    document.new_track()
    yield from features.batches()
    document.add_waypoints(features.waypoints.take(), features.waypoint_names)
