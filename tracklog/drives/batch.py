"""Many logs as one: measure each, measure again together those that are related, and add up."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError, LogWarning
from ..measuring import Options
from ..reading import Log, PassedOver, Source
from .groups import related_groups
from .inputs import Inputs, files_of, joint_name, listed, load
from .log_figures import MeasuredLog, measure_log, measure_together
from .log_runner import LogRunner, Progress
from .totals import Totals, totals_of

if TYPE_CHECKING:
    from concurrent.futures import Executor


@dataclass(frozen=True)
class MeasuredBatch:
    """`alone` has each accepted log by itself. In `parts`, in order of time, each is once."""

    alone: list[MeasuredLog]
    parts: list[MeasuredLog]
    warnings: list[LogWarning]
    totals: Totals | None
    input_paths: tuple[Path | int, ...]
    passed_over: list[PassedOver]


def _measure_alone(options: Options, keep_points: bool, given: Source | Log) -> MeasuredLog:
    measured = measure_log(load(given, options), options)
    return measured if keep_points else MeasuredLog(measured.figures)


def _measure_group(options: Options, group: list[tuple[Source | Log, MeasuredLog]]) -> MeasuredLog:
    """A log whose points were not kept is read again."""
    logs = [result.log or load(given, options) for given, result in group]
    measured = measure_together(logs, [result.figures for _, result in group], options)
    return measured if group[0][1].log else MeasuredLog(measured.figures)


def measure_batch(
    sources: Inputs,
    options: Options,
    *,
    keep_points: bool,
    on_error: Callable[[InputError], None],
    jobs: int | None,
    executor: "Executor | None",
    progress: Progress | None,
) -> MeasuredBatch:
    """`on_error` is told once of each log, or group of logs, that is refused. The rest go on."""
    inputs, search = listed(sources)
    for error in search.errors:
        on_error(error)
    runner = LogRunner(inputs, options, jobs, executor, progress, on_error)
    read = runner.each_log(partial(_measure_alone, options, keep_points))
    groups = related_groups([result.figures.coarse_track for _, result in read], options)
    several = [group for group in groups if len(group) > 1]
    tasks = [[read[i] for i in group] for group in several]
    names = [joint_name([result.figures.sources[0] for _, result in task]) for task in tasks]
    joined = runner.run(partial(_measure_group, options), tasks, names)

    refused = {i for number, group in enumerate(several) if number not in joined for i in group}
    alone = [result for i, (_, result) in enumerate(read) if i not in refused]
    parts = [read[group[0]][1] for group in groups if len(group) == 1] + list(joined.values())
    parts.sort(key=lambda p: (p.figures.summary.start is None, p.figures.coarse_track.time[0]))
    return MeasuredBatch(
        alone,
        parts,
        [warning for result in (*alone, *joined.values()) for warning in result.figures.warnings],
        totals_of([part.figures for part in parts], options) if parts else None,
        files_of(inputs),
        search.passed_over,
    )
