"""`analyse`, and the drive that it returns."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Unpack

from ..errors import ArgumentError, InputError, LogWarning
from ..frames import to_frame
from ..geodesy import Ellipsoid, get_ellipsoid
from ..measuring import Keywords, Options, OtherKeywords, Summary
from ..reading import Waypoint
from .batch import measure_batch
from .inputs import Inputs
from .log_figures import MeasuredLog
from .log_runner import Progress
from .point_table import point_table
from .totals import Totals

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
    _parts: list[MeasuredLog] = field(repr=False)
    _totals: Totals = field(repr=False)
    _inputs: tuple[Path, ...] = field(repr=False)

    @property
    def raw(self) -> bool:
        """Whether the points were measured as recorded."""
        return self._options.raw

    @property
    def origin(self) -> tuple[float, float]:
        """Latitude and longitude of the first point."""
        return self._totals.origin

    @property
    def input_paths(self) -> tuple[Path, ...]:
        """The files that were given, which no output may replace."""
        return self._inputs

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
    def way(self) -> "pd.DataFrame":
        """The line that was measured: the points that were kept, and corners without a fix."""
        return point_table(self._parts, self._totals.numbers, self._options, of_way=True)

    @cached_property
    def trips(self) -> "pd.DataFrame":
        return to_frame(self._totals.trips)

    @cached_property
    def stops(self) -> "pd.DataFrame":
        return to_frame(self._totals.stops)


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
    `shift_time_s`, added to every time; and `assume_tz`, `encoding` and `strict` as in `read`.
    """
    options = Options(method=method, **keywords)
    batch = measure_batch(
        source,
        options,
        keep_points=True,
        on_error=on_error or _raise,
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
        options,
        batch.parts,
        batch.totals,
        (*batch.input_paths, *(Path(log.source) for log in logs)),
    )


def as_drive(source: "Drive | Inputs", keywords: Keywords) -> Drive:
    if not isinstance(source, Drive):
        return analyse(source, **keywords)
    if keywords:
        raise ArgumentError(f"a Drive is analysed already: pass {', '.join(keywords)} to analyse")
    return source
