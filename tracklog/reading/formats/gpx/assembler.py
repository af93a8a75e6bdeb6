"""Put a document together from its chunks: tracks and segments, names, waypoints and batches."""

import re
from typing import NamedTuple

import numpy as np

from ....arrays import Columns, Ints, Mask, differences, indices, rows_of
from ...documents.contents import Batch, Contents
from ...sources.encodings import NameDecoder
from ...sources.warning_codes import WarningCounter
from ...values.buffer import PAD
from ...values.mode_labels import mode_of_label
from . import kinds
from .chunk import NO_POINT, Chunk, Tokenized
from .damage import find_damage
from .fields import read_fields
from .regular import RegularRuns

_BY_OSMAND = re.compile(rb"""creator=["']OsmAnd""")
_OUR_CLEANED_EXPORT = re.compile(rb'"tracklog [^" ]+ \(cleaned\)"')

_DOCUMENT_NAME_LEVELS = 2
"""The document's name lies directly in the root in GPX 1.0, and within `metadata` in GPX 1.1."""


class _States(NamedTuple):
    """What holds after each tag of a chunk's outline. Index 0 is what held before the chunk."""

    opened: Ints  # the kind of the element that the tag opens, else OTHER
    depth: Ints
    track: Ints
    segment: Ints


class Assembler:
    """Takes the chunks of one document in order.

    Names, which `decode` turns into text, and waypoints go to `contents`. Faults go to `warnings`.
    """

    def __init__(self, contents: Contents, decode: NameDecoder, warnings: WarningCounter) -> None:
        self._contents = contents
        self._decode = decode
        self._warnings = warnings
        self._has_root = False
        self._root_closed = False
        # What the last tag of the outline opened, and how many levels below it a chunk starts.
        self._opened = kinds.OTHER
        self._levels_below = 0
        contents.track += 1
        contents.segment += 1

    def add(self, tokenized: Tokenized, runs: RegularRuns | None, last: bool) -> list[Batch]:
        """The points of a `tokenized` chunk, with the `runs` that were cut out of it put back.

        After the `last` chunk, the end of the document is checked.
        """
        chunk = Chunk(tokenized, self._warnings)
        batches = self._read(chunk, runs) if chunk.tag_count else []
        if last:
            self._check_end(chunk)
        return batches

    def _read(self, chunk: Chunk, runs: RegularRuns | None) -> list[Batch]:
        states = self._states(chunk)
        tags_per_state = differences(np.concatenate([[0], chunk.outline, [chunk.tag_count]]))
        cuts = runs.last_offsets + PAD if runs else np.empty(0, np.int64)
        find_damage(chunk, states.depth.repeat(tags_per_state), cuts)
        self._read_roots(chunk)
        waypoint_names = self._read_names(chunk, states)
        self._read_types(chunk, states)
        batches = []
        if chunk.point_rows.size:
            columns, usable = self._points(chunk, states, runs)
            batches = _batches(chunk, columns, usable, runs)
            self._add_waypoints(columns, usable & (chunk.point_kinds == kinds.WPT), waypoint_names)
        self._remember(chunk, states)
        return batches

    def _states(self, chunk: Chunk) -> _States:
        """Start tags and end tags both count up: the numbers must rise, but may skip."""
        outline_kinds = chunk.tags.kind[chunk.outline]
        opened = np.where(chunk.tags.nesting[chunk.outline] > 0, outline_kinds, kinds.OTHER)
        new_segment = kinds.holds_points(outline_kinds)
        new_track = new_segment & (outline_kinds != kinds.TRKSEG)
        return _States(
            opened=np.append(self._opened, opened),
            depth=np.append(np.int32(-self._levels_below), chunk.depth[chunk.outline]),
            track=np.append(self._contents.track, new_track).cumsum(dtype=np.int32),
            segment=np.append(self._contents.segment, new_segment).cumsum(dtype=np.int32),
        )

    def _remember(self, chunk: Chunk, states: _States) -> None:
        """Keep what holds at the end of this chunk for the next."""
        self._contents.track = int(states.track[-1])
        self._contents.segment = int(states.segment[-1])
        self._opened = int(states.opened[-1])
        self._levels_below = int(chunk.depth[-1] - states.depth[-1])
        if chunk.outline.size:
            at_root = chunk.tags.kind[chunk.outline[-1]] == kinds.GPX
            self._root_closed = at_root and self._opened != kinds.GPX

    def _read_roots(self, chunk: Chunk) -> None:
        """Note who wrote the document, and warn of any document after the first."""
        tags, outline = chunk.tags, chunk.outline
        roots = outline[(tags.kind[outline] == kinds.GPX) & ~tags.closing[outline]]
        if not roots.size:
            return
        root = chunk.buffer.data[tags.start[roots[0]] : tags.end[roots[0]]]
        if _BY_OSMAND.search(root):
            self._contents.omits_zero_speeds = True
        self._contents.smoothed = bool(_OUR_CLEANED_EXPORT.search(root))
        further_roots = roots if self._has_root else roots[1:]
        chunk.warn("several-documents", tags.start[further_roots])
        self._has_root = True

    def _read_names(self, chunk: Chunk, states: _States) -> dict[int, str]:
        """Keep the names of the document and its tracks. Returns those of waypoints, by point."""
        rows = chunk.elements(kinds.NAME)
        if not rows.size:
            return {}
        start, stop, closed = chunk.texts_after(rows)
        state = chunk.outline.searchsorted(rows)
        parent = states.opened[state]
        levels = chunk.depth[rows] - states.depth[state]
        of_document = (parent == kinds.GPX) & (levels <= _DOCUMENT_NAME_LEVELS)
        of_track = ((parent == kinds.TRK) | (parent == kinds.RTE)) & (levels == 1)
        of_waypoint = (parent == kinds.WPT) & (levels == 1)

        contents = self._contents
        waypoint_names = {}
        for i in indices(closed & (of_document | of_track | of_waypoint)):
            name = self._decode(chunk.buffer.data[start[i] : stop[i]], chunk.line(start[i]))
            if of_document[i]:
                contents.name = contents.name or name or None
            elif of_track[i]:
                contents.track_names.setdefault(int(states.track[state[i]]), name)
            elif (point := int(chunk.owner[rows[i]])) != NO_POINT:
                waypoint_names[point] = name
        return waypoint_names

    def _read_types(self, chunk: Chunk, states: _States) -> None:
        """Keep the means of travel that a track's own `type` names."""
        rows = chunk.elements(kinds.TYPE)
        if not rows.size:
            return
        start, stop, closed = chunk.texts_after(rows)
        state = chunk.outline.searchsorted(rows)
        levels = chunk.depth[rows] - states.depth[state]
        of_track = (states.opened[state] == kinds.TRK) & (levels == 1)
        for i in indices(closed & of_track):
            label = chunk.buffer.data[start[i] : stop[i]].decode("latin-1")
            self._contents.track_modes[int(states.track[state[i]])] = mode_of_label(label)

    def _points(
        self, chunk: Chunk, states: _States, runs: RegularRuns | None
    ) -> tuple[Columns, Mask]:
        """A row for every point that starts in the chunk, and which of the rows can be used."""
        if runs and runs.ends_are(_point_offsets(chunk)) and chunk.whole.all():
            columns, usable = dict(runs.ends), chunk.whole  # they are parsed already
        else:
            columns, usable = read_fields(chunk)
        columns["track"] = states.track[1:][chunk.starts_point]
        columns["segment"] = states.segment[1:][chunk.starts_point]
        if "receiver_speed_m_s" in columns and not self._contents.omits_zero_speeds:
            self._contents.omits_zero_speeds = _has_osmands_speeds(chunk)
        if self._contents.smoothed:
            columns["smoothed"] = np.ones(usable.size)
        return columns, usable

    def _add_waypoints(self, columns: Columns, chosen: Mask, names: dict[int, str]) -> None:
        if chosen.any():
            name_column = np.full(chosen.size, None)
            name_column[list(names)] = list(names.values())
            self._contents.waypoints.add(rows_of(columns | {"name": name_column}, chosen))

    def _check_end(self, chunk: Chunk) -> None:
        """A whole document ends with `</gpx>`, and only white space follows its last tag."""
        text = chunk.buffer.data[: chunk.buffer.end]
        after_last_tag = int(chunk.tags.end[-1]) + 1 if chunk.tags.end.size else PAD
        if not self._root_closed:
            self._warnings.add("truncated", line=chunk.line(len(text.rstrip())))
        elif text[after_last_tag:].strip():
            self._warnings.add("damaged", line=chunk.line(after_last_tag))


def _point_offsets(chunk: Chunk) -> Ints:
    """Where each point starts in the chunk's text, not counting the buffer's padding."""
    return chunk.tags.start[chunk.point_rows] - PAD


def _has_osmands_speeds(chunk: Chunk) -> bool:
    """OsmAnd's speeds keep their prefix when another program has saved the log."""
    first = chunk.elements(kinds.SPEED)[:1]
    spelling = chunk.buffer.texts(chunk.tags.start[first], chunk.tags.name_end[first])
    return spelling == [b"<osmand:speed"]


def _batches(chunk: Chunk, columns: Columns, usable: Mask, runs: RegularRuns | None) -> list[Batch]:
    """The usable points of routes, then those of tracks."""
    batches = []
    of_routes = usable & (chunk.point_kinds == kinds.RTEPT)
    if of_routes.any():
        batches.append(Batch(rows_of(columns, of_routes), planned=True))
    of_tracks = usable & (chunk.point_kinds == kinds.TRKPT)
    if of_tracks.any():
        points = columns if of_tracks.all() else rows_of(columns, of_tracks)
        if runs:
            points = runs.put_back(points, _point_offsets(chunk)[of_tracks])
        batches.append(Batch(points))
    return batches
