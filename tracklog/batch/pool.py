"""Run tasks in a pool of processes, so that a worker's death costs only the task that caused it."""

import signal
import sys
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import TypeVar

Task = TypeVar("Task")
Result = TypeVar("Result")

_MOST_TASKS_IN_A_BUNDLE = 16
"""Tasks are sent in bundles, which hides the cost of sending. Larger ones would save no more."""

_BUNDLES_PER_WORKER = 4
"""Bundles are small enough for each worker to get so many, so that all finish at about one time."""

_BUNDLES_UNDER_WAY = 2
"""For each worker: the one that it works on, and one that waits for it."""

_MOST_WORKERS_ON_WINDOWS = 61
"""Python refuses more there."""


def run_in_pool(
    work: Callable[[Task], Result],
    tasks: Sequence[Task],
    jobs: int,
    executor: Executor | None,
    on_done: Callable[[int], None],
) -> list[Result | Exception]:
    """Each task's result, in order, or the exception that ended its worker.

    The tasks run on `executor`, or else in `jobs` processes. `on_done` is called with a number of
    tasks whenever so many more have finished.
    """
    results: dict[int, Result | Exception] = {}

    def attempt(bundles: list[list[int]], workers: int) -> list[int]:
        """Run bundles of places in `tasks`, and return the places that failed."""
        failed = []
        with _pool(executor, workers) as pool:
            futures = []
            try:
                for bundle in bundles:
                    futures.append(_submit(pool, work, [tasks[place] for place in bundle]))
                for bundle, future in zip(bundles, futures, strict=True):
                    try:
                        results.update(zip(bundle, future.result(), strict=True))
                    except Exception as error:
                        results.update(dict.fromkeys(bundle, error))
                        failed += bundle
                    else:
                        on_done(len(bundle))
            finally:
                if executor is not None:  # it lives on, and must not go on with our tasks
                    for future in futures:
                        future.cancel()
        return failed

    even_size = len(tasks) // (_BUNDLES_PER_WORKER * jobs)
    size = max(1, min(even_size, _MOST_TASKS_IN_A_BUNDLE))
    waiting = list(range(len(tasks)))
    while waiting:
        failed = attempt([waiting[i : i + size] for i in range(0, len(waiting), size)], jobs)
        # A dead worker takes our whole pool with it, so all later tasks fail too. The cause is
        # among those that were under way: try these one by one, and the rest in a new pool.
        suspects = _BUNDLES_UNDER_WAY * jobs * size if executor is None else len(failed)
        for suspect in failed[:suspects]:
            attempt([[suspect]], workers=1)
        waiting = failed[suspects:]
    return [results[place] for place in range(len(tasks))]


def _submit(
    pool: Executor, work: Callable[[Task], Result], tasks: list[Task]
) -> Future[list[Result]]:
    """Send a bundle. If the pool has broken already, the future holds that error."""
    try:
        return pool.submit(_run_bundle, work, tasks)
    except RuntimeError as error:
        failed: Future[list[Result]] = Future()
        failed.set_exception(error)
        return failed


def _run_bundle(work: Callable[[Task], Result], tasks: list[Task]) -> list[Result]:
    return [work(task) for task in tasks]


@contextmanager
def _pool(executor: Executor | None, jobs: int) -> Iterator[Executor]:
    """The caller's executor, or a new pool whose processes end at once on Ctrl-C or an error."""
    if executor is not None:
        yield executor
        return
    from concurrent.futures import ProcessPoolExecutor

    if sys.platform == "win32":
        jobs = min(jobs, _MOST_WORKERS_ON_WINDOWS)
    with ProcessPoolExecutor(jobs, initializer=_leave_interrupts_to_parent) as pool:
        try:
            yield pool
        except BaseException:
            for process in list(pool._processes.values()):  # no public way before Python 3.14
                process.terminate()
            raise


def _leave_interrupts_to_parent() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    if hasattr(signal, "SIGHUP"):
        signal.signal(signal.SIGHUP, signal.SIG_IGN)
