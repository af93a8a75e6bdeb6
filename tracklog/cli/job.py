"""The inputs of a command, and the options of their analysis."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import wraps
from typing import TYPE_CHECKING, Annotated, Any

import typer

from ..cleaning import Settings
from ..errors import ArgumentError, InputError, LogWarning, TracklogError, discreet
from ..geodesy import get_ellipsoid, get_method
from ..measuring import Keywords
from ..output import check_writable
from ..privacy import HiddenAreas
from ..quantities import Day, days_between
from ..reading import FORMATS, PassedOver
from ..roads import extract_paths
from .console import printing_notices, progress_bar, tell, tell_passed_over, warn
from .options import (
    Earth,
    Files,
    Method,
    Since,
    Until,
    checked_zone,
    circles,
    duration_option,
    flag,
    length_option,
    option,
)

if TYPE_CHECKING:
    from ..drives import Drive, Stats


_INPUT_FORMATS = f"In place of recognition: {', '.join(format.name for format in FORMATS)}."


@dataclass
class Job:
    """The inputs of a command and how to analyse them."""

    files: list[str]
    keywords: Keywords
    jobs: int | None
    refused: list[InputError] = field(default_factory=list)
    hiding: bool = False

    def prepare(
        self,
        output: str | None,
        hide: list[str] | None,
        places: str | None,
        notes: str | None = None,
    ) -> list[tuple[float, float, float]]:
        """Refuse a bad output, circle or places file before the long work. Returns the circles."""
        if output:
            check_writable(
                output, [*self.files, places, notes, *extract_paths(self.keywords["roads"])]
            )
        wanted = circles(hide)
        self.hiding = bool(HiddenAreas(wanted, places))
        return wanted

    def take_period(self) -> tuple[Day, Day]:
        """For a command that chooses from its own table, after all the logs are analysed."""
        period = self.keywords.pop("since"), self.keywords.pop("until")
        days_between(*period)
        return period

    def _tell(self, warnings: list[LogWarning], passed_over: list[PassedOver]) -> None:
        warn(map(discreet, warnings) if self.hiding else warnings)
        tell_passed_over(passed_over)

    def _refuse(self, error: InputError) -> None:
        self.refused.append(error)
        tell("error", discreet(error) if self.hiding else error)

    def stats(self) -> "Stats":
        from ..drives import stats

        with progress_bar() as progress:
            found = stats(self.files, jobs=self.jobs, progress=progress, **self.keywords)
        self._tell(found.warnings, found.passed_over)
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
        self._tell(drive.warnings, drive.passed_over)
        return drive


def _job(
    files: Files,
    since: Since = None,
    until: Until = None,
    method: Method = "ellipsoid",
    ellipsoid: Earth = "WGS84",
    raw: Annotated[bool, flag("--raw", "No cleaning or bridging.")] = False,
    strict: Annotated[bool, flag("--strict", "Refuse a file that gets a warning.")] = False,
    assume_tz: Annotated[
        str | None, option("ZONE", "The zone of times that name none.", callback=checked_zone)
    ] = None,
    encoding: Annotated[str | None, option("NAME", "The code page of names: cp1250.")] = None,
    input_format: Annotated[str | None, option("NAME", _INPUT_FORMATS)] = None,
    columns: Annotated[
        str | None, option("ROLE=NAME,...", "A table's columns: lat=Breite,time=Zeit.")
    ] = None,
    assume_date: Annotated[
        str | None, option("DATE", "The first day of a log that has no dates.")
    ] = None,
    roads: Annotated[
        list[str] | None, option("FILE", "An OpenStreetMap extract, .osm.pbf; may be repeated.")
    ] = None,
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
        input_format=input_format,
        columns=columns,
        assume_date=assume_date,
        roads=roads,
        since=since,
        until=until,
        shift_time_s=duration_option("--shift-time", shift_time),
        settings=Settings(
            min_stop_s=duration_option("--min-stop", min_stop),
            trip_stop_s=duration_option("--trip-stop", trip_stop),
            max_bridge_s=duration_option("--max-bridge", max_bridge)
            if max_bridge
            else Settings.max_bridge_s,
            stop_radius_m=length_option("--stop-radius", stop_radius),
            climb_band_m=length_option("--climb-band", climb_band),
        ),
    )
    return Job(files, keywords, jobs)


def _unused(
    units: Annotated[str, typer.Option(hidden=True)] = "metric",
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
        tz = given.get("tz")
        for name in unused:
            del given[name]
        try:
            with printing_notices():
                if shared:
                    given["job"] = _job(**{name: given.pop(name) for name in shared})
                    given["job"].keywords["period_tz"] = tz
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
            tell("error", "out of memory; try a shorter period by --since and --until")
            raise typer.Exit(1) from None
        except KeyboardInterrupt:
            raise typer.Exit(130) from None
        if shared and given["job"].refused:
            raise typer.Exit(1)

    parameters = [p.replace(kind=p.KEYWORD_ONLY) for p in (own | dict(shared) | unused).values()]
    run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
    run.__annotations__ = {p.name: p.annotation for p in parameters}
    return run
