"""What a report says, as text and tables. The page and the PDF show the same."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import UTC, tzinfo
from functools import cached_property

import numpy as np
import pandas as pd

from ...batch import zone_at
from ...comparing import Comparison
from ...errors import counted, discreet, without_folders
from ...logbook import Gazetteer, car_holes, period_covered, stop_book, trip_book, with_hidden_ends
from ...quantities import POSTED
from ...reading import Place
from ...units import days_text
from ..mode_words import is_mixed
from ..terminal import (
    Table,
    cleaning_line,
    comparison_table,
    details,
    doubt_note,
    holes_note,
    remarks,
    stops_table,
    trips_table,
    zone_note,
)
from ..text import printable, shortened
from .chart_data import ChartData
from .headlines import headlines, likely_range, other_means_line
from .overview import Overview
from .road_tables import road_tables
from .speeding import speeding_table
from .title import period_title, route_title

MOST_ROWS = 1000
"""A longer table is cut, with a note: nobody reads on."""

_MOST_TRIP_ROWS = 10_000
"""A busy year's trips and holes fit."""

_MOST_WARNINGS = 40
_MOST_TRACK_NAMES = 3
_MOST_FILE_NAMES = 2
"""In the subtitle. More files are only counted."""

# In letters. Text from a log may be of any length.
_LONGEST_CELL = 300
_LONGEST_TRACK_NAME = 200
_LONGEST_FILE_NAME = 100


