"""Take gzip and zip archives apart into documents, by content and within the limits."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import chain
from typing import IO, Any

from ...progress import tell_progress
from . import limits
from .warning_codes import WarningCounter
from .zips import PIECE_BYTES, is_workbook, members, obstacle, unpacked

CHUNK_BYTES = 1 << 21
"""Measured: in smaller chunks, the reader's two threads mostly wait for each other."""

_GZIP_SIGNATURE = b"\x1f\x8b"
ZIP_SIGNATURES = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08", b"PK00")
_ARCHIVE_SIGNATURES = (_GZIP_SIGNATURE, *ZIP_SIGNATURES)

GPX_ENDINGS = (".gpx", ".gpx.gz", ".gpx.zip")
"""A file with such a name is meant to be a log, so it is never passed over in silence."""

_STREAM_ERRORS = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile)
ZIP_ERRORS = (NotImplementedError, ValueError, OverflowError, *_STREAM_ERRORS)
"""What `zipfile` raises for a damaged directory."""

_Documents = Iterator[tuple[str, Iterator[bytes]]]


class ChunkStream(io.RawIOBase):
    """Chunks as a stream again, for a library that wants one."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._current = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, target: Any) -> int:
        if count := self._current.readinto(target):
            return count
        self._current = io.BytesIO(next(filter(None, self._chunks), b""))
        return self._current.readinto(target)


def check_unpacked_size(packed_bytes: int, unpacked_bytes: int, warnings: WarningCounter) -> None:
    """Refuse an input that is too large, or that is packed as tightly as no log is."""
    if max(packed_bytes, unpacked_bytes) > limits.UNPACKED_BYTES:
        gib = limits.UNPACKED_BYTES / 2**30
        raise warnings.refusal(f"larger than the limit of {gib:g} GiB unpacked")
    if unpacked_bytes > max(limits.RATIO_FREE_BYTES, limits.PACKING_RATIO * packed_bytes):
        raise warnings.refusal(
            f"unpacks to over {limits.PACKING_RATIO} times its size, which is the limit"
        )


def held_in_memory(chunks: Iterator[bytes], kind: str, warnings: WarningCounter) -> IO[bytes]:
    """All of a file that cannot be read as a stream. A refusal calls it by its `kind`."""
    whole = read_head(chunks, limits.NESTED_ZIP_BYTES + 1)
    if len(whole) > limits.NESTED_ZIP_BYTES:
        raise warnings.refusal(
            f"{kind} in an archive or on a pipe is over the limit of "
            f"{limits.NESTED_ZIP_BYTES // limits.MIB} MiB; unpack it first"
        )
    return io.BytesIO(whole)


@dataclass
class Unpacker:
    """Takes one source apart into documents, within the limits."""

    warnings: WarningCounter
    chunk_bytes: int = CHUNK_BYTES
    plain: bool = True  # the stream is the document itself
    _packed_bytes: int = 0
    _unpacked_bytes: int = 0

    def documents(self, stream: IO[bytes], member: zipfile.ZipInfo | None = None) -> _Documents:
        """Each document's name in the archive ("" if there is none) and its chunks.

        With `member`, the stream is a zip file of which only that file is wanted.
        """
        if member:
            self.plain = False
            yield from self._unzip(stream, "", depth=1, only=member)
            return
        can_rewind = hasattr(stream, "seekable") and stream.seekable() and stream.tell() == 0
        chunks = self._source_chunks(stream)
        head = read_head(chunks, 4)
        self.plain = not head.startswith(_ARCHIVE_SIGNATURES)
        if head.startswith(ZIP_SIGNATURES) and can_rewind:
            yield from self._unzip(stream, "", depth=1)
        else:
            yield from self._unpack(chain([head], chunks), "", depth=0)

    def _full_chunks(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        """`pieces` joined to chunks. Damage ends them, and loses only the piece that it is in."""

        def until_damaged() -> Iterator[bytes]:
            try:
                yield from pieces
            except _STREAM_ERRORS:
                self.warnings.add("damaged-archive")

        sound = until_damaged()
        while chunk := read_head(sound, self.chunk_bytes):
            yield chunk

    def _source_chunks(self, stream: IO[bytes]) -> Iterator[bytes]:
        for chunk in self._full_chunks(_pieces(stream.read, self.chunk_bytes)):
            self._packed_bytes += len(chunk)
            if self._packed_bytes > CHUNK_BYTES:
                tell_progress(f"Read {self._packed_bytes / 1e6:,.0f} MB")
            self._check_size()
            yield chunk

    def _unpacked_chunks(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in self._full_chunks(pieces):
            self._unpacked_bytes += len(chunk)
            self._check_size()
            yield chunk

    def _check_size(self) -> None:
        check_unpacked_size(self._packed_bytes, self._unpacked_bytes, self.warnings)

    def _unpack(self, chunks: Iterator[bytes], name: str, depth: int) -> _Documents:
        """The documents in `chunks`, which lie within `depth` archives and may be one again."""
        head = read_head(chunks, 4)
        chunks = chain([head], chunks)
        if not head.startswith(_ARCHIVE_SIGNATURES):
            yield name, chunks
        elif depth == limits.ARCHIVE_DEPTH:
            raise self.warnings.refusal(f"archives are nested deeper than the limit of {depth}")
        elif head.startswith(_GZIP_SIGNATURE):
            with gzip.GzipFile(fileobj=ChunkStream(chunks)) as unzipped:
                pieces = _pieces(unzipped.read1, min(self.chunk_bytes, PIECE_BYTES))
                yield from self._unpack(self._unpacked_chunks(pieces), name, depth + 1)
        else:  # a zip file has its directory at the end, so all of it is needed first
            whole = held_in_memory(chunks, "a zip file", self.warnings)
            yield from self._unzip(whole, name, depth + 1)

    def _unzip(
        self, stream: IO[bytes], parent: str, depth: int, only: zipfile.ZipInfo | None = None
    ) -> _Documents:
        if depth == 1:
            self._packed_bytes = stream.seek(0, os.SEEK_END)
        try:
            entries = {"": only} if only else members(stream)
            if not entries:
                raise self.warnings.refusal("the zip file is empty")
            if is_workbook(entries):
                stream.seek(0)
                yield parent, _pieces(stream.read, self.chunk_bytes)
                return
            if len(entries) > limits.ARCHIVE_MEMBERS:
                raise self.warnings.refusal(
                    f"the zip file has more members than the limit of {limits.ARCHIVE_MEMBERS:,}"
                )
            for name, entry in entries.items():
                if cause := obstacle(entry):
                    raise self.warnings.refusal(f"{name or 'it'} {cause}; unpack it first")
                chunks = self._unpacked_chunks(unpacked(stream, entry))
                yield from self._unpack(chunks, f"{parent}/{name}".strip("/"), depth)
        except ZIP_ERRORS as error:
            raise self.warnings.refusal(f"the zip file is damaged or cut off ({error})") from None


def _pieces(read: Callable[[int], bytes], size: int) -> Iterator[bytes]:
    while piece := read(size):
        yield piece


def take_chunks(chunks: Iterator[bytes], size: int) -> list[bytes]:
    """Take whole chunks from `chunks` until there are `size` bytes or no more."""
    taken = []
    total = 0
    while total < size and (chunk := next(chunks, None)) is not None:
        taken.append(chunk)
        total += len(chunk)
    return taken


def read_head(chunks: Iterator[bytes], size: int) -> bytes:
    """The chunks of `take_chunks` as one, which may be longer than `size`."""
    return b"".join(take_chunks(chunks, size))
