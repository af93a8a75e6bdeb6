"""Garmin's Training Center XML. A course is a plan, so its times are not kept."""

from collections.abc import Iterator

from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.xml_events import parse_xml

_FIELDS = ("Time", "LatitudeDegrees", "LongitudeDegrees", "AltitudeMeters", "Speed")


class _Handler:
    resume_at = "Trackpoint"

    def __init__(self, document: Document) -> None:
        self._document, self._point, self._planned = document, dict[str, str](), False
        self.recorded, self.course = PointList(document), PointList(document)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "Trackpoint":
            self._point = {}
        elif name == "Track":
            self._document.contents.segment += 1
        elif name in ("Activity", "Course"):
            self._document.new_track()
            self._planned = name == "Course"

    def end(self, name: str, parent: str, text: str) -> None:
        if name in _FIELDS:
            self._point[name] = text
        elif name == "Trackpoint" and "LatitudeDegrees" in self._point:  # a pulse alone is normal
            (self.course if self._planned else self.recorded).add(*map(self._point.get, _FIELDS))
        elif (parent, name) == ("Course", "Name"):
            self._document.contents.track_names[self._document.contents.track] = text

    def damaged(self) -> None:
        self._point = {}


def read_points(document: Document) -> Iterator[Batch]:
    handler = _Handler(document)
    document.new_track()
    for _ in parse_xml(document, handler):
        yield from handler.recorded.batch()
        yield from handler.course.batch(planned=True)
