"""Garmin's Training Center XML. A course is a plan, so its times are not kept."""

from collections.abc import Iterator

from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.xml_events import parse_xml
from ..values.mode_labels import mode_of_label

_FIELDS = ("Time", "LatitudeDegrees", "LongitudeDegrees", "AltitudeMeters", "Speed")
"""The elements of a trackpoint, in the order of the arguments of `PointList.add`."""


class _Handler:
    """Gathers points from the events of `parse_xml`."""

    resume_at = "Trackpoint"

    def __init__(self, document: Document) -> None:
        self._document = document
        self._point: dict[str, str] = {}
        self._in_course = False
        self.recorded = PointList(document)
        self.planned = PointList(document)

    def start(self, name: str, attributes: dict[str, str]) -> None:
        if name == "Trackpoint":
            self._point = {}
        elif name == "Track":
            self._document.contents.segment += 1
        elif name in ("Activity", "Course"):
            self._document.new_track()
            self._in_course = name == "Course"
            contents = self._document.contents
            contents.track_modes[contents.track] = mode_of_label(attributes.get("Sport"))

    def end(self, name: str, parent: str, text: str) -> None:
        if name in _FIELDS:
            self._point[name] = text
        elif name == "Trackpoint" and "LatitudeDegrees" in self._point:  # a pulse alone is normal
            points = self.planned if self._in_course else self.recorded
            points.add(*map(self._point.get, _FIELDS))
        elif (parent, name) == ("Course", "Name"):
            contents = self._document.contents
            contents.track_names[contents.track] = text

    def damaged(self) -> None:
        self._point = {}


def read_points(document: Document) -> Iterator[Batch]:
    """The trackpoints of `document` that have a position. Each activity or course is a track.

    >>> import io, tracklog
    >>> tcx = b'''<TrainingCenterDatabase><Trackpoint><Position>
    ...     <LatitudeDegrees>49.83</LatitudeDegrees><LongitudeDegrees>18.16</LongitudeDegrees>
    ... </Position></Trackpoint></TrainingCenterDatabase>'''
    >>> tracklog.read(io.BytesIO(tcx)).arrays["lat"]
    array([49.83])
    """
    handler = _Handler(document)
    document.new_track()
    for _ in parse_xml(document, handler):
        yield from handler.recorded.batch()
        yield from handler.planned.batch(planned=True)
