"""A table of text, and its layout in a terminal."""

import os
import shutil
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field

from ..text import printable

_GAP = "  "


@dataclass(frozen=True)
class Table:
    """Cells ready to show. A header may have two lines. A row of one cell is a heading.

    `align` has a letter a column: `l` left, `r` right, or `w` for left and wrapped if need be.
    """

    headers: Sequence[str]
    align: str
    rows: Sequence[Sequence[str]]
    total: Sequence[str] = field(default_factory=tuple)


def _width(text: str) -> int:
    if all(ord(character) < 0x300 or character in "–→…−" for character in text):
        return len(text)
    from rich.cells import cell_len

    return cell_len(text)


def _wrapped(text: str, width: int) -> list[str]:
    if _width(text) <= width:
        return [text]
    return textwrap.wrap(text, max(1, width * len(text) // _width(text)), break_on_hyphens=False)


def _columns() -> int:
    return max(shutil.get_terminal_size().columns, 40)


def bold(text: str) -> str:
    plain = os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb"
    return f"\x1b[1m{text}\x1b[0m" if sys.stdout.isatty() and not plain else text


def paragraph(text: str) -> str:
    return textwrap.fill(printable(text), min(_columns(), 100), break_on_hyphens=False) + "\n"


def render(table: Table) -> str:
    """The table within the terminal's width. Nothing in it is read as markup."""
    depth = max((header.count("\n") + 1 for header in table.headers), default=0)
    head = [[[*h.split("\n"), ""][line] for h in table.headers] for line in range(depth)]
    body = [[printable(cell) for cell in row] for row in table.rows]
    foot = [list(table.total)] if table.total else []
    full = [row for row in head + body + foot if len(row) == len(table.align)]
    widths = [max((_width(row[i]) for row in full), default=0) for i in range(len(table.align))]
    elastic = [i for i, how in enumerate(table.align) if how == "w"]
    excess = sum(widths) + len(_GAP) * (len(widths) - 1) - _columns()
    while excess > 0 and elastic and widths[widest := max(elastic, key=widths.__getitem__)] > 11:
        widths[widest] -= 1
        excess -= 1

    def lines(row: Sequence[str]) -> list[str]:
        if len(row) != len(widths):
            return [bold(row[0])]
        cells = [_wrapped(cell, width) for cell, width in zip(row, widths, strict=True)]
        result = []
        for line in range(max(map(len, cells))):
            parts = []
            for cell, width, how in zip(cells, widths, table.align, strict=True):
                text = cell[line] if line < len(cell) else ""
                room = " " * (width - _width(text))
                parts.append(room + text if how == "r" else text + room)
            result.append(_GAP.join(parts).rstrip())
        return result

    rule = ["─" * (sum(widths) + len(_GAP) * (len(widths) - 1))]
    output = [bold(line) for row in head for line in lines(row)] + rule * bool(head)
    output += [line for row in body for line in lines(row)]
    output += rule * bool(foot) + [bold(line) for row in foot for line in lines(row)]
    return "\n".join(output) + "\n"
