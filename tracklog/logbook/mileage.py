"""The logbook as a mileage record: trips, the driver's entries, the odometer and the money due."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd

from ..arrays import ending_with
from ..batch import holes_before
from ..drives import Drive, Stats
from ..errors import ArgumentError, notify, unknown_name
from ..measuring import LATER_TRIP_COLUMNS, Options
from ..privacy import HiddenAreas, Hide
from ..quantities import Day, days_between
from ..reading import Places, as_places
from .entries import ENTERED, Row, with_entries
from .local_times import Zone
from .named_trips import check_hidden_areas, in_period, trip_book
from .names import Gazetteer, place_name
from .notes.cells import as_written
from .notes.parsing import Notes, read_notes
from .odometer import with_odometer

MODES = ("drive", "foot")
_ENTRY_COLUMNS = (
    "purpose",
    "corrected_km",
    "odometer_read_km",
    "amount",
    "counted_m",
    "unaccounted_m",
    "status",
)


@dataclass(frozen=True)
class Choices:
    """What to list, and what the driver adds. `trips` describes them."""

    tz: Zone = None
    places: Places = None
    since: Day = None
    until: Day = None
    odometer_m: float | None = None
    hide: Hide = ()
    notes: str | os.PathLike[str] | None = None
    rates: Mapping[str, float] = field(default_factory=dict)
    mode: str | None = None

    def __post_init__(self) -> None:
        if self.odometer_m is not None and not self.odometer_m >= 0:
            raise ArgumentError("an odometer reading cannot be negative")
        if self.mode not in (None, *MODES):
            raise unknown_name("mode", str(self.mode), MODES)
        for tag, rate in self.rates.items():
            if not (isinstance(rate, int | float) and 0 <= rate < np.inf):
                raise ArgumentError(f"the rate for {tag!r} must be a number of zero or more")
        days_between(self.since, self.until)


@dataclass(frozen=True)
class Logbook:
    """Beside the columns of `trips`, the tables have `as_written`, and the driver's own cells in
    `added`. The entries in `unmatched` fit no trip."""

    table: pd.DataFrame
    unmatched: pd.DataFrame
    added_columns: list[str]
    choices: Choices
    hole_m: float  # a longer distance between two trips is a hole

    @property
    def trips(self) -> pd.DataFrame:
        return self.table.drop(columns=["as_written", "added"])


def _with_notes(table: pd.DataFrame, notes: Notes) -> tuple[pd.DataFrame, pd.DataFrame]:
    def frame(rows: list[Row]) -> pd.DataFrame:
        columns = {name: [row.get(name) for row in rows] for name in table}
        return pd.DataFrame(
            {name: pd.Series(cells, dtype=table[name].dtype) for name, cells in columns.items()}
        )

    rows, unmatched = with_entries(table.to_dict("records"), notes)
    return frame(rows).sort_values("start", kind="stable", ignore_index=True), frame(unmatched)


def _with_holes(table: pd.DataFrame, options: Options) -> pd.DataFrame:
    """Between the recorded trips that are listed, less what was entered between them."""
    recorded = table["status"] != ENTERED
    holes = holes_before(
        {name: table[name].to_numpy()[recorded] for name in table.columns}, options
    )
    entered = np.diff(table["counted_m"].mask(recorded, 0).cumsum()[recorded], prepend=0)
    table.loc[recorded, "unrecorded_before_m"] = np.maximum(holes - entered, 0)
    return table


def _amounts(table: pd.DataFrame, rates: Mapping[str, float]) -> "pd.Series[float]":
    """Each is rounded to two decimals, so that they add up on paper."""
    tags = table["tag"].map(lambda tag: tag and tag.casefold())
    for tag in rates:
        if len(table) and not (tags == tag.casefold()).any():
            notify(f"no trip has the tag {tag!r}, so its rate is not used")
    per_km = tags.map({tag.casefold(): rate for tag, rate in rates.items()}).astype(float)
    return (per_km * table["counted_m"] / 1000 + 1e-9).round(2)


def logbook_of(found: Stats | Drive, choices: Choices) -> Logbook:
    own = as_places(choices.places)
    areas = HiddenAreas(choices.hide, own)
    check_hidden_areas(areas, found)
    table = trip_book(found, choices.tz, Gazetteer(own, found.road_map, areas))
    for name in _ENTRY_COLUMNS[1:-1]:
        table[name] = np.nan
    table["status"] = table["added"] = pd.Series([None] * len(table), dtype=object)
    written = areas.trips(table).to_dict("records")
    table["as_written"] = pd.Series([_as_written(row) for row in written], dtype=object)
    unmatched, added_columns = table[:0], []
    if choices.notes is not None:
        notes = read_notes(Path(choices.notes), set(table["date"]), found.options.encoding)
        (table, unmatched), added_columns = _with_notes(table, notes), notes.added_columns
    driven = (
        (table["length_m"] - table["on_foot_m"]).clip(lower=0).where(table["mode"] == "drive", 0)
    )
    table["counted_m"] = (1000 * table["corrected_km"]).fillna(driven).fillna(0)
    if choices.mode:  # a correction or a reading says that a car was there
        in_car = (
            (table["mode"] == "drive")
            | (table["counted_m"] > 0)
            | table["odometer_read_km"].notna()
        )
        table = table[in_car == (choices.mode == "drive")].reset_index(drop=True)
    table = areas.trips(_with_holes(table, found.options))
    if choices.odometer_m is None:  # readings outside the period count too
        table = in_period(with_odometer(table, None), choices.since, choices.until)
    else:
        table = with_odometer(in_period(table, choices.since, choices.until), choices.odometer_m)
    table["amount"] = _amounts(table, choices.rates)
    table = table[ending_with(list(table.columns), (*LATER_TRIP_COLUMNS, *_ENTRY_COLUMNS))]
    return Logbook(table, unmatched, added_columns, choices, found.options.settings.resume_radius_m)


def _as_written(row: Row) -> str:
    names = {"from": place_name(row, "from", "start_"), "to": place_name(row, "to", "end_")}
    return as_written(row | names | {"start": row["start_local"]})
