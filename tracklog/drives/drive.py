"""`analyse`, and the drive that it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Unpack

import numpy as np

from ..arrays import NO_TIME, Columns, concatenated, rows_of
from ..batch import BatchResult, Inputs, MeasuredBatch, Progress, Totals, measure_batch
from ..cleaning import STOPPED
from ..errors import ArgumentError, InputError, LogWarning
from ..frames import to_frame
from ..geodesy import Ellipsoid, get_ellipsoid
from ..measuring import Cut, Keywords, Options, OtherKeywords, Summary
from ..reading import Log, Waypoint
from .point_table import point_table

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Drive(BatchResult):
    """One or more logs, cleaned and measured. The tables are built when first asked for."""

    summary: Summary
    warnings: list[LogWarning]
    sources: tuple[str, ...]
    names: tuple[str, ...]
    waypoints: tuple[Waypoint, ...]
    _batch: MeasuredBatch = field(repr=False)
    _totals: Totals = field(repr=False)
    _errors: list[InputError] = field(repr=False)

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
        """As they were read, with their times shifted if that was asked for."""
        return [measured.log for measured in self._batch.alone if measured.log]

    def of_trip(self, number: int) -> "Drive":
        """The fixes of one trip, analysed by themselves."""
        for part, numbers in zip(self._batch.parts, self._totals.numbers, strict=True):
            assert part.log and part.motion
            steps = np.flatnonzero(numbers[part.motion.trip] == number)
            if steps.size:
                last = min(steps[-1] + 1, part.motion.track.row.size - 1)
                columns = rows_of(
                    part.log.arrays, np.unique(part.motion.track.row[steps[0] : last + 1])
                )
                source = part.figures.sources[columns.pop("source", np.zeros(1, int))[0]]
                log = replace(part.log.with_arrays(columns), source=source)
                return self.of_logs([log], trips_before=number - 1)
        raise ArgumentError(f"there is no trip {number}")

    def of_logs(self, logs: list[Log], hidden: Cut | None = None, trips_before: int = 0) -> "Drive":
        """Parts of its logs, analysed with the same options. The inputs stay protected."""
        options = replace(
            self.options,
            shift_time_s=0,
            strict=False,
            hidden=hidden or self.options.hidden,
            since=None,
            until=None,
            trips_before=trips_before,
        )
        drive = _drive(logs or [_NOWHERE], options, _raise, self._errors)
        drive = replace(drive, _batch=replace(drive._batch, input_paths=self.input_paths))
        return drive if logs else replace(drive, summary=Summary(), sources=())

    @property
    def method(self) -> str:
        return self.options.method

    @property
    def ellipsoid(self) -> Ellipsoid:
        return get_ellipsoid(self.options.ellipsoid)

    @cached_property
    def points(self) -> "pd.DataFrame":
        """A row per point that was read, in order of travel, with the step that leads to it."""
        return point_table(self._batch.parts, self._totals.numbers, self.options)

    @cached_property
    def way(self) -> "pd.DataFrame":
        """The line that was measured: the points that were kept, and corners without a fix.

        Copy it before changing it.
        """
        return point_table(self._batch.parts, self._totals.numbers, self.options, of_way=True)

    @cached_property
    def line(self) -> Columns:
        """The cleaned fixes: `time`, `lat`, `lon`, and whether the step to each `counts`."""
        parts = []
        for part in self._batch.parts:
            assert part.log and part.motion
            track = part.motion.cleaned
            untimed = part.log.arrays["time"][track.row] == NO_TIME
            time = np.where(untimed, NO_TIME, track.time) if untimed.any() else track.time
            counts = np.append(False, track.kind < STOPPED)
            parts.append({"time": time, "lat": track.lat, "lon": track.lon, "counts": counts})
        return parts[0] if len(parts) == 1 else concatenated(parts)

    @cached_property
    def trips(self) -> "pd.DataFrame":
        return to_frame(self._totals.trips)

    @cached_property
    def stops(self) -> "pd.DataFrame":
        return to_frame(self._totals.stops)


_NOWHERE = Log(
    "",
    {name: np.zeros(1, np.int32) for name in ("track", "segment")}
    | {"time": np.full(1, NO_TIME), "lat": np.zeros(1), "lon": np.zeros(1)}
    | {"elevation_m": np.full(1, np.nan)},
)
"""Gives the tables of a drive without sources their columns."""


def _raise(error: InputError) -> None:
    raise error


def analyse(
    source: Inputs,
    method: str = "ellipsoid",
    *,
    on_error: Callable[[InputError], None] | None = None,
    jobs: int | None = 1,
    progress: Progress | None = None,
    **keywords: Unpack[OtherKeywords],
) -> Drive:
    """Clean and measure a drive.

    `source` is what `read` takes, a `Log`, a DataFrame with `lat`, `lon` and perhaps `time`, a
    folder, or a list of these. With several, `on_error` is told of each that is refused and the
    rest are analysed; without it, the first refusal is raised. `jobs` and `progress` are as in
    `stats`.

    Keywords: `ellipsoid`; `raw`, to measure the points as they stand; `settings`, the thresholds;
    `shift_time_s`, added to every time; `roads`, the paths of OpenStreetMap extracts;
    `since` and `until`, the local days on which the trips start, in `period_tz` if that is given;
    and `assume_tz`, `encoding`, `strict`, `input_format`,
    `columns` and `assume_date` as in `read`.
    """
    errors: list[InputError] = []

    def refuse(error: InputError) -> None:
        (on_error or _raise)(error)
        errors.append(error)

    options = Options(method=method, **keywords)
    return _drive(source, options, refuse, errors, jobs, progress)


def _drive(
    source: Inputs,
    options: Options,
    on_error: Callable[[InputError], None],
    errors: list[InputError],
    jobs: int | None = 1,
    progress: Progress | None = None,
) -> Drive:
    batch = measure_batch(
        source,
        options,
        keep_points=True,
        on_error=on_error,
        jobs=jobs,
        executor=None,
        progress=progress,
    )
    if batch.totals is None:
        raise InputError("no input could be read")
    logs = [measured.log for measured in batch.alone if measured.log]
    names = (name for log in logs for name in (log.name, *log.track_names) if name)
    return Drive(
        batch.totals.summary,
        batch.warnings,
        tuple(log.source for log in logs),
        tuple(dict.fromkeys(names)),
        tuple(dict.fromkeys(waypoint for log in logs for waypoint in log.waypoints)),
        batch,
        batch.totals,
        errors,
    )


def as_drive(source: "Drive | Inputs", keywords: Keywords) -> Drive:
    if not isinstance(source, Drive):
        return analyse(source, **keywords)
    if keywords:
        raise ArgumentError(f"a Drive is analysed already: pass {', '.join(keywords)} to analyse")
    return source
