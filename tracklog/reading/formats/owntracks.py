"""OwnTracks: the Recorder's `.rec` lines, and its JSON."""

from collections.abc import Iterator
from typing import Any

from ...arrays import BLOCK
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.json_items import json_items


def in_m_s(km_h: Any) -> float | None:
    return km_h / 3.6 if isinstance(km_h, int | float) and abs(km_h) < 1e6 else None


def read_points(document: Document) -> Iterator[Batch]:
    points = PointList(document)
    document.new_track()
    document.contents.speed_unit_known = True
    for item in json_items(document, "data", "locations"):
        if item.get("_type") == "location":  # `tst` is the time of the fix, not of its arrival
            time, lat, lon, height, course, accuracy = map(
                item.get, ("tst", "lat", "lon", "alt", "cog", "acc")
            )
            points.add(time, lat, lon, height, in_m_s(item.get("vel")), course, accuracy)
            yield from points.batch(BLOCK)
    yield from points.batch()
