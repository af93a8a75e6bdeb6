"""Results go to stdout; warnings, refusals and progress go to stderr."""

import codecs
import io
import os
import sys
import time
import unicodedata
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING, Any

from ..errors import LogWarning, Notice, counted, without_folders
from ..output import descriptor_of, printable, write_stream
from ..progress import on_progress
from ..reading import PassedOver

if TYPE_CHECKING:
    from rich.progress import Progress

_IN_ASCII = {
    "─": "-",
    "–": "-",
    "−": "-",
    "→": ">",
    "…": "~",
    "σ": "s",
    "φ": "p",
    "Δ": "d",
    "λ": "l",
}
_MOST_NAMED = 3
"""Files named in one line about many."""


def _nearest_letters(error: UnicodeError) -> tuple[str, int]:
    """For a console with a code page: ř becomes r, and an arrow >."""
    assert isinstance(error, UnicodeEncodeError)
    plain = (
        _IN_ASCII.get(c) or unicodedata.normalize("NFKD", c).encode("ascii", "ignore").decode()[:1]
        for c in error.object[error.start : error.end]
    )
    return "".join(letter or "?" for letter in plain), error.end


codecs.register_error("nearest", _nearest_letters)


def prepare_streams() -> None:
    """Keep the number of a closed stream from going to a file that is opened later."""
    for descriptor in 0, 1, 2:
        try:
            os.fstat(descriptor)
        except OSError:
            os.open(os.devnull, os.O_WRONLY if descriptor == 2 else os.O_RDONLY)
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    sys.stdout = sys.stdout or open(1, "w", closefd=False)  # noqa: SIM115  # writing will fail
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def tell(kind: str, message: object) -> None:
    try:
        print(f"{kind}: {printable(str(message))}", file=sys.stderr, flush=True)
    except OSError:  # nobody listens, which is no reason to stop
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


def warn(found: Iterable[LogWarning]) -> None:
    for warning in found:
        tell("warning", warning)


def tell_passed_over(files: Sequence[PassedOver]) -> None:
    for reason in dict.fromkeys(file.reason for file in files):
        names = [without_folders(file.source) for file in files if file.reason == reason]
        some = ", ".join(names[:_MOST_NAMED]) + ", …" * (len(names) > _MOST_NAMED)
        tell("note", f"{counted(len(names), 'file')} passed over ({reason}): {some}")


def tell_written(path: str) -> None:
    if descriptor_of(path) is None:
        tell("wrote", path)


@contextmanager
def printing_notices() -> Iterator[None]:
    """Each of the library's notices as one line, once."""
    said, usual = set(), warnings.showwarning

    def show_warning(message: Warning | str, category: type[Warning], *rest: Any) -> None:
        if not issubclass(category, Notice):
            usual(message, category, *rest)
        elif str(message) not in said:
            said.add(str(message))
            tell("warning", message)

    with warnings.catch_warnings(action="always", category=Notice):
        warnings.showwarning = show_warning  # type: ignore[assignment]
        yield


def show(text: str) -> None:
    """Print a table, in the console's own encoding."""
    if sys.stdout.isatty():
        sys.stdout.write(text)
        sys.stdout.flush()
    else:
        encoding = sys.stdout.encoding or "utf-8"
        write_stream(1, text.replace("\n", os.linesep).encode(encoding, "nearest"))


def emit(text: str) -> None:
    """Print data, in UTF-8 and with its own line ends on every system."""
    write_stream(1, text.encode())


class _Bar:
    """Appears once work has taken a while. It has no thread, as workers may be forked."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack, self._process, self._due = stack, os.getpid(), time.monotonic() + 0.7
        self._shown: Progress | None = None

    def draw(self, activity: str, done: int, total: int) -> None:
        if time.monotonic() < self._due or os.getpid() != self._process or not sys.stderr.isatty():
            return
        if self._shown is None:
            from rich.console import Console
            from rich.progress import Progress

            self._shown = Progress(
                console=Console(stderr=True),
                transient=True,
                auto_refresh=False,
                redirect_stdout=False,
            )
            self._stack.enter_context(self._shown).add_task("", total=None)
        task = self._shown.tasks[0]
        task.total = total or None
        self._shown.update(task.id, description=activity, completed=done, refresh=True)
        self._due = time.monotonic() + 0.1


@contextmanager
def progress_bar() -> Iterator[Callable[[int, int], None]]:
    """Draws a bar if stderr is a terminal. Yields a callback for files done and their total."""
    with ExitStack() as stack:
        bar = _Bar(stack)
        stack.callback(on_progress.reset, on_progress.set(bar.draw))
        yield lambda done, total: bar.draw(f"{done:,} of {total:,} files", done, total)
