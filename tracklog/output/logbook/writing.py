"""`write_logbook`, and the logbook in each of its formats."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Unpack

from ...batch import Inputs
from ...drives import Drive, Stats
from ...logbook import Choices, Logbook, Zone, analysed, group_trips, logbook_of, odometer_spans
from ...measuring import UndatedKeywords
from ...privacy import Hide
from ...quantities import Day
from ...reading import Places, as_places
from ...units import Units, get_units
from ..files import PathLike, check_writable, format_of, replacing
from ..records import to_json
from ..terminal import (
    doubt_note,
    groups_table,
    holes_note,
    odometer_table,
    paragraph,
    render,
    trips_table,
    unmatched_line,
    zone_note,
)
from .sheet import logbook_sheet, sheet_csv, totals_sheet

LOGBOOK_FORMATS = ("csv", "json", "xlsx", "pdf")

_HOW_TO_SETTLE = "To settle it, type the mode into the workbook of -o, and give that to --notes."


def logbook_text(
    book: Logbook, format: str, by: str | None, units: Units, refused: Mapping[str, object]
) -> str:
    """The logbook as text.

    Args:
        book: The logbook.
        format: "csv", "json", or "table" for the terminal.
        by: A grouping of `group_trips`. Its totals replace the trips, or in JSON follow them.
        units: Those of the table and the CSV. JSON is in SI units.
        refused: Further keys for the JSON, which tell of logs that could not be read.
    """
    if format == "json":
        return _as_json(book, by, refused)
    if format == "csv" and by:
        return sheet_csv(totals_sheet(group_trips(book.table, by), units))
    if format == "csv":
        return sheet_csv(logbook_sheet(book, units))
    return _as_table(book, by, units)


def _as_json(book: Logbook, by: str | None, refused: Mapping[str, object]) -> str:
    document: dict[str, object] = {"trips": book.trips}
    if by and by not in ("tag", "device"):
        document["periods"] = group_trips(book.table, by)
    document["tags"] = group_trips(book.table, "tag")
    document.update(refused)
    document["odometer"] = odometer_spans(book.table)
    document["unmatched"] = book.unmatched.drop(columns="as_written")
    if by == "device":
        document["devices"] = group_trips(book.table, by)
    return to_json(document)


def _as_table(book: Logbook, by: str | None, units: Units) -> str:
    trips = book.table
    parts = []
    if by and len(trips):
        parts.append(render(groups_table(group_trips(trips, by), units)))
    elif len(trips):
        parts.append(render(trips_table(trips, units, book.hole_m)))
    if trips["tag"].notna().any() and by != "tag":
        parts.append(render(groups_table(group_trips(trips, "tag"), units)))
    spans = odometer_spans(trips)
    if len(spans):
        parts.append(render(odometer_table(spans, units)))
    if len(book.unmatched):
        lines = [unmatched_line(row, units) for row in book.unmatched.to_dict("records")]
        parts.append("".join(map(paragraph, ["These entries fit no trip:", *lines])))
    if doubt := doubt_note(trips, units):
        parts.append(paragraph(f"{doubt} {_HOW_TO_SETTLE}"))
    if len(trips):
        closing = f"{holes_note(trips, units, book.hole_m)} {zone_note(trips)}"
        parts.append(paragraph(closing.strip()))
    else:
        parts.append(paragraph("No trips."))
    return "\n".join(parts)


def save_logbook(
    book: Logbook,
    found: Stats | Drive,
    path: PathLike,
    format: str,
    units: Units,
    vehicle: str | None,
    driver: str | None,
) -> None:
    """Write `book` to `path` in one of `LOGBOOK_FORMATS`, as `write_logbook` describes.

    `found` is what it was made from. Neither those logs nor the notes are ever overwritten.
    """
    with replacing(path, (*found.input_paths, book.choices.notes)) as temporary:
        if format == "xlsx":
            from .workbook import write_workbook

            write_workbook(book, units, temporary)
        elif format == "pdf":
            from .statement import write_statement

            write_statement(book, units, temporary, vehicle, driver, bool(found.road_map))
        else:
            text = logbook_text(book, format, by=None, units=units, refused={})
            temporary.write_bytes(text.encode())


def write_logbook(
    source: Stats | Drive | Inputs,
    path: PathLike,
    *,
    units: str = "metric",
    vehicle: str | None = None,
    driver: str | None = None,
    tz: Zone = None,
    places: Places = None,
    since: Day = None,
    until: Day = None,
    odometer_m: float | None = None,
    hide: Hide = (),
    notes: str | os.PathLike[str] | None = None,
    rates: Mapping[str, float] | None = None,
    mode: str | None = None,
    **keywords: Unpack[UndatedKeywords],
) -> Path:
    """Write the logbook to a file, and return its path.

    A file that holds entries which the new one lacks is not overwritten: that raises `OutputError`.

    Args:
        source: Logs as `stats` takes them, or a result of `stats` or `analyse`.
        path: The file to write: .xlsx or .csv to type into, .pdf to sign, or .json.
        units: "metric", "imperial" or "nautical". JSON is always in SI units.
        vehicle, driver: The names at the head of the PDF.
        tz, places, since, until, odometer_m, hide, notes, rates, mode: As for `trips`. Whatever
            the `units`, `odometer_m` is in metres and `rates` are per kilometre.
        **keywords: How to read, clean and measure the logs, as for `analyse`.

    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     path = write_logbook("sample_tracks/day.gpx", f"{folder}/2025.csv", units="imperial")
    ...     path.read_text("utf-8-sig").split(",")[6:10]
    ['from', 'to', 'tag', 'distance_mi']
    """
    format = format_of(path, LOGBOOK_FORMATS)
    shown = get_units(units)
    choices = Choices(
        tz=tz,
        places=as_places(places),
        since=since,
        until=until,
        odometer_m=odometer_m,
        hide=hide,
        notes=notes,
        rates=rates or {},
        mode=mode,
    )
    check_writable(path, [places, notes])
    found = analysed(source, keywords)
    save_logbook(logbook_of(found, choices), found, path, format, shown, vehicle, driver)
    return Path(path)
