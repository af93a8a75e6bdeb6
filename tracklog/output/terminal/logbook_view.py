"""Trips and stops for people and for spreadsheets."""

from collections.abc import Callable, Hashable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

from ...units import UNKNOWN, Unit, Units, duration, hours, missing, moment, number
from ..records import to_csv
from .table import Table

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


def _span(row: Row, with_zone: bool) -> str:
    start, end = row["start_local"], row["end_local"]
    if missing(start):
        return UNKNOWN
    days = (end.date() - start.date()).days
    first = f" {start:%Z}" if start.utcoffset() != end.utcoffset() else ""
    last = f" {end:%Z}" if with_zone or first else ""
    return f"{start:%H:%M}{first}–{end:%H:%M}{f'{days:+}d' if days else ''}{last}"


def place_name(row: Row, name: str, prefix: str) -> str:
    """The name, or far from any town the position, unless that is hidden."""
    lat, lon = row[f"{prefix}lat"], row[f"{prefix}lon"]
    return str(row[name] or ("hidden" if missing(lat) else f"{lat:.3f},{lon:.3f}"))


def _tagged(text: str, row: Row) -> str:
    return text if missing(row["tag"]) else f"{text} ({row['tag']})"


def _figure_columns(table: "pd.DataFrame", units: Units) -> dict[str, Callable[[Row], str]]:
    far, speed = units.far, units.speed
    columns: dict[str, Callable[[Row], str]] = {
        f"Length\n{far.name}": lambda row: far.value(row["length_m"], 1),
        "Time\nh:min": lambda row: hours(row["duration_s"]),
        f"Mean\n{speed.name}": lambda row: speed.value(row["mean_speed_m_s"]),
        f"Top\n{speed.name}": lambda row: speed.value(row["top_speed_m_s"]),
    }
    if "odometer_end_m" in table:
        columns[f"Odometer\n{far.name}"] = lambda row: far.value(row["odometer_end_m"], 1)
    return columns


def _total(table: "pd.DataFrame", units: Units, width: int) -> list[str]:
    length, seconds = table["length_m"].sum(), table["duration_s"].sum(min_count=1)
    return [units.far.value(length, 1), hours(seconds), *[""] * (width - 2)]


def trips_table(table: "pd.DataFrame", units: Units) -> Table:
    figures, with_zone = _figure_columns(table, units), len(zones_of(table)) > 1
    rows = [
        [
            str(row["trip"]),
            moment(row["date"], "%Y-%m-%d"),
            _span(row, with_zone),
            _tagged(f"{place_name(row, 'from', 'start_')} → {place_name(row, 'to', 'end_')}", row),
            *(cell(row) for cell in figures.values()),
        ]
        for row in table.to_dict("records")
    ]
    total = ["", "Total", "", "", *_total(table, units, len(figures))] if len(rows) > 1 else []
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
    total = ["Total", number(table["trips"].sum()), *_total(table, units, len(figures))]
    return Table([key.title(), "Trips", *figures], "wr" + "r" * len(figures), rows, total)


def stops_table(table: "pd.DataFrame") -> Table:
    with_zone = len(zones_of(table)) > 1
    rows = [
        [
            str(row["stop"]),
            moment(row["date"], "%Y-%m-%d"),
            _span(row, with_zone),
            _tagged(place_name(row, "place", ""), row),
            duration(row["duration_s"]),
            UNKNOWN if missing(row["trip"]) else str(row["trip"]),
        ]
        for row in table.to_dict("records")
    ]
    return Table(["#", "Date", "Local time", "Place", "Duration", "Trip"], "rlwwrr", rows)


def logbook_csv(table: "pd.DataFrame", units: Units) -> str:
    """For spreadsheets: local times, units in the header, a byte-order mark and CRLF."""
    import pandas as pd

    minute = Unit("min", 60)
    sheet = pd.DataFrame(index=table.index)
    for name in "trip", "period", "trips", "date", "start_local", "end_local", "time_zone":
        if name in table:
            sheet[name] = table[name]
    if "trip" in table:
        for end in "start", "end":
            sheet[f"{end}_local"] = [
                None if missing(t) else f"{t:%Y-%m-%d %H:%M:%S}" for t in table[f"{end}_local"]
            ]
        sheet = sheet.rename(columns={"start_local": "start", "end_local": "end"})
        sheet["end_time_zone"] = table["end_time_zone"]
        for name, prefix in ("from", "start_"), ("to", "end_"):
            sheet[name] = [place_name(row, name, prefix) for row in table.to_dict("records")]
    if "tag" in table:
        sheet.insert(len(sheet.columns) if "trip" in table else 0, "tag", table["tag"])
    for name, label, unit, decimals in (
        ("length_m", "distance", units.far, 3),
        ("duration_s", "duration", minute, 1),
        ("moving_s", "moving", minute, 1),
        ("mean_speed_m_s", "mean_speed", units.speed, 1),
        ("moving_speed_m_s", "moving_speed", units.speed, 1),
        ("top_speed_m_s", "top_speed", units.speed, 1),
        ("odometer_start_m", "odometer_start", units.far, 3),
        ("odometer_end_m", "odometer_end", units.far, 3),
    ):
        if name in table:
            sheet[f"{label}_{unit.name.replace('/', '_')}"] = (table[name] / unit.size).round(
                decimals
            )
    rows: Any = sheet.to_dict("records")
    return "\ufeff" + to_csv(rows, list(sheet.columns), "\r\n")
