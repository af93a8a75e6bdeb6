"""Find the logs that paths stand for: in folders, in zip files, and behind wildcards."""

import glob
import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from . import limits
from .archives import DAMAGE, GPX_ENDINGS, ZIP_SIGNATURES, Unpacker
from .gpx import starts_as_gpx
from .sources import Source, file_source, opened, shown_name
from .warning_codes import WarningCounter
from .zips import is_litter, members

_PEEK_BYTES = 1 << 14
"""Read at a time to recognise a file. Most files show what they are in the first of these."""


class PassedOver(NamedTuple):
    """A file that a search met and did not use."""

    source: str
    reason: str


@dataclass
class Search:
    """`sources` has each log once. Nothing is refused until it is read, but for `errors`."""

    sources: list[Source] = field(default_factory=list)
    passed_over: list[PassedOver] = field(default_factory=list)
    errors: list[InputError] = field(default_factory=list)
    _seen: set[object] = field(default_factory=set)

    def add(self, given: "str | os.PathLike[str] | Source") -> None:
        source = given if isinstance(given, Source) else file_source(given)
        if isinstance(given, Source) or source.path is None:
            self._take(source, source)
        elif os.path.isdir(source.path):
            self._folder(source)
        elif not os.path.lexists(source.path) and (matches := sorted(glob.glob(os.fspath(given)))):
            for match in matches:  # Windows leaves wildcards to the program
                self.add(match)
        else:
            self._file(Source(shown_name(source.path), source.path), named=True)

    def _is_new(self, identity: object) -> bool:
        new = identity not in self._seen
        self._seen.add(identity)
        return new

    def _take(self, source: Source, identity: object) -> None:
        if self._is_new(identity):
            self.sources.append(source)

    def _folder(self, folder: Source) -> None:
        assert folder.path
        files, visited = [], set()

        def unreadable(error: OSError) -> None:
            self.errors.append(
                InputError(f"{shown_name(error.filename)}: cannot be read: {error.strerror}")
            )

        errors = len(self.errors)
        for parent, folders, names in os.walk(folder.path, onerror=unreadable, followlinks=True):
            if (real := os.path.realpath(parent)) in visited:
                folders.clear()  # a link has led back
            else:
                visited.add(real)
                folders.sort()
                files += [Path(parent, name) for name in names if not is_litter(name)]
        found = [self._file(Source(shown_name(path), path), named=False) for path in sorted(files)]
        if not any(found) and len(self.errors) == errors:
            self.errors.append(InputError(f"{folder.name}: no logs in this folder"))

    def _file(self, source: Source, named: bool) -> bool:
        """Returns whether it holds a log."""
        assert source.path
        real = os.path.realpath(source.path)
        if not named and os.path.exists(real) and not os.path.isfile(real):
            return False  # reading a pipe would wait for ever
        parts = _members(source)
        if named and len(parts) < 2:
            self._take(source, real)
            return True
        logs = [part for part in parts or [source] if _is_log(part)]
        if not logs and (named or source.name.lower().endswith(GPX_ENDINGS)):
            logs = [source]  # reading it will say what is wrong
        elif not logs or len(logs) < len(parts):
            taken = set(logs)
            others = [part for part in parts if part not in taken] if logs else [source]
            if self._is_new((real, "passed over")):
                self.passed_over += [PassedOver(other.name, "no log") for other in others]
        for log in logs:
            whole = len(logs) == 1
            self._take(
                replace(log, name=source.name) if whole else log,
                real if whole else (real, log.name.removeprefix(source.name)),
            )
        return bool(logs)


def _members(source: Source) -> list[Source]:
    """A source for each file in a zip file, since its logs are separate drives."""
    assert source.path
    try:
        if source.path.is_file():
            with source.path.open("rb") as file:
                entries = members(file) if file.read(4).startswith(ZIP_SIGNATURES) else {}
            if len(entries) <= limits.ARCHIVE_MEMBERS:
                return [Source(f"{source.name}/{n}", source.path, e) for n, e in entries.items()]
    except (OSError, NotImplementedError, ValueError, OverflowError, *DAMAGE):
        pass  # reading it will say what is wrong
    return []


def _is_log(source: Source) -> bool:
    """By the reader's own recognition. What is named like GPX is read in any case."""
    name = source.name.lower()
    if name.endswith(GPX_ENDINGS):
        return True
    warnings = WarningCounter(source.name)
    try:
        with opened(source, None) as stream:
            documents = Unpacker(warnings, _PEEK_BYTES).documents(stream, source.member)
            return any(starts_as_gpx(chunks, warnings) for _, chunks in documents)
    except InputError:
        return name.endswith((".zip", ".gz", ".xml"))  # reading it will say what is wrong


def find_sources(paths: Iterable["str | os.PathLike[str] | Source"]) -> Search:
    search = Search()
    for path in paths:
        search.add(path)
    return search
