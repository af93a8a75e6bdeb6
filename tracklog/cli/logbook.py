"""Commands that list trips, stops and places."""

import os
from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated

import typer

from ..errors import OutputError
from ..output import descriptor_of, format_of, frame_to_csv, to_json, write_text
from ..output.terminal import paragraph, places_table, refusals, render, stops_table, zone_note
from ..reading import as_places
from ..units import get_units
from . import options as o
from .console import emit, progress_bar, show, tell_written
from .job import Job
from .options import Format


class Grouping(StrEnum):
    day = "day"
    week = "week"
    month = "month"
    year = "year"
    tag = "tag"


class Mode(StrEnum):
    drive = "drive"
    foot = "foot"


def _deliver(text: str, format: str, output: str | None, inputs: Iterable[object]) -> None:
    if output:
        write_text(output, text, inputs)
        tell_written(output)
    else:
        (show if format == "table" else emit)(text)


def _format_for(output: str | None, format: str, known: tuple[str, ...]) -> str:
    return format_of(output, known) if output and descriptor_of(output) is None else format


def trips(
    job: Job,
    by: Annotated[Grouping | None, typer.Option(help="Totals in place of single trips.")] = None,
    mode: Annotated[Mode | None, typer.Option(help="Only drives, or only walks.")] = None,
    odometer: Annotated[
        str | None, o.option("START", "The reading before the first trip listed, in your units.")
    ] = None,
    notes: Annotated[
        str | None, o.option("FILE", "A logbook with your entries: .xlsx or .csv.")
    ] = None,
    rate: Annotated[
        list[str] | None, o.option("TAG=AMOUNT", "Money per km or mile; may be repeated.")
    ] = None,
    vehicle: Annotated[str | None, o.option("TEXT", "Named in the PDF.")] = None,
    driver: Annotated[str | None, o.option("TEXT", "Named in the PDF.")] = None,
    places: o.Places = None,
    hide: o.Hide = None,
    units: o.Units = "metric",
    tz: o.Zone = "auto",
    format: Annotated[
        Format, typer.Option(help="JSON is in SI units; CSV is for spreadsheets, in yours.")
    ] = Format.table,
    output: o.OptionalOutput = None,
) -> None:
    """The logbook: a row per trip, or totals. Also as .csv, .json, .xlsx, or .pdf to sign.

    \b
    Example:
      tracklog trips sample_tracks --places sample_tracks/places.toml --odometer 45210
    """
    from ..logbook import Choices, logbook_of
    from ..output.logbook import LOGBOOK_FORMATS, logbook_text, save_logbook

    shown, kind = get_units(units), _format_for(output, format, LOGBOOK_FORMATS)
    start, circles = o.odometer_reading(odometer, units), job.prepare(output, hide, places, notes)
    rates = o.rates_option(rate, units)
    choices = Choices(tz, as_places(places), *job.take_period(), start, circles, notes, rates, mode)
    if not (found := job.stats()).files:
        return
    book = logbook_of(found, choices)
    if output and kind in ("xlsx", "pdf"):
        with progress_bar():
            save_logbook(book, found, output, kind, shown, vehicle, driver)
        tell_written(output)
    else:
        text = logbook_text(book, kind, by, shown, refusals(found, job.hiding))
        _deliver(text, kind, output, (*found.input_paths, places, notes))


def stops(
    job: Job,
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

    own, kind = as_places(places), _format_for(output, format, ("csv", "json"))
    circles, (since, until) = job.prepare(output, hide, places), job.take_period()
    if not (found := job.stats()).files:
        return
    table = stops(found, tz=tz, places=own, since=since, until=until, hide=circles)
    if kind == "json":
        text = to_json({"stops": table, **refusals(found, job.hiding)})
    elif kind == "csv":
        text = frame_to_csv(table)
    elif table.empty:
        text = "No stops.\n"
    else:
        text = f"{render(stops_table(table))}\n{paragraph(zone_note(table))}"
    _deliver(text, kind, output, (*found.input_paths, places))


def places(
    job: Job,
    most: Annotated[int, o.option("N", "List at most so many.", min=1)] = 30,
    places: o.Places = None,
    hide: o.Hide = None,
    tz: o.Zone = "auto",
    format: o.Formats = Format.table,
    output: o.OptionalOutput = None,
) -> None:
    """Where trips end most often, as a places file (.toml). With --places, only new ones.

    \b
    Example:
      tracklog places sample_tracks -o my-places.toml
    """
    from .. import logbook
    from ..output.logbook import places_toml

    kind = _format_for(
        output, "toml" if output and format is Format.table else format, ("toml", "csv", "json")
    )
    circles, (since, until) = job.prepare(output, hide, places), job.take_period()
    if output and kind == "toml" and descriptor_of(output) is None and os.path.lexists(output):
        raise OutputError(f"{output}: exists, and a places file is never overwritten")
    if not (found := job.stats()).files:
        return
    table = logbook.places(
        found, places=places, most=most, since=since, until=until, tz=tz, hide=circles
    )
    if kind == "json":
        text = to_json({"places": table, **refusals(found, job.hiding)})
    elif kind == "table":
        text = render(places_table(table)) if len(table) else "No new places.\n"
    else:
        text = places_toml(table) if kind == "toml" else frame_to_csv(table)
    _deliver(text, kind, output, (*found.input_paths, places))
