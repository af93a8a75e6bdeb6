"""Share out work on logs: here, in several processes, or on the caller's executor."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

from ..errors import ArgumentError, InputError
from ..reading import Log, Source
from ..threads import available_cores
from .pool import Result, Task, run_in_pool

Progress = Callable[[int, int], None]
"""Is called with the number of tasks that are done, and their total."""

_WORTH_PROCESSES_BYTES = 4_000_000
"""More input than this takes longer to measure than processes take to start."""

_COST_OF_A_FILE_BYTES = 100_000
"""Each file, however short, takes as long as this much more input would."""


def choose_jobs(jobs: int | None, inputs: Sequence[Source | Log]) -> int:
    """How many processes to use: `jobs`, or for None as many as pay off. At most one an input."""
    if jobs is None:
        jobs = available_cores() if _is_worth_processes(inputs) else 1
    elif jobs < 1:
        raise ArgumentError(f"jobs must be 1 or more, not {jobs}")
    return max(1, min(jobs, len(inputs)))


def _is_worth_processes(inputs: Sequence[Source | Log]) -> bool:
    cost_bytes = 0
    for given in inputs:
        if isinstance(given, Source) and given.path:
            cost_bytes += given.path.stat().st_size + _COST_OF_A_FILE_BYTES
            if cost_bytes > _WORTH_PROCESSES_BYTES:
                return True
    return False


@dataclass(frozen=True)
class Workers:
    """Runs tasks on `executor` if there is one, else in `jobs` processes. One job is this one."""

    jobs: int
    executor: Executor | None
    progress: Progress | None

    def run(
        self, work: Callable[[Task], Result], tasks: Sequence[Task], name_of: Callable[[Task], str]
    ) -> list[Result | InputError]:
        """The result of `work` for each task, in order, or the error that cost that task alone.

        `name_of` gives the name of a task's logs, for the message if it fails.
        """
        finished = 0

        def on_done(count: int) -> None:
            nonlocal finished
            finished += count
            if self.progress:
                self.progress(finished, len(tasks))

        guarded = partial(_guarded, work)
        results: list[Result | Exception] = []
        if self.executor is None and min(self.jobs, len(tasks)) <= 1:
            for task in tasks:
                results.append(guarded(task))
                on_done(1)
        else:
            results = run_in_pool(guarded, tasks, self.jobs, self.executor, on_done)
        return [
            _as_refusal(result, name_of(task)) if isinstance(result, Exception) else result
            for task, result in zip(tasks, results, strict=True)
        ]


def _guarded(work: Callable[[Task], Result], task: Task) -> Result | Exception:
    """The result, or the failure without its traceback, which would keep the points in memory."""
    try:
        return work(task)
    except InputError as error:
        return error.with_traceback(None)
    except MemoryError:
        return MemoryError()


def _as_refusal(failure: Exception, name: str) -> InputError:
    if isinstance(failure, InputError):
        return failure
    if isinstance(failure, MemoryError):
        return InputError(f"{name}: its points need more memory than there is")
    return InputError(f"{name}: its worker failed ({type(failure).__name__}: {failure})")
