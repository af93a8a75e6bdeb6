"""Commands that list trips, stops and places.

Each imports the logbook and its views only when it runs, since they load pandas.
"""

import os
from collections.abc import Iterable
from enum import StrEnum
from typing import Annotated

import typer

from ..errors import OutputError
from ..output import descriptor_of, format_of, frame_to_csv, to_json, write_text
from ..output.terminal import paragraph, refusals, render
from ..reading import as_places
from ..units import get_units
from . import options, typed_values
from .console import print_data, print_text, tell_written
from .job import Job
from .options import Format, option
from .progress_bar import progress_bar


class Grouping(StrEnum):
    day = "day"
    week = "week"
    month = "month"
    year = "year"
    tag = "tag"
    device = "device"


def _chosen_format(output: str | None, printed: str, endings: tuple[str, ...]) -> str:
    """A file gets the format of its ending, and a stream the one that would be `printed`."""
    if output and descriptor_of(output) is None:
        return format_of(output, endings)
    return printed


def _deliver(text: str, format: str, output: str | None, inputs: Iterable[object]) -> None:
    if output:
        write_text(output, text, inputs)
        tell_written(output)
    elif format == "table":
        print_text(text)
    else:
        print_data(text)


def trips(
    job: Job,
    by: Annotated[
        Grouping | None,
        typer.Option(help="Show a total for each period, tag or device, in place of single trips."),
    ] = None,
    odometer: Annotated[
        str | None,
        option("START", "Count on from this reading, taken before the first trip that is listed."),
    ] = None,
    notes: Annotated[
        str | None, option("FILE", "Take over what you typed into this .xlsx or .csv logbook.")
    ] = None,
    rate: Annotated[
        list[str] | None,
        option(
            "TAG=AMOUNT",
            "Pay this amount per kilometre, or per mile if those are your units, for trips with "
            "this tag. You may give several.",
        ),
    ] = None,
    vehicle: Annotated[str | None, option("TEXT", "Name this vehicle in the PDF.")] = None,
    driver: Annotated[str | None, option("TEXT", "Name this driver in the PDF.")] = None,
    places: options.Places = None,
    hide: options.Hide = None,
    units: options.Units = "metric",
    tz: options.Zone = "auto",
    format: Annotated[
        Format,
        typer.Option(
            help="Print a table, JSON in SI units, or CSV in your units for a spreadsheet."
        ),
    ] = Format.table,
    output: options.OptionalOutput = None,
) -> None:
    """Show the logbook, with a row for each trip.

    With -o, it is written as .xlsx or .csv to type into, as .json, or as .pdf to sign.

    \b
    Example:
      tracklog trips sample_tracks --places sample_tracks/places.toml
    """
    from ..logbook import Choices, logbook_of
    from ..output.logbook import LOGBOOK_FORMATS, logbook_text, save_logbook

    chosen_format = _chosen_format(output, format, LOGBOOK_FORMATS)
    circles = job.prepare(output, hide, places, notes)
    since, until = job.take_period()
    choices = Choices(
        tz=tz,
        places=as_places(places),
        since=since,
        until=until,
        odometer_m=typed_values.odometer_reading(odometer, units),
        hide=circles,
        notes=notes,
        rates=typed_values.rates_per_km(rate, units),
        mode=job.take_mode(),
    )
    found = job.stats()
    if not found.files:
        return
    book = logbook_of(found, choices)
    if output and chosen_format in ("xlsx", "pdf"):
        with progress_bar():
            save_logbook(book, found, output, chosen_format, get_units(units), vehicle, driver)
        tell_written(output)
    else:
        text = logbook_text(book, chosen_format, by, get_units(units), refusals(found, job.hiding))
        _deliver(text, chosen_format, output, (*found.input_paths, places, notes))


def stops(
    job: Job,
    places: options.Places = None,
    hide: options.Hide = None,
    units: options.Units = "metric",
    tz: options.Zone = "auto",
    format: options.PrintedFormat = Format.table,
    output: options.OptionalOutput = None,
) -> None:
    """List when, where and for how long the vehicle stopped.

    With -o, the list is written as .csv or .json.

    \b
    Example:
      tracklog stops sample_tracks/day.gpx --min-stop 5min
    """
    from .. import logbook
    from ..output.terminal import stops_table, zone_note

    own_places = as_places(places)
    chosen_format = _chosen_format(output, format, ("csv", "json"))
    circles = job.prepare(output, hide, places)
    since, until = job.take_period()
    found = job.stats()
    if not found.files:
        return
    table = logbook.stops(found, tz=tz, places=own_places, since=since, until=until, hide=circles)
    if chosen_format == "json":
        text = to_json({"stops": table, **refusals(found, job.hiding)})
    elif chosen_format == "csv":
        text = frame_to_csv(table)
    elif table.empty:
        text = "No stops.\n"
    else:
        text = f"{render(stops_table(table))}\n{paragraph(zone_note(table))}"
    _deliver(text, chosen_format, output, (*found.input_paths, places))


def places(
    job: Job,
    most: Annotated[int, option("N", "List at most this many places.", min=1)] = 30,
    places: options.Places = None,
    hide: options.Hide = None,
    tz: options.Zone = "auto",
    format: options.PrintedFormat = Format.table,
    output: options.OptionalOutput = None,
) -> None:
    """List the places where trips end most often.

    With -o, they are written as a places file (.toml) in which you can name them, or as .csv or
    .json. With --places, only those that you have not named yet are listed.

    \b
    Example:
      tracklog places sample_tracks -o my-places.toml
    """
    from .. import logbook
    from ..output.logbook import places_toml
    from ..output.terminal import places_table

    chosen_format = _chosen_format(output, format, ("toml", "csv", "json"))
    if output and chosen_format == "table":
        chosen_format = "toml"  # for `-o -`
    circles = job.prepare(output, hide, places)
    since, until = job.take_period()
    is_places_file = chosen_format == "toml"
    if output and is_places_file and descriptor_of(output) is None and os.path.lexists(output):
        raise OutputError(f"{output}: exists, and a places file is never overwritten")
    found = job.stats()
    if not found.files:
        return
    table = logbook.places(
        found, places=places, most=most, since=since, until=until, tz=tz, hide=circles
    )
    if is_places_file:
        text = places_toml(table)
    elif chosen_format == "json":
        text = to_json({"places": table, **refusals(found, job.hiding)})
    elif chosen_format == "csv":
        text = frame_to_csv(table)
    elif table.empty:
        text = "No new places.\n"
    else:
        text = render(places_table(table))
    _deliver(text, chosen_format, output, (*found.input_paths, places))
