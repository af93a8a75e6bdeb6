"""Many logs as one: measure each, measure again together those that are related, and add up."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError, LogWarning
from ..measuring import Options
from ..reading import NO_LOG, Log, PassedOver, PassOverError, Source
from ..roads import extract_paths
from .groups import own_parts, related_groups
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
    options: Options


def _measure_alone(
    options: Options, keep_points: bool, given: Source | Log
) -> MeasuredLog | PassedOver:
    """A file that was only found, in another format than GPX, is never refused."""
    try:
        measured = measure_log(load(given, options), options)
    except InputError as error:
        if not (isinstance(given, Source) and given.found):
            raise
        cause = str(error).removeprefix(f"{given.name}: ")
        if not isinstance(error, PassOverError):
            cause = "refused in strict mode" if cause.endswith("strict mode)") else NO_LOG
        return PassedOver(given.name, cause)
    return measured if keep_points else MeasuredLog(measured.figures)


def _measure_group(
    options: Options, group: list[tuple[Source | Log, MeasuredLog]]
) -> tuple[MeasuredLog, list[int]]:
    """Also the places of the logs that only repeat others. One without points is read again."""
    logs = own_parts([result.log or load(given, options) for given, result in group])
    figures = [result.figures for log, (_, result) in zip(logs, group, strict=True) if log]
    measured = measure_together(list(filter(None, logs)), figures, options)
    copies = [i for i, log in enumerate(logs) if log is None]
    return measured if group[0][1].log else MeasuredLog(measured.figures), copies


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
    inputs, search = listed(sources, options)
    for error in search.errors:
        on_error(error)
    options.road_map()  # once, before the workers need it
    runner = LogRunner(inputs, options, jobs, executor, progress, on_error)
    results = runner.each_log(partial(_measure_alone, options, keep_points))
    read = [(given, result) for given, result in results if isinstance(result, MeasuredLog)]
    passed_over = search.passed_over + [r for _, r in results if isinstance(r, PassedOver)]
    if inputs and len(results) == len(inputs) and not read:
        on_error(
            InputError(
                f"{passed_over[-1].source}: {passed_over[-1].reason}; no other log was found"
            )
        )
    groups = related_groups([result.figures.coarse_track for _, result in read], options)
    several = [group for group in groups if len(group) > 1]
    tasks = [[read[i] for i in group] for group in several]
    names = [joint_name([result.figures.sources[0] for _, result in task]) for task in tasks]
    together = runner.run(partial(_measure_group, options), tasks, names)
    joined = {number: measured for number, (measured, _) in together.items()}

    copies = [several[number][i] for number, (_, places) in together.items() for i in places]
    passed_over += [
        PassedOver(read[i][1].figures.sources[0], "the same drive is in another file")
        for i in copies
    ]
    unused = {i for number, group in enumerate(several) if number not in joined for i in group}
    unused.update(copies)
    alone = [result for i, (_, result) in enumerate(read) if i not in unused]
    parts = [read[group[0]][1] for group in groups if len(group) == 1] + list(joined.values())
    parts.sort(key=lambda p: (p.figures.summary.start is None, p.figures.coarse_track.time[0]))
    return MeasuredBatch(
        alone,
        parts,
        [warning for result in (*alone, *joined.values()) for warning in result.figures.warnings],
        totals_of([part.figures for part in parts], options) if parts else None,
        (*files_of(inputs), *extract_paths(options.roads)),
        passed_over,
        options,
    )
