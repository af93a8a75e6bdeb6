"""Measure each log, measure again together those that are related, and add up."""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from ..errors import InputError, refuse_warnings
from ..measuring import Options, Summary
from ..reading import Log, PassedOver, Source
from ..roads import extract_paths
from .devices import lacks_device, measure_devices
from .found_logs import passed_over_for
from .inputs import Inputs, as_rereadable, files_of, list_inputs, load, name_of
from .joining import join_logs
from .measured_batch import MeasuredBatch
from .measured_log import MeasuredLog, measure_log
from .one_mode import cut_to_mode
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
    if options.mode:
        batch = cut_to_mode(batch, on_error)
    return replace(
        batch,
        input_paths=(*files_of(inputs), *extract_paths(options.roads)),
        passed_over=search.passed_over + passed_over + batch.passed_over,
    )


def summary_of_input(logs: list[MeasuredLog], batch: MeasuredBatch) -> Summary:
    """The figures of one input by itself, from its `logs` in `batch`: one for each device."""
    options = batch.options
    if len(logs) == 1 and not options.mode:
        return logs[0].summary
    own = batch
    if len(logs) < len(batch.alone):
        told_already: list[InputError] = []
        own = join_logs(logs, options, Workers(1, None, None), told_already.append)
        if options.mode:
            own = cut_to_mode(own, told_already.append)
    return own.totals.summary if own.totals else Summary(length_m=0, driven_m=0)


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
    for number, (given, result) in enumerate(zip(inputs, results, strict=True)):
        if isinstance(result, InputError):
            on_error(result)
        elif isinstance(result, PassedOver):
            passed_over.append(result)
        else:
            # Set here, so that a worker need not send a whole `Log` back.
            logs += [replace(log, given=given, input_number=number) for log in result]
    return logs, passed_over


def _measure_one(
    options: Options, keep_points: bool, given: Source | Log
) -> list[MeasuredLog] | PassedOver:
    """A worker's task. A file that was only found is passed over where another is refused."""
    try:
        log = load(given, options)
        if reason := lacks_device(log, options.device):
            return PassedOver(log.source, reason)
        if "device" in log.arrays:
            measured = measure_devices(log, options, keep_points)
        else:
            measured = [measure_log(log, options, keep_points)]
        if not measured:  # none of the device's rows had a position
            return PassedOver(log.source, f"it has no position of device {options.device!r}")
        if options.strict:
            refuse_warnings(measured[0].warnings)
    except InputError as error:
        if isinstance(given, Source) and given.found:
            return passed_over_for(given, error)
        raise
    return measured
