"""The means of travel and the distances that Google Timeline states, in each of its forms."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...arrays import NO_TIME, Floats, Ints
from ...unit_sizes import SECOND_NS
from ..documents.document import Document
from ..documents.json_items import as_list, first_of, member
from ..sources.warning_codes import WarningCounter
from ..values.mode_labels import mode_of_label, modes_during

_SURE_SHARE = 0.75
"""A guess of the phone's motion sensors counts from this confidence on. Below, they often err."""

_GUESS_HOLDS_S = 60
"""A guess that has a time of its own holds for the fixes of so many seconds after it."""

_FASTEST_M_S = 350
"""No airliner is faster. A stated distance that needs more is damaged."""


def _sure_mode(guesses: Any, full_confidence: float) -> float:
    """The mode of the first of the sensors' `guesses` that is sure, or NaN. The best come first."""
    for guess in as_list(guesses):
        confidence = member(guess, "confidence")
        if isinstance(confidence, int | float) and confidence >= _SURE_SHARE * full_confidence:
            return mode_of_label(guess.get("type"))
    return np.nan


def mode_of_record(record: dict[str, Any]) -> float:
    """The mode that the sensors guessed at a fix of Records, or NaN.

    >>> mode_of_record({"activity": [{"activity": [{"type": "ON_FOOT", "confidence": 90}]}]})
    1
    """
    readings = as_list(record.get("activity"))
    if not readings:
        return np.nan
    return _sure_mode(member(readings[0], "activity"), full_confidence=100)


class Activities:
    """Gathers the activities of one `document`, which state a mode and a distance for some time."""

    def __init__(self, document: Document) -> None:
        # A bad time is warned of where it is read as that of a point.
        self._document = replace(document, warnings=WarningCounter(""))
        self._stretches: list[tuple[Any, Any, float]] = []
        self._distances: list[tuple[Any, Any, Any]] = []
        self._guesses: list[tuple[Any, Any, float]] = []

    def add(self, item: dict[str, Any]) -> None:
        """Keep what `item` says of the means of travel and the distance, if anything."""
        if segment := item.get("activitySegment"):
            duration = member(segment, "duration")
            start = first_of(duration, "startTimestamp", "startTimestampMs")
            end = first_of(duration, "endTimestamp", "endTimestampMs")
            self._stretches.append((start, end, mode_of_label(member(segment, "activityType"))))
            along_waypoints = member(segment, "waypointPath", "distanceMeters")
            self._distances.append((start, end, member(segment, "distance") or along_waypoints))
        elif activity := item.get("activity"):
            start, end = item.get("startTime"), item.get("endTime")
            if label := member(activity, "topCandidate", "type"):
                self._stretches.append((start, end, mode_of_label(label)))
            self._distances.append((start, end, member(activity, "distanceMeters")))
        elif record := item.get("activityRecord"):
            mode = _sure_mode(member(record, "probableActivities"), full_confidence=1)
            time = member(record, "timestamp")
            self._guesses.append((time, time, mode))

    def modes_at(self, time: Ints) -> Floats:
        """The mode of the step to each `time`. An activity goes before the sensors' guess."""
        stated = self._during(time, self._stretches, longer_s=0)
        guessed = self._during(time, self._guesses, longer_s=_GUESS_HOLDS_S)
        return np.where(np.isnan(stated), guessed, stated)

    def stated_steps_m(self, time: Ints, straight_m: Floats) -> Floats:
        """For the step to each point, its share of the distance that its activity states, or NaN.

        `time` rises, and `straight_m` has the length of the same steps, which sets their shares.
        """
        stated_m = np.full(time.size, np.nan)
        if not self._distances:
            return stated_m
        starts, ends, distances = zip(*self._distances, strict=True)
        start, _ = self._document.times(starts)
        end, _ = self._document.times(ends)
        distance_m = self._document.numbers(distances)
        timed = (start != NO_TIME) & (end != NO_TIME)
        sound = timed & (distance_m > 0) & (distance_m < _FASTEST_M_S * ((end - start) / SECOND_NS))
        first_steps = np.maximum(time.searchsorted(start[sound], "right"), 1)
        last_steps = time.searchsorted(end[sound], "left")
        for first, last, metres in zip(first_steps, last_steps, distance_m[sound], strict=True):
            steps = slice(first, last + 1)
            if (total_m := np.nansum(straight_m[steps])) > 0:
                stated_m[steps] = metres * straight_m[steps] / total_m
        return stated_m

    def _during(self, time: Ints, rows: list[tuple[Any, Any, float]], longer_s: int) -> Floats:
        if not rows:
            return np.full(time.size, np.nan)
        starts, ends, modes = zip(*rows, strict=True)
        start, _ = self._document.times(starts)
        end, _ = self._document.times(ends)
        timed = (start != NO_TIME) & (end != NO_TIME)
        end = end + longer_s * SECOND_NS
        return modes_during(time, start[timed], end[timed], np.array(modes, float)[timed])
