"""The logbook as a mileage record: trips, the driver's entries, the odometer and the money due."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..arrays import ending_with
from ..batch import holes_before
from ..measuring import LAST_TRIP_COLUMNS, LATER_TRIP_COLUMNS, Options
from ..privacy import HiddenAreas
from .choices import Choices
from .entries import Entries
from .entry_columns import ENTERED, with_entries
from .local_times import in_period, object_column
from .money import amounts, counted_metres
from .names import place_name
from .notes.checksums import as_written
from .odometer import with_odometer

_FIGURE_COLUMNS = ("corrected_km", "odometer_read_km", "amount", "counted_m", "unaccounted_m")
_LAST_COLUMNS = (*LATER_TRIP_COLUMNS, "purpose", *_FIGURE_COLUMNS, "status", *LAST_TRIP_COLUMNS)
"""These follow the columns of the first release."""


@dataclass(frozen=True)
class Logbook:
    """A logbook, ready to be shown or written.

    Attributes:
        table: A row per trip. Beside the columns of `trips`, it has the checksums in
            `as_written`, and a dict of the driver's own cells in `added`.
        unmatched: The entries that fit no trip, with the same columns but for the odometer's.
        added_columns: The titles of the driver's own columns.
        choices: What the user asked for.
        hole_m: A longer distance between two trips is shown as a hole.
    """

    table: pd.DataFrame
    unmatched: pd.DataFrame
    added_columns: list[str]
    choices: Choices
    hole_m: float

    @property
    def trips(self) -> pd.DataFrame:
        """The table as `tracklog.trips` returns it."""
        return self.table.drop(columns=["as_written", "added"])


def make_logbook(
    trips: pd.DataFrame, entries: Entries, choices: Choices, hidden: HiddenAreas, options: Options
) -> Logbook:
    """Make trips and entries into a logbook. It reads neither logs nor notes.

    Args:
        trips: All the recorded trips, from `trip_book`, with their true positions.
        entries: What the driver says about them, from any source.
        choices: The period, the mode, the first odometer reading and the rates.
        hidden: The areas in which no position is shown.
        options: Those with which the trips were measured. The holes are measured by them too.
    """
    table, unmatched = with_entries(_with_columns_to_fill(trips, hidden), entries)
    table["counted_m"] = counted_metres(table)
    if choices.mode:
        table = _of_mode(table, choices.mode)
    table = _with_holes(table, options)
    table = _without_hidden_ends(table, hidden)  # only now, since holes need the true positions
    if choices.odometer_m is None:  # readings outside the period set the odometer too
        table = with_odometer(table, start_m=None)
        table = in_period(table, choices.since, choices.until)
    else:  # the given reading is that before the first trip listed
        table = in_period(table, choices.since, choices.until)
        table = with_odometer(table, choices.odometer_m)
    table["amount"] = amounts(table, choices.rates)
    return Logbook(
        table[ending_with(list(table.columns), _LAST_COLUMNS)],
        unmatched,
        list(entries.added_columns),
        choices,
        hole_m=options.settings.resume_radius_m,
    )


def _with_columns_to_fill(trips: pd.DataFrame, hidden: HiddenAreas) -> pd.DataFrame:
    """Add empty columns for entries and money, and the checksums of what we have filled in."""
    table = trips.assign(**dict.fromkeys(_FIGURE_COLUMNS, np.nan))
    for name in "status", "added":
        table[name] = object_column([None] * len(table), table)
    checksums = []
    for trip in hidden.trips(trips).to_dict("records"):
        texts = {
            "from": place_name(trip, "from", "start_"),
            "to": place_name(trip, "to", "end_"),
            "tag": trip["tag"],
            "purpose": trip["purpose"],
        }
        checksums.append(as_written(trip["start_local"], texts))
    table["as_written"] = object_column(checksums, table)
    return table


def _of_mode(table: pd.DataFrame, mode: str) -> pd.DataFrame:
    """The drives, or the walks. A correction or a reading says that a car was there."""
    by_car = table["mode"] == "drive"
    by_car |= table["counted_m"] > 0
    by_car |= table["odometer_read_km"].notna()
    return table[by_car if mode == "drive" else ~by_car].reset_index(drop=True)


def _with_holes(table: pd.DataFrame, options: Options) -> pd.DataFrame:
    """Measure the holes between the recorded trips. Trips that were entered there fill them."""
    is_recorded = table["status"] != ENTERED
    recorded = table[is_recorded]
    holes_m = holes_before({name: recorded[name].to_numpy() for name in table.columns}, options)
    entered_so_far_m = table["counted_m"].mask(is_recorded, 0).cumsum()
    entered_in_hole_m = np.diff(entered_so_far_m[is_recorded], prepend=0)
    table = table.copy()
    table.loc[is_recorded, "unrecorded_before_m"] = np.maximum(holes_m - entered_in_hole_m, 0)
    return table


def _without_hidden_ends(table: pd.DataFrame, hidden: HiddenAreas) -> pd.DataFrame:
    """Hide among the recorded trips alone: the holes lie between those, whatever was entered."""
    is_entered = table["status"] == ENTERED
    recorded = hidden.trips(table[~is_entered])
    if not is_entered.any():
        return recorded
    return pd.concat([recorded, table[is_entered]]).sort_index()
