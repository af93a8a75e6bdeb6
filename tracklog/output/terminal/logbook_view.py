"""Trips and stops for people and for spreadsheets."""

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any

from ...errors import counted
from ...logbook import place_name
from ...units import UNKNOWN, Units, duration, hours, missing, moment, number
from .table import Table

if TYPE_CHECKING:
    import pandas as pd


Row = dict[Hashable, Any]


def zones_of(table: "pd.DataFrame") -> list[str]:
    names = (table[name].dropna() for name in ("time_zone", "end_time_zone") if name in table)
    return list(
        dict.fromkeys(z for column in names for cell in column for z in cell.split(", ") if z)
    )


def zone_note(table: "pd.DataFrame") -> str:
    zones = zones_of(table)
    if len(zones) > 1:
        return f"Times are local to each place: {', '.join(zones)}."
    return f"Times are in {zones[0]}." if zones else "No times were recorded."


def local_span(row: Row, with_zone: bool) -> str:
    start, end = row["start_local"], row["end_local"]
    if missing(start):
        return UNKNOWN
    days = (end.date() - start.date()).days
    first = f" {start:%Z}" if start.utcoffset() != end.utcoffset() else ""
    last = f" {end:%Z}" if with_zone or first else ""
    return f"{start:%H:%M}{first}–{end:%H:%M}{f'{days:+}d' if days else ''}{last}"


def _tagged(text: str, row: Row) -> str:
    marks = [row["tag"], row.get("status"), "on foot" if row.get("mode") == "foot" else None]
    text += f" ({', '.join(known)})" if (known := [str(m) for m in marks if not missing(m)]) else ""
    return text if missing(row.get("purpose")) else f"{text}: {row['purpose']}"


def _figure_columns(table: "pd.DataFrame", units: Units) -> dict[str, Callable[[Row], str]]:
    far, speed = units.far, units.speed
    columns: dict[str, Callable[[Row], str]] = {
        f"Length\n{far.name}": lambda row: far.value(row["length_m"], 1),
        "Time\nh:min": lambda row: hours(row["duration_s"]),
        f"Mean\n{speed.name}": lambda row: speed.value(row["mean_speed_m_s"]),
        f"Top\n{speed.name}": lambda row: speed.value(row["top_speed_m_s"]),
    }
    if (
        "counted_m" in table
        and ((table["counted_m"] - table["length_m"].fillna(0)).abs() >= 50).any()
    ):
        columns[f"Counted\n{far.name}"] = lambda row: far.value(row["counted_m"], 1)
    if "amount" in table and table["amount"].notna().any():
        columns["Amount"] = lambda row: number(row["amount"], 2)
    if "odometer_end_m" in table:
        columns[f"Odometer\n{far.name}"] = lambda row: far.value(row["odometer_end_m"], 1)
    return columns


def _total(table: "pd.DataFrame", figures: dict[str, Callable[[Row], str]]) -> list[str]:
    added = [name for name in ("length_m", "duration_s", "counted_m", "amount") if name in table]
    sums: Row = {name: table[name].sum(min_count=1) for name in added}
    summed = ("Length", "Time", "Counted", "Amount")
    return [cell(sums) if title.startswith(summed) else "" for title, cell in figures.items()]


def hole_line(row: Row, units: Units, hole_m: float) -> list[list[str]]:
    """A row of one cell if the trip does not start where the last one ended."""
    hole = row["unrecorded_before_m"]
    return [[f"… {units.far.text(hole, 1)} not recorded"]] if hole > hole_m else []


def holes_note(table: "pd.DataFrame", units: Units, hole_m: float) -> str:
    holes = table["unrecorded_before_m"][table["unrecorded_before_m"] > hole_m]
    if holes.empty:
        return ""
    where = "the total and the odometer" if "odometer_end_m" in table else "the total"
    return (
        f"{units.far.text(holes.sum(), 1)} in {counted(len(holes), 'hole')} between trips, "
        f"as straight lines, was not recorded and is missing from {where}."
    )


