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
from typing import Any

from ..errors import ArgumentError, OutputError, unknown_name
from ..privacy import secret_path

PathLike = str | os.PathLike[str]
_DESCRIPTOR = re.compile(r"/(?:dev|proc/[^/]+(?:/task/\d+)?)/fd/(\d+)")
_MOST_LINKS = 40
"""As in Linux."""


def descriptor_of(path: PathLike) -> int | None:
    """The open stream that a path such as `-`, `/dev/stdout` or `/dev/fd/3` stands for."""
    name = os.fspath(path)
    if name in ("-", "/dev/stdout"):
        return 1
    for _ in range(_MOST_LINKS):
        folder = os.path.realpath(os.path.dirname(name))
        if match := _DESCRIPTOR.fullmatch(os.path.join(folder, os.path.basename(name))):
            return int(match[1])
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def format_of(path: PathLike, known: Sequence[str], chosen: str | None = None) -> str:
    """The `chosen` format, or the one that the name's ending asks for. A stream gets the first."""
    if not os.fspath(path):
        raise ArgumentError("an empty path names no file")
    if chosen is not None:
        if chosen.lower() not in known:
            raise unknown_name("format", chosen, known)
        return chosen.lower()
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in known and descriptor_of(path) is None:
        raise ArgumentError(f"{path}: the name must end in {' or '.join(f'.{k}' for k in known)}")
    return ending if ending in known else known[0]


def write_stream(descriptor: int, data: bytes) -> None:
    """All of `data`, or an error. A pipe or a full disk may take only a part at a time."""
    stream: Any = sys.stdout if descriptor == 1 else None
    if descriptor == 1 and stream is None:
        raise OSError(errno.EBADF, "is closed")
    if stream is not None:
        stream.flush()
        if sys.__stdout__ not in (stream, None):  # a notebook or a test has taken its place
            if hasattr(stream, "buffer"):
                stream.buffer.write(data)
            else:
                stream.write(data.decode("utf-8", "replace"))
            stream.flush()
            return
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:
            select.select([], [descriptor], [])


def _protect(target: Path | int, path: PathLike, inputs: Iterable[object]) -> None:
    try:
        status = os.stat(target)
    except FileNotFoundError:
        return
    if not stat.S_ISREG(status.st_mode):
        if isinstance(target, Path):
            raise OutputError(f"{path}: exists and is not a file")
        return
    for given in (*inputs, secret_path()):
        with suppress(OSError):
            if isinstance(given, str | os.PathLike | int) and os.path.samestat(
                status, os.stat(given)
            ):
                raise OutputError(f"{path}: is an input, which is never overwritten")


def _protect_entries(old: Path, new: Path, path: PathLike) -> None:
    """Whatever is written, it must not replace what a driver has typed into a logbook."""
    with old.open("rb") as file:
        head = file.read(5000).replace(b"\0", b"")
    if head.startswith(b"PK\3\4") or re.search(rb"(?i)\b(?:tag|purpose)\b", head):
        from ..logbook import lost_entries

        if lost := lost_entries(old, new):
            raise OutputError(
                f"{path}: is not overwritten, since {lost} would be lost; read it by --notes, and "
                "write to another file"
            )


@contextmanager
def _temporary(path: PathLike, inputs: Iterable[object]) -> Iterator[tuple[Path | int, Path]]:
    """The target, and an empty file on the same disk that is gone afterwards."""
    descriptor = descriptor_of(path)
    target = Path(os.path.realpath(path)) if descriptor is None else descriptor
    folder = target.parent if isinstance(target, Path) else Path(tempfile.gettempdir())
    temporary = folder / f".tracklog-{secrets.token_hex(6)}.tmp"
    try:
        if not folder.is_dir():
            raise OutputError(f"{path}: the folder {Path(path).parent} does not exist")
        _protect(target, path, inputs)
        temporary.touch(0o666 if descriptor is None else 0o600)
        yield target, temporary
    except BrokenPipeError:
        raise
    except OSError as error:
        name = "standard output" if descriptor == 1 else path
        raise OutputError(f"{name}: cannot be written: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def check_writable(path: PathLike, inputs: Iterable[object] = ()) -> None:
    """Refuse now what `replacing` would refuse after the work."""
    with _temporary(
        path, [0 if isinstance(given, str) and given == "-" else given for given in inputs]
    ):
        pass


@contextmanager
def replacing(path: PathLike, inputs: Iterable[object] = ()) -> Iterator[Path]:
    """A temporary path, which becomes `path` if the block ends well. `inputs` are protected."""
    with _temporary(path, inputs) as (target, temporary):
        if isinstance(target, Path) and target.exists():
            shutil.copymode(target, temporary)
        yield temporary
        if isinstance(target, Path) and target.exists():
            _protect_entries(target, temporary, path)
        with temporary.open("r+b") as written:
            if isinstance(target, Path):
                os.fsync(written.fileno())
            else:
                while data := written.read(1 << 20):
                    write_stream(target, data)
        if isinstance(target, Path):
            temporary.replace(target)


def write_text(path: PathLike, text: str, inputs: Iterable[object] = ()) -> None:
    with replacing(path, inputs) as temporary:
        temporary.write_bytes(text.encode())
