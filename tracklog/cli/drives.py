"""Commands that print what they find in drives."""

from enum import StrEnum
from typing import Annotated

import typer

from ..errors import discreet
from ..output import descriptor_of, format_of, frame_to_csv, to_json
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
from ..units import get_units
from . import options as o
from .console import emit, progress_bar, show, warn
from .job import Job
from .options import Format


class Breakdown(StrEnum):
    heading = "heading"
    latitude = "latitude"
    step = "step"


def stats(
    job: Job,
    units: o.Units = "metric",
    tz: Annotated[
        str | None, o.option("ZONE", f"{o.TZ_HELP} Else UTC.", callback=o.checked_zone)
    ] = None,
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
        show(stats_text(found, get_units(units), tz or "UTC", job.keywords["raw"]))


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
    from ..comparing import Comparison
    from ..drives import visible
    from ..output.export import TABLE_FORMATS, export_steps

    if steps:
        format_of(steps, TABLE_FORMATS)
    areas = HiddenAreas(job.prepare(steps, hide, places), places)
    shown = visible(job.drive(), areas, true_totals)
    comparison = Comparison(shown.drive, methods, reference)
    sentences = comparison.explanation(units) + [shown.privacy_note] * bool(areas)
    warn(comparison.warnings)
    if steps:
        with progress_bar():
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
