"""Which lines of a table are whole rows. A damaged one must not pass for a point."""

import re

import numpy as np
from numpy.typing import NDArray

from ....arrays import Mask
from ....runs import Runs
from ...sources.warning_codes import WarningCounter
from .dialects import COMMENT_MARKS
from .layout import BLANKS, Layout

_HOLE = b"\0" * 32
"""Fewer NUL bytes are padding. So many are a part of the card that was never written."""

_SECTION_TITLE = re.compile(rb"(?m)^\[[a-z ]+\] *$")
_OUTER_BLANKS = re.compile(rb"(?m)^ | $")
_MARK_OF_SECONDS = re.compile(rb"(\d' ?\d[\d.,]{0,12})\"(?= ?[NSEW]\b)")
"""In an angle such as 49°50'01"N, where it opens no quotation."""


def _with_plain_cells(data: bytes, layout: Layout) -> bytes:
    """With one character between two cells, and no quotes but those around cells."""
    if layout.separator == BLANKS:
        data = re.sub(rb"[ \t]+", b" ", _SECTION_TITLE.sub(b"", data))
        return _OUTER_BLANKS.sub(b"", data).replace(b" ", b"\t") or b"\n"
    if b'"' in data and b"'" in data:
        return _MARK_OF_SECONDS.sub(rb"\1", data)
    return data


def _start_with(mark: bytes, text: NDArray[np.uint8], lines: Runs) -> Mask:
    heads = text.take(lines.start[:, None] + np.arange(len(mark)), mode="clip")
    starts: Mask = (heads == np.frombuffer(mark, np.uint8)).all(axis=1)
    return starts


def _lines_of(text: NDArray[np.uint8]) -> Runs:
    stop = np.append(np.flatnonzero(text[:-1] == ord("\n")) + 1, text.size)
    return Runs(np.append(0, stop[:-1]), stop, stop)


def _within_quotes(text: NDArray[np.uint8], lines: Runs) -> Mask:
    """The bytes after an odd number of quotes in their own line."""
    odd_in_chunk = np.bitwise_xor.accumulate(text == ord('"'))
    odd_before_line = np.append(False, odd_in_chunk[lines.stop[:-1] - 1])
    quoted: Mask = odd_in_chunk ^ lines.spread(odd_before_line)
    return quoted


def whole_rows(
    data: bytes, line: int, layout: Layout, warnings: WarningCounter
) -> tuple[bytes, Mask]:
    """The whole rows of `data`, and which of them have extra cells from an unquoted free text.

    `line` is the number of its first line. Empty rows, comments and rows of other kinds are left
    out without a warning.
    """
    data = _with_plain_cells(data, layout)
    text = np.frombuffer(data, np.uint8)
    lines = _lines_of(text)
    separator = ord(layout.cell_separator)
    is_separator = text == separator
    open_quote = np.zeros(lines.stop.size, bool)
    if b'"' in data:
        quoted = _within_quotes(text, lines)
        is_separator &= ~quoted
        open_quote = quoted[lines.stop - 1]
    cell_count = np.diff(np.searchsorted(np.flatnonzero(is_separator), lines.stop), prepend=0) + 1

    is_content = (text > ord('"')) & ~is_separator  # not a blank, a control character or a quote
    is_row = lines.max(is_content) & ~np.isin(text[lines.start], list(COMMENT_MARKS.encode()))
    if layout.row_mark:
        is_row &= _start_with((layout.row_mark + layout.cell_separator).encode(), text, lines)

    width = len(layout.cells)
    ends_in_separator = text[np.maximum(lines.stop - 2, 0)] == separator
    too_long = cell_count > np.where(ends_in_separator, width + 1, width)
    last_coordinate = max(layout.columns["lat"].place, layout.columns["lon"].place)
    whole = is_row & (cell_count > last_coordinate) & ~open_quote
    if layout.free_text_place is None or layout.free_text_place <= last_coordinate:
        whole &= ~too_long  # the position may not be in its own cells
    if layout.separator == BLANKS:
        whole &= cell_count == width  # a missing cell would shift the others
    holes = [found.start() for found in re.finditer(_HOLE, data)]
    whole[np.searchsorted(lines.stop, holes, "right")] = False

    named_width = width if layout.cells[-1] else width - 1
    is_cut = not data.endswith(b"\n") and cell_count[-1] < named_width
    if is_cut and (is_row[-1] or not layout.row_mark):
        warnings.add("truncated", line=line + lines.stop.size - 1)
        whole[-1] = is_row[-1] = False
    damaged = np.flatnonzero(is_row & ~whole)
    if damaged.size:
        warnings.add("damaged-point", damaged.size, line + int(damaged[0]))
    kept = data if whole.all() else text[lines.spread(whole)].tobytes()
    return kept.replace(b"\0", b""), too_long[whole]
