"""The outline of a chunk: the tags of the document, its tracks, segments, routes and points.

What lies in well-formed `extensions` is another schema's, whatever it is called, and is no part
of the outline.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Ints, Mask, differences, indices
from . import kinds
from .tags import Tags

_LONGEST_EXTENSIONS_BYTES = 1 << 20
"""Extensions that have not ended after this much are taken to have lost their end tag."""


class Outline(NamedTuple):
    """`rows` are the outline's rows in `Tags`.

    The first `settled` tags lie before any extensions that may go on in the next chunk. Whether a
    later tag belongs to the outline is not known yet.
    """

    rows: Ints
    settled: int


def opens_point(tags: Tags, rows: Ints) -> Mask:
    """Which of the `rows` of `tags` start a point that needs an end tag."""
    return kinds.is_point(tags.kind[rows]) & (tags.nesting[rows] > 0)


def _set_aside_within(tags: Tags, extensions: Ints) -> list[int]:
    """Change to `OTHER` the kinds of the outline within each well-formed pair of `extensions`.

    Returns the rows of those that have not ended.
    """
    depth = tags.nesting.cumsum(dtype=np.int32)
    unended: list[int] = []
    for row in extensions.tolist():
        if tags.nesting[row] > 0:
            unended.append(row)
        elif unended:
            start = unended.pop()
            well_formed = depth[start:row].min() == depth[start] == depth[row] + 1
            if well_formed:
                inside = tags.kind[start:row]
                inside[kinds.in_outline(inside)] = kinds.OTHER
    return unended


def find_outline(tags: Tags, text_end: int) -> Outline:
    """The outline of `tags`, whose text stops at the offset `text_end`.

    >>> from ...values.buffer import Buffer
    >>> from .tags import tokenize
    >>> buffer = Buffer(b"<trk><extensions><wpt/></extensions><trkseg><extensions>")
    >>> find_outline(tokenize(buffer), buffer.end)
    Outline(rows=array([0, 4]), settled=5)
    """
    count = tags.kind.size
    rows = indices(kinds.in_outline(tags.kind))
    extensions = indices((tags.kind == kinds.EXTENSIONS) & (tags.nesting != 0))
    if not extensions.size:
        return Outline(rows, count)
    starts = tags.nesting[extensions] > 0
    outline_tags_until_next = differences(rows.searchsorted(np.append(extensions, count)))
    if outline_tags_until_next[starts].any():
        unended = _set_aside_within(tags, extensions)
        rows = rows[tags.kind[rows] != kinds.OTHER]
    else:  # the usual case, which needs no loop
        unended = [int(extensions[-1])] if starts[-1] else []
    for row in unended:
        if text_end - tags.start[row] < _LONGEST_EXTENSIONS_BYTES:
            return Outline(rows, row)
    return Outline(rows, count)


def finished_tags(tags: Tags, outline: Outline) -> int:
    """How many of `tags` can be dealt with before the next chunk is known.

    The last tag always waits, since the text after it may go on. A point is never divided.

    >>> from ...values.buffer import Buffer
    >>> from .tags import tokenize
    >>> buffer = Buffer(b"<trkpt></trkpt><trkpt><ele>7</ele>")
    >>> tags = tokenize(buffer)
    >>> finished_tags(tags, find_outline(tags, buffer.end))
    2
    """
    last_tag = max(tags.start.size - 1, 0)
    rows = outline.rows[outline.rows < outline.settled][-2:]
    ends_with_a_point = (
        last_tag in rows and tags.closing[last_tag] and kinds.is_point(tags.kind[last_tag])
    )
    if ends_with_a_point:  # its end tag waits, so it is as good as open
        rows = rows[:-1]
    if opens_point(tags, rows[-1:]).any():
        return int(rows[-1])
    return min(last_tag, outline.settled)
