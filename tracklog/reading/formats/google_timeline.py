"""Google Timeline: Records, semantic history, and the exports of Android and iOS.

Whatever has a time is taken: path points, raw signals, and the ends of visits and activities.
An activity without a timed path follows its waypoints, which have no times.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime, timedelta
from typing import Any

import numpy as np

from ...arrays import BLOCK, NO_TIME, Columns, concatenated, rows_of
from ..documents.contents import Batch, GrowingTable
from ..documents.document import Document, PointList
from ..documents.json_items import as_list, first_of, json_items, member
from ..sources.warning_codes import WarningCounter
from ..values.devices import ARCHIVE_OWNER
from ..values.rough_lengths import metres_between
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


def _add_waypoints(points: PointList, activity: Any) -> None:
    """Those of an activity without a timed path. Each gets the activity's start, to sort it by."""
    if member(activity, "simplifiedRawPath", "points"):
        return
    start = first_of(member(activity, "duration"), "startTimestamp", "startTimestampMs")
    waypoints = member(activity, "waypointPath", "waypoints")
    for place in as_list(waypoints or member(activity, "transitPath", "transitStops")):
        _add(points, start, place)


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


def _in_order_of_time(columns: Columns) -> Columns:
    """A point that repeats the one before counts once: a visit ends where an activity starts."""
    order = np.argsort(columns["time"], kind="stable")
    differs = np.zeros(order.size - 1, bool)
    for name in "time", "lat", "lon":
        differs |= np.diff(columns[name][order]) != 0
    order = order[np.append(True, differs)]
    return {name: columns.pop(name)[order] for name in list(columns)}  # one at a time, for memory


def _with_waypoints(timed: Columns, waypoints: Columns) -> Columns:
    """One table. A waypoint is marked as such, and comes just after the start of its activity."""
    waypoints = rows_of(waypoints, waypoints["time"] != NO_TIME)
    waypoints["time"] += 1
    timed["is_waypoint"] = np.zeros(timed["time"].size, bool)
    if not waypoints["time"].size:
        return timed
    waypoints["is_waypoint"] = np.ones(waypoints["time"].size, bool)
    return concatenated([timed, _without_empty_columns(waypoints)])


def _without_repeating_waypoints(columns: Columns) -> Columns:
    """The first and the last waypoint are often the activity's ends, which have times already."""
    is_waypoint = columns["is_waypoint"]
    same_place = (np.diff(columns["lat"]) == 0) & (np.diff(columns["lon"]) == 0)
    repeats = np.append(False, same_place) | np.append(same_place & ~is_waypoint[1:], False)
    return rows_of(columns, ~(is_waypoint & repeats))


def _sorted_batches(
    document: Document, columns: Columns, activities: Activities
) -> Iterator[Batch]:
    """The table of `_with_waypoints` in order, with what the `activities` state of each step."""
    columns = _without_repeating_waypoints(_in_order_of_time(columns))
    time = columns["time"]
    rows = np.arange(time.size)
    straight_m = metres_between(columns, np.maximum(rows - 1, 0), rows)
    columns["stated_mode"] = activities.modes_at(time)
    columns["stated_step_m"] = activities.stated_steps_m(time, straight_m)
    is_waypoint = columns.pop("is_waypoint")
    time[is_waypoint] = NO_TIME
    columns["no_zone"][is_waypoint] = False
    for start in range(0, time.size, BLOCK):
        yield from document.batch(rows_of(columns, slice(start, start + BLOCK)))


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
    waypoints = PointList(replace(document, warnings=WarningCounter("")))  # a bad time is said once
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
            _add_waypoints(waypoints, item.get("activitySegment"))
            activities.add(item)
        if max(len(records), len(others)) >= BLOCK:
            yield from records.batch()
            unsorted.add(_without_empty_columns(others.take()))
    yield from records.batch()
    unsorted.add(_without_empty_columns(others.take()))
    if unsorted.rows:
        columns = _with_waypoints(unsorted.columns(), waypoints.take())
        del unsorted  # its memory goes back while the columns are sorted
        yield from _sorted_batches(document, columns, activities)
