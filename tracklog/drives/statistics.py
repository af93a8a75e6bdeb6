"""`stats`: the figures of many logs, in memory that does not grow with their points."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple, Unpack

from ..batch import BatchResult, Inputs, MeasuredBatch, Totals, measure_batch
from ..errors import InputError, LogWarning
from ..frames import to_frame
from ..geodesy import Ellipsoid, get_ellipsoid
from ..measuring import Keywords, Options, Summary

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import pandas as pd


class FileStats(NamedTuple):
    source: str
    summary: Summary


@dataclass(frozen=True, eq=False)
class Stats(BatchResult):
    """`files` has each log by itself. In `total`, `trips` and `stops`, a drive counts once."""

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
    def trips(self) -> "pd.DataFrame":
        return to_frame(self._totals().trips)

    @cached_property
    def stops(self) -> "pd.DataFrame":
        return to_frame(self._totals().stops)


def stats(
    sources: Inputs,
    *,
    jobs: int | None = 1,
    executor: "Executor | None" = None,
    progress: Callable[[int, int], None] | None = None,
    **keywords: Unpack[Keywords],
) -> Stats:
    """Summaries of each log and of all together. A refused log goes to `errors`.

    The work is spread over `jobs` processes (None: as many as pay off), or over any `executor`,
    whose workers must see the files at the same paths. `progress` is called with the number of
    logs done and their total. The other keywords are those of `analyse`.
    """
    options, errors = Options(**keywords), list[InputError]()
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
        options.method,
        get_ellipsoid(options.ellipsoid),
        [FileStats(log.figures.sources[0], log.figures.summary) for log in batch.alone],
        batch.totals.summary if batch.totals else Summary(),
        batch.warnings,
        errors,
        batch,
    )
