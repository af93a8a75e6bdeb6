"""Results go to stdout; warnings, refusals and progress go to stderr."""

import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager

from ..errors import LogWarning
from ..output.text import printable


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


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """A callback for work done and total. On a terminal, a bar appears once work takes a while."""
    due, bar = time.monotonic() + 0.5, None
    with ExitStack() as stack:

        def update(done: int, total: int) -> None:
            nonlocal due, bar
            if time.monotonic() < due or not sys.stderr.isatty():
                return
            if bar is None:
                from rich.console import Console
                from rich.progress import Progress

                # No refreshing thread: worker processes may be forked.
                bar = Progress(console=Console(stderr=True), transient=True, auto_refresh=False)
                stack.enter_context(bar).add_task("Reading")
            bar.update(bar.task_ids[0], completed=done, total=total, refresh=True)
            due = time.monotonic() + 0.1

        yield update
