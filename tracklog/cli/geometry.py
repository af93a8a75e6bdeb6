"""Commands that need no log."""

from typing import Annotated

import typer

from .. import geodesy
from ..output import format_of, to_csv, to_json, write_text
from ..output.terminal import (
    distance_record,
    distance_table,
    method_records,
    methods_table,
    paragraph,
    render,
)
from ..quantities import parse_length, parse_position
from ..units import get_units
from . import options as o
from .console import emit, show, tell
from .options import Format


def distance(
    start: Annotated[str, typer.Argument(metavar="LAT,LON", help="From here.")],
    end: Annotated[str, typer.Argument(metavar="LAT,LON", help="To here.")],
    every: Annotated[bool, o.flag("--all", "By every method.")] = False,
    method: o.Method = "ellipsoid",
    ellipsoid: o.Earth = "WGS84",
    units: o.Units = "metric",
    format: o.Formats = Format.table,
) -> None:
    """Distance and initial bearing between two positions.

    \b
    Example:
      tracklog distance 49.83,18.16 -33.4,-70.5 --all
    """
    ends, earth = (*parse_position(start), *parse_position(end)), geodesy.get_ellipsoid(ellipsoid)
    names = list(geodesy.METHODS) if every else [geodesy.get_method(method).name]
    records = [distance_record(ends, name, earth) for name in names]
    if beyond := [record["method"] for record in records if not record["in_range"]]:
        tell("warning", f"this is beyond the range of {', '.join(beyond)}")
    if format is Format.json:
        emit(to_json({"ellipsoid": str(earth)} | ({"methods": records} if every else records[0])))
    elif format is Format.csv:
        emit(to_csv(records, list(records[0])))
    else:
        show(render(distance_table(records, get_units(units))))


def circle(
    centre: Annotated[str, typer.Argument(metavar="LAT,LON", help="The centre.")],
    radius: Annotated[str, typer.Argument(metavar="RADIUS", help="Such as 500m or 12nmi.")],
    points: Annotated[int, o.option("N", "Vertices of the polygon.")] = 360,
    exact: Annotated[bool, o.flag("--exact", "The exact circle, not Ahn's curve.")] = False,
    ellipsoid: o.Earth = "WGS84",
    output: o.OptionalOutput = None,
) -> None:
    """A geodesic circle as GeoJSON, with its error.

    \b
    Example:
      tracklog circle 49.83,18.16 1000km -o circle.geojson
    """
    if output:
        format_of(output, ("geojson", "json"))
    made = geodesy.circle(*parse_position(centre), parse_length(radius), ellipsoid, points, exact)
    feature = made.geojson()
    if output:
        write_text(output, to_json(feature, None))
    else:
        emit(to_json(feature, None))
    if made.note:
        tell("warning", made.note)
    curve = "the exact circle" if made.method == "exact" else "Ahn's approximation"
    edges = feature["properties"]["edge_error_m"]
    tell(
        "circle", f"{curve}, error {made.error_m:.3g} m; its {points} edges cut in by {edges:.3g} m"
    )


def methods(units: o.Units = "metric", format: o.Formats = Format.table) -> None:
    """Each method: its model, range, error and source.

    \b
    Example:
      tracklog methods
    """
    records = method_records()
    if format is Format.json:
        emit(to_json({"methods": records}))
    elif format is Format.csv:
        emit(to_csv(records, list(records[0])))
    else:
        note = (
            "Error is the most that a method differs from the geodesic on WGS84, for steps within "
            "its range that start below 70° of latitude. σ is the great-circle angle, φm the mid "
            "latitude, and N and M are the radii of curvature east-west and north-south."
        )
        show(f"{render(methods_table(get_units(units)))}\n{paragraph(note)}")
