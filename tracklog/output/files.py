"""Write a file whole or not at all, and never over an input. `-` is standard output."""

import errno
import os
import re
import secrets
import select
import shutil
import stat
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import ArgumentError, OutputError, unknown_name
from ..privacy import secret_path

PathLike = str | os.PathLike[str]

STANDARD_OUTPUT = 1
_STANDARD_INPUT = 0

_DESCRIPTOR = re.compile(r"/(?:dev|proc/[^/]+(?:/task/\d+)?)/fd/(\d+)")
_MOST_LINKS = 40
"""Symbolic links followed in a row, as in Linux. More means that they form a circle."""

_LOGBOOK_HEAD_BYTES = 5000
"""The header of a logbook in CSV lies within so many bytes, even under a title that was added."""

_COPIED_BYTES = 1 << 20
"""Sent to a stream at once."""

_drafts: set[Path] = set()
"""The temporary files of the outputs that are being written now."""


def descriptor_of(path: PathLike) -> int | None:
    """The number of the open stream that `path` stands for, or None for an ordinary file.

    >>> descriptor_of("-"), descriptor_of("/dev/stdout"), descriptor_of("a.csv")
    (1, 1, None)
    """
    name = os.fspath(path)
    if name in ("-", "/dev/stdout"):
        return STANDARD_OUTPUT
    # Links are followed one by one, since the last leads from /dev/fd/3 to the file behind it.
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(name))
        if match := _DESCRIPTOR.fullmatch(os.path.join(folder, os.path.basename(name))):
            return int(match[1])
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def format_of(path: PathLike, known: Sequence[str], chosen: str | None = None) -> str:
    """Which of the `known` formats to write: the `chosen` one, or else the ending of `path`.

    A stream has no ending, and gets the first.

    >>> format_of("a.GPX", ["csv", "gpx"]), format_of("-", ["csv", "gpx"])
    ('gpx', 'csv')
    """
    if not os.fspath(path):
        raise ArgumentError("an empty path names no file")
    if chosen is not None:
        if chosen.lower() not in known:
            raise unknown_name("format", chosen, known)
        return chosen.lower()
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending in known:
        return ending
    if descriptor_of(path) is not None:
        return known[0]
    endings = " or ".join(f".{name}" for name in known)
    raise ArgumentError(f"{path}: the name must end in {endings}")


def _write_to_replaced_stdout(data: bytes) -> None:
    if hasattr(sys.stdout, "buffer"):
        sys.stdout.buffer.write(data)
    else:
        sys.stdout.write(data.decode("utf-8", "replace"))
    sys.stdout.flush()


def write_stream(descriptor: int, data: bytes) -> None:
    """Write all of `data` to the open stream `descriptor`, or raise an `OSError`."""
    if descriptor == STANDARD_OUTPUT:
        if sys.stdout is None:
            raise OSError(errno.EBADF, "is closed")
        sys.stdout.flush()
        if sys.__stdout__ not in (sys.stdout, None):  # a notebook or a test has taken its place
            _write_to_replaced_stdout(data)
            return
    rest = memoryview(data)
    while rest:  # a pipe or a full disk may take only a part
        try:
            written = os.write(descriptor, rest)
            rest = rest[written:]
        except BlockingIOError:
            select.select([], [descriptor], [])


def _is_same_file(status: os.stat_result, given: object) -> bool:
    if not isinstance(given, str | os.PathLike | int):
        return False  # such as a DataFrame
    try:
        return os.path.samestat(status, os.stat(given))
    except OSError:
        return False


def _protect_inputs(target: Path | int, path: PathLike, inputs: Iterable[object]) -> None:
    """Refuse a `target` that is an input or the privacy secret, under whatever name."""
    try:
        status = os.stat(target)
    except FileNotFoundError:
        return
    if stat.S_ISREG(status.st_mode):
        if any(_is_same_file(status, given) for given in (*inputs, secret_path())):
            raise OutputError(f"{path}: is an input, which is never overwritten")
    elif isinstance(target, Path):
        raise OutputError(f"{path}: exists and is not a file")


