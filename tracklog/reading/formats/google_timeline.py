"""Google Timeline: Records, semantic history, and the exports of Android and iOS.

Whatever has a time is taken: path points, raw signals, and the ends of visits and activities.
"""

import re
from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from ...arrays import BLOCK, Columns, rows_of
from ..documents.contents import Batch, GrowingTable
from ..documents.document import Document, PointList
from ..documents.json_items import as_list, first_of, json_items, member

_DEGREES = re.compile(r"(?:geo:)?\s*(-?[\d.]+)°?\s*,\s*(-?[\d.]+)")
_OVERFLOWED_E7 = 1_800_000_000
"""Some exports write a negative coordinate as an unsigned number of 32 bits."""


def _from_e7(value: Any) -> float | None:
    if not isinstance(value, int | float) or abs(value) > 2**32:
        return None
    return (value - 2**32 * (value > _OVERFLOWED_E7)) / 1e7


def _position(value: Any) -> tuple[Any, Any] | None:
    if isinstance(value, dict):
        if (lat := first_of(value, "latitudeE7", "latE7")) is not None:
            return _from_e7(lat), _from_e7(first_of(value, "longitudeE7", "lngE7"))
        value = first_of(value, "latLng", "LatLng", "point")
    match = _DEGREES.match(value) if isinstance(value, str) else None
    return (match[1], match[2]) if match else None


def _minutes_after(start: Any, minutes: Any) -> str | None:
    try:
        return (datetime.fromisoformat(start) + timedelta(minutes=float(minutes))).isoformat()
    except (TypeError, ValueError, OverflowError):
        return None


def _add(points: PointList, time: Any, place: Any) -> None:
    if time is not None and (position := _position(place)):
        points.add(
            time,
            *position,
            first_of(place, "altitude", "altitudeMeters"),
            first_of(place, "velocity", "speedMetersPerSecond"),
            member(place, "heading"),
            first_of(place, "accuracy", "accuracyMeters"),
        )


def _add_stamped(points: PointList, place: Any) -> None:
    _add(points, first_of(place, "timestamp", "timestampMs", "time"), place)


def _add_history(points: PointList, item: Any) -> None:
    """A visit or an activity of the semantic history."""
    duration = member(item, "duration")
    for end in "start", "end":
        time = first_of(duration, f"{end}Timestamp", f"{end}TimestampMs")
        _add(points, time, first_of(item, f"{end}Location", "location"))
    for place in as_list(member(item, "simplifiedRawPath", "points")):
        _add_stamped(points, place)


def _add_segment(points: PointList, item: dict[str, Any]) -> None:
    """A path, a visit or an activity of a phone's export."""
    path = as_list(item.get("timelinePath"))
    for place in path:
        if isinstance(place, dict) and (position := _position(place.get("point"))):
            offset = place.get("durationMinutesOffsetFromStartTime")
            if time := place.get("time") or _minutes_after(item["startTime"], offset):
                points.add(time, *position)
    visit = item.get("visit")
    if member(visit, "hierarchyLevel") in (1, "1") and not path:
        return  # a place within a place, at the same time
    for end in "start", "end":
        place = member(visit, "topCandidate", "placeLocation") or member(item, "activity", end)
        _add(points, item.get(f"{end}Time"), place)


def _stated(columns: Columns) -> Columns:
    """Paths state no more than time and position, and empty columns would double the memory."""
    return {
        name: column
        for name, column in columns.items()
        if name in ("lat", "lon") or not np.isnan(column).all() or column.dtype != float
    }


def read_points(document: Document) -> Iterator[Batch]:
    """Records are passed on as they come. The other kinds overlap in time, and are sorted."""
    records, others, gathered = PointList(document), PointList(document), GrowingTable()
    document.new_track()
    document.contents.speed_unit_known = True
    for item in json_items(
        document, "locations", "timelineObjects", "semanticSegments", "rawSignals"
    ):
        if "latitudeE7" in item:
            _add_stamped(records, item)
        elif "startTime" in item:
            _add_segment(others, item)
        elif "position" in item:
            _add_stamped(others, item["position"])
        else:
            _add_history(others, first_of(item, "placeVisit", "activitySegment"))
        if max(len(records), len(others)) >= BLOCK:
            yield from records.batch()
            gathered.add(_stated(others.take()))
    yield from records.batch()
    gathered.add(_stated(others.take()))
    if gathered.rows:
        columns = gathered.columns()
        order = np.argsort(columns["time"], kind="stable")
        same = np.logical_and.reduce(
            [np.diff(columns[k][order]) == 0 for k in ("time", "lat", "lon")]
        )
        order = order[np.append(True, ~same)]
        for start in range(0, order.size, BLOCK):
            yield from document.batch(rows_of(columns, order[start : start + BLOCK]))
