"""A table of text, and its layout in a terminal."""

import os
import shutil
import sys
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import zip_longest

from ..text import printable

_GAP = "  "

_NARROWEST_TERMINAL = 40
"""In characters. A narrower terminal is taken for this wide, as no table would fit anyway."""

_NARROWEST_WRAPPED = 11
"""A wrapped column keeps so many characters, which hold 08:05–17:30 on one line."""

_WIDEST_PARAGRAPH = 100
"""In characters. Longer lines of prose are hard to read."""

_FIRST_COMBINING = "\u0300"
"""Every character before this one takes one place in a terminal."""

_OUR_SIGNS = "–→…−"
"""These take one place too."""


@dataclass(frozen=True)
class Table:
    """Cells ready to show. A header may have two lines. A row of one cell is a heading.

    `align` has a letter a column: `l` left, `r` right, or `w` for left and wrapped if need be.
    `total` is a last row, under a rule.
    """

    headers: Sequence[str]
    align: str
    rows: Sequence[Sequence[str]]
    total: Sequence[str] = field(default_factory=tuple)


def _width(text: str) -> int:
    """The places that `text` takes: two for a Chinese character, none for a combining accent."""
    if all(character < _FIRST_COMBINING or character in _OUR_SIGNS for character in text):
        return len(text)  # which spares loading rich
    from rich.cells import cell_len

    return cell_len(text)


def _wrapped(text: str, width: int) -> list[str]:
    if _width(text) <= width:
        return [text]
    characters_per_line = max(1, width * len(text) // _width(text))
    return textwrap.wrap(text, characters_per_line, break_on_hyphens=False)


def _terminal_width() -> int:
    return max(shutil.get_terminal_size().columns, _NARROWEST_TERMINAL)


def bold(text: str) -> str:
    """`text` in bold, if it goes to a terminal that can show that and NO_COLOR is not set."""
    if not sys.stdout.isatty() or os.environ.get("NO_COLOR") or os.environ.get("TERM") == "dumb":
        return text
    return f"\x1b[1m{text}\x1b[0m"


def paragraph(text: str) -> str:
    """`text` made printable and wrapped to the terminal, with a line end."""
    width = min(_terminal_width(), _WIDEST_PARAGRAPH)
    return textwrap.fill(printable(text), width, break_on_hyphens=False) + "\n"


def _table_width(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _column_widths(rows: Sequence[Sequence[str]], align: str) -> list[int]:
    """Each column is as wide as its cells. The widest wrapped ones shrink until the table fits."""
    columns = range(len(align))
    full_rows = [row for row in rows if len(row) == len(align)]
    widths = [max((_width(row[i]) for row in full_rows), default=0) for i in columns]
    excess = _table_width(widths) - _terminal_width()
    for _ in range(excess):
        can_shrink = [i for i in columns if align[i] == "w" and widths[i] > _NARROWEST_WRAPPED]
        if not can_shrink:
            break
        widest = max(can_shrink, key=lambda i: widths[i])
        widths[widest] -= 1
    return widths


def _padded(text: str, width: int, align: str) -> str:
    room = " " * (width - _width(text))
    return room + text if align == "r" else text + room


def _lines(row: Sequence[str], widths: Sequence[int], align: str) -> list[str]:
    """One row, which takes several lines if a cell is wrapped."""
    if len(row) != len(widths):
        return [bold(row[0])]  # a heading
    cells = [_wrapped(cell, width) for cell, width in zip(row, widths, strict=True)]
    lines = []
    for parts in zip_longest(*cells, fillvalue=""):
        lines.append(_GAP.join(map(_padded, parts, widths, align)).rstrip())
    return lines


def render(table: Table) -> str:
    r"""The `table` within the terminal's width. Nothing in it is read as markup.

    >>> print(render(Table(["Trip", "Length\nkm"], "lr", [["1", "4.2"], ["2", "17.0"]])), end="")
    Trip  Length
              km
    ────────────
    1        4.2
    2       17.0
    """
    header_rows = list(zip_longest(*(text.split("\n") for text in table.headers), fillvalue=""))
    rows = [[printable(cell) for cell in row] for row in table.rows]
    widths = _column_widths([*header_rows, *rows, table.total], table.align)
    rule = "─" * _table_width(widths)

    lines: list[str] = []
    for header_row in header_rows:
        lines += map(bold, _lines(header_row, widths, table.align))
    if header_rows:
        lines.append(rule)
    for row in rows:
        lines += _lines(row, widths, table.align)
    if table.total:
        lines.append(rule)
        lines += map(bold, _lines(table.total, widths, table.align))
    return "\n".join(lines) + "\n"
