"""Commands that print what they find in drives."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from ..output import frame_to_csv, to_json, write_text
from ..output.terminal import (
    COMPARISON_KEY,
    breakdown_table,
    comparison_table,
    groups_table,
    logbook_csv,
    paragraph,
    refusals,
    render,
    stats_csv,
    stats_json,
    stats_text,
    stops_table,
    trips_table,
    zone_note,
)
from ..quantities import parse_length
from ..units import get_units
from . import options as o
from .console import emit, show, tell, warn
from .options import Format, Job, UnitSystem


class Breakdown(StrEnum):
    heading = "heading"
    latitude = "latitude"
    step = "step"


class Grouping(StrEnum):
    day = "day"
    week = "week"
    month = "month"
    year = "year"
    tag = "tag"


def stats(
    job: Job,
    units: o.Units = UnitSystem.metric,
    tz: o.Zone = "UTC",
    format: o.Formats = Format.table,
) -> None:
    """Length, times, speeds, heading and climb, per file and in total.

    \b
    Example:
      tracklog stats sample_tracks/town.gpx --method plane
    """

    found = job.stats()
    if format is Format.json:
        emit(stats_json(found))
    elif format is Format.csv:
        emit(stats_csv(found))
    elif found.files:
        show(stats_text(found, get_units(units), tz, job.keywords["raw"]))


def compare(
    job: Job,
    methods: o.Methods = None,
    reference: Annotated[str, o.option("NAME", "The method to compare with.")] = "ellipsoid",
    by: Annotated[Breakdown | None, typer.Option(help="Break the difference down.")] = None,
    timing: Annotated[bool, o.flag("--timing", "Add each method's cost per step.")] = False,
    steps: Annotated[
        Path | None,
        o.option("OUT", "Write each step's differences: .csv or .parquet.", "-o", "--steps"),
    ] = None,
    hide: o.Hide = None,
    places: o.Places = None,
    units: o.Units = UnitSystem.metric,
    format: o.Formats = Format.table,
) -> None:
    """Length by each method, and how far each is from the geodesic.

    \b
    Example:
      tracklog compare sample_tracks/motorway.gpx --by heading
    """
    from ..drives import Comparison
    from ..output.export import export_steps

    comparison = Comparison(job.drive(), methods, reference)
    warn(comparison.warnings)
    if steps:
        export_steps(comparison, steps, o.circles(hide), places)
    table = comparison.table(timing)
    parts = comparison.breakdown(by.value) if by else None
    if format is Format.json:
        document = {
            "reference": comparison.reference,
            "ellipsoid": str(comparison.drive.ellipsoid),
            "methods": table,
            **({} if parts is None else {"breakdown": parts}),
            "explanation": comparison.explanation(units),
            "warnings": comparison.drive.warnings + comparison.warnings,
        }
        emit(to_json(document))
    elif format is Format.csv:
        emit(frame_to_csv(table if parts is None else parts))
    else:
        text = render(comparison_table(table, get_units(units))) + "\n"
        text += paragraph(f"Against {comparison.reference}. {COMPARISON_KEY}") + "\n"
        if by and parts is not None:
            text += render(breakdown_table(parts, by.value, get_units(units))) + "\n"
        show(text + "\n".join(map(paragraph, comparison.explanation(units))))


def _deliver(text: str, format: Format, output: Path | None, job: Job, places: Path | None) -> None:
    from ..reading import find_sources

    if output:
        write_text(output, text, [places, *(source.path for source in find_sources(job.files))])
        tell("wrote", output)
    else:
        (show if format is Format.table else emit)(text)


def _format_for(output: Path | None, format: Format) -> Format:
    from ..output import format_of

    return Format(format_of(output, ("csv", "json"))) if output else format


def trips(
    job: Job,
    by: Annotated[Grouping | None, typer.Option(help="Totals in place of single trips.")] = None,
    since: o.Since = None,
    until: o.Until = None,
    odometer: Annotated[
        str | None, o.option("START", "The reading before the first trip listed, in your units.")
    ] = None,
    places: o.Places = None,
    hide: o.Hide = None,
    units: o.Units = UnitSystem.metric,
    tz: o.Zone = "auto",
    format: Annotated[
        Format, typer.Option(help="JSON is in SI units; CSV is for spreadsheets, in yours.")
    ] = Format.table,
    output: o.OptionalOutput = None,
) -> None:
    """The logbook: a row per trip, or totals by period or tag.

    \b
    Example:
      tracklog trips sample_tracks --places sample_tracks/places.toml --odometer 45210
    """
    from ..drives import HiddenAreas
    from ..logbook import as_day, as_places, group_trips, hidden_circles, trips

    shown, own, format = get_units(units), as_places(places), _format_for(output, format)
    start = None if odometer is None else parse_length(odometer, shown.far.size)
    days = [day and as_day(day) for day in (since, until)]
    hidden_areas, found = HiddenAreas(hidden_circles(o.circles(hide), own)), job.stats()
    if not found.files:
        return
    book = trips(found, tz=tz, places=own, since=days[0], until=days[1], odometer_m=start)
    book = hidden_areas.trips(book)
    tags = group_trips(book, "tag")
    table = group_trips(book, by.value) if by else book
    if format is Format.json:
        periods = {"periods": table} if by and by is not Grouping.tag else {}
        text = to_json({"trips": book, **periods, "tags": tags, **refusals(found)})
    elif format is Format.csv:
        text = logbook_csv(table, shown)
    elif book.empty:
        text = "No trips.\n"
    else:
        text = render((groups_table if by else trips_table)(table, shown)) + "\n"
        if book["tag"].notna().any() and by is not Grouping.tag:
            text += render(groups_table(tags, shown)) + "\n"
        text += paragraph(zone_note(book))
    _deliver(text, format, output, job, places)


def stops(
    job: Job,
    since: o.Since = None,
    until: o.Until = None,
    places: o.Places = None,
    hide: o.Hide = None,
    units: o.Units = UnitSystem.metric,
    tz: o.Zone = "auto",
    format: o.Formats = Format.table,
    output: o.OptionalOutput = None,
) -> None:
    """A row per stop: when, how long and where.

    \b
    Example:
      tracklog stops sample_tracks/day.gpx --min-stop 5min
    """
    from ..drives import HiddenAreas
    from ..logbook import as_places, hidden_circles, stops

    own, format = as_places(places), _format_for(output, format)
    hidden_areas, found = HiddenAreas(hidden_circles(o.circles(hide), own)), job.stats()
    if not found.files:
        return
    table = hidden_areas.stops(stops(found, tz=tz, places=own, since=since, until=until))
    if format is Format.json:
        text = to_json({"stops": table, **refusals(found)})
    elif format is Format.csv:
        text = frame_to_csv(table)
    elif table.empty:
        text = "No stops.\n"
    else:
        text = f"{render(stops_table(table))}\n{paragraph(zone_note(table))}"
    _deliver(text, format, output, job, places)
