"""Trips, stops and places as tables and sentences, for the terminal, the report and the PDF."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from ...errors import counted
from ...logbook import has_several_devices, place_name
from ...unit_sizes import KILOMETRE
from ...units import UNKNOWN, Units, duration, hours, missing, moment, number
from ..mode_words import mode_mark
from .table import Table

if TYPE_CHECKING:
    import pandas as pd

Record = Mapping[Hashable, Any]
"""A row of a table of trips or stops, as `DataFrame.to_dict("records")` gives it, to be shown."""

_VISIBLE_DIFFERENCE_M = 50
"""The counted distance gets a column if it differs by this from a length: 0.1 km, when rounded."""

_MOST_FIGURES = 5
"""A table of trips has room for so many columns of figures in 80 characters."""

_DATE = "%Y-%m-%d"


def zones_of(table: "pd.DataFrame") -> list[str]:
    """The names of the time zones in a table of trips, stops or totals, each once."""
    zones: list[str] = []
    for column in "time_zone", "end_time_zone":
        if column in table:
            for cell in table[column].dropna():
                zones += cell.split(", ")  # a row of totals may have several
    return [zone for zone in dict.fromkeys(zones) if zone]


def zone_note(table: "pd.DataFrame") -> str:
    """A sentence that says in which zones the times of `table` are."""
    zones = zones_of(table)
    if len(zones) > 1:
        return f"Times are local to each place: {', '.join(zones)}."
    return f"Times are in {zones[0]}." if zones else "No dates were recorded."


def local_span(row: Record, with_zone: bool) -> str:
    """The local times of a trip or stop, such as "23:58–00:12+1d".

    The zone is named if `with_zone`, and at both ends if the clocks differ between them.
    """
    start, end = row["start_local"], row["end_local"]
    if missing(start):
        return UNKNOWN
    first, last = f"{start:%H:%M}", f"{end:%H:%M}"
    if days_later := (end.date() - start.date()).days:
        last += f"{days_later:+}d"
    if start.utcoffset() != end.utcoffset():
        return f"{first} {start:%Z}–{last} {end:%Z}"
    if with_zone:
        return f"{first}–{last} {end:%Z}"
    return f"{first}–{last}"


def _described(name: str, row: Record) -> str:
    """`name` with what else is known, such as "Home → Depot (business, corrected): Delivery"."""
    marks = [str(mark) for mark in (row["tag"], row.get("status")) if not missing(mark)]
    if mark := mode_mark(row.get("mode", "drive"), row.get("mode_doubtful", False)):
        marks.append(mark)
    text = f"{name} ({', '.join(marks)})" if marks else name
    return text if missing(row.get("purpose")) else f"{text}: {row['purpose']}"


@dataclass(frozen=True)
class _Figure:
    """A column of figures in a table of trips or of totals."""

    header: str
    column: str  # where its values are
    text_of: Callable[[float], str]
    is_summed: bool = False
    is_handed_in: bool = True  # the others give way where room is short


def _figures_of(table: "pd.DataFrame", units: Units) -> list[_Figure]:
    """The columns of figures that tell something about `table`."""
    far, speed = units.far, units.speed
    length = partial(far.value, decimals=1)
    figures = [
        _Figure(f"Length\n{far.name}", "length_m", length, is_summed=True),
        _Figure("Time\nh:min", "duration_s", hours, is_summed=True, is_handed_in=False),
        _Figure(f"Mean\n{speed.name}", "mean_speed_m_s", speed.value, is_handed_in=False),
        _Figure(f"Top\n{speed.name}", "top_speed_m_s", speed.value, is_handed_in=False),
    ]
    if _has_faster_means(table):  # whose speeds would hide the car's in a row of totals
        header = f"Top driven\n{speed.name}"
        figures[2:] = [_Figure(header, "driven_top_speed_m_s", speed.value, is_handed_in=False)]
    if "counted_m" in table:
        if _differs_from_length(table, "counted_m"):
            figures.append(_Figure(f"Counted\n{far.name}", "counted_m", length, is_summed=True))
    elif table["driven_m"].any() and _differs_from_length(table, "driven_m"):
        figures.append(_Figure(f"Driven\n{far.name}", "driven_m", length, is_summed=True))
    if "amount" in table and table["amount"].notna().any():
        figures.append(_Figure("Amount", "amount", partial(number, decimals=2), is_summed=True))
    if "odometer_end_m" in table:
        figures.append(_Figure(f"Odometer\n{far.name}", "odometer_end_m", length))
    return figures


def _differs_from_length(table: "pd.DataFrame", column: str) -> bool:
    difference_m = (table[column] - table["length_m"].fillna(0)).abs()
    return bool((difference_m >= _VISIBLE_DIFFERENCE_M).any())


def _has_faster_means(table: "pd.DataFrame") -> bool:
    """Whether `table` has totals, and one of them has a drive and something faster."""
    if "driven_top_speed_m_s" not in table:
        return False
    return bool((table["top_speed_m_s"] > table["driven_top_speed_m_s"]).any())


def _figure_cells(row: Record, figures: list[_Figure]) -> list[str]:
    return [figure.text_of(row[figure.column]) for figure in figures]


def _total_cells(table: "pd.DataFrame", figures: list[_Figure]) -> list[str]:
    return [
        figure.text_of(table[figure.column].sum(min_count=1)) if figure.is_summed else ""
        for figure in figures
    ]


def hole_line(row: Record, units: Units, hole_m: float) -> list[list[str]]:
    """The rows to put before a trip: one if it starts over `hole_m` from the last one's end."""
    unrecorded_m = row["unrecorded_before_m"]
    if unrecorded_m > hole_m:
        return [[f"… {units.far.text(unrecorded_m, 1)} not recorded"]]
    return []


