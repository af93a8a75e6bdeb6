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
from ..values.devices import ARCHIVE_OWNER
from .google_activities import Activities, mode_of_record

_DEGREES = re.compile(r"(?:geo:)?\s*(-?[\d.]+)°?\s*,\s*(-?[\d.]+)")
"""A position as Android writes it, `49.83°, 18.16°`, or as iOS does, `geo:49.83,18.16`."""

_LARGEST_E7 = 1_800_000_000
"""180° in units of 10⁻⁷ degrees. A larger number is a negative one that had 2³² added to it."""

_LISTS = ("locations", "timelineObjects", "semanticSegments", "rawSignals")
"""The lists that hold the items: of Records, the semantic history, and two of Android's export."""


def _from_e7(value: Any) -> float | None:
    if not isinstance(value, int | float) or abs(value) > 2**32:
        return None
    if value > _LARGEST_E7:
        value -= 2**32
    return float(value / 1e7)


def _position(value: Any) -> tuple[Any, Any] | None:
    """Latitude and longitude from any of Google's spellings, or None."""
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


def _add(points: PointList, time: Any, place: Any, **labels: float) -> None:
    """A place counts only with a time and a position. `labels` are its mode and its device."""
    if time is not None and (position := _position(place)):
        points.add(
            time,
            *position,
            height=first_of(place, "altitude", "altitudeMeters"),
            speed=first_of(place, "velocity", "speedMetersPerSecond"),
            course=member(place, "heading"),
            accuracy=first_of(place, "accuracy", "accuracyMeters"),
            **labels,
        )


def _add_stamped(points: PointList, place: Any, **labels: float) -> None:
    """A place that holds its own time."""
    _add(points, first_of(place, "timestamp", "timestampMs", "time"), place, **labels)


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
            minutes = place.get("durationMinutesOffsetFromStartTime")  # iOS has this for a time
            if time := place.get("time") or _minutes_after(item["startTime"], minutes):
                points.add(time, *position)
    visit = item.get("visit")
    if member(visit, "hierarchyLevel") in (1, "1") and not path:
        return  # a place within a place, at the same time
    for end in "start", "end":
        place = member(visit, "topCandidate", "placeLocation") or member(item, "activity", end)
        _add(points, item.get(f"{end}Time"), place)


def _without_empty_columns(columns: Columns) -> Columns:
    """Paths state no more than time and position, and empty columns would double the memory."""
    optional = ("elevation_m", "receiver_speed_m_s", "receiver_course_deg", "accuracy_m")
    empty = [name for name in optional if np.isnan(columns[name]).all()]
    return {name: column for name, column in columns.items() if name not in empty}


def _in_order_of_time(document: Document, columns: Columns) -> Iterator[Batch]:
    """A point that repeats the one before counts once: a visit ends where an activity starts."""
    order = np.argsort(columns["time"], kind="stable")
    differs = np.zeros(order.size - 1, bool)
    for name in "time", "lat", "lon":
        differs |= np.diff(columns[name][order]) != 0
    order = order[np.append(True, differs)]
    for start in range(0, order.size, BLOCK):
        yield from document.batch(rows_of(columns, order[start : start + BLOCK]))


def read_points(document: Document) -> Iterator[Batch]:
    """All that has a time and a position in `document`, as one track.

    Records are passed on as they come. The other kinds overlap in time, and are sorted.

    >>> import io, tracklog
    >>> record = b'{"latitudeE7": 498300000, "longitudeE7": 181600000, "timestamp": 1747206000}'
    >>> tracklog.read(io.BytesIO(b'{"locations": [%b]}' % record)).arrays["lat"]
    array([49.83])
    """
    records = PointList(document)
    others = PointList(document)
    unsorted = GrowingTable()
    activities = Activities(document)
    document.new_track()
    document.contents.speed_unit_known = True
    for item in json_items(document, *_LISTS):
        if "latitudeE7" in item:
            device = document.contents.devices.number_of(item.get("deviceTag"), ARCHIVE_OWNER)
            _add_stamped(records, item, mode=mode_of_record(item), device=device)
        elif "startTime" in item:
            _add_segment(others, item)
            activities.add(item)
        elif "position" in item:  # a raw signal
            _add_stamped(others, item["position"])
        else:
            _add_history(others, first_of(item, "placeVisit", "activitySegment"))
            activities.add(item)
        if max(len(records), len(others)) >= BLOCK:
            yield from records.batch()
            unsorted.add(_without_empty_columns(others.take()))
    yield from records.batch()
    unsorted.add(_without_empty_columns(others.take()))
    if unsorted.rows:
        columns = unsorted.columns()
        columns["stated_mode"] = activities.modes_at(columns["time"])
        yield from _in_order_of_time(document, columns)
