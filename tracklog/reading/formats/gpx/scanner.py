"""Follow a GPX document from chunk to chunk and gather its points, waypoints and names."""

import re
from concurrent.futures import Executor, Future
from typing import Any

import numpy as np

from ....arrays import Columns, Ints, Mask, differences, indices, rows_of
from ...documents.contents import Batch, Contents
from ...sources import limits
from ...sources.encodings import NameDecoder
from ...sources.warning_codes import WarningCounter
from ...values.buffer import LOW_BYTES, PAD, Buffer, word
from . import tags as tag
from .chunk import Chunk
from .markup import Text
from .regular import RegularRuns

_PREFIX = re.compile(rb"""xmlns:([^\s=<>]{1,200})\s*=\s*["']([^"'<]{0,200})""")
_LONGEST_EXTENSIONS_BYTES = 1 << 20
"""Extensions that have not ended after this much are taken to have lost their end tag."""

_BYTES_IN_ONE, _TAGS_IN_ONE = "bytes in one tag, text or point", "tags or `<` in one point or text"
_XMLNS = word(b"xmlns:")


class Scanner:
    """Reads one document. What a chunk leaves unfinished is carried into the next.

    The `helper` thread takes the values out of a chunk while the next is tokenized.
    """

    def __init__(
        self, contents: Contents, decode: NameDecoder, warnings: WarningCounter, helper: Executor
    ) -> None:
        self._helper = helper
        self._gathering: Future[tuple[Chunk, list[Batch]]] | None = None
        self._contents, self._decode, self._warnings = contents, decode, warnings
        self._carry, self._hidden_lines, self._line = b"", list[tuple[int, int]](), 1
        self._root_prefixes: set[bytes] = set()
        self._foreign: dict[bytes, bool] = {}
        self._roots = 0
        # The last mark (negative if it closed its element), and how far below it the chunk starts.
        self._mark, self._below_mark = tag.OTHER, 0
        contents.track += 1
        contents.segment += 1

    def feed(self, text: Text, runs: RegularRuns | None, last: bool = False) -> list[Batch]:
        """Take more text. Returns the points of the text before, and at the end its own too."""
        whole, text = text, runs.text if runs else text
        hidden = self._hidden_lines + [(at + len(self._carry), n) for at, n in text.hidden_lines]
        buffer = Buffer(self._carry, text.data)
        line_ends = self._carry.count(b"\n") + text.line_ends
        tags = tag.tokenize(buffer)
        self._disown_foreign(buffer, tags)
        marks, unsettled = _own_marks(tags, buffer.end)
        count = tags.start.size
        self._check_sizes(buffer, tags, marks)
        if not last:
            count = min(_finished(tags, marks[marks < unsettled]), unsettled)
        marks = marks[marks < count]
        if runs:
            runs = runs._replace(offsets=runs.offsets + PAD + len(self._carry))
            if not set(tags.start[marks].tolist()).issuperset(runs.offsets[::2].tolist()):
                return self.feed(whole, None, last)  # a run lies in extensions, so it has no points
        parts = runs, buffer, tags, marks, count, self._line, hidden
        batches = self._gathering.result()[1] if self._gathering else []
        if last:
            chunk, final = self._take(*parts)
            self._finish(chunk)
            self._check_limits()
            return batches + final
        self._gathering = self._helper.submit(self._take, *parts)
        cut = int(tags.start[count]) if tags.start.size else PAD
        self._carry = buffer.data[cut : buffer.end]
        self._hidden_lines = [(at + PAD - cut, n) for at, n in hidden if at + PAD > cut]
        self._line += line_ends - self._carry.count(b"\n")
        self._line += sum(n for at, n in hidden if at + PAD <= cut)
        self._check_limits()
        return batches

    def _take(self, runs: RegularRuns | None, *parts: Any) -> tuple[Chunk, list[Batch]]:
        chunk = Chunk(self._warnings, *parts)
        return chunk, self._gather(chunk, runs) if chunk.count else []

    def _within(self, found: int, limit: int, what: str) -> None:
        if found > limit:
            raise self._warnings.refusal(f"over the limit of {limit:,} {what}", self._line)

    def _check_sizes(self, buffer: Buffer, tags: tag.Tags, marks: Ints) -> None:
        """Of what lies whole in this chunk. A point ends at the next mark."""
        if buffer.end <= limits.TOKEN_BYTES and (
            tags.start.size <= limits.POINT_TAGS
            or np.diff(marks, append=tags.start.size).max(initial=0) <= limits.POINT_TAGS
        ):
            return
        opens = (tags.kind[marks] >= tag.TRKPT) & (tags.nesting[marks] > 0)
        counts, sizes = (
            np.diff(marks, append=tags.start.size),
            np.diff(tags.start[marks], append=buffer.end),
        )
        self._within(counts[opens].max(initial=0), limits.POINT_TAGS, _TAGS_IN_ONE)
        longest = max(
            sizes[opens].max(initial=0), np.diff(tags.start, append=buffer.end).max(initial=0)
        )
        self._within(longest, limits.TOKEN_BYTES, _BYTES_IN_ONE)

    def _check_limits(self) -> None:
        named = self._contents.waypoints.rows + len(self._contents.track_names)
        self._within(len(self._carry), limits.TOKEN_BYTES, _BYTES_IN_ONE)
        self._within(self._carry.count(b"<"), limits.POINT_TAGS, _TAGS_IN_ONE)
        self._within(named, limits.WAYPOINTS, "waypoints and names")
        self._within(len(self._foreign), limits.ATTRIBUTES * 16, "namespace prefixes")

    def _disown_foreign(self, buffer: Buffer, tags: tag.Tags) -> None:
        """An element named like one of GPX's, with a prefix of another namespace, is not GPX's."""
        given = tags.attributes
        declaring = given.tag[(given.name & LOW_BYTES[6]) == _XMLNS]
        if declaring.size:
            span = buffer.data[tags.start[declaring.min()] : tags.end[declaring.max()]]
            for prefix, uri in dict(_PREFIX.findall(span)).items():
                self._foreign[prefix] = b"topografix.com/gpx/1" not in uri.lower()
        if not any(self._foreign.values()):
            return
        rows = indices((tags.kind > tag.OTHER) & (tags.kind <= tag.NAME))
        start = tags.start[rows] + 1 + tags.closing[rows]
        length = tag.NAME_LENGTHS[tags.kind[rows]]
        colon = tags.name_end[rows] - length - 1
        rows, start, colon = (x[colon > start] for x in (rows, start, colon))
        keys = buffer.words[start] & LOW_BYTES.take(colon - start, mode="clip")
        keys += (buffer.words[colon - 8] * (colon - start > 8)) * np.uint64(31)
        _, firsts, which = np.unique(keys, return_index=True, return_inverse=True)
        prefixes = buffer.texts(start[firsts], colon[firsts])
        # Whatever the root's namespace is called, misspelt or not, it is GPX's.
        self._root_prefixes.update(prefixes[i] for i in set(which[tags.kind[rows] == tag.GPX]))
        foreign = [self._foreign.get(p, False) and p not in self._root_prefixes for p in prefixes]
        tags.kind[rows[np.array(foreign, bool)[which]]] = tag.OTHER

    def _gather(self, chunk: Chunk, runs: RegularRuns | None) -> list[Batch]:
        contents, tags, marks = self._contents, chunk.tags, chunk.marks
        kinds, ends = tags.kind[marks], tags.nesting[marks] <= 0
        spans = differences(np.concatenate([[0], marks, [chunk.count]]))
        # Index 0 stands for the last mark of the chunk before.
        states = np.append(self._mark, np.where(ends, -kinds, kinds))
        depths = np.append(np.int32(-self._below_mark), chunk.depth[marks])
        tracks = np.cumsum(
            np.append(contents.track, (kinds <= tag.RTE) & (kinds != tag.TRKSEG)), dtype=np.int32
        )
        segments = np.cumsum(np.append(contents.segment, kinds <= tag.RTE), dtype=np.int32)
        chunk.find_damage(depths.repeat(spans), runs.offsets[1::2] if runs else marks[:0])
        self._count_roots(chunk, marks[(kinds == tag.GPX) & ~tags.closing[marks]])

        waypoint_names = self._names(chunk, states, depths, tracks)
        batches = []
        if chunk.opens.size:
            columns, usable = _fields(chunk, runs)
            columns["track"] = tracks[1:][chunk.starts_point]
            columns["segment"] = segments[1:][chunk.starts_point]
            if "receiver_speed_m_s" in columns and not contents.omits_zero_speeds:
                first = chunk.elements(tag.SPEED)[:1]
                spelt = chunk.buffer.texts(tags.start[first], tags.name_end[first])
                contents.omits_zero_speeds = spelt == [b"<osmand:speed"]
            if contents.smoothed:
                columns["smoothed"] = np.ones(usable.size)
            for kind in tag.RTEPT, tag.TRKPT:
                if (chosen := usable & (chunk.kinds == kind)).any():
                    part = columns if chosen.all() else rows_of(columns, chosen)
                    if runs and kind == tag.TRKPT:
                        part = _with_runs(part, tags.start[chunk.opens[chosen]], runs)
                    batches.append(Batch(part, planned=kind == tag.RTEPT))
            if (chosen := usable & (chunk.kinds == tag.WPT)).any():
                names = np.full(usable.size, None)
                names[list(waypoint_names)] = list(waypoint_names.values())
                contents.waypoints.add(rows_of(columns | {"name": names}, chosen))

        contents.track, contents.segment = int(tracks[-1]), int(segments[-1])
        self._mark, self._below_mark = int(states[-1]), int(chunk.depth[-1] - depths[-1])
        return batches

    def _count_roots(self, chunk: Chunk, roots: Ints) -> None:
        if roots.size:
            root = chunk.buffer.data[chunk.tags.start[roots[0]] : chunk.tags.end[roots[0]]]
            self._contents.omits_zero_speeds |= bool(re.search(rb"""creator=["']OsmAnd""", root))
            self._contents.smoothed = bool(re.search(rb'"tracklog [^" ]+ \(cleaned\)"', root))
            chunk.warn("several-documents", chunk.tags.start[roots[not self._roots :]])
            self._roots += roots.size

    def _names(self, chunk: Chunk, states: Ints, depths: Ints, tracks: Ints) -> dict[int, str]:
        """Keep the names of the document and its tracks; return those of the waypoints."""
        rows = chunk.elements(tag.NAME)
        if not rows.size:
            return {}
        mark = chunk.marks.searchsorted(rows)
        below = chunk.depth[rows] - depths[mark]
        start, stop, closed = chunk.contents(rows)
        state = states[mark]
        wanted = ((state == tag.TRK) | (state == tag.RTE) | (state == tag.WPT)) & (below == 1)
        wanted |= (state == tag.GPX) & (below <= 2)  # directly, or in <metadata>
        found: dict[int, str] = {}
        for i in indices(wanted & closed):
            name = self._decode(chunk.buffer.data[start[i] : stop[i]], chunk.line(start[i]))
            if state[i] == tag.GPX:
                self._contents.name = self._contents.name or name or None
            elif state[i] != tag.WPT:
                self._contents.track_names.setdefault(int(tracks[mark[i]]), name)
            elif chunk.owner[rows[i]] >= 0:
                found[int(chunk.owner[rows[i]])] = name
        return found

    def _finish(self, chunk: Chunk) -> None:
        buffer, tags = chunk.buffer, chunk.tags
        tail = int(tags.end[-1]) + 1 if tags.end.size else PAD
        if self._mark != -tag.GPX:
            self._warnings.add(
                "truncated", line=chunk.line(len(buffer.data[: buffer.end].rstrip()))
            )
        elif buffer.data[tail : buffer.end].strip():
            self._warnings.add("damaged", line=chunk.line(tail))


