"""KML. One drive may be there as a track, as timed placemarks and as a line: the first counts."""

import re
from collections.abc import Iterator
from itertools import zip_longest

from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.xml_events import parse_xml

_ARRAYS = {
    "speed": "speed",
    "bearing": "course",
    "accuracy": "accuracy",
    "accuracy_horizontal": "accuracy",
}


class _Handler:
    def __init__(self, document: Document) -> None:
        self._document, self.resume_at = document, "Placemark|Track"
        self.tracks, self.timed, self.lines, self.marks = (PointList(document) for _ in range(4))
        self.mark_names, self.has_track = list[str | None](), False
        self._placemark, self._array = dict[str, str](), ""
        self._track: dict[str, list[str]] = {}

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "Placemark":
            self._placemark = {}
        elif name == "SimpleArrayData":
            self._array = _ARRAYS.get(attributes.get("name", "").lower(), "")

    def end(self, name: str, parent: str, text: str) -> None:
        if name in ("when", "coord") and parent == "Track":
            self._track.setdefault(name, []).append(text)
        elif (parent, name) == ("SimpleArrayData", "value") and self._array:
            self._track.setdefault(self._array, []).append(text)
        elif name == "Track":
            self._end_track()
        elif (parent, name) in (
            ("Placemark", "name"),
            ("TimeStamp", "when"),
            ("Point", "coordinates"),
        ):
            self._placemark[name] = text
        elif (parent, name) == ("LineString", "coordinates") and not self.has_track:
            self._begin_line()
            for position in re.sub(r"\s*,\s*", ",", text).split():
                lon, lat, height, *_ = *position.split(","), None, None
                self.lines.add(None, lat, lon, height)
        elif name == "Placemark" and "coordinates" in self._placemark:
            self._end_point()
        elif (parent, name) == ("Document", "name"):
            self._document.contents.name = self._document.contents.name or text or None

    def _begin_line(self) -> None:
        """The first line of a placemark begins a track, and any other a segment."""
        if "begun" not in self._placemark:
            self._document.new_track(self._placemark.get("name"))
        self._placemark["begun"] = ""
        self._document.contents.segment += 1

    def _end_track(self) -> None:
        """Times and positions are paired by their order. An empty position uses up its time."""
        track, self._track = self._track, {}
        self._begin_line()
        columns = (track.get(name, ()) for name in ("coord", "when", "speed", "course", "accuracy"))
        for position, time, *receiver in zip_longest(*columns):
            if isinstance(position, str) and position:
                lon, lat, height, *_ = *position.replace(",", " ").split(), None, None, None
                self.tracks.add(time, lat, lon, height, *receiver)
                self.has_track = True

    def _end_point(self) -> None:
        lon, lat, height, *_ = *self._placemark["coordinates"].split(","), None, None
        if "when" in self._placemark:
            self.timed.add(self._placemark["when"], lat, lon, height)
        elif "name" in self._placemark:
            self.marks.add(None, lat, lon, height)
            self.mark_names.append(self._placemark["name"])

    def damaged(self) -> None:
        """A track can be taken up again only where times and positions alternate."""
        times, positions = (len(self._track.get(name, ())) for name in ("when", "coord"))
        alternating = positions > 1 and times - positions in (0, 1)
        self.resume_at = "Placemark|Track|when" if alternating else "Placemark|Track"
        if self._track:
            self._end_track()


def read_points(document: Document) -> Iterator[Batch]:
    handler = _Handler(document)
    document.new_track()
    for _ in parse_xml(document, handler):
        yield from handler.tracks.batch()
    # A line's start and end may be timed placemarks; they are not the drive.
    if not handler.has_track and len(handler.timed) > 2 * bool(len(handler.lines)):
        columns = handler.timed.take()
        del columns["track"], columns["segment"]
        yield from document.batch(columns)
    elif not handler.has_track:
        yield from handler.lines.batch()
    document.add_waypoints(handler.marks.take(), handler.mark_names)
