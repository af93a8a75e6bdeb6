"""KML. One drive may be there as a track, as timed placemarks and as a line: the first counts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.xml_events import parse_xml

_DATA_ARRAYS = {
    "speed": "speed",
    "bearing": "course",
    "accuracy": "accuracy",
    "accuracy_horizontal": "accuracy",
}
"""What a track's `SimpleArrayData` holds, by its name."""

_MOST_PLACEMARKS_AS_ENDS = 2
"""Beside a line, so many timed placemarks mark its start and end, and are not the drive."""

_RESUME_AT = "Placemark|Track"


@dataclass
class _Placemark:
    """What has been read of the current placemark."""

    name: str | None = None
    time: str | None = None
    point: str | None = None
    has_line: bool = False


def _lon_lat_height(values: list[str]) -> list[str | None]:
    """None stands for what the position lacks."""
    return [*values, None, None, None][:3]


class _Handler:
    """Gathers each form of the drive, and the waypoints, from the events of `parse_xml`."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._placemark = _Placemark()
        self._track: dict[str, list[str]] = {}  # the lists of the current track
        self._data_array: str | None = None  # the one of them that `value` elements go to
        self.resume_at = _RESUME_AT
        self.has_track = False
        self.tracks = PointList(document)
        self.timed_placemarks = PointList(document)
        self.lines = PointList(document)
        self.waypoints = PointList(document)
        self.waypoint_names: list[str] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "Placemark":
            self._placemark = _Placemark()
        elif name == "SimpleArrayData":
            self._data_array = _DATA_ARRAYS.get(attributes.get("name", "").lower())

    def end(self, name: str, parent: str, text: str) -> None:
        match parent, name:
            case "Track", "when" | "coord":
                self._track.setdefault(name, []).append(text)
            case "SimpleArrayData", "value" if self._data_array:
                self._track.setdefault(self._data_array, []).append(text)
            case _, "Track":
                self._add_track()
            case "Placemark", "name":
                self._placemark.name = text
            case "TimeStamp", "when":
                self._placemark.time = text
            case "Point", "coordinates":
                self._placemark.point = text
            case "LineString", "coordinates" if not self.has_track:
                self._add_line(text)
            case _, "Placemark":
                self._add_point(self._placemark)
            case "Document", "name":
                contents = self._document.contents
                contents.name = contents.name or text or None

    def damaged(self) -> None:
        """Keep the track so far. It can be taken up again only if times and positions alternate."""
        times = len(self._track.get("when", ()))
        positions = len(self._track.get("coord", ()))
        alternating = positions > 1 and times - positions in (0, 1)
        self.resume_at = f"{_RESUME_AT}|when" if alternating else _RESUME_AT
        if self._track:
            self._add_track()

    def _begin_segment(self) -> None:
        """The first line or track of a placemark also begins a track of the log."""
        if not self._placemark.has_line:
            self._document.new_track(self._placemark.name)
            self._placemark.has_line = True
        self._document.contents.segment += 1

    def _add_track(self) -> None:
        """Times and positions are paired by their order. An empty position uses up its time."""
        self._begin_segment()
        names = ("coord", "when", "speed", "course", "accuracy")
        lists = [self._track.get(name, []) for name in names]
        self._track = {}
        for position, time, speed, course, accuracy in zip_longest(*lists):
            if position:
                lon, lat, height = _lon_lat_height(position.replace(",", " ").split())
                self.tracks.add(time, lat, lon, height, speed, course, accuracy)
                self.has_track = True

    def _add_line(self, coordinates: str) -> None:
        """Blanks divide the positions, but some writers also put them beside the commas."""
        self._begin_segment()
        for position in re.sub(r"\s*,\s*", ",", coordinates).split():
            lon, lat, height = _lon_lat_height(position.split(","))
            self.lines.add(None, lat, lon, height)

    def _add_point(self, placemark: _Placemark) -> None:
        if placemark.point is None:
            return
        lon, lat, height = _lon_lat_height(placemark.point.split(","))
        if placemark.time is not None:
            self.timed_placemarks.add(placemark.time, lat, lon, height)
        elif placemark.name is not None:
            self.waypoints.add(None, lat, lon, height)
            self.waypoint_names.append(placemark.name)


def _without_a_track(document: Document, handler: _Handler) -> Iterator[Batch]:
    """The timed placemarks as one segment, or else the lines."""
    if len(handler.lines) and len(handler.timed_placemarks) <= _MOST_PLACEMARKS_AS_ENDS:
        yield from handler.lines.batch()
    elif len(handler.timed_placemarks):
        columns = handler.timed_placemarks.take()
        del columns["track"], columns["segment"]
        yield from document.batch(columns)


def read_points(document: Document) -> Iterator[Batch]:
    """The tracks of `document`; else its placemarks with times; else its lines.

    A placemark with a name and a point, but no time, is a waypoint.

    >>> import io, tracklog
    >>> line = b"<LineString><coordinates>18.16,49.83 18.17,49.84</coordinates></LineString>"
    >>> tracklog.read(io.BytesIO(b"<kml><Placemark>%b</Placemark></kml>" % line)).arrays["lat"]
    array([49.83, 49.84])
    """
    handler = _Handler(document)
    document.new_track()
    for _ in parse_xml(document, handler):
        yield from handler.tracks.batch()
    if not handler.has_track:
        yield from _without_a_track(document, handler)
    document.add_waypoints(handler.waypoints.take(), handler.waypoint_names)
