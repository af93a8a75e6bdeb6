"""KML. One drive may be there as a track, as timed placemarks and as a line: the first counts."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby, zip_longest

import numpy as np

from ...arrays import NO_TIME, Columns, rows_of
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.xml_events import parse_xml
from ..values.mode_labels import mode_of_label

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
    lines: list[str] = field(default_factory=list)  # their coordinates, as written
    span: tuple[str, str] | None = None  # its begin and end, if both have a time of day


def _lon_lat_height(values: list[str]) -> list[str | None]:
    """None stands for what the position lacks."""
    return [*values, None, None, None][:3]


def _positions(coordinates: str) -> list[str]:
    """Blanks divide the positions, but some writers also put them beside the commas."""
    return re.sub(r"\s*,\s*", ",", coordinates).split()


class _Handler:
    """Gathers each form of the drive, and the waypoints, from the events of `parse_xml`."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._placemark = _Placemark()
        self._track: dict[str, list[str]] = {}  # the lists of the current track
        self._data_array: str | None = None  # the one of them that `value` elements go to
        self._span: dict[str, str] = {}  # of the current `TimeSpan`
        self.resume_at = _RESUME_AT
        self.has_track = False
        self.tracks = PointList(document)
        self.timed_placemarks = PointList(document)
        self.lines = PointList(document)
        self.waypoints = PointList(document)
        self.waypoint_names: list[str] = []

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "Placemark":
            self.add_lines()  # of one that was left open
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
                self._placemark.lines.append(text)
            case "TimeSpan", "begin" | "end" if ":" in text:
                self._span[name] = text
            case _, "TimeSpan":
                if parent == "Placemark" and self._span.keys() == {"begin", "end"}:
                    self._placemark.span = self._span["begin"], self._span["end"]
                self._span = {}
            case _, "Placemark":
                self.add_lines()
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

    def add_lines(self) -> None:
        """Add the lines of the placemark. They wait until now, since its span may follow them."""
        placemark = self._placemark
        lines = [positions for text in placemark.lines if (positions := _positions(text))]
        placemark.lines = []
        times = {}  # by the places of the line and of the position in it
        mode = np.nan
        if placemark.span and lines:
            # A position that is repeated would share its time with the one before.
            lines = [[position for position, _ in groupby(line)] for line in lines]
            times[len(lines) - 1, len(lines[-1]) - 1] = placemark.span[1]
            times[0, 0] = placemark.span[0]
            mode = mode_of_label(placemark.name)  # Timeline names it "Driving", say
        for line, positions in enumerate(lines):
            self._begin_segment()
            for place, position in enumerate(positions):
                lon, lat, height = _lon_lat_height(position.split(","))
                self.lines.add(times.get((line, place)), lat, lon, height, mode=mode)

    def _add_point(self, placemark: _Placemark) -> None:
        if placemark.point is None:
            return
        lon, lat, height = _lon_lat_height(placemark.point.split(","))
        if placemark.time is not None:
            self.timed_placemarks.add(placemark.time, lat, lon, height)
        elif placemark.name is not None:
            self.waypoints.add(None, lat, lon, height)
            self.waypoint_names.append(placemark.name)


def _spans_follow_each_other(columns: Columns) -> bool:
    """Spans that overlap say when lines are to be shown, and not when they were travelled."""
    timed = rows_of(columns, columns["time"] != NO_TIME)
    _, first, count = np.unique(timed["track"], return_index=True, return_counts=True)
    order = np.argsort(timed["time"][first], kind="stable")
    begin = timed["time"][first][order]
    end = timed["time"][first + count - 1][order]
    return bool(begin.size and (begin[1:] >= end[:-1]).all())


def _lines_that_count(document: Document, columns: Columns) -> Columns:
    """The dated lines, or else all. Others may be decoration, so there is a warning either way."""
    if _spans_follow_each_other(columns):
        dated = np.isin(columns["track"], columns["track"][columns["time"] != NO_TIME])
        if left_out := np.unique(columns["segment"][~dated]).size:
            document.warnings.add("untimed-line", left_out)
        return rows_of(columns, dated)
    columns["time"][:] = NO_TIME
    columns["no_zone"][:] = False
    if (count := np.unique(columns["segment"]).size) > 1:
        document.warnings.add("several-lines", count)
    return columns


def _without_a_track(document: Document, handler: _Handler) -> Iterator[Batch]:
    """The timed placemarks as one segment, or else the lines."""
    if len(handler.lines) and len(handler.timed_placemarks) <= _MOST_PLACEMARKS_AS_ENDS:
        yield from document.batch(_lines_that_count(document, handler.lines.take()))
    elif len(handler.timed_placemarks):
        columns = handler.timed_placemarks.take()
        del columns["track"], columns["segment"]
        yield from document.batch(columns)


def read_points(document: Document) -> Iterator[Batch]:
    """The tracks of `document`; else its placemarks with times; else its lines.

    A line in a placemark with a `TimeSpan` has the times of that at its two ends.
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
    handler.add_lines()  # of a placemark that is cut off
    if not handler.has_track:
        yield from _without_a_track(document, handler)
    document.add_waypoints(handler.waypoints.take(), handler.waypoint_names)
