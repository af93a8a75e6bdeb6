"""One tokenized chunk of a GPX document: where its points lie, and which of them are whole."""

from typing import NamedTuple

import numpy as np

from ....arrays import Ints, Mask, indices
from ....threads import once
from ...sources.warning_codes import WarningCounter
from ...values.buffer import PAD, Buffer
from . import kinds
from .markup import HiddenLines
from .tags import Tags

NO_POINT = -1
"""The owner of a tag that lies in no point."""

_QUOTED_BYTES = 32
"""So much of an unreadable value is shown in its warning."""


class Tokenized(NamedTuple):
    """Text with its tags. The first `tag_count` are to be read, and end outside any point."""

    buffer: Buffer
    tags: Tags
    outline: Ints  # rows in `tags`, all below `tag_count`
    tag_count: int
    first_line: int
    hidden_lines: HiddenLines


class Chunk:
    """The points of some `tokenized` text, numbered from 0. Faults are added to `warnings`.

    For each tag, `depth` is the number of elements that are open after it, counted from the start
    of the chunk, and `owner` is the point that it lies in.

    For each point, `point_rows` is the row of its start tag and `point_kinds` its kind. It is
    `whole` if the next tag of the outline closes it, until `damage` or `fields` find a fault in it.

    >>> from .tags import tokenize
    >>> buffer = Buffer(b"<trkpt><ele>7</ele></trkpt><trkpt><trkpt/>")
    >>> text = Tokenized(buffer, tokenize(buffer), np.array([0, 3, 4, 5]), 6, 1, [])
    >>> chunk = Chunk(text, WarningCounter("log"))
    >>> chunk.whole.tolist(), chunk.owner.tolist()
    ([True, False, True], [0, 0, 0, -1, -1, -1])
    """

    def __init__(self, tokenized: Tokenized, warnings: WarningCounter) -> None:
        self._tokenized = tokenized
        self._warnings = warnings
        self.buffer = tokenized.buffer
        self.tags = tags = tokenized.tags
        self.outline = outline = tokenized.outline
        self.tag_count = tokenized.tag_count
        self.depth = tags.nesting[: self.tag_count].cumsum(dtype=np.int32)

        self.starts_point = kinds.is_point(tags.kind[outline]) & ~tags.closing[outline]
        places = indices(self.starts_point)
        self.point_rows = outline[places]
        self.point_kinds = tags.kind[self.point_rows]

        self_closing = tags.nesting[self.point_rows] == 0
        end_rows = np.where(self_closing, self.point_rows, outline.take(places + 1, mode="clip"))
        self.whole = self_closing | self._closed_by(end_rows)
        self.owner = self._owners(end_rows)

    def _closed_by(self, end_rows: Ints) -> Mask:
        """Which points have their own end tag at `end_rows`, and no end tag too many inside."""
        tags = self.tags
        is_end_tag = tags.closing[end_rows] & (tags.kind[end_rows] == self.point_kinds)
        closed: Mask = is_end_tag & (self.depth[end_rows] >= self.depth[self.point_rows] - 1)
        return closed

    def _owners(self, end_rows: Ints) -> Ints:
        """A running sum that rises to a whole point's number at its start and falls at its end."""
        points = indices(self.whole)
        changes = np.zeros(self.tag_count, np.int32)
        changes[self.point_rows[points]] = points - NO_POINT
        changes[end_rows[points]] -= points - NO_POINT
        owners: Ints = NO_POINT + changes.cumsum(dtype=np.int32)
        return owners

    def elements(self, kind: int) -> Ints:
        """The rows of the start tags of one `kind`, but for those like `<a/>`."""
        tags, count = self.tags, self.tag_count
        return indices((tags.kind[:count] == kind) & (tags.nesting[:count] > 0))

    def texts_after(self, rows: Ints) -> tuple[Ints, Ints, Mask]:
        """Where the text after each start tag in `rows` starts and stops.

        Also whether the next tag is the element's own end tag.
        """
        tags = self.tags
        following = np.minimum(rows + 1, tags.start.size - 1)
        closed = tags.closing[following] & (tags.kind[following] == tags.kind[rows])
        return tags.end[rows] + 1, tags.start[following], closed

    @once
    def _line_ends(self) -> Ints:
        """The offset of each line end. One that was taken out lies before the byte after it."""
        shown = indices(self.buffer.bytes == ord("\n"))
        offsets, counts = np.array(self._tokenized.hidden_lines, np.int64).reshape(-1, 2).T
        hidden = np.repeat(offsets + PAD - 1, counts)
        return np.sort(np.concatenate([shown, hidden]))

    def line(self, offset: int) -> int:
        """The line of the file in which an `offset` of the buffer lies."""
        return self._tokenized.first_line + int(self._line_ends.searchsorted(offset))

    def warn(self, code: str, offsets: Ints, quote: bool = False) -> None:
        """Count the warning `code` once for each of `offsets`. `quote` shows the first value."""
        if not offsets.size:
            return
        first = int(offsets.min())
        detail = ""
        if quote:
            text = self.buffer.data[first : first + _QUOTED_BYTES]
            value = text.split(b"<")[0].split(b'"')[0].strip()
            detail = f"first: {value.decode('utf-8', 'replace')!r}"
        self._warnings.add(code, offsets.size, self.line(first), detail)
