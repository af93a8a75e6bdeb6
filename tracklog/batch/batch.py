"""Measure each log, measure again together those that are related, and add up."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from ..errors import InputError, refuse_warnings
from ..measuring import Options
from ..reading import Log, PassedOver, Source
from ..roads import extract_paths
from .found_logs import passed_over_for
from .inputs import Inputs, as_rereadable, files_of, list_inputs, load, name_of
from .joining import join_logs
from .measured_batch import MeasuredBatch
from .measured_log import MeasuredLog, measure_log
from .period import cut_to_period
from .workers import Progress, Workers, choose_jobs


def measure_batch(
    sources: Inputs,
    options: Options,
    *,
    keep_points: bool,
    on_error: Callable[[InputError], None],
    jobs: int | None = 1,
    executor: Executor | None = None,
    progress: Progress | None = None,
) -> MeasuredBatch:
    """Measure all the logs that `sources` stand for, so that each drive counts once.

    Without `keep_points`, only the figures of each log are held in memory. `on_error` is told once
    of each log, or group of logs, that is refused; the rest go on. `jobs`, `executor` and
    `progress` are as in `tracklog.stats`.
    """
    inputs, search = list_inputs(sources, options)
    for error in search.errors:
        on_error(error)
    options.road_map()  # built once here, so that the workers find it in the cache

    readable = []
    for given in inputs:
        try:
            readable.append(as_rereadable(given, options))
        except InputError as error:
            on_error(error)
    workers = Workers(choose_jobs(jobs, readable), executor, progress)

    logs, passed_over = _measure_each(readable, options, keep_points, workers, on_error)
    if inputs and len(passed_over) == len(inputs):
        last = passed_over[-1]
        on_error(InputError(f"{last.source}: {last.reason}; no other log was found"))

    batch = join_logs(logs, options, workers, on_error)
    if options.since or options.until:
        batch = cut_to_period(batch, workers, on_error)
    return replace(
        batch,
        input_paths=(*files_of(inputs), *extract_paths(options.roads)),
        passed_over=search.passed_over + passed_over + batch.passed_over,
    )


def _measure_each(
    inputs: list[Source | Log],
    options: Options,
    keep_points: bool,
    workers: Workers,
    on_error: Callable[[InputError], None],
) -> tuple[list[MeasuredLog], list[PassedOver]]:
    """The logs that were accepted, each measured by itself, and the files that were passed over."""
    results = workers.run(partial(_measure_one, options, keep_points), inputs, name_of)
    logs, passed_over = [], []
    for given, result in zip(inputs, results, strict=True):
        if isinstance(result, InputError):
            on_error(result)
        elif isinstance(result, PassedOver):
            passed_over.append(result)
        else:
            # Set here, so that a worker need not send a whole `Log` back.
            logs.append(replace(result, given=given))
    return logs, passed_over


def _measure_one(
    options: Options, keep_points: bool, given: Source | Log
) -> MeasuredLog | PassedOver:
    """A worker's task. A file that was only found is passed over where another is refused."""
    try:
        measured = measure_log(load(given, options), options, keep_points)
        if options.strict:
            refuse_warnings(measured.warnings)
    except InputError as error:
        if isinstance(given, Source) and given.found:
            return passed_over_for(given, error)
        raise
    return measured
