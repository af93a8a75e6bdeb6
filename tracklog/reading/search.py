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
from .sources.archives import GPX_ENDINGS, ZIP_ERRORS, ZIP_SIGNATURES, Unpacker
from .sources.source import Source, file_source, opened, shown_name
from .sources.warning_codes import WarningCounter
from .sources.zips import is_litter, is_workbook, members

_PEEK_BYTES = 1 << 14
"""Read at a time to recognise a file. Most files show what they are in the first of these."""

_WRAPPER_ENDINGS = (".zip", ".gz", ".xml")
_TABLE_ENDINGS = (".csv", ".tsv", ".txt")
_VIDEO_ENDINGS = (".mp4", ".mov", ".ts", ".avi")

_ANY_TABLE = ("xlsx", "parquet")
"""Their signatures do not show a log. A logbook or export of ours must not count as an input."""

NO_LOG = "no log"
"""The reason for passing over a file that is in none of the formats."""


class PassedOver(NamedTuple):
    """A file that a search met and did not use."""

    source: str
    reason: str


@dataclass
class Search:
    """What some paths stand for. A bad file is refused only when it is read.

    `errors` has the folders that cannot be read or hold no log.
    """

    options: ReadOptions
    passed_over: list[PassedOver] = field(default_factory=list)
    errors: list[InputError] = field(default_factory=list)
    _taken: dict[object, Source] = field(default_factory=dict)  # by what makes two the same
    _searched: set[str] = field(default_factory=set)  # real paths

    @property
    def sources(self) -> list[Source]:
        """Each log once, in the order in which they were met."""
        return list(self._taken.values())

    def add(self, given: "str | os.PathLike[str] | Source") -> None:
        """Search a file, a folder or a pattern. A `Source` and `-` are taken as they are."""
        source = given if isinstance(given, Source) else file_source(given)
        if isinstance(given, Source) or source.path is None:
            self._take(source, identity=source)
        elif os.path.isdir(source.path):
            self._add_folder(source.path, source.name)
        elif not os.path.lexists(source.path) and (matches := sorted(glob.glob(os.fspath(given)))):
            for match in matches:  # Windows leaves wildcards to the program
                self.add(match)
        else:
            self._add_file(source.path, named=True)

    def _take(self, source: Source, identity: object) -> None:
        """A file that is both found and named counts as named."""
        earlier = self._taken.get(identity)
        if earlier is None or (earlier.found and not source.found):
            self._taken[identity] = source

    def _note_unreadable(self, error: OSError) -> None:
        name = shown_name(error.filename)
        self.errors.append(InputError(f"{name}: cannot be read: {error.strerror}"))

    def _files_in(self, folder: Path) -> list[Path]:
        """At any depth and through links, in order of path."""
        files = []
        visited = set()
        walk = os.walk(folder, onerror=self._note_unreadable, followlinks=True)
        for parent, subfolders, names in walk:
            real_path = os.path.realpath(parent)
            if real_path in visited:
                subfolders.clear()  # a link has led back
                continue
            visited.add(real_path)
            subfolders.sort()
            files += [Path(parent, name) for name in names if not is_litter(name)]
        return sorted(files)

    def _add_folder(self, folder: Path, name: str) -> None:
        errors_before = len(self.errors)
        holds_log = [self._add_file(path, named=False) for path in self._files_in(folder)]
        if not any(holds_log) and len(self.errors) == errors_before:
            self.errors.append(InputError(f"{name}: no logs in this folder"))

    def _add_file(self, path: Path, named: bool) -> bool:
        """Take the logs in a file that was `named`, or found. Returns whether it may hold any."""
        file = Source(shown_name(path), path)
        real_path = os.path.realpath(path)
        if not named and os.path.exists(real_path) and not os.path.isfile(real_path):
            return False  # reading a pipe would wait for ever
        zip_members = _members(path, file.name)
        if named and len(zip_members) < 2:
            self._take(file, real_path)
            return True
        formats = {part: _format_of(part, self.options) for part in zip_members or [file]}
        logs = {part: format for part, format in formats.items() if format and format.in_folders}
        if not logs and (named or file.name.lower().endswith(GPX_ENDINGS)):
            self._take(file, real_path)  # reading it will say what is wrong
            return True

        if real_path not in self._searched:
            self._searched.add(real_path)
            if zip_members and not logs:
                self._pass_over(file, None)  # once, and not for each of its members
            else:
                for part, format in formats.items():
                    if part not in logs:
                        self._pass_over(part, format)

        for log, format in logs.items():
            # What the user has not asked for by name or by format may yet be passed over.
            asked_for = (named and len(logs) == 1) or bool(self.options.input_format)
            log = replace(log, found=format is not GPX_FORMAT and not asked_for)
            if len(logs) == 1:
                self._take(replace(log, name=file.name), real_path)
            else:
                self._take(log, (real_path, log.name.removeprefix(file.name)))
        return bool(logs)

    def _pass_over(self, source: Source, format: Format | None) -> None:
        reason = NO_LOG if format is None else "video is read only if it is named"
        self.passed_over.append(PassedOver(source.name, reason))


