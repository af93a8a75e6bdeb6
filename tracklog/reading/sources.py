"""Where bytes come from: paths, folders, standard input, open files and gpxpy objects."""

import gzip
import io
import os
import sys
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, Union

from ..errors import ArgumentError, InputError
from . import limits
from .archives import DAMAGE, LOG_ENDINGS, is_litter, members

if TYPE_CHECKING:
    from gpxpy.gpx import GPX


@dataclass(frozen=True)
class Source:
    """One input, by a path or as bytes, in a form that can be sent to another process."""

    name: str
    path: Path | None = None
    member: str | None = None
    data: bytes | None = field(default=None, repr=False)


Input = Union[str, "os.PathLike[str]", IO[bytes], Source, "GPX"]


def _holds_gpx(path: Path) -> bool:
    """Whether a file that was found in a folder, not named by the user, is worth reading."""
    name = path.name.lower()
    if is_litter(name) or (path.exists() and not path.is_file()):
        return False
    if name.endswith(LOG_ENDINGS):
        return True
    try:
        if name.endswith(".zip"):
            with zipfile.ZipFile(path) as archive:
                return any(n.lower().endswith(LOG_ENDINGS) for n in archive.namelist())
        if name.endswith((".gz", ".xml")):
            with gzip.open(path) if name.endswith(".gz") else path.open("rb") as stream:
                return b"<gpx" in stream.read(4096)
    except (OSError, NotImplementedError, ValueError, *DAMAGE):
        return True  # reading it will say what is wrong
    return False


def _split_archive(path: Path) -> list[Source]:
    """A source for each log in a zip file of several, since they are separate drives."""
    try:
        if path.suffix.lower() == ".zip" and path.is_file():
            with zipfile.ZipFile(path) as archive:
                names = [n for n in members(archive) if n.lower().endswith((".zip", *LOG_ENDINGS))]
            if 1 < len(names) <= limits.ARCHIVE_MEMBERS:
                return [Source(f"{path}/{name}", path, name) for name in names]
    except (OSError, NotImplementedError, ValueError, *DAMAGE):
        pass  # reading it will say what is wrong
    return [Source(str(path), path)]


def _walk(folder: Path) -> list[Path]:
    found: list[Path] = []
    for parent, _, names in os.walk(folder, onerror=lambda e: found.append(Path(e.filename))):
        found.extend(filter(_holds_gpx, (Path(parent, name) for name in names)))
    return sorted(found)


def find_sources(paths: Iterable["str | os.PathLike[str] | Source"]) -> list[Source]:
    """The logs that `paths` stand for, each once. Nothing is refused until it is read."""
    found: dict[object, Source] = {}
    for given in paths:
        if isinstance(given, Source):
            found[given] = given
        elif given == "-":
            found["-"] = Source("standard input")
        else:
            path = Path(given)
            for file in (_walk(path) if os.path.isdir(path) else None) or [path]:
                for source in _split_archive(file):
                    found.setdefault((os.path.realpath(file), source.member), source)
    return list(found.values())


def as_source(given: Input) -> tuple[Source, IO[bytes] | None]:
    """`given` as a source, with its stream if it is open already."""
    if isinstance(given, Source):
        return given, None
    if isinstance(given, str | os.PathLike):
        return Source("standard input") if given == "-" else Source(str(given), Path(given)), None
    loose: Any = given
    if hasattr(given, "to_xml"):
        # GPX 1.1 has no speed or course, so gpxpy would leave them out.
        has_speed = any(point.speed is not None for point in loose.walk(only_points=True))
        return Source("GPX object", data=_xml_of(loose, "1.0" if has_speed else None)), None
    if isinstance(given, io.TextIOBase) or not hasattr(given, "read"):
        raise ArgumentError(
            f"cannot read a {type(given).__name__}: give a path, a file opened in binary mode "
            "or a gpxpy GPX object"
        )
    name = getattr(given, "name", None)
    return Source(name if isinstance(name, str) else "stream"), loose


def _xml_of(gpx: "GPX", version: str | None) -> bytes:
    from copy import copy

    twin = copy(gpx)  # to_xml changes the version and the namespaces of its object
    twin.nsmap, twin.schema_locations = dict(gpx.nsmap), list(gpx.schema_locations)
    return twin.to_xml(version, prettyprint=False).encode("utf-8", "replace")


@contextmanager
def opened(source: Source, stream: IO[bytes] | None) -> Iterator[IO[bytes]]:
    """The source's bytes. The system's errors while they are read become refusals."""
    try:
        if source.data is not None:
            stream = io.BytesIO(source.data)
        if stream is None and source.path is not None:
            if source.path.is_dir():
                os.listdir(source.path)
                cause = (
                    "is a folder: use analyse or stats"
                    if _walk(source.path)
                    else "no GPX files in this folder"
                )
                raise InputError(f"{source.name}: {cause}")
            with source.path.open("rb") as file:
                yield file
        else:
            yield sys.stdin.buffer if stream is None else stream
    except FileNotFoundError:
        raise InputError(f"{source.name}: no such file") from None
    except OSError as error:
        raise InputError(f"{source.name}: cannot be read: {error.strerror or error}") from None
