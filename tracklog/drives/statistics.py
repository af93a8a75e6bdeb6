"""`stats`: the figures of many logs, in memory that does not grow with their points."""

from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Unpack

from ..batch import (
    BatchResult,
    Inputs,
    MeasuredBatch,
    Progress,
    Totals,
    measure_batch,
    summary_of_input,
)
from ..errors import InputError, LogWarning
from ..frames import to_frame
from ..geodesy import Ellipsoid, get_ellipsoid
from ..measuring import Keywords, Options, Summary

if TYPE_CHECKING:
    import pandas as pd


class FileStats(NamedTuple):
    """The name of one log, and its figures by itself."""

    source: str
    summary: Summary


class DeviceStats(NamedTuple):
    """The name of one vehicle or device, and its figures. Logs that name none have None."""

    device: str | None
    summary: Summary


@dataclass(frozen=True, eq=False)
class Stats(BatchResult):
    """The figures of one or more logs, without their points. `stats` makes it.

    `trips`, `stops`, `places` and `write_logbook` take it in place of the logs.

    Attributes:
        method: The name of the method that measured the steps.
        ellipsoid: The figure of the Earth that it used.
        files: For each log, its `source` and its `summary` by itself.
        total: The summary of all, in which a drive that is in several logs counts once.
        warnings: What was repaired, set aside or doubted.
        errors: The refusal of each log that could not be used.

    >>> found = stats(["sample_tracks/town.gpx", "sample_tracks/day.gpx"])
    >>> [(file.source, file.summary.trips) for file in found.files]
    [('sample_tracks/town.gpx', 1), ('sample_tracks/day.gpx', 3)]
    >>> found.total.trips
    4
    """

    method: str
    ellipsoid: Ellipsoid
    files: list[FileStats]
    total: Summary
    warnings: list[LogWarning]
    errors: list[InputError]
    _batch: MeasuredBatch = field(repr=False)

    def _totals(self) -> Totals:
        if self._batch.totals is None:
            raise self.errors[0]
        return self._batch.totals

    @property
    def origin(self) -> tuple[float, float]:
        """Latitude and longitude of the first point."""
        return self._totals().origin

    @cached_property
    def devices(self) -> list[DeviceStats]:
        """The `device` and its `summary`, for each that the logs name, in order of their start.

        What one person's devices travelled together is counted for one of them.

        >>> import pandas as pd
        >>> fleet = {"vehicle": ["van", "bus", "van"], "lat": 0, "lon": [10, 14, 10.01]}
        >>> found = stats(pd.DataFrame(fleet))
        >>> [(name, round(summary.length_m)) for name, summary in found.devices]
        [('van', 1113), ('bus', 0)]
        """
        totals = self._batch.totals
        return [DeviceStats(*device) for device in totals.devices.items()] if totals else []

    @cached_property
    def trips(self) -> "pd.DataFrame":
        """A row per trip, in order of time. Raises the first error if no log could be used."""
        return to_frame(self._totals().trips)

    @cached_property
    def stops(self) -> "pd.DataFrame":
        """A row per stop, in order of time. Raises the first error if no log could be used."""
        return to_frame(self._totals().stops)


def stats(
    sources: Inputs,
    *,
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
    **keywords: Unpack[Keywords],
) -> Stats:
    """Measure each log and all together, in memory that does not grow with their points.

    A log that is refused goes to `errors`, and the others are measured.

    Args:
        sources: The logs, as in `analyse`.
        jobs: The number of processes, or None for as many as pay off.
        executor: Any `concurrent.futures.Executor`, to do the work in place of those processes.
            Its workers must see the files at the same paths.
        progress: Is called with the number of logs that are done, and their total. The count
            starts anew if some have to be measured again, together or for a period.
        **keywords: `method`, and the keywords of `analyse`.

    >>> found = stats(["sample_tracks/town.gpx", "missing.gpx"])
    >>> round(found.total.length_m / 1000, 1), found.errors
    (13.8, [InputError('missing.gpx: no such file')])
    """
    options = Options(**keywords)
    errors: list[InputError] = []
    batch = measure_batch(
        sources,
        options,
        keep_points=False,
        on_error=errors.append,
        jobs=jobs,
        executor=executor,
        progress=progress,
    )
    return Stats(
        method=options.method,
        ellipsoid=get_ellipsoid(options.ellipsoid),
        files=[FileStats(logs[0].name, summary_of_input(logs, batch)) for logs in batch.by_input()],
        total=batch.totals.summary if batch.totals else Summary(),
        warnings=batch.warnings,
        errors=errors,
        _batch=batch,
    )
