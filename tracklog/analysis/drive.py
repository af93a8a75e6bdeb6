"""`analyse`, and the drive that it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from ..errors import ArgumentError, InputError, LogWarning
from ..frames import to_frame
from ..geodesy import Ellipsoid, get_ellipsoid
from ..reading import Log, Source, Waypoint
from .crew import Crew, Progress
from .inputs import Inputs, listed, load
from .options import Keywords, Options, OtherKeywords
from .outline import Measured, measure_log, measure_together
from .points import point_table
from .summary import Summary
from .totals import Totals, totals_of
from .touching import groups_of

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, eq=False)
class Drive:
    """One or more logs, cleaned and measured. The tables are built when first asked for."""

    summary: Summary
    warnings: list[LogWarning]
    sources: tuple[str, ...]
    names: tuple[str, ...]
    waypoints: tuple[Waypoint, ...]
    _options: Options = field(repr=False)
    _parts: list[Measured] = field(repr=False)
    _totals: Totals = field(repr=False)
    _inputs: tuple[Path, ...] = field(repr=False)  # never to be overwritten

    @property
    def method(self) -> str:
        return self._options.method

    @property
    def ellipsoid(self) -> Ellipsoid:
        return get_ellipsoid(self._options.ellipsoid)

    @cached_property
    def points(self) -> "pd.DataFrame":
        """A row per point that was read, in order of travel, with the step that leads to it."""
        return point_table(self._parts, self._totals.numbers, self._options)

    @cached_property
    def trips(self) -> "pd.DataFrame":
        return to_frame(self._totals.trips)

    @cached_property
    def stops(self) -> "pd.DataFrame":
        return to_frame(self._totals.stops)


def _alone(options: Options, given: Source | Log) -> Measured:
    return measure_log(load(given, options), options)


def _raise(error: InputError) -> None:
    raise error


def _drive(alone: list[Measured], options: Options, paths: list[Path]) -> Drive:
    logs = [part.log for part in alone]
    warnings = [warning for part in alone for warning in part.outline.warnings]
    parts = []
    for group in groups_of([part.outline.footprint for part in alone], options):
        part = alone[group[0]]
        if len(group) > 1:
            outlines = [alone[i].outline for i in group]
            part = measure_together([logs[i] for i in group], outlines, options)
            warnings += part.outline.warnings
        parts.append(part)
    parts.sort(key=lambda p: (p.outline.summary.start is None, p.outline.footprint.time[0]))
    totals = totals_of([part.outline for part in parts], options)
    names = (name for log in logs for name in (log.name, *log.track_names) if name)
    return Drive(
        totals.summary,
        warnings,
        tuple(log.source for log in logs),
        tuple(dict.fromkeys(names)),
        tuple(dict.fromkeys(waypoint for log in logs for waypoint in log.waypoints)),
        options,
        parts,
        totals,
        (*paths, *(Path(log.source) for log in logs)),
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
    """Clean and measure a drive.

    `source` is what `read` takes, a `Log`, a DataFrame with `lat`, `lon` and perhaps `time`, a
    folder, or a list of these. With several, `on_error` is told of each that is refused and the
    rest are analysed; without it, the first refusal is raised. `jobs` and `progress` are as in
    `stats`.

    Keywords: `ellipsoid`; `raw`, to measure the points as they stand; `settings`, the thresholds;
    `shift_time_s`, added to every time; and `assume_tz`, `encoding` and `strict` as in `read`.
    """
    options = Options(method=method, **keywords)
    inputs = listed(source)
    crew = Crew(inputs, options, jobs, None, progress, on_error or _raise)
    alone = [measured for _, measured in crew.each_log(partial(_alone, options))]
    if not alone:
        raise InputError("no input could be read")
    paths = [given.path for given in inputs if isinstance(given, Source) and given.path]
    return _drive(alone, options, paths)


def as_drive(source: "Drive | Inputs", keywords: Keywords) -> Drive:
    if not isinstance(source, Drive):
        return analyse(source, **keywords)
    if keywords:
        raise ArgumentError(f"a Drive is analysed already: pass {', '.join(keywords)} to analyse")
    return source
