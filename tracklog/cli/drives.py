"""Commands that print what they find in drives."""

from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated

import typer

from ..drives import HiddenAreas
from ..errors import discreet
from ..output import descriptor_of, format_of, frame_to_csv, to_json, write_text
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
from ..quantities import days_between
from ..reading import as_places
from ..units import get_units
from . import options as o
from .console import emit, show, tell_written, warn
from .job import Job
from .options import Format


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
    units: o.Units = "metric",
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
    steps: o.Steps = None,
    hide: o.Hide = None,
    places: o.Places = None,
    true_totals: o.TrueTotals = False,
    units: o.Units = "metric",
    format: o.Formats = Format.table,
) -> None:
    """Length by each method, and how far each is from the geodesic.

    \b
    Example:
      tracklog compare sample_tracks/motorway.gpx --by heading
    """
    from ..drives import Comparison, visible
    from ..output.export import TABLE_FORMATS, export_steps

    if steps:
        format_of(steps, TABLE_FORMATS)
    areas = HiddenAreas(job.prepare(steps, hide, places), places)
    shown = visible(job.drive(), areas, true_totals)
    comparison = Comparison(shown.drive, methods, reference)
    sentences = comparison.explanation(units) + [shown.privacy_note] * bool(areas)
    warn(comparison.warnings)
    if steps:
        export_steps(comparison, areas, steps, places)
        if descriptor_of(steps) == 1:
            return
    table = comparison.table(timing)
    parts = comparison.breakdown(by.value) if by else None
    if format is Format.json:
        document = {
            "reference": comparison.reference,
            "ellipsoid": str(comparison.drive.ellipsoid),
            "methods": table,
            **({} if parts is None else {"breakdown": parts}),
            "explanation": sentences,
            "warnings": shown.warnings + [discreet(w) if areas else w for w in comparison.warnings],
        }
        emit(to_json(document))
    elif format is Format.csv:
        emit(frame_to_csv(table if parts is None else parts))
    else:
        text = render(comparison_table(table, get_units(units))) + "\n"
        text += paragraph(f"Against {comparison.reference}. {COMPARISON_KEY}") + "\n"
        if by and parts is not None:
            text += render(breakdown_table(parts, by.value, get_units(units))) + "\n"
        show(text + "\n".join(map(paragraph, sentences)))


def _deliver(text: str, format: Format, output: str | None, inputs: Iterable[object]) -> None:
    if output:
        write_text(output, text, inputs)
        tell_written(output)
    else:
        (show if format is Format.table else emit)(text)


def _format_for(output: str | None, format: Format) -> Format:
    by_name = output and descriptor_of(output) is None
    return Format(format_of(output, ("csv", "json"))) if output and by_name else format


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
    units: o.Units = "metric",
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
    from ..logbook import group_trips, trips

    shown, own, format = get_units(units), as_places(places), _format_for(output, format)
    start, circles = o.odometer_reading(odometer, units), job.prepare(output, hide, places)
    days_between(since, until)
    if not (found := job.stats()).files:
        return
    book = trips(found, tz=tz, places=own, since=since, until=until, odometer_m=start, hide=circles)
    tags = group_trips(book, "tag")
    table = group_trips(book, by.value) if by else book
    if format is Format.json:
        periods = {"periods": table} if by and by is not Grouping.tag else {}
        text = to_json({"trips": book, **periods, "tags": tags, **refusals(found, job.hiding)})
    elif format is Format.csv:
        text = logbook_csv(table, shown)
    elif book.empty:
        text = "No trips.\n"
    else:
        text = render((groups_table if by else trips_table)(table, shown)) + "\n"
        if book["tag"].notna().any() and by is not Grouping.tag:
            text += render(groups_table(tags, shown)) + "\n"
        text += paragraph(zone_note(book))
    _deliver(text, format, output, (*found.input_paths, places))


def stops(
    job: Job,
    since: o.Since = None,
    until: o.Until = None,
    places: o.Places = None,
    hide: o.Hide = None,
    units: o.Units = "metric",
    tz: o.Zone = "auto",
    format: o.Formats = Format.table,
    output: o.OptionalOutput = None,
) -> None:
    """A row per stop: when, how long and where.

    \b
    Example:
      tracklog stops sample_tracks/day.gpx --min-stop 5min
    """
    from ..logbook import stops

    own, format = as_places(places), _format_for(output, format)
    circles = job.prepare(output, hide, places)
    days_between(since, until)
    if not (found := job.stats()).files:
        return
    table = stops(found, tz=tz, places=own, since=since, until=until, hide=circles)
    if format is Format.json:
        text = to_json({"stops": table, **refusals(found, job.hiding)})
    elif format is Format.csv:
        text = frame_to_csv(table)
    elif table.empty:
        text = "No stops.\n"
    else:
        text = f"{render(stops_table(table))}\n{paragraph(zone_note(table))}"
    _deliver(text, format, output, (*found.input_paths, places))
