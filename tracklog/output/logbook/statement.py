"""The logbook as a PDF to sign."""

from pathlib import Path

from ...logbook import ENTERED, Logbook, group_trips, odometer_spans, period_covered, place_name
from ...units import UNKNOWN, Units, days_text, missing, moment, number
from ..report import MUTED, Pages, pdf_pages
from ..terminal import (
    Table,
    hole_line,
    holes_note,
    local_span,
    odometer_table,
    unmatched_line,
    zone_note,
    zones_of,
)


def _trips(book: Logbook, units: Units) -> Table:
    table, far = book.table, units.far
    with_zone, rows = len(zones_of(table)) > 1, []
    figures = {f"Measured\n{far.name}": "length_m", f"Counted\n{far.name}": "counted_m"}
    figures |= {f"Odometer\n{far.name}": "odometer_end_m"} if "odometer_end_m" in table else {}
    paid = bool(table["amount"].notna().any())
    for row in table.to_dict("records"):
        status = "on foot" if row["mode"] == "foot" and not row["status"] else row["status"]
        shown = row | {"length_m": None} if status == ENTERED else row
        rows += hole_line(row, units, book.hole_m)
        rows.append(
            [
                moment(row["date"], "%Y-%m-%d"),
                local_span(row, with_zone),
                f"{place_name(row, 'from', 'start_')} → {place_name(row, 'to', 'end_')}",
                row["purpose"] or "",
                ", ".join(filter(None, [row["tag"], status])),
                *(far.value(shown[name], 1) for name in figures.values()),
                *["" if missing(row["amount"]) else number(row["amount"], 2)] * paid,
            ]
        )
        if not missing(row["odometer_read_km"]):
            rest = (
                ""
                if missing(row["unaccounted_m"])
                else f": {far.text(row['unaccounted_m'], 1)} unaccounted for"
            )
            rows.append([f"Odometer read as {far.text(1000 * row['odometer_read_km'], 1)}{rest}"])
    headers = ["Date", "Time", "From → to", "Purpose", "Tag", *figures, *["Amount"] * paid]
    return Table(headers, "llwww" + "r" * (len(headers) - 5), rows)


def _tags(book: Logbook, units: Units) -> Table:
    far, groups = units.far, group_trips(book.table, "tag")
    whole, rates = (
        groups["counted_m"].sum(),
        {k.casefold(): v for k, v in book.choices.rates.items()},
    )
    rows = []
    for row in groups.to_dict("records"):
        tag = "no tag" if missing(row["tag"]) else row["tag"]
        rate = (
            f"{rates[tag.casefold()] * far.size / 1000:.4g}" if tag.casefold() in rates else UNKNOWN
        )
        share = number(100 * row["counted_m"] / (whole or 1), 1)
        rows.append(
            [
                tag,
                number(row["trips"]),
                far.value(row["counted_m"], 1),
                share,
                rate,
                number(row["amount"], 2),
            ]
        )
    total = [
        "Total",
        number(len(book.table)),
        far.value(whole, 1),
        "",
        "",
        number(groups["amount"].sum(min_count=1), 2),
    ]
    headers = [
        "Tag",
        "Trips",
        f"Counted\n{far.name}",
        "Share\n%",
        f"Rate\nper {far.name}",
        "Amount",
    ]
    return Table(headers, "wrrrrr", rows, total)


def _period(book: Logbook) -> str:
    since, until = book.choices.since, book.choices.until
    if book.table["date"].isna().all() and not (since and until):
        return UNKNOWN
    return days_text(*period_covered(book.table, since, until))


def _set(
    pages: Pages, book: Logbook, units: Units, vehicle: str | None, driver: str | None
) -> None:
    table, blank = book.table, "_" * 40
    pages.text("Mileage logbook", 17, "bold")
    pages.table(
        Table(
            (),
            "lw",
            [["Vehicle", vehicle or blank], ["Driver", driver or blank], ["Period", _period(book)]],
        )
    )
    pages.heading("Trips")
    pages.table(_trips(book, units))
    pages.text(
        f"{zone_note(table)} Measured distances are from GPS logs. What counts is the driver's "
        "correction where there is one, and never what was walked. "
        "An entered trip was not recorded.",
        7.5,
        colour=MUTED,
    )
    if len(book.unmatched):
        pages.heading("Entries that fit no trip, and do not count")
        for row in book.unmatched.to_dict("records"):
            pages.text(unmatched_line(row, units))
    if len(spans := odometer_spans(table)):
        pages.heading("Odometer readings")
        pages.table(odometer_table(spans, units))
    pages.heading("Totals", 170)
    pages.table(_tags(book, units))
    business = table["counted_m"][
        table["tag"].map(lambda tag: str(tag).casefold()) == "business"
    ].sum()
    if business:
        pages.text(
            f"Business share: {100 * business / table['counted_m'].sum():.1f} % of the "
            "counted distance."
        )
    pages.text(holes_note(table, units, book.hole_m))
    pages.need(60)
    pages.y += 36
    pages.text(f"Place and date {blank}        Signature {blank}")


def write_statement(
    book: Logbook,
    units: Units,
    path: Path,
    vehicle: str | None,
    driver: str | None,
    with_roads: bool,
) -> None:
    with pdf_pages(path, f"Mileage logbook, {_period(book)}", with_roads, landscape=True) as pages:
        _set(pages, book, units, vehicle, driver)
