"""The members of a zip file. Each can be unpacked without reading the directory again."""

import os
import struct
import zipfile
import zlib
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import IO

_LOCAL_HEADER = struct.Struct("<4s22xHH")
_ENCRYPTED, _UTF8_NAME = 1, 1 << 11
_PIECE_BYTES = 1 << 15
"""Unpacked at a time, so that damage loses little."""


def is_litter(name: str) -> bool:
    """Whether this is a resource fork that macOS leaves beside a file."""
    return name.rpartition("/")[2].startswith("._") or name.startswith("__MACOSX/")


def _name_of(entry: zipfile.ZipInfo) -> str:
    """Many programs write a name in UTF-8 without saying so."""
    if not entry.flag_bits & _UTF8_NAME:
        with suppress(UnicodeError):
            return entry.filename.encode("cp437").decode()
    return entry.filename


def members(stream: IO[bytes]) -> dict[str, zipfile.ZipInfo]:
    """The files in order of name. A name that comes again gets a number."""
    with zipfile.ZipFile(stream) as archive:
        entries = sorted(archive.infolist(), key=_name_of)
    found, seen = {}, Counter[str]()
    for entry in entries:
        if not (name := _name_of(entry)).endswith("/") and not is_litter(name):
            seen[name] += 1
            stem, ending = os.path.splitext(name)
            found[name if seen[name] == 1 else f"{stem} ({seen[name]}){ending}"] = entry
    return found


def obstacle(entry: zipfile.ZipInfo) -> str | None:
    if entry.flag_bits & _ENCRYPTED:
        return "is encrypted"
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        return "is not packed by deflate"  # Python unpacks the others without a bound on memory
    return None


def unpacked(stream: IO[bytes], entry: zipfile.ZipInfo) -> Iterator[bytes]:
    """The member in pieces. A wrong checksum is raised only after the last of them."""
    stream.seek(entry.header_offset)
    header = stream.read(_LOCAL_HEADER.size).ljust(_LOCAL_HEADER.size)
    signature, *skipped = _LOCAL_HEADER.unpack(header)
    if signature != b"PK\x03\x04":
        raise zipfile.BadZipFile("a member is not where the directory says")
    stream.seek(sum(skipped), os.SEEK_CUR)
    inflater, left, checksum = zlib.decompressobj(-zlib.MAX_WBITS), entry.compress_size, 0
    while True:
        packed = inflater.unconsumed_tail
        if not packed:
            left -= len(packed := stream.read(min(left, _PIECE_BYTES)))
        piece = inflater.decompress(packed, _PIECE_BYTES) if entry.compress_type else packed
        if not piece and (not packed or inflater.eof):
            break
        checksum = zlib.crc32(piece, checksum)
        if piece:
            yield piece
    if checksum != entry.CRC:
        raise zipfile.BadZipFile("wrong checksum")
