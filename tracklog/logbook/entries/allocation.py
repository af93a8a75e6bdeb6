"""What becomes of each entry: it amends trips, is a trip itself, or fits none."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from ...errors import notify
from .amendments import Amendment, Match, amendment_of
from .entry import Entries, Entry
from .matching import RecordedTrip, Span, TripFinder

_MOST_REPORTED = 10
"""So many entries that fit no trip are named one by one. The rest are counted."""


@dataclass(frozen=True)
class EntryWithoutTrip:
    """An entry that gets a row of its own. `span` is None if it has no date."""

    entry: Entry
    span: Span | None


@dataclass(frozen=True)
class Allocation:
    """What became of the entries.

    Attributes:
        amendments: What changes on the recorded trips, by their index.
        entered: The trips that the driver added. They count.
        unmatched: The entries that fit no trip. They are kept, and do not count.
    """

    amendments: dict[int, Amendment]
    entered: list[EntryWithoutTrip]
    unmatched: list[EntryWithoutTrip]


def allocate(trips: Sequence[RecordedTrip], entries: Entries) -> Allocation:
    """Give each of the `entries` to its `trips`. Those that fit none give a `Notice`."""
    finder = TripFinder(trips)
    matches_by_trip = defaultdict[int, list[Match]](list)
    entered: list[Entry] = []
    left_over: set[Entry] = set()
    for entry in sorted(entries.items, key=lambda entry: entry.start or datetime.min):
        if entry.by_hand and not entry.has_content:
            continue
        if indices := finder.trips_of(entry):
            shares = _shares([trips[index] for index in indices])
            for index, share in zip(indices, shares, strict=True):
                matches_by_trip[index].append(Match(entry, share, ends_here=index == indices[-1]))
            if len(indices) > 1 and entry.corrected_m is not None:
                notify(
                    f"{entries.source}: {entry} is now {len(indices)} trips, "
                    "which share its correction"
                )
        elif entry.by_hand and entry.day and entry.has_figures:
            entered.append(entry)
        elif entry.has_content:
            left_over.add(entry)

    amendments = {}
    for index, matches in matches_by_trip.items():
        superseded = _superseded([match.entry for match in matches])
        current = [match for match in matches if match.entry not in superseded]
        amendments[index] = amendment_of(trips[index].length_m, current)
        left_over.update(superseded, amendments[index].left_over)

    unmatched = [entry for entry in entries.items if entry in left_over]
    _report(unmatched, entries.source)
    return Allocation(
        amendments,
        entered=[EntryWithoutTrip(entry, finder.span_of(entry)) for entry in entered],
        unmatched=[EntryWithoutTrip(entry, finder.span_of(entry)) for entry in unmatched],
    )


def _shares(trips: list[RecordedTrip]) -> list[float]:
    """Each trip's part of a correction, by its length. If any are drives, only those share it.

    Trips without any length share equally.
    """
    lengths_m = [trip.length_m for trip in trips]
    if any(trip.is_drive for trip in trips):
        lengths_m = [trip.length_m if trip.is_drive else 0 for trip in trips]
    total_m = sum(lengths_m)
    if total_m == 0:
        return [1 / len(lengths_m)] * len(lengths_m)
    return [length_m / total_m for length_m in lengths_m]


def _superseded(entries_of_trip: list[Entry]) -> list[Entry]:
    """An entry that fitted no trip before stays aside if the trip has an entry of its own."""
    if any(entry.has_content and not entry.was_unmatched for entry in entries_of_trip):
        return [entry for entry in entries_of_trip if entry.was_unmatched]
    return []


def _report(unmatched: list[Entry], source: str) -> None:
    for entry in unmatched[:_MOST_REPORTED]:
        notify(f"{source}: {entry} fits no trip by itself; it is kept, but does not count")
    if len(unmatched) > _MOST_REPORTED:
        notify(f"{source}: {len(unmatched) - _MOST_REPORTED:,} more entries fit no trip")
