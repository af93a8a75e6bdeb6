"""The column `as_written`, which tells what the driver typed from what we filled in.

It holds a checksum of each cell that we filled in. A cell that differs from its checksum later was
typed. This is a stored format, which docs/logbook.md describes.
"""

import unicodedata
import zlib
from collections.abc import Mapping
from datetime import datetime

from ...units import missing
from ..entries import TEXT_COLUMNS, Entry
from .cells import text_of

_CHECKED_COLUMNS = ("start", *TEXT_COLUMNS, "mode")

_CHECKSUM_DIGITS = 5
"""Hexadecimal ones. One change in a million goes unseen."""

_NEVER_TYPED = "\0"
"""A text that no cell holds, so that every cell differs from its checksum."""


def checksum(cell: object) -> str:
    """The checksum of a cell, without the seconds and accents that a spreadsheet may drop.

    >>> checksum("Plzeň") == checksum("Plzen") != checksum("Pilsen")
    True
    """
    if isinstance(cell, datetime) and not missing(cell):
        text = f"{cell:%Y-%m-%d %H:%M}"
    else:
        text = text_of(cell)
    decomposed = unicodedata.normalize("NFKD", text)
    bare = "".join(letter for letter in decomposed if not unicodedata.combining(letter))
    crc = zlib.crc32(bare.encode("utf-8", "replace"))
    return f"{crc:08x}"[-_CHECKSUM_DIGITS:]


def mode_as_checked(mode: str, doubtful: bool) -> str:
    """The text whose checksum stands for a mode. It changes when the mark of doubt is cleared."""
    return f"{mode}?" if doubtful else mode


def as_written(start: datetime | None, texts: Mapping[str, object]) -> str:
    """The cell for a trip with this local `start`, and these `texts` by column."""
    cells = {"start": start, **texts}
    return "#" + "-".join(checksum(cells[column]) for column in _CHECKED_COLUMNS)


def as_written_for_entry(entry: Entry) -> str:
    """The cell for an entry that fits no trip. What was typed will be read as typed again."""
    texts = entry.texts | {"mode": entry.mode} | dict.fromkeys(entry.typed, _NEVER_TYPED)
    return as_written(entry.start, texts)


def checksums_in(cell: str) -> dict[str, str]:
    """The checksums in an `as_written` cell, by column. There are none in an empty cell."""
    if "-" not in cell:
        return {}
    return dict(zip(_CHECKED_COLUMNS, cell.removeprefix("#").split("-"), strict=False))
