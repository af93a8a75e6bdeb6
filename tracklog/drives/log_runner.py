"""Share logs out among workers, and tell of each that is refused."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ..errors import ArgumentError, InputError
from ..measuring import Options
from ..reading import Log, Source
from ..threads import available_cores
from .inputs import OneInput, as_log
from .workers import Result, Task, run_all

if TYPE_CHECKING:
    from concurrent.futures import Executor

Progress = Callable[[int, int], None]

_WORTH_A_POOL = 4_000_000
"""Bytes of input, counting 100 kB extra a file, that take longer than starting processes does."""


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


def _guarded(work: Callable[[Task], Result], task: Task) -> Result | InputError | MemoryError:
    try:
        return work(task)
    except InputError as error:
        return error.with_traceback(None)
    except MemoryError:
        return MemoryError()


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
        self._logs: list[Source | Log] = []
        for given in inputs:
            try:
                self._logs.append(_portable(given, options))
            except InputError as error:
                on_error(error)
        self._jobs = _choose_jobs(jobs, self._logs)

    def each_log(self, work: Callable[[Source | Log], Result]) -> list[tuple[Source | Log, Result]]:
        names = [log.source if isinstance(log, Log) else log.name for log in self._logs]
        return [(self._logs[i], result) for i, result in self.run(work, self._logs, names).items()]

    def run(
        self, work: Callable[[Task], Result], tasks: Sequence[Task], names: list[str]
    ) -> dict[int, Result]:
        """The results of the tasks that succeeded, by their place in `tasks`."""
        finished, succeeded = 0, {}

        def done(count: int) -> None:
            nonlocal finished
            finished += count
            if self._progress:
                self._progress(finished, len(tasks))

        results = run_all(partial(_guarded, work), tasks, self._jobs, self._executor, done)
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
