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
"""With fewer, threads gain too little to be worth starting."""


def available_cores() -> int:
    """The cores that this process may use, which in a container are not all of the machine's."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _in_worker() -> bool:
    multiprocessing = sys.modules.get("multiprocessing")  # importing it would take time
    return multiprocessing is not None and multiprocessing.parent_process() is not None


def over_blocks(work: Callable[[slice], Result], count: int) -> Iterator[tuple[slice, Result]]:
    """Cut `count` rows into blocks, and give each block with what `work` makes of it, in order.

    A worker process uses one thread, as the other cores have their own work.

    >>> list(over_blocks(lambda rows: sum([1, 2, 3][rows]), count=3))
    [(slice(0, 3, None), 6)]
    """
    blocks = [slice(start, min(start + BLOCK, count)) for start in range(0, count, BLOCK)]
    if len(blocks) < _LEAST_BLOCKS or _in_worker() or available_cores() < 2:
        for block in blocks:
            yield block, work(block)
        return
    with ThreadPoolExecutor(min(available_cores(), _MOST_THREADS)) as pool:
        yield from zip(blocks, pool.map(work, blocks), strict=True)


class once(Generic[Result]):
    """A property that is computed on first use, like `functools.cached_property`.

    In Python 3.11 that one has a single lock for all instances, so threads would take turns.
    """

    def __init__(self, compute: Callable[[Any], Result]) -> None:
        self._compute = compute
        self.__doc__ = compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> Result:
        if instance is None:
            return self  # type: ignore[return-value]
        value = self._compute(instance)
        vars(instance)[self._compute.__name__] = value  # from now on found before this property
        return value
