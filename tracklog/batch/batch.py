"""Many logs as one: measure each, measure again together those that are related, and add up."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ..errors import InputError, LogWarning
from ..measuring import Options
from ..reading import NO_LOG, Log, PassedOver, PassOverError, Source
from ..roads import RoadMap, extract_paths
from .inputs import Inputs, files_of, listed
from .joining import ReadLog, join_related
from .log_figures import MeasuredLog, measure_log
from .log_runner import Failure, Loaded, LogRunner, Progress, guarded
from .totals import Totals, totals_of
from .windows import ALWAYS, Window, period_window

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


class BatchResult:
    """What a `Drive` and `Stats` both tell of their inputs."""

    _batch: MeasuredBatch

    @property
    def input_paths(self) -> tuple[Path | int, ...]:
        """The files that were given, which no output may replace."""
        return self._batch.input_paths

    @property
    def passed_over(self) -> list[PassedOver]:
        """The files in folders and archives that were not used, each with the reason."""
        return self._batch.passed_over

    @property
    def options(self) -> Options:
        return self._batch.options

    @property
    def road_map(self) -> RoadMap | None:
        """The map that `roads` gave."""
        return self.options.road_map()

    @property
    def receivers_cover_all(self) -> bool:
        """Whether every log that has any length has the receiver's speed."""
        summaries = (measured.figures.summary for measured in self._batch.alone)
        return all(s.receiver_length_m is not None for s in summaries if s.length_m)


def _passed_over(source: Source, error: InputError) -> PassedOver:
    cause = str(error).removeprefix(f"{source.name}: ")
    if not isinstance(error, PassOverError):
        cause = "refused in strict mode" if cause.endswith("strict mode)") else NO_LOG
    return PassedOver(source.name, cause)


def _measure_alone(
    options: Options, keep_points: bool, loaded: Loaded
) -> MeasuredLog | PassedOver | Failure:
    """A file that was only found, in another format than GPX, is never refused."""
    given, log = loaded
    result = guarded(partial(measure_log, options=options), log) if isinstance(log, Log) else log
    if isinstance(result, MeasuredLog):
        return result if keep_points else MeasuredLog(result.figures)
    if isinstance(result, InputError) and isinstance(given, Source) and given.found:
        return _passed_over(given, result)
    return result


def _measure_part(options: Options, log: ReadLog) -> ReadLog | None:
    """The warnings of its whole file stay."""
    if (part := log.part(options)) is None:
        return None
    measured = measure_log(part, replace(options, strict=False))
    figures = replace(measured.figures, warnings=log.measured.figures.warnings)
    return log._replace(
        measured=replace(measured, figures=figures) if log.measured.log else MeasuredLog(figures)
    )


def _within(
    logs: list[ReadLog], window: Window, options: Options, runner: LogRunner
) -> list[ReadLog]:
    inside = [
        log._replace(window=own) for log in logs if (own := window.for_log(log.measured.figures))
    ]
    cut = [log for log in inside if log.window != ALWAYS]
    again = runner.run(partial(_measure_part, options), cut, [log.name for log in cut])
    parts = (again.get(i) for i in range(len(cut)))
    return list(filter(None, (log if log.window == ALWAYS else next(parts) for log in inside)))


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
    read = [ReadLog(given, result) for given, result in results if isinstance(result, MeasuredLog)]
    passed_over = search.passed_over + [r for _, r in results if isinstance(r, PassedOver)]
    if inputs and len(results) == len(inputs) and not read:
        on_error(
            InputError(
                f"{passed_over[-1].source}: {passed_over[-1].reason}; no other log was found"
            )
        )
    joined = join_related(read, options, runner, on_error)
    if (options.since or options.until) and joined.parts:
        whole = totals_of([part.figures for part in joined.parts], options)
        window, earlier = period_window(whole, options)
        options = replace(options, trips_before=earlier)
        joined = join_related(
            _within(joined.used, window, options, runner), options, runner, on_error
        )
        if not joined.parts:
            period = " ".join(f"{k} {v}" for k in ("since", "until") if (v := getattr(options, k)))
            on_error(InputError(f"nothing was recorded {period}"))
    passed_over += [
        PassedOver(log.name, "the same drive is in another file") for log in joined.copies
    ]
    alone = [log.measured for log in joined.used]
    return MeasuredBatch(
        alone,
        joined.parts,
        [warning for measured in alone for warning in measured.figures.warnings] + joined.warnings,
        totals_of([part.figures for part in joined.parts], options) if joined.parts else None,
        (*files_of(inputs), *extract_paths(options.roads)),
        passed_over,
        options,
    )
