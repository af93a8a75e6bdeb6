"""The columns of a table on a PDF page, and the lines that each row takes. All in points."""

from collections.abc import Sequence
from typing import NamedTuple

from ..terminal import Table
from .lettering import BODY, TextStyle, text_width, wrapped

BOLD = BODY._replace(bold=True)

_GAP = 9
"""The least room between two columns."""

_NARROWEST_WRAPPED = 40
"""About eight letters. A narrower column would break most words."""

_MOST_LINES = 30
"""Of one cell, so that any row fits on a page."""


class Column(NamedTuple):
    left: float  # from the table's left edge
    width: float
    right_aligned: bool = False


class CellLine(NamedTuple):
    left: float  # from the table's left edge
    number: int  # 0 for the first line of its row
    text: str


def columns_of(table: Table, room: float) -> list[Column]:
    """Fit the `table` into the width `room`. One with headers is spread to fill it.

    >>> last = columns_of(Table(["Place", "km"], "wr", [["Home", "1.5"]]), room=500)[-1]
    >>> round(last.left + last.width), last.right_aligned
    (500, True)
    """
    count = len(table.align)
    room_for_text = room - _GAP * (count - 1)
    widths = [min(_widest_cell(table, number), room) for number in range(count)]
    widths = _narrowed(widths, table.align, room_for_text)
    if table.headers and count > 1:
        spare = max(room_for_text - sum(widths), 0)
        widths[1:] = [width + spare / (count - 1) for width in widths[1:]]

    columns = []
    left = 0.0
    for number, width in enumerate(widths):
        # The first column starts at the margin, as the text around the table does.
        columns.append(Column(left, width, number > 0 and table.align[number] == "r"))
        left += width + _GAP
    return columns


def _widest_cell(table: Table, number: int) -> float:
    cells = {row[number] for row in table.rows if len(row) == len(table.align)}
    widths = [text_width(cell, BODY) for cell in cells]
    if table.headers:
        widths += [text_width(line, BOLD) for line in table.headers[number].split("\n")]
    if table.total:
        widths.append(text_width(table.total[number], BOLD))
    return max(widths, default=0)


def _narrowed(widths: list[float], align: str, room: float) -> list[float]:
    """The widest of the columns that may wrap gives way, a point at a time, until all fit."""
    widths = widths.copy()
    may_wrap = [number for number, how in enumerate(align) if how == "w"]
    if not may_wrap:
        may_wrap = [widths.index(max(widths))]
    while sum(widths) > room:
        widest = max(may_wrap, key=lambda number: widths[number])
        if widths[widest] <= _NARROWEST_WRAPPED:
            break
        widths[widest] -= 1
    return widths


def lines_of_row(row: Sequence[str], columns: Sequence[Column], style: TextStyle) -> list[CellLine]:
    """Wrap and align each cell of the `row` in its column."""
    placed = []
    for cell, column in zip(row, columns, strict=True):
        lines = [line for part in cell.split("\n") for line in wrapped(part, column.width, style)]
        if len(lines) > _MOST_LINES:
            lines[_MOST_LINES - 1 :] = ["…"]
        for number, line in enumerate(lines):
            left = column.left
            if column.right_aligned:
                left += column.width - text_width(line, style)
            placed.append(CellLine(left, number, line))
    return placed
