"""Long calculations on several cores. NumPy lets other threads run while it computes."""

import os
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, Generic, TypeVar

from .arrays import BLOCK

Result = TypeVar("Result")

_MOST_THREADS = 4
"""More would mostly wait for the interpreter."""

_LEAST_BLOCKS = 4


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _in_worker() -> bool:
    processes = sys.modules.get("multiprocessing")  # not imported here, which would take time
    return bool(processes and processes.parent_process())


def over_blocks(work: Callable[[slice], Result], count: int) -> Iterator[tuple[slice, Result]]:
    """Each block of `count` rows and its result, in order.

    A worker process uses one thread, as the other cores have their own work.
    """
    blocks = [slice(start, min(start + BLOCK, count)) for start in range(0, count, BLOCK)]
    if len(blocks) < _LEAST_BLOCKS or _in_worker() or available_cores() < 2:
        yield from ((block, work(block)) for block in blocks)
        return
    with ThreadPoolExecutor(min(available_cores(), _MOST_THREADS)) as pool:
        yield from zip(blocks, pool.map(work, blocks), strict=True)


class once(Generic[Result]):
    """A `cached_property` without the lock by which, in Python 3.11, all instances take turns."""

    def __init__(self, compute: Callable[[Any], Result]) -> None:
        self._compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Result:
        if instance is None:
            return self  # type: ignore[return-value]
        value = vars(instance)[self._compute.__name__] = self._compute(instance)
        return value