def _fields(chunk: Chunk, runs: RegularRuns | None) -> tuple[Columns, Mask]:
    """Where the ends of runs are the only points, their values are known already."""
    if runs and np.array_equal(chunk.tags.start[chunk.opens], runs.offsets) and chunk.whole.all():
        return dict(runs.ends), chunk.whole
    return chunk.fields()


def _with_runs(columns: Columns, offsets: Ints, runs: RegularRuns) -> Columns:
    """Put the points that were taken back. They share with a run's first what they do not state."""
    counts = np.ones(offsets.size, int)
    counts[offsets.searchsorted(runs.offsets[::2])] += runs.sizes
    taken = np.ones(counts.sum(), bool)
    taken[counts.cumsum() - counts] = False
    whole = {name: column.repeat(counts) for name, column in columns.items()}
    for name, values in runs.taken.items():
        whole[name][taken] = values
    return whole


def _own_marks(tags: tag.Tags, end: int) -> tuple[Ints, int]:
    """The tags that give the document its structure, and the row of extensions that go on.

    What lies in well-formed `extensions` is another schema's, whatever it is called.
    """
    marks = indices((tags.kind > tag.OTHER) & (tags.kind <= tag.WPT))
    rows, count = (
        indices((tags.kind == tag.EXTENSIONS) & (tags.nesting != 0)),
        tags.kind.size,
    )
    if not rows.size:
        return marks, count
    opens, before = tags.nesting[rows] > 0, marks.searchsorted(np.append(rows, count))
    unclosed = opens[-1] and end - tags.start[rows[-1]] < _LONGEST_EXTENSIONS_BYTES
    if not (opens & (differences(before) > 0)).any():
        return marks, int(rows[-1]) if unclosed else count
    depth = tags.nesting.cumsum(dtype=np.int32)
    waiting = list[int]()
    for row in rows.tolist():
        if tags.nesting[row] > 0:
            waiting.append(row)
        elif waiting:
            start = waiting.pop()
            if depth[start:row].min() == depth[start] == depth[row] + 1:
                inside = tags.kind[start:row]
                inside[inside <= tag.WPT] = tag.OTHER
    waiting = [row for row in waiting if end - tags.start[row] < _LONGEST_EXTENSIONS_BYTES]
    return marks[tags.kind[marks] > tag.OTHER], waiting[0] if waiting else count


def _finished(tags: tag.Tags, marks: Ints) -> int:
    """How many tags can be dealt with now: not an open point, nor one whose text may go on."""
    if marks.size and tags.kind[marks[-1]] >= tag.TRKPT and tags.nesting[marks[-1]] > 0:
        return int(marks[-1])
    last = tags.start.size - 1
    if marks.size and marks[-1] == last and tags.closing[last] and tags.kind[last] >= tag.TRKPT:
        opens = marks.size > 1 and tags.kind[marks[-2]] >= tag.TRKPT and tags.nesting[marks[-2]] > 0
        return int(marks[-2]) if opens else last
    return max(last, 0)
