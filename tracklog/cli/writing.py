"""Commands that write a file."""

from enum import StrEnum
from typing import Annotated

import typer

from ..output import format_of
from . import options as o
from .console import progress_bar, tell, tell_written
from .job import Job


class Kind(StrEnum):
    track = "track"
    speed = "speed"
    elevation = "elevation"
    heading = "heading"
    bands = "bands"
    methods = "methods"


def report(
    job: Job,
    output: o.Output,
    title: Annotated[str | None, o.option("TEXT", "In place of from, to and date.")] = None,
    trip: o.Trip = None,
    speed_limit: o.Limit = None,
    tiles: Annotated[
        str | None, o.option("URL", "Source of the street map: https://HOST/{z}/{x}/{y}.png")
    ] = None,
    tiles_credit: Annotated[str | None, o.option("TEXT", "The credit that they require.")] = None,
    places: o.Places = None,
    hide: o.Hide = None,
    true_totals: o.TrueTotals = False,
    format: o.FileFormat = None,
    units: o.Units = "metric",
    tz: o.Zone = "auto",
) -> None:
    """The trip report, as one offline page (.html) or A4 pages (.pdf).

    \b
    Example:
      tracklog report sample_tracks/day.gpx -o day.html --speed-limit 80
    """
    from ..output.report import REPORT_FORMATS, report

    format_of(output, REPORT_FORMATS, format)
    limit, circles = o.speed_limit(speed_limit, units), job.prepare(output, hide, places)
    drive = job.drive()
    with progress_bar():
        report(
            drive,
            output,
            units=units,
            tz=tz,
            title=title,
            trip=trip,
            speed_limit_m_s=limit,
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
    output: o.Output,
    kind: Annotated[Kind, typer.Option(help="What to draw.")] = Kind.track,
    trip: o.Trip = None,
    methods: o.Methods = None,
    speed_limit: o.Limit = None,
    places: o.Places = None,
    hide: o.Hide = None,
    true_totals: o.TrueTotals = False,
    format: o.FileFormat = None,
    units: o.Units = "metric",
) -> None:
    """One figure, as .png, .svg or .pdf.

    \b
    Example:
      tracklog plot sample_tracks/town.gpx -o methods.png --kind methods
    """
    from ..output.report import PLOT_FORMATS, plot

    format_of(output, PLOT_FORMATS, format)
    limit, circles = o.speed_limit(speed_limit, units), job.prepare(output, hide, places)
    drive = job.drive()
    with progress_bar():
        plot(
            drive,
            output,
            kind.value,
            units=units,
            methods=methods,
            trip=trip,
            speed_limit_m_s=limit,
            hide=circles,
            places=places,
            true_totals=true_totals,
            format=format,
        )
    tell_written(output)


def export(
    job: Job,
    output: o.Output,
    trip: o.Trip = None,
    places: o.Places = None,
    hide: o.Hide = None,
    true_totals: o.TrueTotals = False,
    format: o.FileFormat = None,
) -> None:
    """The analysed points, as .csv, .parquet, .gpx or .geojson.

    \b
    Example:
      tracklog export sample_tracks/day.gpx -o second.gpx --trip 2
    """
    from ..output.export import EXPORT_FORMATS, export

    format_of(output, EXPORT_FORMATS, format)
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
