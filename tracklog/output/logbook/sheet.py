"""The logbook as a spreadsheet has it: local times, and the user's units in the header.

This is a stored format: docs/logbook.md describes it, and `logbook.notes` reads it back.
"""

from datetime import datetime
from typing import Any

import pandas as pd

from ...logbook import Logbook, place_name
from ...units import Unit, Units, missing
from ..records import to_csv
from ..text import for_spreadsheet

_MINUTE = Unit("min", 60)


def _figures(table: pd.DataFrame, *wanted: tuple[str, str, Unit, int]) -> dict[str, Any]:
    return {
        f"{label}_{unit.name.replace('/', '_')}": (
            table[name] * (1000 if name.endswith("_km") else 1) / unit.size
        ).round(decimals)
        for name, label, unit, decimals in wanted
        if name in table
    }


def sheet_of(table: pd.DataFrame, units: Units) -> pd.DataFrame:
    """Of trips, or of their totals. The columns of the first release come first."""
    far, of_trips = units.far, "trip" in table

    def as_they_are(*names: str) -> dict[str, Any]:
        return {name: table[name] for name in names if name in table}

    columns = as_they_are("tag", "period", "trips", "time_zone")
    if of_trips:
        rows = table.to_dict("records")
        columns = as_they_are("trip", "date")
        for end in "start", "end":
            times = [
                None if missing(t) else t.replace(tzinfo=None).floor("s").to_pydatetime()
                for t in table[f"{end}_local"]
            ]
            columns[end] = pd.Series(times, table.index, object)
        columns |= as_they_are("time_zone", "end_time_zone")
        for name, prefix in ("from", "start_"), ("to", "end_"):
            columns[name] = [place_name(row, name, prefix) for row in rows]
        columns |= as_they_are("tag")
    columns |= _figures(
        table,
        ("length_m", "distance", far, 3),
        ("duration_s", "duration", _MINUTE, 1),
        ("moving_s", "moving", _MINUTE, 1),
        *(
            (f"{kind}_speed_m_s", f"{kind}_speed", units.speed, 1)
            for kind in ("mean", "moving", "top")
        ),
        *((f"odometer_{end}_m", f"odometer_{end}", far, 3) for end in ("start", "end")),
    )
    columns |= as_they_are("purpose")
    columns |= _figures(
        table, ("corrected_km", "corrected", far, 3), ("odometer_read_km", "odometer_read", far, 3)
    )
    columns |= as_they_are("amount")
    lengths = "counted", "unaccounted", "unrecorded_before", "on_foot"
    columns |= _figures(table, *((f"{name}_m", name, far, 3) for name in lengths))
    return pd.DataFrame(columns | as_they_are("mode", "status", "as_written"), table.index)


def logbook_sheet(book: Logbook, units: Units) -> pd.DataFrame:
    """The trips, then the entries that fit none, with the driver's own columns at the end."""
    sheet = sheet_of(book.table, units).astype(object)
    if len(book.unmatched):
        sheet = pd.concat(
            [sheet, sheet_of(book.unmatched, units).astype(object)], ignore_index=True
        )
    added = [cells or {} for table in (book.table, book.unmatched) for cells in table["added"]]
    for title in book.added_columns:
        sheet[title] = pd.Series([cells.get(title) for cells in added], sheet.index, object)
    return sheet


def sheet_csv(sheet: pd.DataFrame) -> str:
    """With a byte-order mark and CRLF, as spreadsheets expect."""
    rows = [
        {
            for_spreadsheet(str(k)): f"{v:%Y-%m-%d %H:%M:%S}"
            if isinstance(v, datetime) and not missing(v)
            else v
            for k, v in row.items()
        }
        for row in sheet.to_dict("records")
    ]
    return "\ufeff" + to_csv(rows, [for_spreadsheet(name) for name in sheet.columns], "\r\n")
