"""The driver's entries, written into the table of trips."""

from collections.abc import Mapping, Sequence
from datetime import UTC, datetime
from typing import Any

import pandas as pd

from ..unit_sizes import KILOMETRE
from ..units import missing
from .entries import (
    TEXT_COLUMNS,
    Amendment,
    Entries,
    EntryWithoutTrip,
    RecordedTrip,
    allocate,
)
from .notes.checksums import as_written_for_entry

# The values of the column `status`. It is None for a trip that counts as it was measured.
CORRECTED = "corrected"
ENTERED = "entered"
UNMATCHED = "unmatched"

_Columns = dict[str, list[Any]]


def with_entries(trips: pd.DataFrame, entries: Entries) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The trips as `entries` amend them and add to them, and a table of the entries that fit none.

    Both have the columns of `trips`, which must include those that entries fill.
    """
    if not entries.items:
        return trips, trips[:0]
    allocation = allocate(_recorded_trips(trips), entries)
    amended = _amended_columns(trips, allocation.amendments)
    entered = _entered_columns(allocation.entered, trips)
    all_trips = _table({name: amended[name] + entered[name] for name in trips.columns}, trips)
    unmatched = _table(_unmatched_columns(allocation.unmatched, trips), trips)
    return all_trips.sort_values("start", kind="stable", ignore_index=True), unmatched


def _recorded_trips(trips: pd.DataFrame) -> list[RecordedTrip]:
    rows = trips[["trip", "length_m", "start_local", "end_local", "mode"]].itertuples(index=False)
    return [
        RecordedTrip(number, length_m, _time_or_none(start), _time_or_none(end), mode == "drive")
        for number, length_m, start, end, mode in rows
    ]


def _time_or_none(moment: datetime) -> datetime | None:
    return None if missing(moment) else moment


def _kilometres(metres: float | None) -> float | None:
    return None if metres is None else metres / KILOMETRE


def _table(columns: _Columns, like: pd.DataFrame) -> pd.DataFrame:
    """The `columns` with the order and the types of those in `like`."""
    return pd.DataFrame(
        {name: pd.Series(columns[name], dtype=like[name].dtype) for name in like.columns}
    )


def _amended_columns(trips: pd.DataFrame, amendments: Mapping[int, Amendment]) -> _Columns:
    columns: _Columns = {name: trips[name].tolist() for name in trips.columns}
    for index, amendment in amendments.items():
        for name, text in amendment.texts.items():
            columns[name][index] = text
        columns["corrected_km"][index] = _kilometres(amendment.corrected_m)
        columns["odometer_read_km"][index] = _kilometres(amendment.reading_m)
        columns["added"][index] = amendment.added
        if amendment.corrected_m is not None:
            columns["status"][index] = CORRECTED
        if amendment.mode:
            _set_mode(columns, index, amendment.mode)
    return columns


def _set_mode(columns: _Columns, index: int, mode: str) -> None:
    """Give a trip the driver's `mode`. The walks to and from a vehicle stay walks."""
    if mode != columns["mode"][index]:
        length_m = columns["length_m"][index]
        if mode == "foot":
            columns["on_foot_m"][index] = length_m
        elif columns["mode"][index] == "foot":
            columns["on_foot_m"][index] = 0.0
        by_vehicle_m = max(length_m - columns["on_foot_m"][index], 0.0)
        columns["driven_m"][index] = by_vehicle_m if mode == "drive" else 0.0
    columns["mode"][index] = mode
    columns["mode_doubtful"][index] = False


def _entered_columns(rows: Sequence[EntryWithoutTrip], like: pd.DataFrame) -> _Columns:
    columns = _columns_without_trip(rows, like)
    columns["status"] = [ENTERED] * len(rows)
    for index, row in enumerate(rows):
        entry = row.entry
        columns["length_m"][index] = entry.distance_m
        columns["driven_m"][index] = entry.distance_m if entry.mode == "drive" else 0.0
        columns["on_foot_m"][index] = entry.distance_m if entry.mode == "foot" else 0.0
    return columns


def _unmatched_columns(rows: Sequence[EntryWithoutTrip], like: pd.DataFrame) -> _Columns:
    columns = _columns_without_trip(rows, like)
    columns["status"] = [UNMATCHED] * len(rows)
    columns["as_written"] = [as_written_for_entry(row.entry) for row in rows]
    return columns


def _columns_without_trip(rows: Sequence[EntryWithoutTrip], like: pd.DataFrame) -> _Columns:
    """The columns of `like`, empty wherever only a log could fill them."""
    columns: _Columns = {name: [None] * len(rows) for name in like.columns}
    for index, row in enumerate(rows):
        entry = row.entry
        columns["date"][index] = entry.day
        columns["mode"][index] = entry.mode
        columns["mode_doubtful"][index] = False
        columns["on_foot_m"][index] = 0.0
        columns["corrected_km"][index] = _kilometres(entry.corrected_m)
        columns["odometer_read_km"][index] = _kilometres(entry.reading_m)
        columns["added"][index] = entry.added
        for name in TEXT_COLUMNS:
            columns[name][index] = entry.texts[name] or None
        if row.span is None:
            continue
        columns["duration_s"][index] = row.span.seconds or None
        columns["time_zone"][index] = str(row.span.start.tzinfo)
        columns["end_time_zone"][index] = str(row.span.end.tzinfo)
        for name, moment in ("start", row.span.start), ("end", row.span.end):
            utc = pd.Timestamp(moment.astimezone(UTC))
            columns[name][index] = utc
            # A row with only a date is sorted by its midnight, but shows no time.
            local = utc.tz_convert(moment.tzinfo) if entry.start else pd.NaT
            columns[f"{name}_local"][index] = local
    return columns
