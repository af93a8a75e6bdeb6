"""Commands that write a file."""

from enum import StrEnum
from typing import Annotated

import typer

from ..output import format_of
from . import options as o
from .console import tell
from .options import Job, UnitSystem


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
    speed_limit: o.Limit = None,
    tiles: Annotated[
        str | None, o.option("URL", "Source of the street map: https://HOST/{z}/{x}/{y}.png")
    ] = None,
    places: o.Places = None,
    hide: o.Hide = None,
    units: o.Units = UnitSystem.metric,
    tz: o.Zone = "auto",
) -> None:
    """The trip report, as one offline page (.html) or A4 pages (.pdf).

    \b
    Example:
      tracklog report sample_tracks/day.gpx -o day.html --speed-limit 80
    """
    from ..output.report import REPORT_FORMATS, report

    format_of(output, REPORT_FORMATS)
    limit, circles = o.speed_limit(speed_limit, units), o.circles(hide)
    report(
        job.drive(),
        output,
        units=units,
        tz=tz,
        title=title,
        speed_limit_m_s=limit,
        tiles=tiles,
        hide=circles,
        places=places,
    )
    tell("wrote", output)


def plot(
    job: Job,
    output: o.Output,
    kind: Annotated[Kind, typer.Option(help="What to draw.")] = Kind.track,
    methods: o.Methods = None,
    speed_limit: o.Limit = None,
    places: o.Places = None,
    hide: o.Hide = None,
    units: o.Units = UnitSystem.metric,
) -> None:
    """One figure, as .png, .svg or .pdf.

    \b
    Example:
      tracklog plot sample_tracks/town.gpx -o methods.png --kind methods
    """
    from ..output.report import PLOT_FORMATS, plot

    format_of(output, PLOT_FORMATS)
    limit, circles = o.speed_limit(speed_limit, units), o.circles(hide)
    plot(
        job.drive(),
        output,
        kind.value,
        units=units,
        methods=methods,
        speed_limit_m_s=limit,
        hide=circles,
        places=places,
    )
    tell("wrote", output)


def export(
    job: Job,
    output: o.Output,
    trip: Annotated[int | None, o.option("N", "Only this trip, as `trips` numbers it.")] = None,
    places: o.Places = None,
    hide: o.Hide = None,
) -> None:
    """The analysed points, as .csv, .parquet, .gpx or .geojson.

    \b
    Example:
      tracklog export sample_tracks/day.gpx -o second.gpx --trip 2
    """
    from ..output.export import EXPORT_FORMATS, export

    format_of(output, EXPORT_FORMATS)
    circles = o.circles(hide)
    export(job.drive(), output, trip=trip, hide=circles, places=places)
    tell("wrote", output)
