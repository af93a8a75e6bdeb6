"""The options that commands share, each defined once."""

import re
from enum import StrEnum
from typing import Annotated, Any

import typer

from ..errors import ArgumentError
from ..geodesy import ELLIPSOIDS, METHODS
from ..quantities import (
    POSTED,
    SpeedLimit,
    check_speed_limit,
    parse_duration,
    parse_length,
    parse_position,
    parse_speed,
)
from ..units import get_units
from .console import tell


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


def checked_zone(name: str | None) -> str | None:
    from ..reading import get_zone

    try:
        if name not in (None, "auto"):
            get_zone(str(name))
    except ArgumentError as error:
        raise typer.BadParameter(str(error)) from None
    return name


def _units(name: str) -> str:
    try:
        return get_units(name).name
    except ArgumentError as error:
        raise typer.BadParameter(str(error)) from None


def _path(text: str | None) -> str | None:
    if text == "":
        raise typer.BadParameter("an empty path names no file")
    return text


def option(metavar: str, text: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, **more)


def flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text)


_FILES = "Logs, also .gz or .zip; folders; or - for standard input."
_METHOD = f"How a step is measured: {', '.join(METHODS)}."
_EARTH = f"{', '.join(ELLIPSOIDS)}, or A,F for any other."
TZ_HELP = "Time zone to show: Europe/Prague, +02:00, or auto for that of the position."

Files = Annotated[list[str], typer.Argument(metavar="FILE...", help=_FILES)]
Output = Annotated[
    str,
    option("OUT", "The file to write, or - for standard output.", "-o", "--output", callback=_path),
]
OptionalOutput = Annotated[
    str | None, option("OUT", "Write to this file.", "-o", "--output", callback=_path)
]
Method = Annotated[str, option("NAME", _METHOD, "--method")]
Methods = Annotated[str | None, option("A,B,C", "Only these methods.", "--methods")]
Earth = Annotated[str, option("NAME", _EARTH, "--ellipsoid")]
Units = Annotated[
    str, option("NAME", "metric, imperial (or miles) or nautical.", "--units", callback=_units)
]
Formats = Annotated[Format, typer.Option("--format", help="JSON and CSV are in SI units.")]
Zone = Annotated[str | None, option("ZONE", TZ_HELP, "--tz", callback=checked_zone)]
Places = Annotated[
    str | None, option("FILE", "Your own places, in TOML.", "--places", callback=_path)
]
Steps = Annotated[
    str | None,
    option(
        "OUT", "Write each step's differences: .csv or .parquet.", "-o", "--steps", callback=_path
    ),
]
FileFormat = Annotated[str | None, option("NAME", "In place of the ending of OUT.", "--format")]
TrueTotals = Annotated[
    bool, flag("--true-totals", "Count what is hidden. This can give a hidden place away.")
]
Hide = Annotated[
    list[str] | None, option("LAT,LON,RADIUS", "Leave out this circle; may be repeated.", "--hide")
]
Limit = Annotated[
    str | None,
    option("SPEED", "Mark what is faster: 90, 55mph, or posted with --roads.", "--speed-limit"),
]
Trip = Annotated[int | None, option("N", "Only this trip, as `trips` numbers it.")]
Since = Annotated[
    str | None, option("DATE", "From this local day, month or year: 2025-05.", "--since")
]
Until = Annotated[
    str | None, option("DATE", "Up to the end of this day, month or year.", "--until")
]


def _is_bare(text: str) -> bool:
    return bool(re.fullmatch(r"\s*[+-]?[\d.]+\s*", text))


def duration_option(name: str, text: str) -> float:
    """A bare number is seconds. Under a minute, the user more likely meant minutes or hours."""
    seconds = parse_duration(text)
    if seconds < 0 and name != "--shift-time":
        raise ArgumentError(f"{name} cannot be negative")
    if _is_bare(text) and 0 < abs(seconds) <= 60:
        unit = "h" if name == "--shift-time" else "min"
        tell(
            "note",
            f"{name} {text} is read as {seconds:g} seconds; write {text}{unit} if you meant that",
        )
    return seconds


def length_option(name: str, text: str) -> float:
    if (metres := parse_length(text)) < 0:
        raise ArgumentError(f"{name} cannot be negative")
    if _is_bare(text) and "hide" in name and 0 < metres < 20:
        tell("note", f"{name} is read as {metres:g} metres; write {metres:g}km if you meant that")
    return metres


def odometer_reading(text: str | None, units: str) -> float | None:
    if text is None:
        return None
    far = get_units(units).far
    if (metres := parse_length(text, far.size)) < 0:
        raise ArgumentError("an odometer reading cannot be negative")
    if match := re.match(r"\s*(\d{1,3})\.(\d{3})(?!\d)", text):
        meant = "".join(match.groups())
        tell(
            "note",
            f"--odometer {text} is read as {far.text(metres, 1)}; write {meant} if you meant that",
        )
    return metres


def circles(given: list[str] | None) -> list[tuple[float, float, float]]:
    found = []
    for text in given or ():
        centre, _, radius = text.rpartition(",")
        if not re.search(r"[,\s]|[NS].", centre.strip()):
            raise ArgumentError(f"--hide takes LAT,LON,RADIUS, as 49.83,18.16,500m, not {text!r}")
        found.append((*parse_position(centre), length_option("the radius of --hide", radius)))
    return found


def speed_limit(text: str | None, units: str) -> SpeedLimit:
    if text and text.lower() == POSTED:
        return POSTED
    limit = None if text is None else parse_speed(text, get_units(units).speed.size)
    check_speed_limit(limit)
    return limit


def rates_option(given: list[str] | None, units: str) -> dict[str, float]:
    """Per kilometre, from amounts per unit of the user's."""
    found = {}
    for text in given or ():
        if not (match := re.fullmatch(r"\s*(\S.*?)\s*=\s*(\d*[.,]?\d+)\s*", text)):
            raise ArgumentError(f"--rate takes TAG=AMOUNT, as business=0.30, not {text!r}")
        found[match[1]] = float(match[2].replace(",", ".")) * 1000 / get_units(units).far.size
    return found