def odometer_table(spans: "pd.DataFrame", units: Units) -> Table:
    far = units.far
    rows = [
        [
            moment(day, "%Y-%m-%d"),
            *(far.value(x, 1) for x in (first, last, last - first, known, rest)),
        ]
        for day, first, last, known, rest in spans.itertuples(index=False)
    ]
    headers = [
        f"{name}\n{far.name}" for name in ("From", "To", "Driven", "In logbook", "Unaccounted")
    ]
    return Table(["Odometer\nread on", *headers], "lrrrrr", rows)


def places_table(table: "pd.DataFrame") -> Table:
    rows = [
        [
            row["name"],
            f"{row['lat']:.5f},{row['lon']:.5f}",
            number(row["visits"]),
            number(row["nights"]),
            duration(row["duration_s"] or None),
        ]
        for row in table.to_dict("records")
    ]
    return Table(["Place", "Position", "Visits", "Nights", "Time"], "wlrrr", rows)


def trips_table(table: "pd.DataFrame", units: Units, hole_m: float) -> Table:
    figures, with_zone = _figure_columns(table, units), len(zones_of(table)) > 1
    if len(figures) > 5:  # what is handed in matters more than the speeds
        figures = {
            title: cell
            for title, cell in figures.items()
            if not title.startswith(("Time", "Mean", "Top"))
        }
    rows = []
    for row in table.to_dict("records"):
        route = f"{place_name(row, 'from', 'start_')} → {place_name(row, 'to', 'end_')}"
        rows += hole_line(row, units, hole_m)
        rows.append(
            [
                "+" if missing(row["trip"]) else str(row["trip"]),
                moment(row["date"], "%Y-%m-%d"),
                local_span(row, with_zone),
                _tagged(route, row),
                *(cell(row) for cell in figures.values()),
            ]
        )
    total = ["", "Total", "", "", *_total(table, figures)] if len(table) > 1 else []
    return Table(
        ["#", "Date", "Local time", "From → to", *figures], "rlww" + "r" * len(figures), rows, total
    )


def groups_table(table: "pd.DataFrame", units: Units) -> Table:
    key, figures = str(table.columns[0]), _figure_columns(table, units)
    rows = [
        [
            ("no tag" if key == "tag" else "no date") if missing(row[key]) else row[key],
            number(row["trips"]),
            *(cell(row) for cell in figures.values()),
        ]
        for row in table.to_dict("records")
    ]
    total = ["Total", number(table["trips"].sum()), *_total(table, figures)]
    return Table([key.title(), "Trips", *figures], "wr" + "r" * len(figures), rows, total)


def stops_table(table: "pd.DataFrame") -> Table:
    with_zone = len(zones_of(table)) > 1
    rows = [
        [
            str(row["stop"]),
            moment(row["date"], "%Y-%m-%d"),
            local_span(row, with_zone),
            _tagged(place_name(row, "place", ""), row),
            duration(row["duration_s"]),
            UNKNOWN if missing(row["trip"]) else str(row["trip"]),
        ]
        for row in table.to_dict("records")
    ]
    return Table(["#", "Date", "Local time", "Place", "Duration", "Trip"], "rlwwrr", rows)


def unmatched_line(row: Row, units: Units) -> str:
    when = moment(row["start_local"], "%Y-%m-%d %H:%M").replace(UNKNOWN, str(row["date"] or ""))
    figures = [
        f"{label} {units.far.text(1000 * row[name], 1)}"
        for label, name in (("corrected to", "corrected_km"), ("odometer", "odometer_read_km"))
        if not missing(row[name])
    ]
    cells = [when, row["to"], row["tag"], row["purpose"], *figures, *(row["added"] or {}).values()]
    return ", ".join(str(cell) for cell in cells if cell)
