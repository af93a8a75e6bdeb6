"""Write a file whole or not at all, and never over an input."""

import os
import secrets
import shutil
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ..errors import ArgumentError, OutputError

PathLike = str | os.PathLike[str]


def format_of(path: PathLike, known: Collection[str]) -> str:
    """The format that the name's ending asks for."""
    ending = Path(path).suffix.lower().removeprefix(".")
    if ending not in known:
        raise ArgumentError(f"{path}: the name must end in {' or '.join(f'.{k}' for k in known)}")
    return ending


def _check(target: Path, path: PathLike, inputs: Iterable[object]) -> None:
    if target.exists():
        if not target.is_file():
            raise OutputError(f"{path}: exists and is not a file")
        for given in inputs:
            with suppress(OSError):
                if isinstance(given, str | os.PathLike) and target.samefile(given):
                    raise OutputError(f"{path}: is an input, which is never overwritten")
    elif not target.parent.is_dir():
        raise OutputError(f"{path}: the folder {Path(path).parent} does not exist")


@contextmanager
def replacing(path: PathLike, inputs: Iterable[object] = ()) -> Iterator[Path]:
    """A temporary path, which becomes `path` if the block ends well. `inputs` are protected."""
    target = Path(os.path.realpath(path))
    temporary = target.with_name(f".tracklog-{secrets.token_hex(6)}.tmp")
    try:
        _check(target, path, inputs)
        temporary.touch()
        if target.exists():
            shutil.copymode(target, temporary)
        yield temporary
        with temporary.open("r+b") as written:
            os.fsync(written.fileno())
        temporary.replace(target)
    except OSError as error:
        raise OutputError(f"{path}: cannot be written: {error.strerror or error}") from None
    finally:
        with suppress(OSError):
            temporary.unlink()


def write_text(path: PathLike, text: str, inputs: Iterable[object] = ()) -> None:
    with replacing(path, inputs) as temporary:
        temporary.write_bytes(text.encode())
