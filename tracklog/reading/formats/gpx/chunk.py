"""One tokenized chunk of a GPX document: which points in it are whole, and their fields."""

import re

import numpy as np

from ....arrays import NO_TIME, Columns, Floats, Ints, Mask, indices
from ....threads import once
from ...sources.warning_codes import WarningCounter
from ...values.buffer import PAD, Buffer, word
from ...values.numbers import check_positions, parse_numbers
from ...values.times import parse_times
from . import tags as tag

_NOISE_BYTES = 8
"""More control characters than this in one point are damage; fewer are a slip in a name."""

_PLACE_BYTES = 300
"""Trouble within a few points of other trouble counts as one place."""

_LONGEST_VALUE = 64
"""An unreadable value longer than this is a hole in the file, which may end in another point."""

_ACCURACY = re.compile(rb"(?i)[<:](?:hacc|(?:h|horizontal_?)?accuracy|accuracy_?horizontal)$")


class Chunk:
    """The first `count` tags of a buffer, which end outside any point.

    A mark is a tag that gives the document its structure. `opens` are the rows of the tags that
    start points; a point is `whole` if the next mark closes it and nothing inside is damaged.
    """

    def __init__(
        self,
        warnings: WarningCounter,
        buffer: Buffer,
        tags: tag.Tags,
        marks: Ints,
        count: int,
        first_line: int,
        hidden_lines: list[tuple[int, int]],
    ) -> None:
        self.buffer, self.tags, self.count, self.warnings = buffer, tags, count, warnings
        self._first_line, self._hidden_lines = first_line, hidden_lines
        self.marks = marks
        self.depth = tags.nesting[:count].cumsum(dtype=np.int32)
        kinds = tags.kind[marks]
        self.starts_point = (kinds >= tag.TRKPT) & ~tags.closing[marks]
        places = indices(self.starts_point)
        self.opens, self.kinds = marks[places], kinds[places]
        empty = tags.nesting[self.opens] == 0
        self.closes = marks.take(places + ~empty, mode="clip")
        self.whole = empty | (
            tags.closing[self.closes]
            & (tags.kind[self.closes] == self.kinds)
            & (self.depth[self.closes] >= self.depth[self.opens] - 1)
        )
        # For each tag, the point that it lies in, or −1.
        edges = np.zeros(count + 1, np.int32)
        number = np.arange(1, self.opens.size + 1, dtype=np.int32) * self.whole
        edges[self.opens] = number
        edges[self.closes[self.whole]] -= number[self.whole]
        self.owner = edges[:count].cumsum(dtype=np.int32) - 1

    @once
    def _line_ends(self) -> Ints:
        hidden = np.array(self._hidden_lines, dtype=np.int64).reshape(-1, 2)
        shown = indices(self.buffer.bytes == ord("\n"))
        return np.sort(np.concatenate([shown, np.repeat(hidden[:, 0] + PAD - 1, hidden[:, 1])]))

    def line(self, offset: int) -> int:
        return self._first_line + int(self._line_ends.searchsorted(offset))

    def warn(self, code: str, offsets: Ints, quote: bool = False) -> None:
        if offsets.size:
            first = int(offsets.min())
            text = self.buffer.data[first : first + 32].split(b"<")[0].split(b'"')[0].strip()
            detail = f"first: {text.decode('utf-8', 'replace')!r}" if quote else ""
            self.warnings.add(code, offsets.size, self.line(first), detail)

    def find_damage(self, mark_depth: Ints, cuts: Ints) -> None:
        """Note stray bytes and broken tags, and take the points that they touch as not whole.

        `mark_depth` is, for each tag, the depth just after the last mark. Before each of the
        offsets `cuts`, a long run of sound points was taken out.
        """
        tags, buffer = self.tags, self.buffer
        rows = min(self.count, tags.start.size - 1)
        after, following = tags.end[:rows] + 1, tags.start[1 : rows + 1]
        spaced = indices((after != following) & (self.depth[:rows] <= mark_depth[:rows]))
        stray = spaced[buffer.skip_blanks(after[spaced]) != following[spaced]]
        self._spoil(stray)
        limit = following[-1] if rows else 0
        places = [after[stray] - 1, tags.broken[tags.broken < limit]]
        data = buffer.bytes[:limit]
        control = data < ord(" ")
        for legal in b"\n\r\t":
            if control.any():
                control &= data != legal
        if control.any():
            row = tags.start.searchsorted(indices(control)) - 1
            noisy = np.bincount(row[row >= 0], minlength=self.count) > _NOISE_BYTES
            self._spoil(indices(noisy))
            places.append(tags.end[row[row >= 0]])
        if (offsets := np.sort(np.concatenate(places))).size:
            apart = np.diff(offsets) > _PLACE_BYTES
            apart |= np.diff(cuts.searchsorted(offsets, "right")) > 0
            self.warn("damaged", offsets[np.append(True, apart)])

    def _spoil(self, rows: Ints) -> None:
        owners = self.owner[rows]
        self.whole[owners[owners >= 0]] = False

    def contents(self, rows: Ints) -> tuple[Ints, Ints, Mask]:
        """Where the text of each element starts and stops, and whether its end tag follows."""
        tags = self.tags
        following = np.minimum(rows + 1, tags.start.size - 1)
        closed = tags.closing[following] & (tags.kind[following] == tags.kind[rows])
        return tags.end[rows] + 1, tags.start[following], closed

    def elements(self, kind: int) -> Ints:
        """Rows of the start tags of one kind that are not empty."""
        tags = self.tags
        return indices((tags.kind[: self.count] == kind) & (tags.nesting[: self.count] > 0))

    def _horizontal(self, rows: Ints) -> Mask:
        """Which of these elements state the error of the position, and not of height or speed."""
        end = self.tags.name_end[rows]
        keys = self.buffer.words[end - 16] * np.uint64(31) + self.buffer.words[end - 8]
        _, first, which = np.unique(keys, return_index=True, return_inverse=True)
        names = self.buffer.texts(self.tags.start[rows[first]], end[first])
        return np.array([bool(_ACCURACY.search(name)) for name in names], bool)[which]

    def _children(self, kind: int) -> tuple[Ints, Ints, Ints]:
        """Owners and text of the points' elements of one kind. Time and height must be own."""
        rows = self.elements(kind)
        if kind == tag.ACCURACY:
            rows = rows[self._horizontal(rows)]
        owners = self.owner[rows]
        start, stop, closed = self.contents(rows)
        taken = owners >= 0
        if kind in (tag.TIME, tag.ELE):
            taken &= self.depth[rows] == self.depth[self.opens][owners] + 1
            self.whole[owners[taken & ~closed]] = False
        taken &= closed
        return (owners, start, stop) if taken.all() else (owners[taken], start[taken], stop[taken])

    def _attribute(self, name: bytes, wanted: Mask) -> tuple[Ints, Ints, Ints]:
        """Rows and values of an attribute on the tags marked in `wanted`."""
        given = self.tags.attributes
        chosen = indices(given.name == word(name))
        chosen = chosen[wanted[given.tag[chosen]]]
        return given.tag[chosen], given.start[chosen], given.stop[chosen]

    def _unreadable(
        self, code: str, bad: Mask, owners: Ints, start: Ints, stop: Ints, own: bool = True
    ) -> None:
        if bad.any():
            for owner, text in zip(
                owners[bad], self.buffer.texts(start[bad], stop[bad]), strict=True
            ):
                prose = b" " in text.strip() and not own  # another schema's element of that name
                if (len(text.strip()) > _LONGEST_VALUE and not prose) or min(
                    text.translate(None, b"\t\r\n")
                ) < 32:
                    self.whole[owner] = False
            self.warn(code, start[bad & self.whole[owners]], quote=True)

    def _numbers(
        self, owners: Ints, start: Ints, stop: Ints, single: bool = False, own: bool = True
    ) -> Floats:
        column = np.full(self.opens.size, np.nan)
        if owners.size:
            parsed = parse_numbers(self.buffer, start, stop)
            column[owners[::-1]] = parsed.values[::-1]  # the first of several counts
            self.warn("decimal-comma", start[parsed.comma])
            self._unreadable("bad-number", parsed.bad, owners, start, stop, own)
            if single:
                self._spoil_doubles(owners, parsed.values.view(np.int64))
        return column

    def _spoil_doubles(self, owners: Ints, values: Ints) -> None:
        """Two different times or heights in one point mean that two points were run together."""
        self.whole[owners[1:][(owners[1:] == owners[:-1]) & (values[1:] != values[:-1])]] = False

    def _times(self) -> tuple[Ints, Mask]:
        owners, start, stop = self._children(tag.TIME)
        parsed = parse_times(self.buffer, start, stop)
        column, no_zone = np.full(self.opens.size, NO_TIME), np.zeros(self.opens.size, bool)
        column[owners], no_zone[owners] = parsed.values, parsed.no_zone
        self._spoil_doubles(owners, parsed.values)
        self._unreadable("bad-time", parsed.bad, owners, start, stop)
        self._unreadable("ambiguous-date", parsed.ambiguous, owners, start, stop)
        return column, no_zone

    def fields(self) -> tuple[Columns, Mask]:
        """A row for every point that was started, and which of the rows can be used."""
        number = np.full(self.tags.start.size, -1, np.int32)
        number[self.opens] = np.arange(self.opens.size)
        columns: Columns = {}
        columns["time"], columns["no_zone"] = self._times()
        for name in "lat", "lon":
            rows, start, stop = self._attribute(name.encode(), number >= 0)
            columns[name] = self._numbers(number[rows], start, stop)
        columns["elevation_m"] = self._numbers(*self._children(tag.ELE), single=True)
        kinds = self.tags.kind[: self.count]
        for name, kind in tag.RECEIVER_KINDS.items():
            if kind in kinds:
                columns[name] = self._numbers(*self._children(kind), own=False)
        if tag.ACCURACY in kinds:
            columns["accuracy_m"] = self._numbers(*self._children(tag.ACCURACY), own=False)
        if tag.META in kinds:  # Geo Tracker writes <geotracker:meta s="speed"/>
            inside = np.zeros(self.tags.start.size, bool)
            inside[: self.count] = (kinds == tag.META) & (self.owner >= 0)
            rows, start, stop = self._attribute(b"s", inside)
            speed = self._numbers(self.owner[rows], start, stop)
            usual = columns.get("receiver_speed_m_s", speed)
            columns["receiver_speed_m_s"] = np.where(np.isnan(usual), speed, usual)

        offsets = self.tags.start[self.opens]
        placed, past = check_positions(columns["lat"], columns["lon"])
        self.warn("damaged-point", offsets[~self.whole])
        self.warn("bad-position", offsets[self.whole & ~placed])
        self.warn("longitude-wrapped", offsets[self.whole & past])
        return columns, self.whole & placed