def _members(path: Path, name: str) -> list[Source]:
    """A source for each file in a zip file, since its logs are separate drives. Else nothing."""
    try:
        if path.is_file():
            with path.open("rb") as file:
                entries = members(file) if file.read(4).startswith(ZIP_SIGNATURES) else {}
            if len(entries) <= limits.ARCHIVE_MEMBERS and not is_workbook(entries):
                return [Source(f"{name}/{inner}", path, entry) for inner, entry in entries.items()]
    except (OSError, *ZIP_ERRORS):
        pass  # reading it will say what is wrong
    return []


def _has_points(document: Document, format: Format) -> bool:
    try:
        return next(format.read(document), None) is not None
    except InputError:
        return False


def _recognised(source: Source, options: ReadOptions) -> Format | None:
    """The format of the first document in `source` that has one."""
    warnings = WarningCounter(source.name)
    with opened(source, None) as stream:
        for name, chunks in Unpacker(warnings, _PEEK_BYTES).documents(stream, source.member):
            document = Document(name, chunks, warnings, options, found=True)
            format = recognise(document)
            if format and (format.name not in _ANY_TABLE or _has_points(document, format)):
                return format
    return None


def _format_of(source: Source, options: ReadOptions) -> Format | None:
    """The format that a found file is to be read in, or None if it is no log."""
    name = source.name.lower()
    if name.endswith(GPX_ENDINGS):
        return GPX_FORMAT
    try:
        format = _recognised(source, options)
    except InputError:  # if it may hold GPX, it is read, so that the user is told what is wrong
        return GPX_FORMAT if name.endswith(_WRAPPER_ENDINGS) else None
    if options.input_format:
        chosen = get_format(options.input_format)
        return chosen if format in (chosen, None) else None
    if format is None and options.columns and name.endswith(_TABLE_ENDINGS):
        return CSV_FORMAT
    return format


def find_sources(
    paths: Iterable["str | os.PathLike[str] | Source"], options: ReadOptions | None = None
) -> Search:
    """The logs that `paths` stand for: files, folders, patterns, or `-` for standard input.

    A format or columns that are named in `options` change which files of a folder count as logs.

    >>> [source.name for source in find_sources(["a.gpx", "-", "./a.gpx"]).sources]
    ['a.gpx', 'standard input']
    """
    search = Search(options or ReadOptions())
    for path in paths:
        search.add(path)
    return search


def with_videos_listed(sources: list[Source]) -> list[Source]:
    """Where several videos are named, let one call of ExifTool read many."""
    videos = [
        source
        for source in sources
        if source.name.lower().endswith(_VIDEO_ENDINGS)
        and source.path
        and source.path.is_file()
        and _format_of(source, ReadOptions()) is get_format("video")
    ]
    if len(videos) < 2:
        return sources
    from .formats.video import with_listings

    listed = dict(zip(videos, with_listings(videos), strict=True))
    return [listed.get(source, source) for source in sources]
