"""Which trip each entry is about, by time, and the logbook with the entries in it."""

import math
from collections import defaultdict
from datetime import UTC, datetime, time, tzinfo
from typing import Any

import numpy as np
import pandas as pd

from ..errors import ArgumentError, notify
from ..reading import get_zone
from .notes.cells import as_written
from .notes.parsing import Entry, Notes

Row = dict[Any, Any]
ENTERED, CORRECTED, UNMATCHED = "entered", "corrected", "unmatched"

_SLACK_S = 60
"""A spreadsheet may drop the seconds."""

_SAME_LENGTH = 0.1
"""The share by which other settings or a later release may change the length of a trip."""

_MOST_REPORTED = 10


def _zone(name: str, otherwise: tzinfo) -> tzinfo:
    try:
        return get_zone(name.removeprefix("UTC") or name) if name else otherwise
    except ArgumentError:
        return otherwise


def _placed(entry: Entry, usual: tzinfo, fold: int = 0) -> tuple[datetime, datetime] | None:
    if entry.day is None:
        return None
    start = entry.start or datetime.combine(entry.day, time())
    zone = _zone(entry.zones[0], usual)
    return start.replace(tzinfo=zone, fold=fold), (entry.end or start).replace(
        tzinfo=_zone(entry.zones[1], zone), fold=fold
    )


class _Trips:
    """The rows, to be looked up by time."""

    def __init__(self, rows: list[Row]) -> None:
        self._rows = rows
        self._untimed = {row["trip"]: i for i, row in enumerate(rows) if row["start"] is pd.NaT}
        timed = (i for i, row in enumerate(rows) if row["start"] is not pd.NaT)
        self._places = sorted(timed, key=lambda i: rows[i]["start"])
        self._start, self._end = (
            np.array([rows[i][k].timestamp() for i in self._places]) for k in ("start", "end")
        )
        self._reached = np.maximum.accumulate(self._end)

    def zone_near(self, entry: Entry) -> tzinfo:
        """For a row that names none."""
        if entry.day is None or not self._places:
            return UTC
        noon = datetime.combine(entry.day, time(12), UTC).timestamp()
        before = max(int(self._start.searchsorted(noon)) - 1, 0)
        nearest = before + np.abs(self._start[before : before + 2] - noon).argmin()
        zone: tzinfo = self._rows[self._places[nearest]]["start_local"].tzinfo
        return zone

    def _overlaps(self, entry: Entry, fold: int) -> dict[int, float]:
        """The seconds shared with each trip, where that is half of the shorter of the two."""
        placed = _placed(entry, self.zone_near(entry), fold)
        assert placed
        start, end = placed[0].timestamp(), placed[1].timestamp()
        end = max(start, end) + _SLACK_S * (placed[1].second == 0 or end <= start)
        near = slice(self._reached.searchsorted(start), self._start.searchsorted(end))
        found = {}
        for i, first, last in zip(
            self._places[near], self._start[near], self._end[near], strict=True
        ):
            shared = min(end, last) - max(start, first)
            if shared > 0 and 2 * shared >= min(end - start, last - first):
                found[i] = shared
        return found

    def fitting(self, entry: Entry) -> list[int]:
        """The rows that an entry is about, in order of time."""
        if entry.day is None:  # a log without times has only its number and length to go by
            if (i := self._untimed.get(entry.number)) is None or not entry.distance_m:
                return []
            return [i] * (abs(self._rows[i]["length_m"] / entry.distance_m - 1) < _SAME_LENGTH)
        if entry.start is None:
            return []
        # An hour occurs twice when the clocks go back.
        readings = (self._overlaps(entry, fold) for fold in (0, 1))
        return list(max(readings, key=lambda shared: sum(shared.values())))


def _own_row(entry: Entry, zone: tzinfo, status: str) -> Row:
    """For an entry without a trip."""
    row: Row = {"status": status, "date": entry.day, "mode": "drive", "on_foot_m": 0.0}
    if placed := _placed(entry, zone):
        for end, prefix, moment in zip(("start", "end"), ("", "end_"), placed, strict=True):
            row[end], row[f"{prefix}time_zone"] = (
                pd.Timestamp(moment.astimezone(UTC)),
                str(moment.tzinfo),
            )
            row[f"{end}_local"] = row[end].tz_convert(moment.tzinfo) if entry.start else pd.NaT
        row["duration_s"] = (row["end"] - row["start"]).total_seconds() or math.nan
    row |= {"from": entry.texts["from"] or None, "to": entry.texts["to"] or None}
    if status == UNMATCHED:  # so that what was typed is still known as that
        cells = entry.texts | dict.fromkeys(entry.typed, "\0") | {"start": entry.start}
        row["as_written"] = as_written(cells)
        row |= {name: entry.texts[name] or None for name in ("tag", "purpose")}
    row |= {"length_m": entry.distance_m if status == ENTERED else math.nan}
    row |= {"corrected_km": entry.corrected_m / 1000, "odometer_read_km": entry.reading_m / 1000}
    return row | {name: text or None for name, text in entry.typed.items()} | {"added": entry.added}


