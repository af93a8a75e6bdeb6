"""`stats`: the figures of many logs, in memory that does not grow with their points."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple, Unpack

from ..errors import InputError, LogWarning
from ..frames import to_frame
from ..geodesy import Ellipsoid, get_ellipsoid
from ..reading import Log, Source
from .crew import Crew
from .inputs import Inputs, listed, load
from .options import Keywords, Options
from .outline import Outline, measure_log, measure_together
from .summary import Summary
from .totals import Totals, totals_of
from .touching import groups_of

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import pandas as pd


class FileStats(NamedTuple):
    source: str
    summary: Summary


@dataclass(frozen=True, eq=False)
class Stats:
    """`files` has each log by itself. In `total`, `trips` and `stops`, a drive counts once."""

    method: str
    ellipsoid: Ellipsoid
    files: list[FileStats]
    total: Summary
    warnings: list[LogWarning]
    errors: list[InputError]
    _totals: Totals | None = field(repr=False)

    def _read(self) -> Totals:
        if self._totals is None:
            raise self.errors[0]
        return self._totals

    @cached_property
    def trips(self) -> "pd.DataFrame":
        return to_frame(self._read().trips)

    @cached_property
    def stops(self) -> "pd.DataFrame":
        return to_frame(self._read().stops)


def _alone(options: Options, given: Source | Log) -> Outline:
    return measure_log(load(given, options), options).outline


def _together(options: Options, group: list[tuple[Source | Log, Outline]]) -> Outline:
    logs = [load(given, options) for given, _ in group]
    return measure_together(logs, [outline for _, outline in group], options).outline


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
    crew = Crew(listed(sources), options, jobs, executor, progress, errors.append)
    read = crew.each_log(partial(_alone, options))
    alone = [outline for _, outline in read]
    warnings = [warning for outline in alone for warning in outline.warnings]

    groups = groups_of([outline.footprint for outline in alone], options)
    parts = [alone[group[0]] for group in groups if len(group) == 1]
    shared = [[read[i] for i in group] for group in groups if len(group) > 1]
    names = [" + ".join(outline.sources[0] for _, outline in group) for group in shared]
    for _, outline in crew.run(partial(_together, options), shared, names):
        parts.append(outline)
        warnings += outline.warnings
    totals = totals_of(parts, options) if parts else None
    return Stats(
        options.method,
        get_ellipsoid(options.ellipsoid),
        [FileStats(outline.sources[0], outline.summary) for outline in alone],
        totals.summary if totals else Summary(),
        warnings,
        errors,
        totals,
    )
