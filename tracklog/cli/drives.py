"""Commands that print what they find in drives."""

from enum import StrEnum
from typing import TYPE_CHECKING, Annotated

import typer

from ..errors import discreet
from ..output import STANDARD_OUTPUT, descriptor_of, format_of, frame_to_csv, to_json
from ..output.terminal import (
    COMPARISON_KEY,
    breakdown_table,
    comparison_table,
    paragraph,
    render,
    stats_csv,
    stats_json,
    stats_text,
)
from ..privacy import HiddenAreas
from ..units import Units, get_units
from . import options
from .console import print_data, print_text, warn
from .job import Job
from .options import Format, checked_zone, flag, option
from .progress_bar import progress_bar

if TYPE_CHECKING:
    import pandas as pd


class Breakdown(StrEnum):
    heading = "heading"
    latitude = "latitude"
    step = "step"


def stats(
    job: Job,
    units: options.Units = "metric",
    tz: Annotated[
        str | None,
        option("ZONE", f"{options.ZONE_HELP} The default is UTC.", callback=checked_zone),
    ] = None,
    format: options.PrintedFormat = Format.table,
) -> None:
    """Show the length, times, speeds, heading and climb of drives.

    Several files get a row each, and a total in which every drive counts once.

    \b
    Example:
      tracklog stats sample_tracks/town.gpx --method plane
    """
    found = job.stats()
    if format is Format.json:
        print_data(stats_json(found))
    elif format is Format.csv:
        print_data(stats_csv(found))
    elif found.files:
        print_text(stats_text(found, get_units(units), tz or "UTC", job.keywords["raw"]))


def _comparison_text(table: "pd.DataFrame", reference: str, units: Units) -> str:
    key = paragraph(f"Against {reference}. {COMPARISON_KEY}")
    return f"{render(comparison_table(table, units))}\n{key}"


def compare(
    job: Job,
    methods: options.Methods = None,
    reference: Annotated[
        str, option("NAME", "Show how far each method is from this one.")
    ] = "ellipsoid",
    by: Annotated[
        Breakdown | None,
        typer.Option(help="Break the differences down by heading, latitude or length of step."),
    ] = None,
    timing: Annotated[bool, flag("--timing", "Show how long each method takes per step.")] = False,
    steps: options.Steps = None,
    hide: options.Hide = None,
    places: options.Places = None,
    true_totals: options.TrueTotals = False,
    units: options.Units = "metric",
    format: options.PrintedFormat = Format.table,
) -> None:
    """Measure a drive by every method, and show how they differ.

    \b
    Example:
      tracklog compare sample_tracks/motorway.gpx --by heading
    """
    from ..comparing import Comparison
    from ..drives import visible
    from ..output.export import TABLE_FORMATS, export_steps

    if steps:
        format_of(steps, TABLE_FORMATS)  # refuses a wrong ending before the work
    areas = HiddenAreas(job.prepare(steps, hide, places), places)
    shown = visible(job.drive(), areas, true_totals)
    comparison = Comparison(shown.drive, methods, reference)
    sentences = comparison.explanation(units)
    if areas:
        sentences = [*sentences, shown.privacy_note]
    warn(comparison.warnings)
    if steps:
        with progress_bar():
            export_steps(comparison, areas, steps, places)
        if descriptor_of(steps) == STANDARD_OUTPUT:
            return  # anything more would spoil the table of steps

    table = comparison.table(timing)
    if format is Format.json:
        document: dict[str, object] = {
            "reference": comparison.reference,
            "ellipsoid": str(comparison.drive.ellipsoid),
            "methods": table,
        }
        if by:
            document["breakdown"] = comparison.breakdown(by.value)
        document["explanation"] = sentences
        own_warnings = map(discreet, comparison.warnings) if areas else comparison.warnings
        document["warnings"] = [*shown.warnings, *own_warnings]
        print_data(to_json(document))
    elif format is Format.csv:
        print_data(frame_to_csv(comparison.breakdown(by.value) if by else table))
    else:
        parts = [_comparison_text(table, comparison.reference, get_units(units))]
        if by:
            breakdown = comparison.breakdown(by.value)
            parts.append(render(breakdown_table(breakdown, by.value, get_units(units))))
        print_text("\n".join([*parts, *map(paragraph, sentences)]))