def _joined_texts(values: list[Any]) -> Any:
    different = list(dict.fromkeys(value for value in values if value != ""))
    return different[0] if len(different) == 1 else "; ".join(map(str, different)) or None


def _apply(row: Row, entries: list[tuple[Entry, float, bool]]) -> list[Entry]:
    """`entries` are in order of time, each with the share of it that this trip is, and whether it
    ends with this trip. Returns those that one trip cannot hold whole."""
    longest = sorted((entry for entry, *_ in entries), key=lambda e: -np.nan_to_num(e.distance_m))
    tags = [entry for entry in longest if "tag" in entry.typed]
    row["tag"] = tags[0].typed["tag"] or None if tags else row["tag"]
    left = [entry for entry in tags if entry.typed["tag"] not in (row["tag"], "")]
    for name in "purpose", "from", "to":
        if texts := [entry.typed[name] for entry, *_ in entries if name in entry.typed]:
            row[name] = _joined_texts(texts)
    added = defaultdict(list)
    for entry, share, is_last in entries:
        for title, cell in entry.added.items():
            added[title].append(cell)
        own = (
            entry.distance_m
            if entry.by_hand and math.isnan(entry.corrected_m)
            else entry.corrected_m
        )
        if not math.isnan(own):
            if len(entries) == 1:
                row["corrected_km"] = own * share / 1000
            elif entry.by_hand or math.isnan(entry.distance_m):
                left.append(entry)
            else:  # trips that are now one: the correction is to a part of it
                before = (
                    row["length_m"] / 1000
                    if math.isnan(row["corrected_km"])
                    else row["corrected_km"]
                )
                row["corrected_km"] = max(before + share * (own - entry.distance_m) / 1000, 0)
        if is_last and not math.isnan(entry.reading_m):
            if entry is entries[-1][0]:
                row["odometer_read_km"] = entry.reading_m / 1000
            else:
                left.append(entry)
    row["added"] = {title: _joined_texts(cells) for title, cells in added.items()}
    row["status"] = None if math.isnan(row["corrected_km"]) else CORRECTED
    return left


def with_entries(rows: list[Row], notes: Notes) -> tuple[list[Row], list[Row]]:
    """The trips with their entries and the rows that were added, and the entries that fit none."""
    trips, of_trip, left = _Trips(rows), defaultdict(list), list[Entry]()
    entered = []
    for entry in sorted(notes.entries, key=lambda entry: entry.start or datetime.min):
        if (entry.has_content or not entry.by_hand) and (found := trips.fitting(entry)):
            lengths = np.array([rows[i]["length_m"] for i in found]) + 1e-9
            for i, share in zip(found, lengths / lengths.sum(), strict=True):
                of_trip[i].append((entry, share, i == found[-1]))
            if len(found) > 1 and not math.isnan(entry.corrected_m):
                notify(
                    f"{notes.path}: {entry} is now {len(found)} trips, which share its correction"
                )
        elif (
            entry.by_hand
            and entry.day
            and not np.isnan([entry.distance_m, entry.corrected_m, entry.reading_m]).all()
        ):
            entered.append(_own_row(entry, trips.zone_near(entry), ENTERED))
        elif entry.has_content:
            left.append(entry)
    for i, entries in of_trip.items():
        if any(entry.has_content and not entry.left_over for entry, *_ in entries):
            left += (entry for entry, *_ in entries if entry.left_over)
            entries = [each for each in entries if not each[0].left_over]
        left += _apply(rows[i], entries)
    left = sorted({entry.row: entry for entry in left}.values(), key=lambda entry: entry.row)
    for entry in left[:_MOST_REPORTED]:
        notify(f"{notes.path}: {entry} fits no trip by itself; it is kept, but does not count")
    if len(left) > _MOST_REPORTED:
        notify(f"{notes.path}: {len(left) - _MOST_REPORTED:,} more entries fit no trip")
    return rows + entered, [_own_row(entry, trips.zone_near(entry), UNMATCHED) for entry in left]
