"""The options of every command that takes logs: how they are read, cleaned and measured."""

from typing import Annotated

import typer

from ..cleaning import Settings
from ..geodesy import get_ellipsoid, get_method
from ..measuring import Keywords
from ..modes import MODES
from ..reading import FORMATS
from ..unit_sizes import MINUTE_S
from . import typed_values
from .job import Job
from .options import Earth, Method, checked_zone, flag, option

_FILES = (
    "These are the logs to read. Each may be a file, a .gz or .zip archive, a folder, or - for "
    "standard input."
)
_INPUT_FORMAT = (
    "Read the logs in this format, whatever they look like: "
    f"{', '.join(format.name for format in FORMATS)}."
)

Files = Annotated[list[str], typer.Argument(metavar="FILE...", help=_FILES)]
Since = Annotated[
    str | None,
    option("DATE", "Take only trips that start in or after this day, month or year, as 2025-05."),
]
Until = Annotated[
    str | None, option("DATE", "Take only trips that start in or before this day, month or year.")
]
Mode = Annotated[
    str | None, option("MODE", f"Take only the trips by this means: {', '.join(MODES)}.")
]
AssumeMode = Annotated[
    str | None, option("MODE", "Take all travel to be by this means, whatever the logs show.")
]
Device = Annotated[
    str | None,
    option("NAME", "Take only what this vehicle or device recorded. stats lists their names."),
]
Raw = Annotated[bool, flag("--raw", "Measure the points as recorded, with no cleaning.")]
Strict = Annotated[bool, flag("--strict", "Refuse any file that would get a warning.")]
AssumeZone = Annotated[
    str | None,
    option("ZONE", "Read times that name no zone as times in this one.", callback=checked_zone),
]
Encoding = Annotated[
    str | None, option("NAME", "Read the names in a log in this encoding, such as cp1250.")
]
InputFormat = Annotated[str | None, option("NAME", _INPUT_FORMAT)]
Columns = Annotated[
    str | None,
    option("ROLE=NAME,...", "Say which column of a table holds what, as lat=Breite,time=Zeit."),
]
AssumeDate = Annotated[
    str | None, option("DATE", "Start a log that has times but no dates on this day.")
]
Roads = Annotated[
    list[str] | None,
    option(
        "FILE", "Follow the roads of this OpenStreetMap extract (.osm.pbf). You may give several."
    ),
]
ShiftTime = Annotated[str, option("TIME", "Add this to every time in the logs, as -2h or 1024w.")]
MinStop = Annotated[str, option("TIME", "List a standstill as a stop if it lasts this long.")]
TripStop = Annotated[str, option("TIME", "End a trip at a stop that lasts this long.")]
MaxBridge = Annotated[
    str | None,
    option(
        "TIME",
        "Count a gap in the log as driven only if it lasts no longer than this. Without this "
        f"option the limit is {Settings().max_bridge_s / MINUTE_S:g} minutes, but a longer gap "
        "counts too if it is clearly travel.",
    ),
]
StopRadius = Annotated[
    str, option("LENGTH", "Let the position of a parked vehicle wander by this much.")
]
ClimbBand = Annotated[
    str, option("LENGTH", "Count a rise or a fall only if it is at least this high.")
]
Jobs = Annotated[
    int | None,
    option("N", "Work on this many files at once. By default tracklog chooses.", min=1),
]


def job_from_options(
    files: Files,
    since: Since = None,
    until: Until = None,
    mode: Mode = None,
    assume_mode: AssumeMode = None,
    device: Device = None,
    method: Method = "ellipsoid",
    ellipsoid: Earth = "WGS84",
    raw: Raw = False,
    strict: Strict = False,
    assume_tz: AssumeZone = None,
    encoding: Encoding = None,
    input_format: InputFormat = None,
    columns: Columns = None,
    assume_date: AssumeDate = None,
    roads: Roads = None,
    shift_time: ShiftTime = "0s",
    min_stop: MinStop = f"{Settings.min_stop_s / MINUTE_S:g}min",
    trip_stop: TripStop = f"{Settings.trip_stop_s / MINUTE_S:g}min",
    max_bridge: MaxBridge = None,
    stop_radius: StopRadius = f"{Settings.stop_radius_m:g}m",
    climb_band: ClimbBand = f"{Settings.climb_band_m:g}m",
    jobs: Jobs = None,
) -> Job:
    """Each parameter becomes an option of the same name, which its type explains."""
    thresholds = {
        "min_stop_s": typed_values.duration("--min-stop", min_stop),
        "trip_stop_s": typed_values.duration("--trip-stop", trip_stop),
        "stop_radius_m": typed_values.length("--stop-radius", stop_radius),
        "climb_band_m": typed_values.length("--climb-band", climb_band),
    }
    if max_bridge is not None:  # a limit that was chosen is strict, and the default is not
        thresholds["max_bridge_s"] = typed_values.duration("--max-bridge", max_bridge)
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
        mode=mode,
        assume_mode=assume_mode,
        device=device,
        shift_time_s=typed_values.time_shift(shift_time),
        settings=Settings(**thresholds),
    )
    return Job(files, keywords, jobs)
