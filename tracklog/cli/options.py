"""The options that commands share, each defined once."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import StrEnum
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..cleaning import Settings
from ..errors import ArgumentError, InputError, TracklogError
from ..geodesy import ELLIPSOIDS, METHODS, get_ellipsoid, get_method
from ..measuring import Keywords
from ..quantities import parse_duration, parse_length, parse_position, parse_speed
from ..units import get_units
from .console import progress_bar, tell, warn

if TYPE_CHECKING:
    from ..drives import Drive, Stats


class Format(StrEnum):
    table = "table"
    json = "json"
    csv = "csv"


class UnitSystem(StrEnum):
    metric = "metric"
    imperial = "imperial"
    nautical = "nautical"


def _zone(name: str | None) -> str | None:
    from ..reading import get_zone

    try:
        if name not in (None, "auto"):
            get_zone(str(name))
    except ArgumentError as error:
        raise typer.BadParameter(str(error)) from None
    return name


def option(metavar: str, text: str, *names: str, **more: Any) -> Any:
    return typer.Option(*names, metavar=metavar, help=text, **more)


def flag(name: str, text: str) -> Any:
    return typer.Option(name, help=text)


_FILES = "GPX files, also .gz or .zip; folders; or - for standard input."
_METHOD = f"How a step is measured: {', '.join(METHODS)}."
_EARTH = f"{', '.join(ELLIPSOIDS)}, or A,F for any other."
_TZ = "Time zone to show: Europe/Prague, +02:00, or auto for that of the position."

Files = Annotated[list[str], typer.Argument(metavar="FILE...", help=_FILES)]
Output = Annotated[Path, option("OUT", "The file to write.", "-o", "--output")]
OptionalOutput = Annotated[Path | None, option("OUT", "Write to this file.", "-o", "--output")]
Method = Annotated[str, option("NAME", _METHOD, "--method")]
Methods = Annotated[str | None, option("A,B,C", "Only these methods.", "--methods")]
Earth = Annotated[str, option("NAME", _EARTH, "--ellipsoid")]
Units = Annotated[UnitSystem, typer.Option("--units", help="Units to show.")]
Formats = Annotated[Format, typer.Option("--format", help="JSON and CSV are in SI units.")]
Zone = Annotated[str | None, option("ZONE", _TZ, "--tz", callback=_zone)]
Places = Annotated[Path | None, option("FILE", "Your own places, in TOML.", "--places")]
Hide = Annotated[
    list[str] | None, option("LAT,LON,RADIUS", "Leave out this circle; may be repeated.", "--hide")
]
Limit = Annotated[str | None, option("SPEED", "Mark what is faster: 90, 55mph.", "--speed-limit")]
Since = Annotated[str | None, option("DATE", "From this local date: 2025-05-01.", "--since")]
Until = Annotated[str | None, option("DATE", "Up to and including this date.", "--until")]


def circles(given: list[str] | None) -> list[tuple[float, float, float]]:
    found = []
    for text in given or ():
        if text.count(",") != 2:
            raise ArgumentError(f"--hide takes LAT,LON,RADIUS, as 49.83,18.16,500m, not {text!r}")
        centre, _, radius = text.rpartition(",")
        found.append((*parse_position(centre), parse_length(radius)))
    return found


def speed_limit(text: str | None, units: UnitSystem) -> float | None:
    return None if text is None else parse_speed(text, get_units(units).speed.size)


@dataclass
class Job:
    """The inputs of a command and how to analyse them."""

    files: list[str]
    keywords: Keywords
    jobs: int | None
    refused: list[InputError] = field(default_factory=list)

    def _refuse(self, error: InputError) -> None:
        self.refused.append(error)
        tell("error", error)

    def stats(self) -> "Stats":
        from ..drives import stats

        with progress_bar() as progress:
            found = stats(self.files, jobs=self.jobs, progress=progress, **self.keywords)
        warn(found.warnings)
        for error in found.errors:
            self._refuse(error)
        return found

    def drive(self) -> "Drive":
        from ..drives import analyse

        try:
            with progress_bar() as progress:
                drive = analyse(
                    self.files,
                    on_error=self._refuse,
                    progress=progress,
                    jobs=self.jobs,
                    **self.keywords,
                )
        except InputError:
            if self.refused:
                raise typer.Exit(1) from None
            raise
        warn(drive.warnings)
        return drive


def _job(
    files: Files,
    method: Method = "ellipsoid",
    ellipsoid: Earth = "WGS84",
    raw: Annotated[bool, flag("--raw", "No cleaning or bridging.")] = False,
    strict: Annotated[bool, flag("--strict", "Refuse a file that gets a warning.")] = False,
    assume_tz: Annotated[
        str | None, option("ZONE", "The zone of times that name none.", callback=_zone)
    ] = None,
    encoding: Annotated[str | None, option("NAME", "The code page of names: cp1250.")] = None,
    shift_time: Annotated[str, option("TIME", "Add this to every time: -2h, 1024w.")] = "0s",
    min_stop: Annotated[
        str, option("TIME", "List standstills from this long.")
    ] = f"{Settings.min_stop_s / 60:g}min",
    trip_stop: Annotated[
        str, option("TIME", "A stop this long ends a trip.")
    ] = f"{Settings.trip_stop_s / 60:g}min",
    max_bridge: Annotated[
        str | None,
        option("TIME", "Bridge no longer gap. Else 15min, and more where it is clearly travel."),
    ] = None,
    stop_radius: Annotated[
        str, option("LENGTH", "How far a parked receiver wanders.")
    ] = f"{Settings.stop_radius_m:g}m",
    climb_band: Annotated[
        str, option("LENGTH", "The least rise that is a climb.")
    ] = f"{Settings.climb_band_m:g}m",
    jobs: Annotated[
        int | None, option("N", "Files to work on at once; chosen by itself if not given.", min=1)
    ] = None,
) -> Job:
    keywords = Keywords(
        method=get_method(method).name,
        ellipsoid=get_ellipsoid(ellipsoid),
        raw=raw,
        strict=strict,
        assume_tz=assume_tz,
        encoding=encoding,
        shift_time_s=parse_duration(shift_time),
        settings=Settings(
            min_stop_s=parse_duration(min_stop),
            trip_stop_s=parse_duration(trip_stop),
            max_bridge_s=parse_duration(max_bridge) if max_bridge else Settings.max_bridge_s,
            stop_radius_m=parse_length(stop_radius),
            climb_band_m=parse_length(climb_band),
        ),
    )
    return Job(files, keywords, jobs)


def _unused(
    units: Annotated[UnitSystem, typer.Option(hidden=True)] = UnitSystem.metric,
    tz: Annotated[str | None, typer.Option(hidden=True)] = None,
) -> None:
    """Accepted where they change nothing, so that one set of options serves every command."""


def command(function: Callable[..., None]) -> Callable[..., None]:
    """Turn refusals into one line and an exit status.

    A parameter `job` is replaced by the files and the options of the analysis.
    """
    own = dict(inspect.signature(function).parameters)
    shared = inspect.signature(_job).parameters if own.pop("job", None) else {}

    unused = {
        k: p for k, p in inspect.signature(_unused).parameters.items() if shared and k not in own
    }

    @wraps(function)
    def run(**given: Any) -> None:
        for name in unused:
            del given[name]
        try:
            if shared:
                given["job"] = _job(**{name: given.pop(name) for name in shared})
            function(**given)
        except TracklogError as error:
            tell("error", error)
            raise typer.Exit(2 if isinstance(error, ArgumentError) else 1) from None
        except BrokenPipeError:
            raise  # as in `tracklog … | head`, which typer ends quietly
        except OSError as error:
            tell("error", f"{error.filename or 'standard output'}: {error.strerror or error}")
            raise typer.Exit(1) from None
        except MemoryError:
            tell("error", "out of memory; try fewer files at once")
            raise typer.Exit(1) from None
        except KeyboardInterrupt:
            raise typer.Exit(130) from None
        if shared and given["job"].refused:
            raise typer.Exit(1)

    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (own | dict(shared) | unused).values()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {p.name: p.annotation for p in parameters}
    return run
