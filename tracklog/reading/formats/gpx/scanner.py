"""Tokenize a GPX document chunk by chunk, and carry each unfinished end into the next chunk."""

from concurrent.futures import Executor, Future

import numpy as np

from ....arrays import Ints
from ...documents.contents import Batch, Contents
from ...sources import limits
from ...sources.encodings import NameDecoder
from ...sources.warning_codes import WarningCounter
from ...values.buffer import PAD, Buffer
from .assembler import Assembler
from .chunk import Tokenized
from .markup import HiddenLines, Text
from .namespaces import Namespaces
from .outline import find_outline, finished_tags, opens_point
from .regular import RegularRuns
from .tags import Tags, tokenize

_MOST_PREFIXES = 4096
"""Namespace prefixes in one document. Real files declare fewer than twenty."""

_BYTES_IN_ONE = "bytes in one tag, text or point"
_TAGS_IN_ONE = "tags or `<` in one point or text"


class Scanner:
    """Reads one document from the texts that it is fed.

    `contents`, `decode` and `warnings` are those of an `Assembler`, which takes the values out of
    one chunk on the `helper` thread while the next chunk is tokenized.
    """

    def __init__(
        self, contents: Contents, decode: NameDecoder, warnings: WarningCounter, helper: Executor
    ) -> None:
        self._contents = contents
        self._warnings = warnings
        self._helper = helper
        self._namespaces = Namespaces()
        self._assembler = Assembler(contents, decode, warnings)
        self._assembling: Future[list[Batch]] | None = None
        self._carried = Text(b"", [], 0)
        self._line = 1  # in which the carried text starts

    def feed(self, text: Text, runs: RegularRuns | None, last: bool = False) -> list[Batch]:
        """Take the next `text`, with its regular `runs` if it has any.

        Returns the points of the text before. If this is the `last`, its own points follow them.
        """
        new = runs.rest if runs else text
        tokenized = self._tokenize(new, last)
        if runs:
            runs = runs.after(len(self._carried.data))
            outline_offsets = tokenized.tags.start[tokenized.outline] - PAD
            if not set(outline_offsets.tolist()).issuperset(runs.first_offsets.tolist()):
                return self.feed(text, None, last)  # a run lies in extensions, so it has no points
        batches = self._assembling.result() if self._assembling else []
        if last:
            batches += self._assembler.add(tokenized, runs, last=True)
        else:
            self._assembling = self._helper.submit(self._assembler.add, tokenized, runs, last=False)
            self._carry_over(tokenized, self._carried.line_ends + new.line_ends)
        self._check_totals()
        return batches

    def _tokenize(self, new: Text, last: bool) -> Tokenized:
        """The carried text and the `new` one as one chunk."""
        carried = self._carried
        buffer = Buffer(carried.data, new.data)
        tags = tokenize(buffer)
        self._namespaces.set_aside_foreign(buffer, tags)
        outline = find_outline(tags, buffer.end)
        self._check_sizes(buffer, tags, outline.rows)
        count = tags.start.size if last else finished_tags(tags, outline)
        hidden_lines = carried.hidden_lines + _moved(new.hidden_lines, len(carried.data))
        rows = outline.rows[outline.rows < count]
        return Tokenized(buffer, tags, rows, count, self._line, hidden_lines)

    def _carry_over(self, tokenized: Tokenized, line_ends: int) -> None:
        """Keep the text from the first unfinished tag on. The whole chunk has `line_ends`."""
        buffer, tags = tokenized.buffer, tokenized.tags
        cut = int(tags.start[tokenized.tag_count]) if tags.start.size else PAD
        data = buffer.data[cut : buffer.end]
        hidden_lines = _moved(tokenized.hidden_lines, PAD - cut)
        self._carried = Text(
            data,
            [(offset, lines) for offset, lines in hidden_lines if offset > 0],
            data.count(b"\n"),
        )
        self._line += line_ends - self._carried.line_ends
        self._line += sum(lines for offset, lines in hidden_lines if offset <= 0)

    def _check(self, found: int, limit: int, what: str) -> None:
        if found > limit:
            raise self._warnings.refusal(f"over the limit of {limit:,} {what}", self._line)

    def _check_sizes(self, buffer: Buffer, tags: Tags, outline: Ints) -> None:
        """Refuse a point, tag or text that is too large. A point ends at the next outline tag."""
        if tags.start.size > limits.POINT_TAGS:
            tags_until_next = np.diff(outline, append=tags.start.size)
            most_tags = tags_until_next[opens_point(tags, outline)].max(initial=0)
            self._check(most_tags, limits.POINT_TAGS, _TAGS_IN_ONE)
        if buffer.end > limits.TOKEN_BYTES:
            bytes_until_next = np.diff(tags.start[outline], append=buffer.end)
            longest_point = bytes_until_next[opens_point(tags, outline)].max(initial=0)
            longest_tag_and_text = np.diff(tags.start, append=buffer.end).max(initial=0)
            self._check(max(longest_point, longest_tag_and_text), limits.TOKEN_BYTES, _BYTES_IN_ONE)

    def _check_totals(self) -> None:
        """Refuse what has grown too large from chunk to chunk."""
        self._check(len(self._carried.data), limits.TOKEN_BYTES, _BYTES_IN_ONE)
        self._check(self._carried.data.count(b"<"), limits.POINT_TAGS, _TAGS_IN_ONE)
        named = self._contents.waypoints.rows + len(self._contents.track_names)
        self._check(named, limits.WAYPOINTS, "waypoints and names")
        self._check(len(self._namespaces), _MOST_PREFIXES, "namespace prefixes")


def _moved(hidden_lines: HiddenLines, shift: int) -> HiddenLines:
    return [(offset + shift, lines) for offset, lines in hidden_lines]
