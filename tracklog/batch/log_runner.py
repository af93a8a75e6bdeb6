"""Share logs out among workers, and tell of each that is refused."""

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ..errors import ArgumentError, InputError
from ..measuring import Options
from ..reading import Log, Source
from ..threads import available_cores
from .inputs import OneInput, as_log, load
from .workers import Result, Task, Work, run_all

if TYPE_CHECKING:
    from concurrent.futures import Executor

Progress = Callable[[int, int], None]
Failure = InputError | MemoryError
Loaded = tuple[Source | Log, Log | Failure]
"""What was given, and what came of reading it."""

_WORTH_A_POOL = 4_000_000
"""Bytes of input, counting 100 kB extra a file, that take longer than starting processes does."""

_LOGS_AHEAD, _POINTS_AHEAD = 16, 50_000
"""Logs are read until there are so many of either (2 MB of points), and then worked on. The code
of each stage then stays in the processor's cache, which saves 5 to 8 % on short logs."""


def _portable(given: OneInput, options: Options) -> Source | Log:
    """Something that a worker can read, twice if need be. Streams and pipes are read here."""
    on_disk = isinstance(given, Source) and given.path and os.path.isfile(given.path)
    return given if isinstance(given, Source) and on_disk else as_log(given, options)


def _choose_jobs(jobs: int | None, tasks: list[Source | Log]) -> int:
    if jobs is not None and jobs < 1:
        raise ArgumentError(f"jobs must be 1 or more, not {jobs}")
    paths = (task.path for task in tasks[:50] if isinstance(task, Source) and task.path)
    worthwhile = sum(path.stat().st_size + 100_000 for path in paths) > _WORTH_A_POOL
    return max(1, min(jobs or (available_cores() if worthwhile else 1), len(tasks)))


def guarded(work: Callable[[Task], Result], task: Task) -> Result | Failure:
    """The result, or the failure that costs this task alone."""
    try:
        return work(task)
    except InputError as error:
        return error.with_traceback(None)
    except MemoryError:
        return MemoryError()


def _one_by_one(
    work: Callable[[Task], Result], tasks: Sequence[Task]
) -> Iterator[Result | Failure]:
    return (guarded(work, task) for task in tasks)


def _reading_ahead(
    work: Callable[[Loaded], Result], options: Options, logs: Sequence[Source | Log]
) -> Iterator[Result]:
    waiting, read = deque[Loaded](), partial(load, options=options)
    for number, given in enumerate(logs, 1):
        waiting.append((given, guarded(read, given)))
        points = sum(log.arrays["lat"].size for _, log in waiting if isinstance(log, Log))
        if points >= _POINTS_AHEAD or len(waiting) == _LOGS_AHEAD or number == len(logs):
            while waiting:
                yield work(waiting.popleft())


class LogRunner:
    """Runs work on logs, in this process or in several, and reports progress and refusals."""

    def __init__(
        self,
        inputs: list[OneInput],
        options: Options,
        jobs: int | None,
        executor: "Executor | None",
        progress: Progress | None,
        on_error: Callable[[InputError], None],
    ) -> None:
        self._executor, self._progress, self._on_error = executor, progress, on_error
        self._options = options
        self._logs: list[Source | Log] = []
        for given in inputs:
            try:
                self._logs.append(_portable(given, options))
            except InputError as error:
                on_error(error)
        self._jobs = _choose_jobs(jobs, self._logs)

    def each_log(
        self, work: Callable[[Loaded], Result | Failure]
    ) -> list[tuple[Source | Log, Result]]:
        """`work` returns its failure, or that of reading. Those logs are left out."""
        names = [log.source if isinstance(log, Log) else log.name for log in self._logs]
        results = self._run(partial(_reading_ahead, work, self._options), self._logs, names)
        return [(self._logs[i], result) for i, result in results.items()]

    def run(
        self, work: Callable[[Task], Result], tasks: Sequence[Task], names: list[str]
    ) -> dict[int, Result]:
        """The results of the tasks that succeeded, by their place in `tasks`."""
        return self._run(partial(_one_by_one, work), tasks, names)

    def _run(
        self, work: Work[Task, Result | Failure], tasks: Sequence[Task], names: list[str]
    ) -> dict[int, Result]:
        finished, succeeded = 0, {}

        def done(count: int) -> None:
            nonlocal finished
            finished += count
            if self._progress:
                self._progress(finished, len(tasks))

        results = run_all(work, tasks, self._jobs, self._executor, done)
        for i, (name, result) in enumerate(zip(names, results, strict=True)):
            if isinstance(result, InputError):
                self._on_error(result)
            elif isinstance(result, MemoryError):
                self._on_error(InputError(f"{name}: its points need more memory than there is"))
            elif isinstance(result, Exception):
                cause = f"{type(result).__name__}: {result}"
                self._on_error(InputError(f"{name}: its worker failed ({cause})"))
            else:
                succeeded[i] = result
        return succeeded
