"""The logbook as a mileage record: trips, the driver's entries, the odometer and the money due."""

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ..arrays import ending_with
from ..errors import notify
from ..measuring import LAST_TRIP_COLUMNS, LATER_TRIP_COLUMNS, Options
from ..privacy import HiddenAreas
from .choices import Choices
from .devices import for_each_device, has_several_devices
from .entries import Entries
from .entry_columns import ENTERED, with_entries
from .holes import car_holes, with_hidden_ends
from .local_times import in_period, object_column
from .money import amounts, counted_metres
from .names import place_name
from .notes.checksums import as_written, mode_as_checked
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
    # A trip that was entered goes with the device of the trip before it.
    is_entered = table["status"] == ENTERED
    if is_entered.any() and table["device"].notna().any():
        table.loc[is_entered, "device"] = table["device"].ffill().bfill()
    _tell_of_several_devices(table, entries, choices)
    only_drives = choices.mode == "drive"
    table = for_each_device(table, partial(_with_holes, options=options, only_drives=only_drives))
    table = _without_hidden_ends(table, hidden)  # only now, since holes need the true positions
    if choices.mode:
        table = _of_mode(table, choices.mode)
    if choices.odometer_m is None:  # readings outside the period set the odometer too
        table = for_each_device(table, partial(with_odometer, start_m=None))
        table = in_period(table, choices.since, choices.until)
    else:  # the given reading is that before the first trip listed
        table = in_period(table, choices.since, choices.until)
        table = for_each_device(table, partial(with_odometer, start_m=choices.odometer_m))
    table["amount"] = amounts(table, choices.rates)
    return Logbook(
        table[ending_with(list(table.columns), _LAST_COLUMNS)],
        unmatched.drop(columns="gap_s"),
        list(entries.added_columns),
        choices,
        hole_m=options.settings.resume_radius_m,
    )


def _tell_of_several_devices(table: pd.DataFrame, entries: Entries, choices: Choices) -> None:
    """Neither a first reading nor an entry says which vehicle it is about."""
    if not has_several_devices(table):
        return
    advice = "keep a logbook for each by --device"
    if choices.odometer_m is not None:
        notify(f"each device's odometer starts at the reading that was given: {advice}")
    if entries.items:
        notify(f"an entry applies to every device's trip at its time: {advice}")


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
            "mode": mode_as_checked(trip["mode"], trip["mode_doubtful"]),
        }
        checksums.append(as_written(trip["start_local"], texts))
    table["as_written"] = object_column(checksums, table)
    return table


def _by_car(table: pd.DataFrame) -> "pd.Series[bool]":
    """The drives. A correction or a reading says that the car was there, whatever the mode."""
    has_reading = table["odometer_read_km"].notna()
    return (table["mode"] == "drive") | (table["counted_m"] > 0) | has_reading


def _of_mode(table: pd.DataFrame, mode: str) -> pd.DataFrame:
    listed_as = table["mode"].mask(_by_car(table), "drive")
    return table[listed_as == mode].reset_index(drop=True)


def _with_holes(table: pd.DataFrame, options: Options, only_drives: bool) -> pd.DataFrame:
    """Measure the holes between the recorded trips. Trips that were entered there fill them."""
    is_recorded = table["status"] != ENTERED
    by_car = _by_car(table)
    covered_m = table["counted_m"].where(by_car, table["length_m"].fillna(0))
    entered_so_far_m = covered_m.mask(is_recorded, 0).cumsum()
    entered_m = np.diff(entered_so_far_m[is_recorded], prepend=0)
    holes_m = car_holes(
        table[is_recorded], options, by_car[is_recorded].to_numpy(), entered_m, only_drives
    )
    table = table.drop(columns="gap_s")
    table.loc[is_recorded, "unrecorded_before_m"] = holes_m
    return table


def _without_hidden_ends(table: pd.DataFrame, hidden: HiddenAreas) -> pd.DataFrame:
    """Hide among the recorded trips alone: the holes lie between those, whatever was entered."""
    is_entered = table["status"] == ENTERED
    recorded = table[~is_entered]
    recorded = with_hidden_ends(recorded, hidden, _by_car(recorded).to_numpy())
    if not is_entered.any():
        return recorded
    return pd.concat([recorded, table[is_entered]]).sort_index()
