"""Find stray bytes, broken tags and control characters in a chunk."""

import numpy as np

from ....arrays import Ints, Mask, indices
from .chunk import NO_POINT, Chunk

_MOST_CONTROL_CHARACTERS = 8
"""More than this after one tag cost the point that they lie in. Fewer are a slip in a name."""

_SAME_PLACE_BYTES = 300
"""Damage this near to other damage, which is within a few points, counts as one place."""

_WHITE_SPACE = b"\n\r\t"
"""The control characters that XML allows."""


def _rows_before_stray_text(chunk: Chunk, rows: int, outline_depth: Ints) -> Ints:
    """Which of the first `rows` tags are followed by text where only elements belong."""
    text_start = chunk.tags.end[:rows] + 1
    text_stop = chunk.tags.start[1 : rows + 1]
    outside_any_value = chunk.depth[:rows] <= outline_depth[:rows]
    spaced = indices(outside_any_value & (text_start != text_stop))
    not_blank: Mask = chunk.buffer.skip_blanks(text_start[spaced]) != text_stop[spaced]
    return spaced[not_blank]


def _rows_before_control_characters(chunk: Chunk, stop: int) -> Ints:
    """For each illegal control character before the offset `stop`, the last tag before it."""
    data = chunk.buffer.bytes[:stop]
    illegal = data < ord(" ")
    for legal in _WHITE_SPACE:
        illegal &= data != legal
        if not illegal.any():
            return np.empty(0, np.int64)
    rows = chunk.tags.start.searchsorted(indices(illegal)) - 1
    return rows[rows >= 0]


def _spoil_points(chunk: Chunk, rows: Ints) -> None:
    owners = chunk.owner[rows]
    chunk.whole[owners[owners != NO_POINT]] = False


def find_damage(chunk: Chunk, outline_depth: Ints, cuts: Ints) -> None:
    """Warn of the damage in `chunk`, and mark the points that it spoils as not whole.

    `outline_depth` is, for each tag, the depth just after the last tag of the outline. Before each
    of the offsets `cuts`, a run of regular points was taken out, so the two sides are far apart.
    """
    tags = chunk.tags
    rows = min(chunk.tag_count, tags.start.size - 1)  # those that another tag follows
    stop = int(tags.start[rows]) if rows else 0

    before_stray = _rows_before_stray_text(chunk, rows, outline_depth)
    _spoil_points(chunk, before_stray)
    before_control = _rows_before_control_characters(chunk, stop)
    _spoil_points(chunk, indices(np.bincount(before_control) > _MOST_CONTROL_CHARACTERS))

    broken = tags.broken[tags.broken < stop]
    offsets = np.concatenate([tags.end[before_stray], tags.end[before_control], broken])
    if offsets.size:
        offsets.sort()
        far_apart = np.diff(offsets) > _SAME_PLACE_BYTES
        across_a_cut = np.diff(cuts.searchsorted(offsets, "right")) > 0
        starts_place = np.append(True, far_apart | across_a_cut)
        chunk.warn("damaged", offsets[starts_place])
