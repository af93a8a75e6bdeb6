"""Commands that write a file."""

from enum import StrEnum
from typing import Annotated

import typer

from ..output import format_of
from . import options, typed_values
from .console import tell, tell_written
from .job import Job
from .options import option
from .progress_bar import progress_bar


class Kind(StrEnum):
    track = "track"
    speed = "speed"
    elevation = "elevation"
    heading = "heading"
    bands = "bands"
    methods = "methods"


def report(
    job: Job,
    output: options.Output,
    title: Annotated[
        str | None, option("TEXT", "Give the report this title, in place of its route and date.")
    ] = None,
    trip: options.Trip = None,
    speed_limit: options.SpeedLimit = None,
    tiles: Annotated[
        str | None,
        option(
            "URL", "Load the street map from this address, written as https://HOST/{z}/{x}/{y}.png."
        ),
    ] = None,
    tiles_credit: Annotated[
        str | None, option("TEXT", "Show this credit for the street map, as its provider requires.")
    ] = None,
    places: options.Places = None,
    hide: options.Hide = None,
    true_totals: options.TrueTotals = False,
    format: options.FileFormat = None,
    units: options.Units = "metric",
    tz: options.Zone = "auto",
) -> None:
    """Write a report with a map, charts and tables.

    It is one page that works offline (.html), or A4 pages to print (.pdf).

    \b
    Example:
      tracklog report sample_tracks/day.gpx -o day.html --speed-limit 80
    """
    from ..output.report import REPORT_FORMATS, report

    format_of(output, REPORT_FORMATS, format)  # refuses a wrong format before the work
    limit_m_s = typed_values.speed_limit(speed_limit, units)
    circles = job.prepare(output, hide, places)
    drive = job.drive()
    with progress_bar():
        report(
            drive,
            output,
            units=units,
            tz=tz,
            title=title,
            trip=trip,
            speed_limit_m_s=limit_m_s,
            tiles=tiles,
            tiles_credit=tiles_credit,
            hide=circles,
            places=places,
            true_totals=true_totals,
            format=format,
        )
    tell_written(output)


def plot(
    job: Job,
    output: options.Output,
    kind: Annotated[Kind, typer.Option(help="Choose which figure to draw.")] = Kind.track,
    trip: options.Trip = None,
    methods: options.Methods = None,
    speed_limit: options.SpeedLimit = None,
    places: options.Places = None,
    hide: options.Hide = None,
    true_totals: options.TrueTotals = False,
    format: options.FileFormat = None,
    units: options.Units = "metric",
) -> None:
    """Draw one figure, as .png, .svg or .pdf.

    \b
    Example:
      tracklog plot sample_tracks/town.gpx -o methods.png --kind methods
    """
    from ..output.report import PLOT_FORMATS, plot

    format_of(output, PLOT_FORMATS, format)  # refuses a wrong format before the work
    limit_m_s = typed_values.speed_limit(speed_limit, units)
    circles = job.prepare(output, hide, places)
    drive = job.drive()
    with progress_bar():
        plot(
            drive,
            output,
            kind.value,
            units=units,
            methods=methods,
            trip=trip,
            speed_limit_m_s=limit_m_s,
            hide=circles,
            places=places,
            true_totals=true_totals,
            format=format,
        )
    tell_written(output)


def export(
    job: Job,
    output: options.Output,
    trip: options.Trip = None,
    places: options.Places = None,
    hide: options.Hide = None,
    true_totals: options.TrueTotals = False,
    format: options.FileFormat = None,
) -> None:
    """Write the analysed points as .csv, .parquet, .gpx or .geojson.

    \b
    Example:
      tracklog export sample_tracks/day.gpx -o second.gpx --trip 2
    """
    from ..output.export import EXPORT_FORMATS, export

    format_of(output, EXPORT_FORMATS, format)  # refuses a wrong format before the work
    circles = job.prepare(output, hide, places)
    drive = job.drive()
    with progress_bar():
        export(
            drive,
            output,
            trip=trip,
            hide=circles,
            places=places,
            true_totals=true_totals,
            format=format,
        )
    if job.hiding and not true_totals:
        tell("note", "places are hidden: all figures cover the visible part only")
    tell_written(output)
