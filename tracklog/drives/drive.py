"""`analyse`, and the drive that it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Unpack

import numpy as np

from ..arrays import NO_TIME, Columns, concatenated, rows_of
from ..batch import BatchResult, Inputs, MeasuredBatch, MeasuredLog, Progress, Totals, measure_batch
from ..cleaning import STOPPED
from ..errors import ArgumentError, InputError, LogWarning
from ..frames import to_frame
from ..geodesy import Ellipsoid, get_ellipsoid
from ..measuring import Keywords, Options, OtherKeywords, Summary
from ..privacy import HiddenAreas
from ..reading import Log, Waypoint
from .point_columns import known_times
from .point_table import point_table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Drive(BatchResult):
    """One or more logs, cleaned and measured, with every point. `analyse` makes it.

    The tables `points`, `way`, `trips` and `stops` are built when first asked for. The functions
    that take logs also take a `Drive`, which saves analysing it again.

    Attributes:
        summary: The figures of all the logs together.
        warnings: What was repaired, set aside or doubted.
        sources: The name of each log that was used.
        names: The names that the logs give themselves and their tracks.
        waypoints: The marked places in the logs.

    >>> drive = analyse("sample_tracks/day.gpx")
    >>> drive.sources
    ('sample_tracks/day.gpx',)
    >>> drive.trips["trip"].tolist(), len(drive.points) == drive.summary.points
    ([1, 2, 3], True)
    """

    summary: Summary
    warnings: list[LogWarning]
    sources: tuple[str, ...]
    names: tuple[str, ...]
    waypoints: tuple[Waypoint, ...]
    _batch: MeasuredBatch = field(repr=False)
    _totals: Totals = field(repr=False)
    _errors: list[InputError] = field(repr=False)

    @property
    def method(self) -> str:
        """The name of the method that measured the steps."""
        return self.options.method

    @property
    def ellipsoid(self) -> Ellipsoid:
        """The figure of the Earth that the method used."""
        return get_ellipsoid(self.options.ellipsoid)

    @property
    def raw(self) -> bool:
        """Whether the points were measured as recorded."""
        return self.options.raw

    @property
    def origin(self) -> tuple[float, float]:
        """Latitude and longitude of the first point."""
        return self._totals.origin

    @property
    def errors(self) -> list[InputError]:
        """The refusals that `on_error` was told of."""
        return self._errors

    @property
    def logs(self) -> list[Log]:
        """The logs as they were read, with their times shifted if that was asked for."""
        inputs = self._batch.by_input()
        return [Log.of_devices([own.log for own in logs if own.log]) for logs in inputs]

    @cached_property
    def points(self) -> "pd.DataFrame":
        """A row per point that was read, in order of travel, with the step that leads to it.

        Several devices come one after the other.
        """
        return point_table(self._batch)

    @cached_property
    def way(self) -> "pd.DataFrame":
        """The line that was measured: the points that were kept, and corners without a fix.

        Copy it before changing it.
        """
        return point_table(self._batch, of_way=True)

    @cached_property
    def line(self) -> Columns:
        """The cleaned fixes as arrays: `time`, `lat`, `lon`, and if the step to each `counts`."""
        tables = []
        for part in self._batch.parts:
            assert part.log and part.motion
            track = part.motion.cleaned
            tables.append(
                {
                    "time": known_times(track, part.log.arrays["time"][track.row]),
                    "lat": track.lat,
                    "lon": track.lon,
                    "counts": np.append(False, track.kind < STOPPED),
                }
            )
        return tables[0] if len(tables) == 1 else concatenated(tables)

    @cached_property
    def trips(self) -> "pd.DataFrame":
        """A row per trip, in order of time. `tracklog.trips` adds local times and places."""
        return to_frame(self._totals.trips)

    @cached_property
    def stops(self) -> "pd.DataFrame":
        """A row per stop, in order of time. `tracklog.stops` adds local times and places."""
        return to_frame(self._totals.stops)

    def of_trip(self, number: int) -> "Drive":
        """The fixes of the trip that has this `number` in `trips`, analysed by themselves.

        >>> analyse("sample_tracks/day.gpx").of_trip(2).trips["trip"].tolist()
        [2]
        """
        for part, numbers in zip(self._batch.parts, self._totals.trip_numbers, strict=True):
            assert part.motion
            steps = np.flatnonzero(numbers[part.motion.trip] == number)
            if steps.size:
                log = _log_of_steps(part, steps[0], steps[-1])
                return self._of_any_mode().of_logs([log], trips_before=number - 1)
        raise ArgumentError(f"there is no trip {number}")

    def _of_any_mode(self) -> "Drive":
        """For analysing what has been chosen already."""
        return replace(self, _batch=replace(self._batch, options=replace(self.options, mode=None)))

    def of_logs(
        self, logs: list[Log], hidden: HiddenAreas | None = None, trips_before: int = 0
    ) -> "Drive":
        """Parts of this drive, analysed with the same options. No output may replace its inputs.

        Args:
            logs: The parts, cut from this drive's `logs`. An empty list gives an empty drive.
            hidden: The areas whose points were taken out, so that no gap is bridged across them.
            trips_before: The trips are numbered from one more than this.
        """
        options = replace(
            self.options,
            hidden=hidden or self.options.hidden,
            trips_before=trips_before,
            # These have been applied to the logs already.
            shift_time_s=0,
            strict=False,
            since=None,
            until=None,
            device=None,
            mode=self.options.mode if logs else None,
        )
        batch = measure_batch(logs or [_ONE_POINT], options, keep_points=True, on_error=_raise)
        drive = _drive_of(replace(batch, input_paths=self.input_paths), self._errors)
        return drive if logs else replace(drive, summary=Summary(), sources=())


_ONE_POINT = Log(
    "",
    {
        "track": np.zeros(1, np.int32),
        "segment": np.zeros(1, np.int32),
        "time": np.full(1, NO_TIME),
        "lat": np.zeros(1),
        "lon": np.zeros(1),
        "elevation_m": np.full(1, np.nan),
    },
)
"""Is analysed in place of no logs at all, so that the tables of an empty drive have columns."""


def _log_of_steps(part: MeasuredLog, first: int, last: int) -> Log:
    """The recorded points at both ends of the way's steps from `first` to `last`."""
    assert part.log and part.motion
    rows = np.unique(part.motion.track.row[first : last + 2])
    columns = rows_of(part.log.arrays, rows)
    place = columns.pop("source")[0] if "source" in columns else 0
    return replace(
        part.log.with_arrays(columns), source=part.sources[place], devices=(part.device,)
    )


