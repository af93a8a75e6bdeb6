"""The bar that shows long work, if stderr is a terminal."""

import os
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..progress import on_progress

if TYPE_CHECKING:
    from rich.progress import Progress

_DELAY_S = 0.7
"""Shorter work gets no bar, which would only flicker."""

_REDRAW_S = 0.1
"""Often enough to look alive, and seldom enough to cost nothing."""

_ERASE_LINE_AND_SHOW_CURSOR = b"\r\x1b[2K\x1b[?25h"


class _Bar:
    """It has no thread of its own, as workers may be forked, and is drawn when work reports."""

    on_screen = False
    """Whether any bar is shown, and the cursor therefore hidden."""

    def __init__(self) -> None:
        self._own_process = os.getpid()
        self._next_draw = time.monotonic() + _DELAY_S
        self._display: Progress | None = None

    def _open(self) -> "Progress":
        from rich.console import Console
        from rich.progress import Progress

        display = Progress(
            console=Console(stderr=True), transient=True, auto_refresh=False, redirect_stdout=False
        )
        _Bar.on_screen = display.console.is_interactive
        display.start()
        display.add_task("", total=None)
        return display

    def draw(self, activity: str, done: int, total: int) -> None:
        is_due = time.monotonic() >= self._next_draw
        if not is_due or os.getpid() != self._own_process or not sys.stderr.isatty():
            return
        if self._display is None:
            self._display = self._open()
        task = self._display.tasks[0]
        task.total = total or None  # `update` would take None for "as before"
        self._display.update(task.id, description=activity, completed=done, refresh=True)
        self._next_draw = time.monotonic() + _REDRAW_S

    def count_files(self, done: int, total: int) -> None:
        self.draw(f"{done:,} of {total:,} files", done, total)

    def close(self) -> None:
        if self._display is not None:
            self._display.stop()
            _Bar.on_screen = False


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """Show the progress of the work in this block. Yields a callback for files done of a total."""
    bar = _Bar()
    listening = on_progress.set(bar.draw)
    try:
        yield bar.count_files
    finally:
        on_progress.reset(listening)
        bar.close()


def erase_bar() -> None:
    """Leave the terminal as it was. This takes no lock, so a signal's handler may call it."""
    if _Bar.on_screen:
        os.write(2, _ERASE_LINE_AND_SHOW_CURSOR)
