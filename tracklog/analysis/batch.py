"""`stats`: the figures of many logs, in memory that does not grow with their points."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple, Unpack

from ..errors import ArgumentError, InputError, LogWarning
from ..frames import to_frame
from ..geodesy import Ellipsoid, get_ellipsoid
from ..reading import Log, Source
from .inputs import Inputs, OneInput, listed, load
from .options import Keywords, Options
from .outline import Outline, measure_log, measure_together
from .summary import Summary
from .totals import Totals, totals_of
from .touching import groups_of
from .workers import available_cores, run_all

if TYPE_CHECKING:
    from concurrent.futures import Executor

    import pandas as pd

_WORTH_A_POOL = 4_000_000
"""Bytes of input, counting 100 kB extra a file, that take longer than starting processes does."""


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


def _alone(options: Options, given: Source | Log) -> Outline | InputError:
    try:
        return measure_log(load(given, options), options).outline
    except InputError as error:
        return error.with_traceback(None)


def _together(options: Options, group: list[tuple[Source | Log, Outline]]) -> Outline | InputError:
    try:
        logs = [load(given, options) for given, _ in group]
        return measure_together(logs, [outline for _, outline in group], options).outline
    except InputError as error:
        return error.with_traceback(None)


def _portable(given: OneInput, options: Options) -> Source | Log:
    """Something that a worker can read, twice if need be. Streams and pipes are read here."""
    on_disk = isinstance(given, Source) and given.path and os.path.isfile(given.path)
    return given if isinstance(given, Source) and on_disk else load(given, options)


def _choose_jobs(jobs: int | None, tasks: list[Source | Log]) -> int:
    if jobs is not None and jobs < 1:
        raise ArgumentError(f"jobs must be 1 or more, not {jobs}")
    paths = (task.path for task in tasks[:50] if isinstance(task, Source) and task.path)
    worthwhile = sum(path.stat().st_size + 100_000 for path in paths) > _WORTH_A_POOL
    return max(1, min(jobs or (available_cores() if worthwhile else 1), len(tasks)))


def _refusal(name: str, failure: Exception) -> InputError:
    if isinstance(failure, InputError):
        return failure
    return InputError(f"{name}: its worker failed ({type(failure).__name__}); out of memory?")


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
    options, errors = Options(**keywords), []
    tasks: list[Source | Log] = []
    for given in listed(sources):
        try:
            tasks.append(_portable(given, options))
        except InputError as error:
            errors.append(error)
    jobs, finished = _choose_jobs(jobs, tasks), 0

    def done(count: int) -> None:
        nonlocal finished
        finished += count
        if progress:
            progress(finished, len(tasks))

    read = []
    results = run_all(partial(_alone, options), tasks, jobs, executor, done)
    for task, result in zip(tasks, results, strict=True):
        if isinstance(result, Outline):
            read.append((task, result))
        else:
            errors.append(_refusal(task.source if isinstance(task, Log) else task.name, result))
    alone = [outline for _, outline in read]
    warnings = [warning for outline in alone for warning in outline.warnings]

    groups = groups_of([outline.footprint for outline in alone], options)
    parts = [alone[group[0]] for group in groups if len(group) == 1]
    shared = [[read[i] for i in group] for group in groups if len(group) > 1]
    results = run_all(partial(_together, options), shared, jobs, executor, lambda _: None)
    for group, result in zip(shared, results, strict=True):
        names = " + ".join(outline.sources[0] for _, outline in group)
        if not isinstance(result, Outline):
            errors.append(_refusal(names, result))
        elif options.strict and result.warnings:
            errors.append(InputError(f"{result.warnings[0]} (refused in strict mode)"))
        else:
            parts.append(result)
            warnings += result.warnings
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
