"""Which lines of a table are whole rows. A damaged one must not pass for a point."""

import re

import numpy as np

from ....arrays import Mask
from ....runs import Runs
from ...sources.warning_codes import WarningCounter
from .header import Layout, free_text_place

_HOLE = b"\0" * 32
"""Fewer NUL bytes are padding. So many are a part of the card that was never written."""


def whole_rows(
    data: bytes, line: int, layout: Layout, warnings: WarningCounter
) -> tuple[bytes, Mask]:
    """The whole rows, and which of them have extra cells from a free text."""
    text, separator, width = np.frombuffer(data, np.uint8), ord(layout.separator), len(layout.cells)
    stop = np.append(np.flatnonzero(text[:-1] == ord("\n")) + 1, text.size)
    lines = Runs(np.append(0, stop[:-1]), stop, stop)
    separators, unclosed = text == separator, np.zeros(stop.size, bool)
    if b'"' in data:
        quoted = np.bitwise_xor.accumulate(text == ord('"'))
        quoted ^= lines.spread(np.append(False, quoted[stop[:-1] - 1]))
        separators &= ~quoted
        unclosed = quoted[stop - 1]
    count = np.diff(np.searchsorted(np.flatnonzero(separators), stop), prepend=0) + 1
    filled = lines.max((text > ord('"')) & ~separators) & (text[lines.start] != ord("#"))
    needed = 1 + max(layout.columns[role].place for role in ("lat", "lon"))
    longer = count > width + (text[np.maximum(stop - 2, 0)] == separator)
    whole = filled & (count >= needed) & ~unclosed & (~longer | (free_text_place(layout) >= needed))
    holes = [found.start() for found in re.finditer(_HOLE, data)]
    whole[np.searchsorted(stop, holes, "right")] = False
    if not data.endswith(b"\n") and count[-1] < width - (not layout.cells[-1]):
        warnings.add("truncated", line=line + stop.size - 1)
        whole[-1] = filled[-1] = False
    if (broken := np.flatnonzero(filled & ~whole)).size:
        warnings.add("damaged-point", broken.size, line + int(broken[0]))
    kept = data if whole.all() else text[lines.spread(whole)].tobytes()
    return kept.replace(b"\0", b""), longer[whole]
