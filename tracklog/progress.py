"""Signs of life from long work. The command line listens; a library caller need not."""

from collections.abc import Callable, Iterator
from contextvars import ContextVar

_ROWS = 4096
"""Written at once. As text, so many take a few megabytes."""

on_progress: ContextVar[Callable[[str, int, int], None] | None] = ContextVar(
    "on_progress", default=None
)
"""Told what is being done, how much of it is done, and of how much (0 if that is unknown)."""


def tell_progress(activity: str, done: int = 0, total: int = 0) -> None:
    if listener := on_progress.get():
        listener(activity, done, total)


def rows_in_blocks(count: int, size: int = _ROWS) -> Iterator[slice]:
    """For writing a long table a part at a time. An empty table gets one empty block."""
    for start in range(0, max(count, 1), size):
        tell_progress("Writing", start, count)
        yield slice(start, min(start + size, count))
