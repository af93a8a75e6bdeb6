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
    groups_table,
    holes_note,
    odometer_table,
    paragraph,
    render,
    trips_table,
    unmatched_line,
    zone_note,
)
from .sheet import logbook_sheet, sheet_csv, sheet_of

LOGBOOK_FORMATS = ("csv", "json", "xlsx", "pdf")


def _as_table(book: Logbook, by: str | None, units: Units) -> str:
    table, parts = book.table, []
    if by and len(table):
        parts.append(render(groups_table(group_trips(table, by), units)))
    elif len(table):
        parts.append(render(trips_table(table, units, book.hole_m)))
    if table["tag"].notna().any() and by != "tag":
        parts.append(render(groups_table(group_trips(table, "tag"), units)))
    if len(spans := odometer_spans(table)):
        parts.append(render(odometer_table(spans, units)))
    if len(book.unmatched):
        lines = [unmatched_line(row, units) for row in book.unmatched.to_dict("records")]
        parts.append("".join(map(paragraph, ["These entries fit no trip:", *lines])))
    closing = (
        f"{holes_note(table, units, book.hole_m)} {zone_note(table)}" if len(table) else "No trips."
    )
    return "\n".join([*parts, paragraph(closing.strip())])


def logbook_text(
    book: Logbook, format: str, by: str | None, units: Units, refused: Mapping[str, object]
) -> str:
    """As a `table`, or in `json` or `csv`."""
    if format == "csv":
        return sheet_csv(
            sheet_of(group_trips(book.table, by), units) if by else logbook_sheet(book, units)
        )
    if format != "json":
        return _as_table(book, by, units)
    periods = {"periods": group_trips(book.table, by)} if by and by != "tag" else {}
    entries = {
        "odometer": odometer_spans(book.table),
        "unmatched": book.unmatched.drop(columns="as_written"),
    }
    return to_json(
        {
            "trips": book.trips,
            **periods,
            "tags": group_trips(book.table, "tag"),
            **refused,
            **entries,
        }
    )


def save_logbook(
    book: Logbook,
    found: Stats | Drive,
    path: PathLike,
    format: str,
    units: Units,
    vehicle: str | None,
    driver: str | None,
) -> None:
    with replacing(path, (*found.input_paths, book.choices.notes)) as temporary:
        if format == "xlsx":
            from .workbook import write_workbook

            write_workbook(book, units, temporary)
        elif format == "pdf":
            from .statement import write_statement

            write_statement(book, units, temporary, vehicle, driver, bool(found.road_map))
        else:
            temporary.write_bytes(logbook_text(book, format, None, units, {}).encode())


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
    """Write the logbook as .csv or .xlsx to type into, as .json, or as .pdf to sign.

    The PDF names the `vehicle` and the `driver`. The other arguments are those of `trips`.
    """
    format, shown = format_of(path, LOGBOOK_FORMATS), get_units(units)
    choices = Choices(
        tz, as_places(places), since, until, odometer_m, hide, notes, rates or {}, mode
    )
    check_writable(path, [places, notes])
    found = analysed(source, keywords)
    save_logbook(logbook_of(found, choices), found, path, format, shown, vehicle, driver)
    return Path(path)
