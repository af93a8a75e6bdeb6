"""Where bytes come from: paths, standard input, open files and gpxpy objects."""

import io
import os
import sys
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, TYPE_CHECKING, Union, cast

from ...errors import ArgumentError, InputError

if TYPE_CHECKING:
    from gpxpy.gpx import GPX


@dataclass(frozen=True)
class Source:
    """One input, by a path or as bytes, in a form that can be sent to another process.

    `name` is what messages call it. `member` picks one file of the zip file at `path`. `data` is
    read in place of the file, and `format` overrides recognition.
    """

    name: str
    path: Path | None = None
    member: zipfile.ZipInfo | None = None
    data: bytes | None = field(default=None, repr=False)
    format: str | None = None
    found: bool = False  # by a search, in another format than GPX: it may be passed over


STANDARD_INPUT = Source("standard input")


def shown_name(path: "str | os.PathLike[str]") -> str:
    """A path as valid text: bytes that are not UTF-8 are spelt out."""
    return os.fsencode(path).decode("utf-8", "backslashreplace")


def file_source(path: "str | os.PathLike[str]") -> Source:
    """The source at `path`, where `-` is standard input."""
    if not os.fspath(path):
        raise ArgumentError("an empty path names no file")
    return STANDARD_INPUT if path == "-" else Source(shown_name(path), Path(path))


Input = Union[str, "os.PathLike[str]", IO[bytes], Source, "GPX"]


def as_source(given: Input) -> tuple[Source, IO[bytes] | None]:
    """`given` as a source, with its stream if it is open already."""
    if isinstance(given, Source):
        return given, None
    if isinstance(given, str | os.PathLike):
        return file_source(given), None
    if hasattr(given, "to_xml"):
        return Source("GPX object", data=_xml_of(cast("GPX", given))), None
    if isinstance(given, io.TextIOBase) or not hasattr(given, "read"):
        raise ArgumentError(
            f"cannot read a {type(given).__name__}: give a path, a file opened in binary mode "
            "or a gpxpy GPX object"
        )
    name = getattr(given, "name", None)
    source = Source(shown_name(name), Path(name)) if isinstance(name, str) else Source("stream")
    return source, given


def _xml_of(gpx: "GPX") -> bytes:
    # GPX 1.1 has no speed or course, so gpxpy would leave them out.
    has_speed = any(point.speed is not None for point in gpx.walk(only_points=True))
    version = "1.0" if has_speed else None
    twin = copy(gpx)  # to_xml changes the version and the namespaces of its object
    twin.nsmap = dict(gpx.nsmap)
    twin.schema_locations = list(gpx.schema_locations)
    return twin.to_xml(version, prettyprint=False).encode("utf-8", "replace")


@contextmanager
def opened(source: Source, stream: IO[bytes] | None) -> Iterator[IO[bytes]]:
    """The source's bytes, from `stream` if it is open already.

    The system's errors while they are read become refusals.
    """
    try:
        if source.data is not None:
            yield io.BytesIO(source.data)
        elif stream is not None:
            yield stream
        elif source.path is not None:
            if source.path.is_dir():
                os.listdir(source.path)  # if it may not be read, that is the cause to name
                raise InputError(f"{source.name}: is a folder: use analyse or stats")
            with source.path.open("rb") as file:
                yield file
        elif sys.stdin is None:
            raise InputError(f"{source.name}: is closed")
        else:
            yield sys.stdin.buffer
    except FileNotFoundError:
        raise InputError(f"{source.name}: no such file") from None
    except OSError as error:
        raise InputError(f"{source.name}: cannot be read: {error.strerror or error}") from None
