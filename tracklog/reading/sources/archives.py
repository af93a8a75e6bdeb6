"""Take gzip and zip archives apart into documents, by content and within the limits."""

import gzip
import io
import os
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import chain
from typing import IO, Any

from ...progress import tell_progress
from . import limits
from .warning_codes import WarningCounter
from .zips import members, obstacle, unpacked

CHUNK_BYTES = 1 << 21
"""Measured: in smaller chunks, the reader's two threads mostly wait for each other."""


_GZIP, ZIP_SIGNATURES = b"\x1f\x8b", (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08", b"PK00")
GPX_ENDINGS = (".gpx", ".gpx.gz", ".gpx.zip")
DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile, zipfile.BadZipFile)


class ChunkStream(io.RawIOBase):
    """Chunks as a stream again, for a library that wants one."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._current = chunks, io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, target: Any) -> int:
        if count := self._current.readinto(target):
            return count
        self._current = io.BytesIO(next(filter(None, self._chunks), b""))
        return self._current.readinto(target)


@dataclass
class Unpacker:
    """Takes one source apart into documents, within the limits."""

    warnings: WarningCounter
    chunk_bytes: int = CHUNK_BYTES
    plain: bool = True  # the stream is the document itself
    _packed: int = 0
    _unpacked: int = 0

    def documents(
        self, stream: IO[bytes], member: zipfile.ZipInfo | None = None
    ) -> Iterator[tuple[str, Iterator[bytes]]]:
        """Each document's name in the archive ("" if there is none) and its chunks."""
        self.plain = not member
        if member:
            yield from self._unzip(stream, "", 1, member)
            return
        start = stream.tell() if getattr(stream, "seekable", bool)() else None
        chunks = self._chunks(stream.read, packed=True)
        head = read_head(chunks, 4)
        self.plain = not head.startswith((_GZIP, *ZIP_SIGNATURES))
        if head.startswith(ZIP_SIGNATURES) and start == 0:
            yield from self._unzip(stream, "", 1, None)
        else:
            yield from self._unpack(chain([head], chunks), "", 0)

    def _chunks(self, read: Callable[[int], bytes], packed: bool = False) -> Iterator[bytes]:
        """Full chunks. Decompressors are asked piece by piece, so damage loses only one piece."""
        more = True
        while more:
            pieces, size = [], 0
            try:
                while size < self.chunk_bytes and (more := bool(piece := read(self._ask(packed)))):
                    pieces.append(piece)
                    size += len(piece)
            except DAMAGE:
                self.warnings.add("damaged-archive")
                more = False
            self._count(size, packed)
            if size:
                yield b"".join(pieces)

    def _ask(self, packed: bool) -> int:
        return self.chunk_bytes if packed else min(self.chunk_bytes, 1 << 15)

    def _count(self, size: int, packed: bool) -> None:
        self._packed += size * packed
        if packed and self._packed > CHUNK_BYTES:
            tell_progress(f"Read {self._packed / 1e6:,.0f} MB")
        self._unpacked += size * (not packed)
        if max(self._packed, self._unpacked) > limits.UNPACKED_BYTES:
            gib = limits.UNPACKED_BYTES / 2**30
            raise self.warnings.refusal(f"larger than the limit of {gib:g} GiB unpacked")
        if self._unpacked > max(limits.RATIO_FREE_BYTES, limits.PACKING_RATIO * self._packed):
            raise self.warnings.refusal(
                f"unpacks to over {limits.PACKING_RATIO} times its size, which is the limit"
            )

    def _unpack(
        self, chunks: Iterator[bytes], name: str, depth: int
    ) -> Iterator[tuple[str, Iterator[bytes]]]:
        head = read_head(chunks, 4)
        chunks = chain([head], chunks)
        if not head.startswith((_GZIP, *ZIP_SIGNATURES)):
            yield name, chunks
        elif depth == limits.ARCHIVE_DEPTH:
            raise self.warnings.refusal(f"archives are nested deeper than the limit of {depth}")
        elif head.startswith(_GZIP):
            with gzip.GzipFile(fileobj=ChunkStream(chunks)) as unzipped:
                yield from self._unpack(self._chunks(unzipped.read1), name, depth + 1)
        else:
            whole = read_head(chunks, limits.NESTED_ZIP_BYTES + 1)
            if len(whole) > limits.NESTED_ZIP_BYTES:
                raise self.warnings.refusal(
                    "a zip file in an archive or on a pipe is over the limit of "
                    f"{limits.NESTED_ZIP_BYTES // limits.MIB} MiB; unpack it first"
                )
            yield from self._unzip(io.BytesIO(whole), name, depth + 1, None)

    def _unzip(
        self, stream: IO[bytes], parent: str, depth: int, only: zipfile.ZipInfo | None
    ) -> Iterator[tuple[str, Iterator[bytes]]]:
        if depth == 1:
            self._packed = stream.seek(0, os.SEEK_END)
        try:
            entries = {"": only} if only else members(stream)
            if not 0 < len(entries) <= limits.ARCHIVE_MEMBERS:
                limit = f"has more members than the limit of {limits.ARCHIVE_MEMBERS:,}"
                raise self.warnings.refusal(f"the zip file {limit if entries else 'is empty'}")
            for name, entry in entries.items():
                if cause := obstacle(entry):
                    raise self.warnings.refusal(f"{name or 'it'} {cause}; unpack it first")
                chunks = self._chunks(partial(_next_piece, unpacked(stream, entry)))
                yield from self._unpack(chunks, f"{parent}/{name}".strip("/"), depth)
        except (NotImplementedError, ValueError, OverflowError, *DAMAGE) as error:
            raise self.warnings.refusal(f"the zip file is damaged or cut off ({error})") from None


def _next_piece(pieces: Iterator[bytes], _: int) -> bytes:
    return next(pieces, b"")


def take_chunks(chunks: Iterator[bytes], size: int) -> list[bytes]:
    """Take whole chunks from `chunks` until there are `size` bytes or no more."""
    taken, total = [], 0
    while total < size and (chunk := next(chunks, None)) is not None:
        taken.append(chunk)
        total += len(chunk)
    return taken


def read_head(chunks: Iterator[bytes], size: int) -> bytes:
    return b"".join(take_chunks(chunks, size))