def _may_be_logbook(file: Path) -> bool:
    """A quick look, which spares other files the loading of the logbook's reader."""
    with file.open("rb") as opened:
        head = opened.read(_LOGBOOK_HEAD_BYTES).replace(b"\0", b"")  # UTF-16 then reads as ASCII
    is_workbook = head.startswith(b"PK\3\4")
    return is_workbook or re.search(rb"(?i)\b(?:tag|purpose)\b", head) is not None


def _protect_entries(old: Path, new: Path, path: PathLike) -> None:
    """Whatever is written, it must not replace what a driver has typed into a logbook."""
    if not _may_be_logbook(old):
        return
    from ..logbook import lost_entries

    if lost := lost_entries(old, new):
        raise OutputError(
            f"{path}: is not overwritten, since {lost} would be lost; read it by --notes, and "
            "write to another file"
        )


@contextmanager
def _draft(path: PathLike, inputs: Iterable[object]) -> Iterator[tuple[Path | int, Path]]:
    """The file or stream that `path` leads to, and an empty temporary file that is gone afterwards.

    The draft of a file lies beside it, since only on one disk can it be renamed in one step.
    """
    descriptor = descriptor_of(path)
    target: Path | int
    if descriptor is None:
        target = Path(os.path.realpath(path))
        folder = target.parent
        permissions = 0o666  # those of any new file
    else:
        target = descriptor
        folder = Path(tempfile.gettempdir())
        permissions = 0o600  # other users share that folder
    draft = folder / f".tracklog-{secrets.token_hex(6)}.tmp"
    _drafts.add(draft)
    try:
        if not folder.is_dir():
            raise OutputError(f"{path}: the folder {Path(path).parent} does not exist")
        _protect_inputs(target, path, inputs)
        draft.touch(permissions)
        yield target, draft
    except BrokenPipeError:
        raise  # the reader has seen enough, as in `tracklog … | head`
    except OSError as error:
        name = "standard output" if descriptor == STANDARD_OUTPUT else path
        raise OutputError(f"{name}: cannot be written: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            draft.unlink()
        _drafts.discard(draft)


def remove_drafts() -> None:
    """Remove the temporary file of every unfinished output, before the process ends abruptly."""
    for draft in list(_drafts):
        with suppress(OSError):
            draft.unlink()


def check_writable(path: PathLike, inputs: Iterable[object] = ()) -> None:
    """Refuse now a `path` that `replacing` would refuse after the work.

    Among the `inputs`, "-" stands for the file that standard input comes from.
    """
    files = [
        _STANDARD_INPUT if isinstance(given, str) and given == "-" else given for given in inputs
    ]
    with _draft(path, files):
        pass


@contextmanager
def replacing(path: PathLike, inputs: Iterable[object] = ()) -> Iterator[Path]:
    """A temporary file to write, which becomes `path` if the block ends well.

    `inputs` are the paths that must not be overwritten; anything else among them is passed over.

        with replacing("points.csv", ["drive.gpx"]) as draft:
            draft.write_text("lat,lon")
    """
    with _draft(path, inputs) as (target, draft):
        if isinstance(target, int):
            yield draft
            with draft.open("rb") as written:
                while data := written.read(_COPIED_BYTES):
                    write_stream(target, data)
            return
        if target.exists():
            shutil.copymode(target, draft)
        yield draft
        if target.exists():
            _protect_entries(target, draft, path)
        with draft.open("r+b") as file:
            os.fsync(file.fileno())  # or a power cut could leave an empty file under the name
        draft.replace(target)


def write_text(path: PathLike, text: str, inputs: Iterable[object] = ()) -> None:
    """Write `text` in UTF-8, by `replacing(path, inputs)`."""
    with replacing(path, inputs) as draft:
        draft.write_bytes(text.encode())
