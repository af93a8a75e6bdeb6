"""The logbook as a PDF to sign."""

from collections.abc import Hashable
from pathlib import Path
from typing import Any

import pandas as pd

from ...logbook import ENTERED, Logbook, group_trips, odometer_spans, period_covered, place_name
from ...unit_sizes import KILOMETRE
from ...units import UNKNOWN, Unit, Units, days_text, missing, moment, number
from ..mode_words import mode_mark
from ..pdf import NOTE, TITLE, Pages, pdf_pages
from ..terminal import (
    Table,
    doubt_note,
    hole_line,
    holes_note,
    local_span,
    odometer_table,
    unmatched_line,
    zone_note,
    zones_of,
)

_BLANK = "_" * 40
"""To fill in by hand."""

_WHAT_COUNTS = (
    "Measured distances are from GPS logs. What counts is the driver's correction where there is "
    "one, and otherwise what was driven. An entered trip was not recorded."
)


def write_statement(
    book: Logbook,
    units: Units,
    path: Path,
    vehicle: str | None,
    driver: str | None,
    with_roads: bool,
) -> None:
    """Write the trips, the totals by tag, the business share and a line to sign.

    Args:
        book: The trips with the driver's entries. Nothing is counted anew here.
        units: Those of the distances and the rates.
        path: The file to write. `save_logbook` gives a temporary one.
        vehicle: Its name or number plate. Without one, a blank is left to fill in.
        driver: The same for the driver's name.
        with_roads: Whether places were named from OpenStreetMap, which is then credited.
    """
    period = _period(book)
    with pdf_pages(path, f"Mileage logbook, {period}", with_roads, landscape=True) as pages:
        pages.text("Mileage logbook", TITLE)
        about = [["Vehicle", vehicle or _BLANK], ["Driver", driver or _BLANK], ["Period", period]]
        pages.table(Table((), "lw", about))
        _set_trips(pages, book, units)
        _set_totals(pages, book, units)
        pages.make_room(60)
        pages.skip(36)
        pages.text(f"Place and date {_BLANK}        Signature {_BLANK}")


def _period(book: Logbook) -> str:
    since, until = book.choices.since, book.choices.until
    if book.table["date"].isna().all() and not (since and until):
        return UNKNOWN
    return days_text(*period_covered(book.table, since, until))


def _set_trips(pages: Pages, book: Logbook, units: Units) -> None:
    pages.heading("Trips")
    pages.table(_trips_table(book, units))
    pages.text(f"{zone_note(book.table)} {_WHAT_COUNTS}", NOTE)
    if len(book.unmatched):
        pages.heading("Entries that fit no trip, and do not count")
        for entry in book.unmatched.to_dict("records"):
            pages.text(unmatched_line(entry, units))
    spans = odometer_spans(book.table)
    if len(spans):
        pages.heading("Odometer readings")
        pages.table(odometer_table(spans, units))


def _trips_table(book: Logbook, units: Units) -> Table:
    """A row for each trip, with a line before it for a hole and one after it for a reading."""
    with_zone = len(zones_of(book.table)) > 1
    figures = _figure_columns(book.table, units.far)
    rows = []
    for i, trip in enumerate(book.table.to_dict("records")):
        rows += hole_line(trip, units, book.hole_m)
        rows.append([*_description(trip, with_zone), *(cells[i] for cells in figures.values())])
        if not missing(trip["odometer_read_km"]):
            reading_m = trip["odometer_read_km"] * KILOMETRE
            rows.append([_reading_line(reading_m, trip["unaccounted_m"], units.far)])
    headers = ["Date", "Time", "From → to", "Purpose", "Tag", *figures]
    return Table(headers, "llwww" + "r" * len(figures), rows)


def _description(trip: dict[Hashable, Any], with_zone: bool) -> list[str]:
    """The cells in words: date, time, from and to, purpose, and tag."""
    marks = (trip["tag"], trip["status"], mode_mark(trip["mode"], trip["mode_doubtful"]))
    return [
        moment(trip["date"], "%Y-%m-%d"),
        local_span(trip, with_zone),
        f"{place_name(trip, 'from', 'start_')} → {place_name(trip, 'to', 'end_')}",
        trip["purpose"] or "",
        ", ".join(mark for mark in marks if mark),
    ]


def _figure_columns(trips: pd.DataFrame, unit: Unit) -> dict[str, list[str]]:
    """The cells of each column of figures, by its header."""
    was_entered = trips["status"].isin([ENTERED])
    metres = {"Measured": trips["length_m"].mask(was_entered), "Counted": trips["counted_m"]}
    if "odometer_end_m" in trips:
        metres["Odometer"] = trips["odometer_end_m"]
    columns = {
        f"{name}\n{unit.name}": [unit.value(each, 1) for each in column]
        for name, column in metres.items()
    }
    if trips["amount"].notna().any():
        columns["Amount"] = ["" if missing(each) else number(each, 2) for each in trips["amount"]]
    return columns


def _reading_line(reading_m: float, unaccounted_m: float, unit: Unit) -> str:
    line = f"Odometer read as {unit.text(reading_m, 1)}"
    if missing(unaccounted_m):
        return line
    return f"{line}: {unit.text(unaccounted_m, 1)} unaccounted for"


def _set_totals(pages: Pages, book: Logbook, units: Units) -> None:
    pages.heading("Totals", keep_with=170)
    pages.table(_totals_table(book, units.far))
    counted_m = book.table["counted_m"]
    is_business = book.table["tag"].map(lambda tag: str(tag).casefold()) == "business"
    if business_m := counted_m[is_business].sum():
        percent = 100 * business_m / counted_m.sum()
        pages.text(f"Business share: {percent:.1f} % of the counted distance.")
    pages.text(holes_note(book.table, units, book.hole_m))
    pages.text(doubt_note(book.table, units))


def _totals_table(book: Logbook, unit: Unit) -> Table:
    by_tag = group_trips(book.table, "tag")
    total_m = by_tag["counted_m"].sum()
    rates_per_km = {tag.casefold(): rate for tag, rate in book.choices.rates.items()}
    rows = []
    columns = by_tag[["tag", "trips", "counted_m", "amount"]]
    for tag, trips, counted_m, amount in columns.itertuples(index=False):
        name = "no tag" if missing(tag) else tag
        percent = 100 * counted_m / total_m if total_m else 0
        rate = _rate_text(rates_per_km.get(name.casefold()), unit)
        distance = unit.value(counted_m, 1)
        rows.append([name, number(trips), distance, number(percent, 1), rate, number(amount, 2)])

    headers = [
        "Tag",
        "Trips",
        f"Counted\n{unit.name}",
        "Share\n%",
        f"Rate\nper {unit.name}",
        "Amount",
    ]
    total_amount = by_tag["amount"].sum(min_count=1)
    total = [
        "Total",
        number(len(book.table)),
        unit.value(total_m, 1),
        "",
        "",
        number(total_amount, 2),
    ]
    return Table(headers, "wrrrrr", rows, total)


def _rate_text(rate_per_km: float | None, unit: Unit) -> str:
    return UNKNOWN if rate_per_km is None else f"{rate_per_km * unit.size / KILOMETRE:.4g}"
