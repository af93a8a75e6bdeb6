"""Results go to stdout; warnings, notes and refusals go to stderr."""

import codecs
import io
import os
import sys
import unicodedata
import warnings
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from ..errors import LogWarning, Notice, counted, without_folders
from ..output import STANDARD_OUTPUT, descriptor_of, printable, write_stream
from ..reading import PassedOver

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
"""One character for each of our own signs, so that columns stay in line."""

_MOST_NAMED = 3
"""Files named in one line about many."""


def _nearest_letter(character: str) -> str:
    if character in _IN_ASCII:
        return _IN_ASCII[character]
    without_accents = unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode()
    return without_accents[:1] or "?"


def _nearest_letters(error: UnicodeError) -> tuple[str, int]:
    """For a console with a code page: ř becomes r, and an arrow >."""
    assert isinstance(error, UnicodeEncodeError)
    return "".join(map(_nearest_letter, error.object[error.start : error.end])), error.end


codecs.register_error("nearest", _nearest_letters)


def prepare_streams() -> None:
    """Make the standard streams safe to use, even if one is closed or has a narrow code page."""
    # The number of a closed stream would go to the next file that is opened, so it is taken now.
    # Writing to a closed stdout must still fail, while a closed stderr only silences messages.
    for descriptor, mode in enumerate([os.O_RDONLY, os.O_RDONLY, os.O_WRONLY]):
        try:
            os.fstat(descriptor)
        except OSError:
            os.open(os.devnull, mode)
    if sys.stderr is None:
        sys.stderr = open(os.devnull, "w")  # noqa: SIM115
    if sys.stdout is None:
        sys.stdout = open(STANDARD_OUTPUT, "w", closefd=False)  # noqa: SIM115
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def tell(kind: str, message: object) -> None:
    """Print a `message` on stderr, after its `kind`: "error", "warning" or "note"."""
    try:
        print(f"{kind}: {printable(str(message))}", file=sys.stderr, flush=True)
    except OSError:  # nobody listens, which is no reason to stop
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stderr.fileno())


def warn(found: Iterable[LogWarning]) -> None:
    """Print a line for each warning."""
    for warning in found:
        tell("warning", warning)


def tell_passed_over(files: Sequence[PassedOver]) -> None:
    """Print a line for each reason why `files` in a folder or an archive were not read."""
    names_by_reason = defaultdict(list)
    for file in files:
        names_by_reason[file.reason].append(without_folders(file.source))
    for reason, names in names_by_reason.items():
        named = ", ".join(names[:_MOST_NAMED])
        if len(names) > _MOST_NAMED:
            named += ", …"
        tell("note", f"{counted(len(names), 'file')} passed over ({reason}): {named}")


def tell_written(path: str) -> None:
    """Say that `path` was written, unless it is a stream."""
    if descriptor_of(path) is None:
        tell("wrote", path)


@contextmanager
def printing_notices() -> Iterator[None]:
    """In this block, print each of the library's notices as one line, and only once."""
    said = set()
    show_as_usual = warnings.showwarning

    def show_warning(message: Warning | str, category: type[Warning], *rest: Any) -> None:
        if not issubclass(category, Notice):
            show_as_usual(message, category, *rest)
        elif str(message) not in said:
            said.add(str(message))
            tell("warning", message)

    with warnings.catch_warnings(action="always", category=Notice):
        warnings.showwarning = show_warning  # type: ignore[assignment]
        yield


def print_text(text: str) -> None:
    """Print `text` for people, in the console's own encoding."""
    if sys.stdout.isatty():
        sys.stdout.write(text)
        sys.stdout.flush()
    else:
        encoding = sys.stdout.encoding or "utf-8"
        write_stream(STANDARD_OUTPUT, text.replace("\n", os.linesep).encode(encoding, "nearest"))


def print_data(text: str) -> None:
    """Print `text` for programs, in UTF-8 and with its own line ends on every system."""
    write_stream(STANDARD_OUTPUT, text.encode())
