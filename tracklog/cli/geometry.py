"""Commands that need no log."""

from typing import Annotated

import typer

from .. import geodesy
from ..output import format_of, to_csv, to_json, write_text
from ..output.terminal import (
    METHODS_KEY,
    distance_record,
    distance_table,
    method_records,
    methods_table,
    paragraph,
    render,
)
from ..quantities import parse_length, parse_position
from ..units import get_units
from . import options
from .console import print_data, print_text, tell
from .options import Format, flag, option


def distance(
    start: Annotated[str, typer.Argument(metavar="LAT,LON", help="Measure from this position.")],
    end: Annotated[str, typer.Argument(metavar="LAT,LON", help="Measure to this position.")],
    by_all: Annotated[bool, flag("--all", "Measure by every method.")] = False,
    method: options.Method = "ellipsoid",
    ellipsoid: options.Earth = "WGS84",
    units: options.Units = "metric",
    format: options.PrintedFormat = Format.table,
) -> None:
    """Show the distance and initial bearing between two positions.

    \b
    Example:
      tracklog distance 49.83,18.16 -33.4,-70.5 --all
    """
    start_position = parse_position(start)
    end_position = parse_position(end)
    earth = geodesy.get_ellipsoid(ellipsoid)
    names = list(geodesy.METHODS) if by_all else [geodesy.get_method(method).name]
    records = [distance_record(start_position, end_position, name, earth) for name in names]
    if beyond := [record["method"] for record in records if not record["in_range"]]:
        tell("warning", f"this is beyond the range of {', '.join(beyond)}")

    if format is Format.json and by_all:
        print_data(to_json({"ellipsoid": str(earth), "methods": records}))
    elif format is Format.json:
        print_data(to_json({"ellipsoid": str(earth), **records[0]}))
    elif format is Format.csv:
        print_data(to_csv(records, list(records[0])))
    else:
        print_text(render(distance_table(records, get_units(units))))


def circle(
    centre: Annotated[
        str, typer.Argument(metavar="LAT,LON", help="Draw the circle around this position.")
    ],
    radius: Annotated[
        str, typer.Argument(metavar="RADIUS", help="Give it this radius, such as 500m or 12nmi.")
    ],
    points: Annotated[int, option("N", "Give the polygon this many vertices.")] = 360,
    exact: Annotated[
        bool, flag("--exact", "Draw the exact circle, and not Ahn's approximation.")
    ] = False,
    ellipsoid: options.Earth = "WGS84",
    output: options.OptionalOutput = None,
) -> None:
    """Write a geodesic circle as GeoJSON, and state its error.

    \b
    Example:
      tracklog circle 49.83,18.16 1000km -o circle.geojson
    """
    if output:
        format_of(output, ("geojson", "json"))  # refuses any other ending
    made = geodesy.circle(*parse_position(centre), parse_length(radius), ellipsoid, points, exact)
    feature = made.geojson()
    if output:
        write_text(output, to_json(feature, indent=None))
    else:
        print_data(to_json(feature, indent=None))

    if made.note:
        tell("warning", made.note)
    curve = "the exact circle" if made.method == "exact" else "Ahn's approximation"
    edge_error_m = feature["properties"]["edge_error_m"]
    tell(
        "circle",
        f"{curve}, error {made.error_m:.3g} m; its {points} edges cut in by {edge_error_m:.3g} m",
    )


def methods(units: options.Units = "metric", format: options.PrintedFormat = Format.table) -> None:
    """List each method with its model, range, error and source.

    \b
    Example:
      tracklog methods
    """
    records = method_records()
    if format is Format.json:
        print_data(to_json({"methods": records}))
    elif format is Format.csv:
        print_data(to_csv(records, list(records[0])))
    else:
        print_text(f"{render(methods_table(get_units(units)))}\n{paragraph(METHODS_KEY)}")
