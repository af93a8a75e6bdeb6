"""The options that several commands have, each defined once, as the type of a parameter."""

from enum import StrEnum
from typing import Annotated, Any

import typer

from ..errors import ArgumentError
from ..geodesy import ELLIPSOIDS, METHODS
from ..reading import get_zone
from ..units import get_units


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


def option(metavar: str, help: str, *names: str, **more: Any) -> Any:
    """An option whose value `--help` shows as `metavar`.

    Without `names`, it is named after its parameter. `more` goes to `typer.Option`.
    """
    return typer.Option(*names, metavar=metavar, help=help, **more)


def flag(name: str, help: str) -> Any:
    """An option that takes no value."""
    return typer.Option(name, help=help)


def checked_zone(name: str | None) -> str | None:
    """A callback that refuses an unknown time zone before any work is done."""
    if name is not None and name != "auto":
        try:
            get_zone(name)
        except ArgumentError as error:
            raise typer.BadParameter(str(error)) from None
    return name


def _checked_units(name: str) -> str:
    try:
        return get_units(name).name
    except ArgumentError as error:
        raise typer.BadParameter(str(error)) from None


def _checked_path(text: str | None) -> str | None:
    if text == "":
        raise typer.BadParameter("an empty path names no file")
    return text


def _path_option(metavar: str, help: str, *names: str) -> Any:
    return option(metavar, help, *names, callback=_checked_path)


ZONE_HELP = (
    "Show times in this zone, such as Europe/Prague or +02:00. With auto, they are local to the "
    "place."
)
_METHOD_HELP = f"Measure by this method: {', '.join(METHODS)}."
_EARTH_HELP = (
    f"Measure on this ellipsoid: {', '.join(ELLIPSOIDS)}. For any other, give its equatorial "
    "radius in metres and its flattening, as A,F."
)

Method = Annotated[str, option("NAME", _METHOD_HELP, "--method")]
Methods = Annotated[str | None, option("A,B,C", "Compare only these methods.", "--methods")]
Earth = Annotated[str, option("NAME", _EARTH_HELP, "--ellipsoid")]
Units = Annotated[
    str,
    option(
        "NAME",
        "Show figures in metric, imperial or nautical units.",
        "--units",
        callback=_checked_units,
    ),
]
Zone = Annotated[str | None, option("ZONE", ZONE_HELP, "--tz", callback=checked_zone)]
Trip = Annotated[
    int | None, option("N", "Take only the trip that has this number in `tracklog trips`.")
]
SpeedLimit = Annotated[
    str | None,
    option(
        "SPEED",
        "Mark where you drove faster than this, such as 90 or 55mph. With --roads, the word "
        "posted stands for the limit of each road.",
        "--speed-limit",
    ),
]

Places = Annotated[
    str | None,
    _path_option("FILE", "Name, tag or hide the places in this TOML file.", "--places"),
]
Hide = Annotated[
    list[str] | None,
    option("LAT,LON,RADIUS", "Hide what lies in this circle. You may give several.", "--hide"),
]
TrueTotals = Annotated[
    bool,
    flag(
        "--true-totals", "Count what is hidden in the figures. This can give a hidden place away."
    ),
]

Output = Annotated[
    str, _path_option("OUT", "Write to this file, or with - to standard output.", "-o", "--output")
]
OptionalOutput = Annotated[
    str | None,
    _path_option("OUT", "Write to this file, in the format of its ending.", "-o", "--output"),
]
Steps = Annotated[
    str | None,
    _path_option(
        "OUT", "Write the differences of every step to this .csv or .parquet file.", "-o", "--steps"
    ),
]
PrintedFormat = Annotated[
    Format, typer.Option("--format", help="Print a table, or JSON or CSV in SI units.")
]
FileFormat = Annotated[
    str | None, option("NAME", "Write this format, whatever the ending of OUT is.", "--format")
]
