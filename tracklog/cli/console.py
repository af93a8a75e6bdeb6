"""Results go to stdout; warnings, refusals and progress go to stderr."""

import os
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from ..errors import LogWarning
from ..output import printable

if TYPE_CHECKING:
    from rich.progress import Progress


def tell(kind: str, message: object) -> None:
    print(f"{kind}: {printable(str(message))}", file=sys.stderr)


def warn(warnings: Iterable[LogWarning]) -> None:
    for warning in warnings:
        tell("warning", warning)


def show(text: str) -> None:
    """Print a table. Where the terminal has no rules and arrows, ASCII stands in."""
    if "utf" not in (sys.stdout.encoding or "").lower():
        text = text.translate(str.maketrans("─–−→…", "--->~"))
    sys.stdout.write(text)
    sys.stdout.flush()


def emit(text: str) -> None:
    """Print data, in UTF-8 and with its own line ends on every system."""
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())
    sys.stdout.buffer.flush()


class _Bar:
    """Appears once work has taken a while. It has no thread, as workers may be forked."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack, self._process, self._due = stack, os.getpid(), time.monotonic() + 0.7
        self._shown: Progress | None = None
        self._bytes, self._done, self._total = 0, 0, 0

    def files(self, done: int, total: int) -> None:
        self._done, self._total = done, total
        self._draw()

    def bytes(self, count: int) -> None:
        self._bytes += count
        self._draw()

    def _draw(self) -> None:
        if time.monotonic() < self._due or os.getpid() != self._process or not sys.stderr.isatty():
            return
        if self._shown is None:
            from rich.console import Console
            from rich.progress import Progress

            self._shown = Progress(console=Console(stderr=True), transient=True, auto_refresh=False)
            self._stack.enter_context(self._shown).add_task("", total=None)
        several = self._total > 1
        label = (
            f"{self._done:,} of {self._total:,}" if several else f"Read {self._bytes / 1e6:,.0f} MB"
        )
        total, task = self._total if several else None, self._shown.task_ids[0]
        self._shown.update(task, description=label, completed=self._done, total=total, refresh=True)
        self._due = time.monotonic() + 0.1


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """A callback for files done and their total, which draws a bar if stderr is a terminal."""
    from ..reading import on_bytes

    with ExitStack() as stack:
        bar = _Bar(stack)
        stack.callback(on_bytes.reset, on_bytes.set(bar.bytes))
        yield bar.files
