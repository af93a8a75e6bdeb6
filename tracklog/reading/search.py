"""Find the logs that paths stand for: in folders, in zip files, and behind wildcards."""

import glob
import os
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from .documents.document import Document, ReadOptions
from .formats.table import CSV_FORMAT, GPX_FORMAT, Format, get_format, recognise
from .sources import limits
from .sources.archives import DAMAGE, GPX_ENDINGS, ZIP_SIGNATURES, Unpacker
from .sources.source import Source, file_source, opened, shown_name
from .sources.warning_codes import WarningCounter
from .sources.zips import is_litter, members

_PEEK_BYTES = 1 << 14
"""Read at a time to recognise a file. Most files show what they are in the first of these."""


NO_LOG = "no log"


class PassedOver(NamedTuple):
    """A file that a search met and did not use."""

    source: str
    reason: str


@dataclass
class Search:
    """`sources` has each log once. Nothing is refused until it is read, but for `errors`."""

    options: ReadOptions
    passed_over: list[PassedOver] = field(default_factory=list)
    errors: list[InputError] = field(default_factory=list)
    _taken: dict[object, Source] = field(default_factory=dict)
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
        """A file that is both found and named counts as named."""
        if identity not in self._taken or (self._taken[identity].found and not source.found):
            self._taken[identity] = source

    @property
    def sources(self) -> list[Source]:
        return list(self._taken.values())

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
        """Returns whether it may hold a log."""
        assert source.path
        real = os.path.realpath(source.path)
        if not named and os.path.exists(real) and not os.path.isfile(real):
            return False  # reading a pipe would wait for ever
        parts = _members(source)
        formats = (
            {}
            if named and len(parts) < 2
            else {p: _format_of(p, self.options) for p in parts or [source]}
        )
        logs = {p: format for p, format in formats.items() if format and format.in_folders}
        if not logs and (named or source.name.lower().endswith(GPX_ENDINGS)):
            self._take(source, real)  # reading it will say if anything is wrong
            return True
        if self._is_new((real, "searched")):
            others = {p: f for p, f in formats.items() if p not in logs}
            if parts and not logs:
                others = {source: None}
            self.passed_over += [
                PassedOver(part.name, "video is read only if it is named" if format else NO_LOG)
                for part, format in others.items()
            ]
        for log, format in logs.items():
            alone = len(logs) == 1
            found = (
                format is not GPX_FORMAT and not (named and alone) and not self.options.input_format
            )
            identity = real if alone else (real, log.name.removeprefix(source.name))
            self._take(replace(log, name=source.name if alone else log.name, found=found), identity)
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


def _format_of(source: Source, options: ReadOptions) -> Format | None:
    """By the reader's own recognition. What is named like GPX is read in any case."""
    name = source.name.lower()
    if name.endswith(GPX_ENDINGS):
        return GPX_FORMAT
    warnings = WarningCounter(source.name)
    try:
        with opened(source, None) as stream:
            documents = Unpacker(warnings, _PEEK_BYTES).documents(stream, source.member)
            found = (recognise(Document(n, chunks, warnings, options)) for n, chunks in documents)
            format = next(filter(None, found), None)
    except InputError:
        return (
            GPX_FORMAT if name.endswith((".zip", ".gz", ".xml")) else None
        )  # reading will say why
    if options.input_format:
        chosen = get_format(options.input_format)
        return chosen if format in (chosen, None) else None
    return format or (
        CSV_FORMAT if options.columns and name.endswith((".csv", ".tsv", ".txt")) else None
    )


def find_sources(
    paths: Iterable["str | os.PathLike[str] | Source"], options: ReadOptions | None = None
) -> Search:
    search = Search(options or ReadOptions())
    for path in paths:
        search.add(path)
    return search


def with_videos_listed(sources: list[Source]) -> list[Source]:
    """Where several videos are named, let one call of ExifTool read many."""
    videos = [
        source
        for source in sources
        if source.name.lower().endswith((".mp4", ".mov", ".ts", ".avi"))
        and source.path
        and source.path.is_file()
        and _format_of(source, ReadOptions()) is get_format("video")
    ]
    if len(videos) < 2:
        return sources
    from .formats.video import with_listings

    listed = dict(zip(videos, with_listings(videos), strict=True))
    return [listed.get(source, source) for source in sources]
