"""Run tasks in order, here or on an executor, so that one failure costs one result."""

import signal
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING, TypeVar

if TYPE_CHECKING:
    from concurrent.futures import Executor

Task = TypeVar("Task")
Result = TypeVar("Result")
Work = Callable[[Sequence[Task]], Iterable[Result]]
"""Gets some tasks and gives their results, in order."""

_BUNDLE = 16
"""The most tasks sent at once: enough to hide the cost of sending, few enough to share out."""


_MOST_ON_WINDOWS = 61
"""Python refuses more workers there."""


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)


@contextmanager
def _pool(executor: "Executor | None", jobs: int) -> Iterator["Executor"]:
    if executor is not None:
        yield executor
        return
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(
        min(jobs, _MOST_ON_WINDOWS) if sys.platform == "win32" else jobs,
        initializer=_leave_interrupts_to_parent,
    ) as pool:
        try:
            yield pool
        except BaseException:
            for process in list(pool._processes.values()):  # no public way before Python 3.14
                process.terminate()
            raise


def _run_bundle(work: Work[Task, Result], tasks: list[Task]) -> list[Result]:
    return list(work(tasks))


def run_all(
    work: Work[Task, Result],
    tasks: Sequence[Task],
    jobs: int,
    executor: "Executor | None",
    done: Callable[[int], None],
) -> list[Result | Exception]:
    """Each task's result, or what killed its worker. `done` is told of tasks as they finish."""
    results: dict[int, Result | Exception] = {}
    if executor is None and min(jobs, len(tasks)) <= 1:
        for i, result in enumerate(work(tasks)):
            results[i] = result
            done(1)
        return list(results.values())

    def attempt(bundles: list[list[int]], workers: int) -> list[int]:
        """Returns the tasks of the bundles that failed."""
        failed, futures = [], []
        with _pool(executor, workers) as pool:
            try:
                for bundle in bundles:
                    futures.append(pool.submit(_run_bundle, work, [tasks[i] for i in bundle]))
            except RuntimeError as error:  # the pool broke while it was being filled
                unsent = [i for bundle in bundles[len(futures) :] for i in bundle]
                failed += unsent
                results.update(dict.fromkeys(unsent, error))
            try:
                for bundle, future in zip(bundles, futures, strict=False):
                    try:
                        results.update(zip(bundle, future.result(), strict=True))
                        done(len(bundle))
                    except Exception as error:
                        failed += bundle
                        results.update(dict.fromkeys(bundle, error))
            finally:
                if executor is not None:
                    for future in futures:
                        future.cancel()
        return sorted(failed)

    waiting = list(range(len(tasks)))
    size = max(1, min(_BUNDLE, len(tasks) // (4 * jobs)))
    while waiting:
        failed = attempt([waiting[i : i + size] for i in range(0, len(waiting), size)], jobs)
        # A dead worker takes the whole pool with it. Its task is among the first that failed.
        suspects = 2 * jobs * size if executor is None else len(failed)
        for suspect in failed[:suspects]:
            attempt([[suspect]], 1)
        waiting = failed[suspects:]
    return [results[i] for i in range(len(tasks))]