def holes_note(table: "pd.DataFrame", units: Units, hole_m: float) -> str:
    """A sentence on the holes of over `hole_m` between the trips, or "" if there are none."""
    unrecorded_m = table["unrecorded_before_m"]
    holes_m = unrecorded_m[unrecorded_m > hole_m]
    if holes_m.empty:
        return ""
    where = "the total and the odometer" if "odometer_end_m" in table else "the total"
    return (
        f"{units.far.text(holes_m.sum(), 1)} in {counted(len(holes_m), 'hole')} between trips, "
        f"as straight lines, was not recorded and is missing from {where}."
    )


def doubt_note(trips: "pd.DataFrame", units: Units) -> str:
    """A sentence on the trips whose mode is doubtful, or "" if there are none."""
    doubtful = trips[trips["mode_doubtful"]]
    if doubtful.empty:
        return ""
    length = units.far.text(doubtful["length_m"].sum(), 1)
    driven_m = doubtful["driven_m"].sum()
    driven = units.far.text(driven_m, 1) if driven_m else "none"
    return (
        f"The means of travel is in doubt for {counted(len(doubtful), 'trip')}, marked with a "
        f"question mark. Of that {length}, {driven} is taken as driven."
    )


def odometer_table(spans: "pd.DataFrame", units: Units) -> Table:
    """The table for `spans` from `odometer_spans`."""
    lengths_m = {
        "From": spans["from_m"],
        "To": spans["to_m"],
        "Driven": spans["to_m"] - spans["from_m"],
        "In logbook": spans["accounted_m"],
        "Unaccounted": spans["unaccounted_m"],
    }
    rows = [
        [moment(day, _DATE), *(units.far.value(metres, 1) for metres in row_m)]
        for day, *row_m in zip(spans["date"], *lengths_m.values(), strict=True)
    ]
    headers = [f"{name}\n{units.far.name}" for name in lengths_m]
    return Table(["Odometer\nread on", *headers], "lrrrrr", rows)


def places_table(places: "pd.DataFrame") -> Table:
    """The table for `places` from `tracklog.places`."""
    rows = [
        [
            place["name"],
            f"{place['lat']:.5f},{place['lon']:.5f}",
            number(place["visits"]),
            number(place["nights"]),
            duration(place["duration_s"] or None),
        ]
        for place in places.to_dict("records")
    ]
    return Table(["Place", "Position", "Visits", "Nights", "Time"], "wlrrr", rows)


def trips_table(trips: "pd.DataFrame", units: Units, hole_m: float) -> Table:
    """A row per trip, a line for each hole of over `hole_m`, and the total of several trips."""
    figures = _figures_of(trips, units)
    if len(figures) > _MOST_FIGURES:
        figures = [figure for figure in figures if figure.is_handed_in]
    with_zone = len(zones_of(trips)) > 1
    with_device = has_several_devices(trips)
    rows = []
    for trip in trips.to_dict("records"):
        route = f"{place_name(trip, 'from', 'start_')} → {place_name(trip, 'to', 'end_')}"
        if with_device and not missing(trip["device"]):
            route = f"{trip['device']}: {route}"
        rows += hole_line(trip, units, hole_m)
        rows.append(
            [
                "+" if missing(trip["trip"]) else str(trip["trip"]),  # an entered one has no number
                moment(trip["date"], _DATE),
                local_span(trip, with_zone),
                _described(route, trip),
                *_figure_cells(trip, figures),
            ]
        )
    headers = ["#", "Date", "Local time", "From → to", *(figure.header for figure in figures)]
    total = ["", "Total", "", "", *_total_cells(trips, figures)] if len(trips) > 1 else []
    return Table(headers, "rlww" + "r" * len(figures), rows, total)


def groups_table(groups: "pd.DataFrame", units: Units) -> Table:
    """The table for `groups` from `group_trips`."""
    key = groups.columns[0]
    without_key = "no date" if key == "period" else f"no {key}"
    figures = _figures_of(groups, units)
    rows = [
        [
            without_key if missing(group[key]) else group[key],
            number(group["trips"]),
            *_figure_cells(group, figures),
        ]
        for group in groups.to_dict("records")
    ]
    headers = [key.title(), "Trips", *(figure.header for figure in figures)]
    total = ["Total", number(groups["trips"].sum()), *_total_cells(groups, figures)]
    return Table(headers, "wr" + "r" * len(figures), rows, total)


def stops_table(stops: "pd.DataFrame") -> Table:
    """The table for `stops` from `tracklog.stops`."""
    with_zone = len(zones_of(stops)) > 1
    rows = [
        [
            str(stop["stop"]),
            moment(stop["date"], _DATE),
            local_span(stop, with_zone),
            _described(place_name(stop, "place", ""), stop),
            duration(stop["duration_s"]),
            UNKNOWN if missing(stop["trip"]) else str(stop["trip"]),
        ]
        for stop in stops.to_dict("records")
    ]
    return Table(["#", "Date", "Local time", "Place", "Duration", "Trip"], "rlwwrr", rows)


def unmatched_line(row: Record, units: Units) -> str:
    """An entry that fits no trip, as one line with all that the driver typed."""
    when = row["date"] if missing(row["start_local"]) else f"{row['start_local']:%Y-%m-%d %H:%M}"
    cells = [when, row["to"], row["tag"], row["purpose"], mode_mark(row["mode"], doubtful=False)]
    for label, column in ("corrected to", "corrected_km"), ("odometer", "odometer_read_km"):
        if not missing(row[column]):
            cells.append(f"{label} {units.far.text(row[column] * KILOMETRE, 1)}")
    if row["added"]:
        cells += row["added"].values()
    return ", ".join(str(cell) for cell in cells if cell)