def _raise(error: InputError) -> None:
    raise error


def _drive_of(batch: MeasuredBatch, errors: list[InputError]) -> Drive:
    if batch.totals is None:
        raise InputError("no input could be read")
    logs = [first.log for first, *_ in batch.by_input() if first.log]
    names = [name for log in logs for name in (log.name, *log.track_names) if name]
    waypoints = [waypoint for log in logs for waypoint in log.waypoints]
    return Drive(
        summary=batch.totals.summary,
        warnings=batch.warnings,
        sources=tuple(log.source for log in logs),
        names=tuple(dict.fromkeys(names)),
        waypoints=tuple(dict.fromkeys(waypoints)),
        _batch=batch,
        _totals=batch.totals,
        _errors=errors,
    )


def analyse(
    source: Inputs,
    method: str = "ellipsoid",
    *,
    on_error: Callable[[InputError], None] | None = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
    **keywords: Unpack[OtherKeywords],
) -> Drive:
    """Clean and measure one or more logs, and keep every point. For figures only, use `stats`.

    Args:
        source: What `read` takes, a folder, a `Log`, a DataFrame with `lat`, `lon` and perhaps
            `time`, or a list of these. A drive that is in several of them counts once.
        method: How each step is measured. `methods()` lists the names.
        on_error: Is called with each refusal, and the other logs are analysed. Without it, the
            first refusal is raised.
        jobs: The number of processes, or None for as many as pay off.
        progress: Is called with the number of logs that are done, and their total.

    Keyword Args:
        ellipsoid: A name such as "GRS80", or an `Ellipsoid`. The default is WGS84.
        raw: Measure the points as they were recorded, without cleaning or joining them.
        settings: The thresholds, as `Settings`.
        shift_time_s: Seconds to add to every time.
        roads: The path of an OpenStreetMap extract, or several, to follow the roads in it.
        since, until: Keep only the trips that start in this period. Each is a day, a month or a
            year, such as "2025-03", and is included.
        period_tz: The time zone of those dates. The default is that of the place.
        mode: Keep only the trips by this means: "drive", "foot", "bicycle", "rail", "boat" or
            "flight". They are numbered from 1.
        assume_mode: Take all travel to be by this means, whatever the logs show.
        device: Take only what this vehicle or device recorded, by the name that the logs give it.
        strict: Refuse a log that would get a warning.
        assume_tz, assume_date, encoding, input_format, columns: As in `read`.

    Raises:
        InputError: If a log is refused and there is no `on_error`, or if none is left.
        ArgumentError: If a name is unknown or a value is out of range.

    >>> summary = analyse("sample_tracks/day.gpx").summary
    >>> summary.trips, round(summary.length_m / 1000)
    (3, 26)
    """
    errors: list[InputError] = []

    def refuse(error: InputError) -> None:
        if on_error is None:
            raise error
        on_error(error)
        errors.append(error)

    options = Options(method=method, **keywords)
    batch = measure_batch(
        source, options, keep_points=True, on_error=refuse, jobs=jobs, progress=progress
    )
    return _drive_of(batch, errors)


def as_drive(source: "Drive | Inputs", keywords: Keywords) -> Drive:
    """`source` analysed with `keywords`. If it is a `Drive` already, no keyword can take effect."""
    if not isinstance(source, Drive):
        return analyse(source, **keywords)
    if keywords:
        raise ArgumentError(f"a Drive is analysed already: pass {', '.join(keywords)} to analyse")
    return source
