"""Which trips an entry is about. Trips are found by time, since their numbers change."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, time, tzinfo

import numpy as np

from ...errors import ArgumentError
from ...reading import get_zone
from ...unit_sizes import MINUTE_S
from .entry import Entry

_LEAST_OVERLAP_SHARE = 0.5
"""An entry is about a trip if they overlap for this share of the shorter of the two."""

_SAME_LENGTH_SHARE = 0.1
"""The share by which other settings or a later release may change the length of a trip."""


@dataclass(frozen=True)
class RecordedTrip:
    """A trip from a log. Its times carry their local zones, and are None if the log has none."""

    number: int
    length_m: float
    start: datetime | None
    end: datetime | None
    is_drive: bool = True


@dataclass(frozen=True)
class Span:
    """A start and an end, each in its local zone."""

    start: datetime
    end: datetime

    @property
    def seconds(self) -> float:
        return self.end.timestamp() - self.start.timestamp()


def _zone_named(name: str, otherwise: tzinfo) -> tzinfo:
    """The zone that a logbook calls "Europe/Prague", "UTC" or "UTC+02:00"."""
    if not name:
        return otherwise
    try:
        return get_zone(name.removeprefix("UTC") or "UTC")
    except ArgumentError:
        return otherwise


class TripFinder:
    """Looks up trips by time. It answers with their indices in the list that it was given."""

    def __init__(self, trips: Sequence[RecordedTrip]) -> None:
        self._trips = trips
        self._untimed_by_number: dict[int | None, int] = {}
        timed = []
        for index, trip in enumerate(trips):
            if trip.start and trip.end:
                timed.append((trip.start.timestamp(), index, trip.end.timestamp()))
            else:
                self._untimed_by_number[trip.number] = index
        timed.sort()
        # These four are in order of the trips' starts.
        self._indices = [index for _, index, _ in timed]
        self._start_s = np.array([start_s for start_s, _, _ in timed])
        self._end_s = np.array([end_s for _, _, end_s in timed])
        self._latest_end_s = np.maximum.accumulate(self._end_s)

    def trips_of(self, entry: Entry) -> list[int]:
        """The trips that `entry` is about, in order of time."""
        if entry.day is None:
            return self._untimed_trips_of(entry)
        if entry.start is None:
            return []
        # An hour occurs twice when the clocks go back. The one that fits better is meant.
        earlier = self._overlaps(entry, fold=0)
        later = self._overlaps(entry, fold=1)
        return list(later if sum(later.values()) > sum(earlier.values()) else earlier)

    def span_of(self, entry: Entry, fold: int = 0) -> Span | None:
        """When `entry` took place: at midnight if it has only a day, and None without one.

        An entry that names no zone is in that of the nearest trip. `fold` is that of `datetime`.
        """
        if entry.day is None:
            return None
        start = entry.start or datetime.combine(entry.day, time())
        end = entry.end or start
        zone = _zone_named(entry.time_zone, otherwise=self._zone_of_nearest_trip(start))
        end_zone = _zone_named(entry.end_time_zone, otherwise=zone)
        return Span(start.replace(tzinfo=zone, fold=fold), end.replace(tzinfo=end_zone, fold=fold))

    def _zone_of_nearest_trip(self, local_time: datetime) -> tzinfo:
        """The zone of the trip that starts nearest to the middle of that day."""
        if not self._indices:
            return UTC
        noon_s = datetime.combine(local_time.date(), time(12), UTC).timestamp()
        before = max(int(self._start_s.searchsorted(noon_s)) - 1, 0)
        either_side_s = self._start_s[before : before + 2]
        nearest = before + int(np.abs(either_side_s - noon_s).argmin())
        start = self._trips[self._indices[nearest]].start
        assert start and start.tzinfo
        return start.tzinfo

    def _untimed_trips_of(self, entry: Entry) -> list[int]:
        """A trip without times has only its number and its length to go by."""
        index = self._untimed_by_number.get(entry.trip_number)
        if index is None or not entry.distance_m:
            return []
        change = abs(self._trips[index].length_m / entry.distance_m - 1)
        return [index] if change < _SAME_LENGTH_SHARE else []

    def _overlaps(self, entry: Entry, fold: int) -> dict[int, float]:
        """The seconds that `entry` shares with each trip that it overlaps enough."""
        span = self.span_of(entry, fold)
        assert span
        start_s = span.start.timestamp()
        end_s = max(start_s, span.end.timestamp())
        # A spreadsheet may have dropped the seconds, and a start alone stands for its minute.
        if span.end.second == 0 or span.seconds <= 0:
            end_s += MINUTE_S

        overlaps = {}
        first = self._latest_end_s.searchsorted(start_s)
        for i in range(first, self._start_s.searchsorted(end_s)):
            shared_s = min(end_s, self._end_s[i]) - max(start_s, self._start_s[i])
            shorter_s = min(end_s - start_s, self._end_s[i] - self._start_s[i])
            if shared_s > 0 and shared_s >= _LEAST_OVERLAP_SHARE * shorter_s:
                overlaps[self._indices[i]] = shared_s
        return overlaps