@dataclass(frozen=True)
class ReportContent:
    """Each part is worked out when it is first asked for. Tables come ready to show.

    Attributes:
        charts: The visible drive, the units and the speed limit.
        places: The user's own, which name the ends of trips.
        tz: The zone for all times, or None for the local one of each place.
        own_title: Takes the place of the route and the dates.
        wait_for_comparison: From `start_comparison`.
    """

    charts: ChartData
    places: list[Place]
    tz: str | tzinfo | None
    own_title: str | None
    wait_for_comparison: Callable[[], Comparison]

    # The opening

    @cached_property
    def title(self) -> str:
        if self.own_title:
            return printable(self.own_title)
        if self.overview:
            first, last = period_covered(self.trips, *self.charts.period)
            return f"{counted(len(self.trips), 'trip')}, {period_title(first, last)}"
        route, dates = printable(self._route()), self._dates()
        return f"{route}, {dates}" if dates else route

    def _route(self) -> str:
        drive = self.charts.shown.drive
        if not drive.sources:
            return "Hidden drive"
        without_addresses = Gazetteer(self.places)  # they would make too long a title
        if self.trips.empty:
            lat, lon = drive.origin
            name = without_addresses.names(np.array([lat]), np.array([lon]))[0][0]
            return f"At {name}" if name else "No travel"
        trips = trip_book(drive, self.tz, without_addresses) if drive.road_map else self.trips
        return route_title(list(trips["from"]), list(trips["to"]))

    def _dates(self) -> str:
        summary = self.charts.shown.summary
        if summary.start is None or summary.end is None:
            return ""
        first = summary.start.astimezone(self.zone).date()
        last = summary.end.astimezone(self.zone).date()
        return days_text(first, last)

    @cached_property
    def zone(self) -> tzinfo:
        """The zone where the drive starts."""
        shown = self.charts.shown
        return zone_at(*shown.drive.origin, self.tz) if shown.summary.start else UTC

    @property
    def subtitle(self) -> str:
        """The names of the tracks and of the files, without their folders."""
        drive = self.charts.shown.drive
        parts = [shortened(name, _LONGEST_TRACK_NAME) for name in drive.names[:_MOST_TRACK_NAMES]]
        if len(drive.names) > _MOST_TRACK_NAMES:
            parts.append("…")
        if len(drive.sources) > _MOST_FILE_NAMES:
            parts.append(f"{len(drive.sources)} files")
        else:
            parts.extend(without_folders(source) for source in drive.sources)
        return printable(" · ".join(parts))

    @property
    def headlines(self) -> list[tuple[str, str]]:
        """The label and the value of each main figure that is known."""
        return headlines(self.charts.shown, self.charts.units)

    @property
    def other_means(self) -> str:
        return other_means_line(self.charts.shown, self.charts.units)

    @property
    def likely_range(self) -> str:
        return likely_range(self.charts.shown, self.charts.units)

    @property
    def refused_note(self) -> str:
        refused = len(self.charts.shown.drive.errors)
        return f"{counted(refused, 'input')} could not be used: see the record." if refused else ""

    @cached_property
    def overview(self) -> Overview | None:
        """Only a report of a period has one."""
        if not self.charts.of_period:
            return None
        return Overview(self.trips, self.charts.units, is_mixed(self.charts.shown.summary))

    @property
    def overview_tables(self) -> dict[str, Table]:
        return _all_cut_short(self.overview.tables) if self.overview else {}

    # Trips, stops and roads

    @cached_property
    def _gazetteer(self) -> Gazetteer:
        shown = self.charts.shown
        return Gazetteer(self.places, shown.drive.road_map, shown.hidden_areas)

    @cached_property
    def trips(self) -> pd.DataFrame:
        shown = self.charts.shown
        trips = trip_book(shown.drive, self.tz, self._gazetteer)
        trips["unrecorded_before_m"] = car_holes(trips, shown.drive.options)
        by_car = (trips["mode"] == "drive").to_numpy()
        return with_hidden_ends(trips, shown.hidden_areas, by_car)

    @cached_property
    def stops(self) -> pd.DataFrame:
        shown = self.charts.shown
        return shown.hidden_areas.stops(stop_book(shown.drive, self.tz, self._gazetteer))

    @property
    def _least_hole_m(self) -> float:
        """What lies between two visible trips may have been hidden, and is then no hole."""
        shown = self.charts.shown
        if shown.hidden_areas and not shown.true_totals:
            return np.inf
        return shown.drive.options.settings.resume_radius_m

    @property
    def trips_table(self) -> Table:
        table = trips_table(self.trips, self.charts.units, self._least_hole_m)
        return cut_short(table, _MOST_TRIP_ROWS)

    @property
    def holes_note(self) -> str:
        return holes_note(self.trips, self.charts.units, self._least_hole_m)

    @property
    def doubt_note(self) -> str:
        return doubt_note(self.trips, self.charts.units)

    @property
    def stops_table(self) -> Table:
        one_too_many = self.stops[: MOST_ROWS + 1]  # enough to show that the table is cut
        return cut_short(stops_table(one_too_many), MOST_ROWS)

    @property
    def zone_note(self) -> str:
        return zone_note(self.trips if len(self.trips) else self.stops)

    @cached_property
    def road_tables(self) -> dict[str, Table]:
        return _all_cut_short(road_tables(self.charts.driving, self.charts.units))

    @property
    def speed_limit(self) -> str | None:
        """In words that follow "above". None if no limit was given."""
        limit = self.charts.limit
        if limit is None:
            return None
        return "the posted limit" if limit == POSTED else self.charts.units.speed.text(float(limit))

    @cached_property
    def speeding_table(self) -> Table:
        charts = self.charts
        table = speeding_table(
            charts.speeding, charts.units, self._gazetteer, self.tz, MOST_ROWS + 1
        )
        return cut_short(table, MOST_ROWS)

    # The record

    @property
    def details_table(self) -> Table:
        shown, units = self.charts.shown, self.charts.units
        rows = details(shown.summary, units, self.zone, shown.drive.receivers_cover_all)
        method = ("Method", f"{shown.drive.method}, {shown.drive.ellipsoid}")
        return cut_short(Table((), "lw", [*rows, method]), MOST_ROWS)

    @property
    def repairs(self) -> list[str]:
        """What was cleaned, repaired, dropped or hidden, a sentence each."""
        shown, units = self.charts.shown, self.charts.units
        lines = [cleaning_line(shown.summary, units, shown.drive.raw)]
        lines += remarks(shown.summary, units)
        warnings = [*shown.warnings, *self.comparison.warnings]
        for warning in warnings[:_MOST_WARNINGS]:
            files = shortened(without_folders(warning.source), _LONGEST_FILE_NAME)
            lines.append(f"{files}: {printable(warning.message)}.")
        if len(warnings) > _MOST_WARNINGS:
            more = counted(len(warnings) - _MOST_WARNINGS, "more warning")
            lines.append(f"{more}: see tracklog stats.")
        lines += [printable(f"Not included: {discreet(error)}.") for error in shown.drive.errors]
        if shown.hidden_areas and not shown.true_totals:
            lines.append(
                "Repairs made in reading are not listed, as they may concern hidden points."
            )
        return lines

    # How the methods disagree

    @property
    def comparison(self) -> Comparison:
        return self.wait_for_comparison()

    @property
    def explanation(self) -> list[str]:
        return self.comparison.explanation(self.charts.units.name)

    @property
    def methods_table(self) -> Table:
        return comparison_table(self.comparison.table(), self.charts.units)


def cut_short(table: Table, most_rows: int) -> Table:
    """The `table` with every cell safe to show, and a note in place of rows beyond `most_rows`.

    >>> cut_short(Table(["Trip"], "r", [["1"], ["2"], ["3"]]), most_rows=2).rows
    [['1'], ['2'], ['Only the first 2 rows are shown.']]
    """
    rows = [[shortened(cell, _LONGEST_CELL) for cell in row] for row in table.rows[:most_rows]]
    if len(table.rows) > most_rows:
        rows.append([f"Only the first {most_rows:,} rows are shown."])
    return replace(table, rows=rows)


def _all_cut_short(tables: dict[str, Table]) -> dict[str, Table]:
    return {title: cut_short(table, MOST_ROWS) for title, table in tables.items()}
