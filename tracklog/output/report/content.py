"""What a report says, as text and tables. The page and the PDF show the same."""

from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, tzinfo
from functools import cached_property
from threading import Thread

import numpy as np
import pandas as pd

from ...batch import zone_at
from ...comparing import Comparison
from ...errors import counted, discreet, without_folders
from ...logbook import Gazetteer, period_covered, stop_book, trip_book
from ...quantities import POSTED
from ...reading import Place
from ...runs import runs_of
from ...units import UNKNOWN, days_text, duration, missing, moment
from ..terminal import (
    Table,
    cleaning_line,
    comparison_table,
    details,
    holes_note,
    length_range,
    remarks,
    stops_table,
    trips_table,
    zone_note,
)
from ..text import printable, shortened
from .chart_data import ChartData
from .overview import Overview, period_title
from .road_tables import road_tables

MOST_ROWS, MOST_TRIP_ROWS = 1000, 10_000
"""A longer table is cut, with a note: nobody reads on. A busy year's trips and holes fit."""


def _prepare(comparison: Comparison) -> None:
    with suppress(Exception):  # it is raised again where the table is used
        comparison.table()


@dataclass(frozen=True)
class ReportContent:
    charts: ChartData
    places: list[Place]
    tz: str | tzinfo | None
    own_title: str | None

    @cached_property
    def gazetteer(self) -> Gazetteer:
        shown = self.charts.shown
        return Gazetteer(self.places, shown.drive.road_map, shown.hidden_areas)

    @cached_property
    def trips(self) -> pd.DataFrame:
        shown = self.charts.shown
        return shown.hidden_areas.trips(trip_book(shown.drive, self.tz, self.gazetteer))

    @cached_property
    def stops(self) -> pd.DataFrame:
        shown = self.charts.shown
        return shown.hidden_areas.stops(stop_book(shown.drive, self.tz, self.gazetteer))

    @cached_property
    def comparison(self) -> Comparison:
        return Comparison(self.charts.shown.drive)

    @cached_property
    def comparing(self) -> Thread:
        """Every method on every step takes as long as all the rest, so it runs beside that."""
        (thread := Thread(target=_prepare, args=[self.comparison], daemon=True)).start()
        return thread

    @property
    def _first_position(self) -> tuple[float, float]:
        return self.charts.shown.drive.origin

    @cached_property
    def zone(self) -> tzinfo:
        """The zone where the drive starts."""
        return zone_at(*self._first_position, self.tz) if self.charts.shown.summary.start else UTC

    @cached_property
    def route(self) -> str:
        """By places and towns: addresses would make too long a title."""
        shown, towns, trips = self.charts.shown, Gazetteer(self.places), self.trips
        if self.gazetteer.road_map:
            trips = trip_book(shown.drive, self.tz, towns)
        if not self.charts.shown.drive.sources:
            return "Hidden drive"
        if trips.empty:
            lat, lon = (np.array([x]) for x in self._first_position)
            name = towns.names(lat, lon)[0][0]
            return f"At {name}" if name else "No travel"
        origin: str | None = trips["from"].iloc[0]
        goal: str | None = trips["to"].iloc[-1]
        if not (origin and goal):
            return "Drive" if len(trips) == 1 else counted(len(trips), "trip")
        if len(trips) > 12:
            return f"{counted(len(trips), 'trip')} from {origin}" + (
                f" to {goal}" * (origin != goal)
            )
        if origin != goal:
            return f"{origin} to {goal}"
        visited = [name for name in dict.fromkeys(trips["to"]) if name and name != origin]
        return f"{origin} to {', '.join(visited[:3])} and back" if visited else f"Around {origin}"

    @cached_property
    def dates(self) -> str:
        summary = self.charts.shown.summary
        if summary.start is None or summary.end is None:
            return ""
        return days_text(
            *(time.astimezone(self.zone).date() for time in (summary.start, summary.end))
        )

    @cached_property
    def title(self) -> str:
        if self.overview and not self.own_title:
            first, last = period_covered(self.trips, *self.charts.period)
            return f"{counted(len(self.trips), 'trip')}, {period_title(first, last)}"
        return printable(self.own_title or ", ".join(filter(None, [self.route, self.dates])))

    @cached_property
    def overview(self) -> Overview | None:
        return Overview(self.trips, self.charts.units) if self.charts.of_period else None

    @property
    def subtitle(self) -> str:
        drive = self.charts.shown.drive
        files = [without_folders(source) for source in drive.sources]
        names = [shortened(name, 200) for name in drive.names[:3]] + ["…"] * (len(drive.names) > 3)
        return printable(
            " · ".join([*names, *(files if len(files) < 3 else [f"{len(files)} files"])])
        )

    @property
    def headlines(self) -> list[tuple[str, str]]:
        s, units = self.charts.shown.summary, self.charts.units
        figures = [
            ("Distance", units.length(s.length_m)),
            ("Moving time", duration(s.moving_s)),
            ("Moving speed", units.speed.text(s.moving_speed_m_s)),
            ("Top speed", units.speed.text(s.top_speed_m_s)),
            ("Climb", units.near.text(s.ascent_m)),
        ]
        return [figure for figure in figures if figure[1] != UNKNOWN]

    @property
    def likely_range(self) -> str:
        """For the line under the headlines."""
        text = length_range(self.charts.shown.summary, self.charts.units)
        return "" if text == UNKNOWN else f"Nine times in ten, the true distance is {text}."

    @property
    def left_out(self) -> str:
        refused = len(self.charts.shown.drive.errors)
        return f"{counted(refused, 'input')} could not be used: see the record." if refused else ""

    @property
    def details(self) -> Table:
        drive, charts = self.charts.shown.drive, self.charts
        rows = details(charts.shown.summary, charts.units, self.zone, drive.receivers_cover_all)
        return Table((), "lw", [*rows, ("Method", f"{drive.method}, {drive.ellipsoid}")])

    @property
    def trips_table(self) -> Table:
        return trips_table(self.trips, self.charts.units, self._hole_m)

    @property
    def _hole_m(self) -> float:
        """What lies between two visible trips may have been hidden, and not unrecorded."""
        shown = self.charts.shown
        cut = shown.hidden_areas and not shown.true_totals
        return np.inf if cut else shown.drive.options.settings.resume_radius_m

    @property
    def holes_note(self) -> str:
        return holes_note(self.trips, self.charts.units, self._hole_m)

    @property
    def stops_table(self) -> Table:
        return stops_table(self.stops[: MOST_ROWS + 1])

    @property
    def zone_note(self) -> str:
        return zone_note(self.trips if len(self.trips) else self.stops)

    @cached_property
    def speeding_table(self) -> Table:
        """The stretches above the speed limit."""
        points, units, speeding = self.charts.points, self.charts.units, self.charts.speeding
        speed, along = points["speed_m_s"].to_numpy(), points["distance_m"].to_numpy()
        seconds, rows = points["step_s"].fillna(0).to_numpy(), []
        posted = speeding.limit == POSTED
        start, stop = runs_of(speeding.above).marked()
        lat, lon = (points[name].to_numpy()[start] for name in ("clean_lat", "clean_lon"))
        names = self.gazetteer.names(lat[: MOST_ROWS + 1], lon[: MOST_ROWS + 1])[0]
        for i, name in enumerate(names):
            first, last = start[i], stop[i]
            time = points["time"].iloc[first]
            local = None if missing(time) else time.tz_convert(zone_at(lat[i], lon[i], self.tz))
            rows.append(
                [
                    moment(local, "%Y-%m-%d %H:%M:%S"),
                    name or UNKNOWN,
                    duration(seconds[first:last].sum()),
                    units.length(along[last - 1] - along[first - 1]),
                    units.speed.value(speed[first:last].max(), 1),
                    *[units.speed.value(speeding.limits[first:last].max())] * posted,
                ]
            )
        headers = ["From", "Near", "Duration", "Length", f"Top\n{units.speed.name}"]
        return Table(
            headers + [f"Limit\n{units.speed.name}"] * posted, "wwrrr" + "r" * posted, rows
        )

    @property
    def speed_limit(self) -> str | None:
        if (limit := self.charts.limit) is None:
            return None
        return "the posted limit" if isinstance(limit, str) else self.charts.units.speed.text(limit)

    @cached_property
    def road_tables(self) -> dict[str, Table]:
        return road_tables(self.charts.points, self.charts.units)

    @property
    def explanation(self) -> list[str]:
        self.comparing.join()
        return self.comparison.explanation(self.charts.units.name)

    @property
    def methods_table(self) -> Table:
        return comparison_table(self.comparison.table(), self.charts.units)

    @property
    def repairs(self) -> list[str]:
        """What was cleaned, repaired, dropped or hidden."""
        shown = self.charts.shown
        lines = [cleaning_line(shown.summary, self.charts.units, shown.drive.raw)]
        lines += remarks(shown.summary, self.charts.units)
        warnings = [*shown.warnings, *self.comparison.warnings]
        for warning in warnings[:40]:
            files = without_folders(warning.source)
            lines.append(f"{shortened(files, 100)}: {printable(warning.message)}.")
        if len(warnings) > 40:
            lines.append(f"{counted(len(warnings) - 40, 'more warning')}: see tracklog stats.")
        lines += [printable(f"Not included: {discreet(error)}.") for error in shown.drive.errors]
        if shown.hidden_areas and not shown.true_totals:
            lines.append(
                "Repairs made in reading are not listed, as they may concern hidden points."
            )
        return lines


def cut_short(table: Table, most: int = MOST_ROWS) -> Table:
    """`table` with at `most` so many rows, every cell safe to show."""
    rows = [[shortened(cell, 300) for cell in row] for row in table.rows[:most]]
    more = [[f"Only the first {most:,} rows are shown."]] * (len(table.rows) > most)
    return Table(table.headers, table.align, rows + more, table.total)
