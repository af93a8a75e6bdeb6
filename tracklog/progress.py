"""Long work tells how far it is. The command line draws that as a bar; others need not listen."""

from collections.abc import Callable, Iterator
from contextvars import ContextVar

_ROWS_AT_ONCE = 4096
"""So many rows of a table take a few megabytes as text."""

on_progress: ContextVar[Callable[[str, int, int], None] | None] = ContextVar(
    "on_progress", default=None
)
"""The listener, if there is one. It is called with the arguments of `tell_progress`."""


def tell_progress(activity: str, done: int = 0, total: int = 0) -> None:
    """Tell the listener that `done` parts of `total` are done. A total of 0 is unknown.

    `activity` is shown to the user, as in `tell_progress("Writing", 20, 100)`.
    """
    if listener := on_progress.get():
        listener(activity, done, total)


def rows_in_blocks(count: int, size: int = _ROWS_AT_ONCE) -> Iterator[slice]:
    """Slices of `size` rows for writing a table of `count` rows, telling of the progress.

    An empty table gets one empty block.

    >>> list(rows_in_blocks(5, size=3))
    [slice(0, 3, None), slice(3, 5, None)]
    """
    for start in range(0, max(count, 1), size):
        tell_progress("Writing", start, count)
        yield slice(start, min(start + size, count))
