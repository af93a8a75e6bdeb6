"""The members of a zip file. Each can be unpacked without reading the directory again."""

import os
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

PIECE_BYTES = 1 << 15
"""Unpacked at a time, so that damage loses little."""

_LOCAL_HEADER = struct.Struct("<4s22xHH")
"""What precedes a member's data: a signature, and the lengths of a name and an extra field."""

_ENCRYPTED_FLAG = 1
_UTF8_NAME_FLAG = 1 << 11


def is_litter(name: str) -> bool:
    """Whether this is a resource fork that macOS leaves beside a file."""
    return name.rpartition("/")[2].startswith("._") or name.startswith("__MACOSX/")


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Many programs write a name in UTF-8 without saying so."""
    if not entry.flag_bits & _UTF8_NAME_FLAG:
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


def members(stream: IO[bytes]) -> dict[str, zipfile.ZipInfo]:
    """The files in order of name. A name that comes again gets a number."""
    with zipfile.ZipFile(stream) as archive:
        entries = sorted(archive.infolist(), key=_name_of)
    found = {}
    seen = Counter[str]()
    for entry in entries:
        name = _name_of(entry)
        if name.endswith("/") or is_litter(name):
            continue
        seen[name] += 1
        if seen[name] > 1:
            stem, ending = os.path.splitext(name)
            name = f"{stem} ({seen[name]}){ending}"
        found[name] = entry
    return found


def is_workbook(entries: dict[str, zipfile.ZipInfo]) -> bool:
    """Whether these are the parts of one .xlsx file, and not files of their own."""
    return "xl/workbook.xml" in entries


def obstacle(entry: zipfile.ZipInfo) -> str | None:
    """Why this member cannot be unpacked, or None if it can."""
    if entry.flag_bits & _ENCRYPTED_FLAG:
        return "is encrypted"
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "is not packed by deflate"  # Python unpacks the others without a bound on memory
    return None


def _packed_pieces(stream: IO[bytes], entry: zipfile.ZipInfo) -> Iterator[bytes]:
    stream.seek(entry.header_offset)
    header = stream.read(_LOCAL_HEADER.size).ljust(_LOCAL_HEADER.size)
    signature, name_bytes, extra_bytes = _LOCAL_HEADER.unpack(header)
    if signature != b"PK\x03\x04":
        raise zipfile.BadZipFile("a member is not where the directory says")
    stream.seek(name_bytes + extra_bytes, os.SEEK_CUR)
    left = entry.compress_size
    while piece := stream.read(min(left, PIECE_BYTES)):
        left -= len(piece)
        yield piece


def _inflated(pieces: Iterator[bytes]) -> Iterator[bytes]:
    inflater = zlib.decompressobj(-zlib.MAX_WBITS)
    for packed in pieces:
        while piece := inflater.decompress(packed, PIECE_BYTES):
            yield piece
            packed = inflater.unconsumed_tail
        if inflater.eof:
            return


def unpacked(stream: IO[bytes], entry: zipfile.ZipInfo) -> Iterator[bytes]:
    """The member in pieces. A wrong checksum is raised only after the last of them."""
    pieces = _packed_pieces(stream, entry)
    if entry.compress_type == zipfile.ZIP_DEFLATED:
        pieces = _inflated(pieces)
    checksum = 0
    for piece in pieces:
        checksum = zlib.crc32(piece, checksum)
        yield piece
    if checksum != entry.CRC:
        raise zipfile.BadZipFile("wrong checksum")
