"""The logbook as a spreadsheet has it: local times, and the user's units in the header.

This is a stored format: docs/logbook.md describes it, and `logbook.notes` reads it back.
"""

from dataclasses import dataclass
from datetime import datetime

import pandas as pd

from ...logbook import Logbook, place_name
from ...unit_sizes import KILOMETRE, MINUTE_S
from ...units import Unit, Units, missing
from ..records import to_csv
from ..text import for_spreadsheet

LENGTH_DECIMALS = 3
"""Of a kilometre or a mile, which is about a metre."""

_TIME_AND_SPEED_DECIMALS = 1
_MINUTE = Unit("min", MINUTE_S)
_BYTE_ORDER_MARK = "\ufeff"


@dataclass(frozen=True)
class _Figure:
    """A column of figures, whose title is `label` and the unit."""

    source: str  # the logbook's column
    label: str
    unit: Unit
    decimals: int

    @property
    def title(self) -> str:
        return f"{self.label}_{self.unit.name.replace('/', '_')}"

    def values(self, table: pd.DataFrame) -> "pd.Series[float]":
        si = table[self.source]
        if self.source.endswith("_km"):
            si = si * KILOMETRE
        return (si / self.unit.size).round(self.decimals)


def _columns_of_figures(units: Units) -> list[str | _Figure]:
    """What follows the columns that name a row, in order. A string is a column copied as it is."""

    def length(source: str, label: str) -> _Figure:
        return _Figure(source, label, units.far, LENGTH_DECIMALS)

    def minutes(source: str, label: str) -> _Figure:
        return _Figure(source, label, _MINUTE, _TIME_AND_SPEED_DECIMALS)

    def speed(source: str, label: str) -> _Figure:
        return _Figure(source, label, units.speed, _TIME_AND_SPEED_DECIMALS)

    return [
        # Version 1
        length("length_m", "distance"),
        minutes("duration_s", "duration"),
        minutes("moving_s", "moving"),
        speed("mean_speed_m_s", "mean_speed"),
        speed("moving_speed_m_s", "moving_speed"),
        speed("top_speed_m_s", "top_speed"),
        length("odometer_start_m", "odometer_start"),
        length("odometer_end_m", "odometer_end"),
        # Version 2
        "purpose",
        length("corrected_km", "corrected"),
        length("odometer_read_km", "odometer_read"),
        "amount",
        length("counted_m", "counted"),
        length("unaccounted_m", "unaccounted"),
        length("unrecorded_before_m", "unrecorded_before"),
        length("on_foot_m", "on_foot"),
        "mode",
        "status",
        "as_written",
        # Version 3
        "mode_doubtful",
    ]


def _with_figures(sheet: pd.DataFrame, table: pd.DataFrame, units: Units) -> pd.DataFrame:
    """`sheet`, followed by those of the columns of figures that `table` has."""
    sheet = sheet.copy()
    for column in _columns_of_figures(units):
        if isinstance(column, str):
            if column in table:
                sheet[column] = table[column]
        elif column.source in table:
            sheet[column.title] = column.values(table)
    return sheet


def _clock_times(times: "pd.Series[pd.Timestamp]") -> "pd.Series[pd.Timestamp]":
    """Local times in whole seconds and without their zones, which a spreadsheet cannot hold."""
    clock_times = [
        None if missing(time) else time.replace(tzinfo=None).floor("s").to_pydatetime()
        for time in times
    ]
    return pd.Series(clock_times, times.index, dtype=object)


def _trips_sheet(trips: pd.DataFrame, units: Units) -> pd.DataFrame:
    trips = trips.assign(mode_doubtful=trips["mode_doubtful"].map({True: "yes", False: None}))
    rows = trips.to_dict("records")
    naming_columns = {
        "trip": trips["trip"],
        "date": trips["date"],
        "start": _clock_times(trips["start_local"]),
        "end": _clock_times(trips["end_local"]),
        "time_zone": trips["time_zone"],
        "end_time_zone": trips["end_time_zone"],
        "from": [place_name(row, "from", "start_") for row in rows],
        "to": [place_name(row, "to", "end_") for row in rows],
        "tag": trips["tag"],
    }
    return _with_figures(pd.DataFrame(naming_columns, trips.index), trips, units).astype(object)


def totals_sheet(totals: pd.DataFrame, units: Units) -> pd.DataFrame:
    """The sheet for `totals` from `group_trips`."""
    key = totals.columns[0]
    return _with_figures(totals[[key, "trips", "time_zone"]], totals, units)


def logbook_sheet(book: Logbook, units: Units) -> pd.DataFrame:
    """The trips, then the entries that fit none, with the driver's own columns at the end."""
    sheet = _trips_sheet(book.table, units)
    if len(book.unmatched):
        sheet = pd.concat([sheet, _trips_sheet(book.unmatched, units)], ignore_index=True)
    added_by_row = [cells or {} for cells in [*book.table["added"], *book.unmatched["added"]]]
    for title in book.added_columns:
        column = [cells.get(title) for cells in added_by_row]
        sheet[title] = pd.Series(column, sheet.index, dtype=object)
    return sheet


def sheet_csv(sheet: pd.DataFrame) -> str:
    """The sheet as CSV, with a byte-order mark and CRLF, as spreadsheets expect."""
    titles = [for_spreadsheet(title) for title in sheet.columns]
    rows = [
        dict(zip(titles, map(_csv_cell, cells), strict=True))
        for cells in sheet.itertuples(index=False, name=None)
    ]
    return _BYTE_ORDER_MARK + to_csv(rows, titles, "\r\n")


def _csv_cell(cell: object) -> object:
    """A spreadsheet knows a time by a space after the date, not by ISO 8601's T."""
    if isinstance(cell, datetime) and not missing(cell):
        return f"{cell:%Y-%m-%d %H:%M:%S}"
    return cell
