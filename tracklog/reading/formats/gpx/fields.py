"""The values of a chunk's points: position, time, height, and what the receiver adds."""

import re
from typing import NamedTuple

import numpy as np

from ....arrays import NO_TIME, Columns, Floats, Ints, Mask, indices
from ...values.buffer import word
from ...values.numbers import check_positions, parse_numbers
from ...values.times import parse_times
from . import kinds
from .chunk import NO_POINT, Chunk
from .tags import distinct_names

_LONGEST_VALUE_BYTES = 64
"""An unreadable value longer than this is a hole in the file, which may end in another point."""

_CONTROL_CHARACTER = re.compile(rb"[\0-\x08\x0b\x0c\x0e-\x1f]")
_HORIZONTAL_ACCURACY = re.compile(
    rb"(?i)[<:](?:hacc|(?:h|horizontal_?)?accuracy|accuracy_?horizontal)$"
)


class _Texts(NamedTuple):
    """Values that are not parsed yet: the point that each belongs to, and where it lies."""

    point: Ints
    start: Ints
    stop: Ints

    def where(self, chosen: Mask) -> "_Texts":
        if chosen.all():
            return self
        return _Texts(self.point[chosen], self.start[chosen], self.stop[chosen])


def _own_elements(chunk: Chunk, kind: int) -> _Texts:
    """The elements of one kind directly in a point. One without its end tag spoils the point."""
    rows = chunk.elements(kind)
    points = chunk.owner[rows]
    start, stop, closed = chunk.texts_after(rows)
    one_level_down = chunk.depth[rows] == chunk.depth[chunk.point_rows][points] + 1
    own = one_level_down & (points != NO_POINT)
    chunk.whole[points[own & ~closed]] = False
    return _Texts(points, start, stop).where(own & closed)


def _anywhere_in_a_point(chunk: Chunk, rows: Ints) -> _Texts:
    """The elements at `rows` that lie in a point, at any depth, and hold only text."""
    points = chunk.owner[rows]
    start, stop, closed = chunk.texts_after(rows)
    return _Texts(points, start, stop).where(closed & (points != NO_POINT))


def _attribute(chunk: Chunk, name: bytes, point_of_tag: Ints) -> _Texts:
    """The values of the attribute `name`, on the tags for which `point_of_tag` names a point."""
    given = chunk.tags.attributes
    named = indices(given.name == word(name))
    points = point_of_tag[given.tag[named]]
    return _Texts(points, given.start[named], given.stop[named]).where(points != NO_POINT)


def _is_hole(text: bytes, may_be_prose: bool) -> bool:
    """Whether an unreadable value is damage, and not just a wrong value."""
    if _CONTROL_CHARACTER.search(text):
        return True
    text = text.strip()
    if may_be_prose and b" " in text:
        return False
    return len(text) > _LONGEST_VALUE_BYTES


def _report_unreadable(
    chunk: Chunk, code: str, texts: _Texts, unreadable: Mask, may_be_prose: bool = False
) -> None:
    """A hole spoils its point. Any other unreadable value gets the warning `code`."""
    if not unreadable.any():
        return
    points, start, stop = texts.where(unreadable)
    for point, text in zip(points, chunk.buffer.texts(start, stop), strict=True):
        if _is_hole(text, may_be_prose):
            chunk.whole[point] = False
    chunk.warn(code, start[chunk.whole[points]], quote=True)


def _spoil_run_together(chunk: Chunk, points: Ints, values: Ints) -> None:
    """Two different times or heights in one point mean that two points were run together."""
    contradicts = (points[1:] == points[:-1]) & (values[1:] != values[:-1])
    chunk.whole[points[1:][contradicts]] = False


def _numbers(chunk: Chunk, texts: _Texts, may_be_prose: bool = False) -> Floats:
    """Parse `texts`, and warn of their faults.

    In extensions, a text `may_be_prose`: another schema can use the same name for a description.
    """
    if not texts.point.size:
        return np.empty(0)
    parsed = parse_numbers(chunk.buffer, texts.start, texts.stop)
    chunk.warn("decimal-comma", texts.start[parsed.comma])
    _report_unreadable(chunk, "bad-number", texts, parsed.bad, may_be_prose)
    return parsed.values


def _by_point(chunk: Chunk, texts: _Texts, values: Floats) -> Floats:
    """A column with the first of the `values` of each point, or NaN."""
    column = np.full(chunk.point_rows.size, np.nan)
    column[texts.point[::-1]] = values[::-1]  # of several for one place, NumPy keeps the last
    return column


def _column(chunk: Chunk, texts: _Texts, may_be_prose: bool = False) -> Floats:
    return _by_point(chunk, texts, _numbers(chunk, texts, may_be_prose))


def _times(chunk: Chunk) -> Columns:
    texts = _own_elements(chunk, kinds.TIME)
    parsed = parse_times(chunk.buffer, texts.start, texts.stop)
    _spoil_run_together(chunk, texts.point, parsed.values)
    _report_unreadable(chunk, "bad-time", texts, parsed.bad)
    _report_unreadable(chunk, "ambiguous-date", texts, parsed.ambiguous)
    time = np.full(chunk.point_rows.size, NO_TIME)
    time[texts.point] = parsed.values
    no_zone = np.zeros(chunk.point_rows.size, bool)
    no_zone[texts.point] = parsed.no_zone
    return {"time": time, "no_zone": no_zone}


def _positions(chunk: Chunk) -> Columns:
    point_of_tag = np.full(chunk.tags.start.size, NO_POINT, np.int32)
    point_of_tag[chunk.point_rows] = np.arange(chunk.point_rows.size)
    return {
        "lat": _column(chunk, _attribute(chunk, b"lat", point_of_tag)),
        "lon": _column(chunk, _attribute(chunk, b"lon", point_of_tag)),
    }


def _heights(chunk: Chunk) -> Floats:
    texts = _own_elements(chunk, kinds.ELE)
    heights = _numbers(chunk, texts)
    _spoil_run_together(chunk, texts.point, heights.view(np.int64))  # as bits, NaN equals NaN
    return _by_point(chunk, texts, heights)


def _horizontal_accuracies(chunk: Chunk) -> Floats:
    """The stated error of the position. The kind also covers names like `verticalAccuracy`."""
    rows = chunk.elements(kinds.ACCURACY)
    names, which = distinct_names(chunk.buffer, chunk.tags.start[rows], chunk.tags.name_end[rows])
    horizontal = np.array([bool(_HORIZONTAL_ACCURACY.search(name)) for name in names], bool)
    return _column(chunk, _anywhere_in_a_point(chunk, rows[horizontal[which]]), may_be_prose=True)


def _geo_tracker_speeds(chunk: Chunk) -> Floats:
    """Geo Tracker writes the speed as an attribute: `<geotracker:meta s="13.9"/>`."""
    rows = indices(chunk.tags.kind[: chunk.tag_count] == kinds.META)
    point_of_tag = np.full(chunk.tags.start.size, NO_POINT, np.int32)
    point_of_tag[rows] = chunk.owner[rows]
    return _column(chunk, _attribute(chunk, b"s", point_of_tag))


def _receiver_values(chunk: Chunk) -> Columns:
    """Only the columns for which the chunk has an element."""
    present = chunk.tags.kind[: chunk.tag_count]
    columns: Columns = {}
    for kind, name in kinds.RECEIVER_COLUMNS.items():
        if kind in present:
            texts = _anywhere_in_a_point(chunk, chunk.elements(kind))
            columns[name] = _column(chunk, texts, may_be_prose=True)
    if kinds.ACCURACY in present:
        columns["accuracy_m"] = _horizontal_accuracies(chunk)
    if kinds.META in present:
        from_meta = _geo_tracker_speeds(chunk)
        speeds = columns.get("receiver_speed_m_s", from_meta)
        columns["receiver_speed_m_s"] = np.where(np.isnan(speeds), from_meta, speeds)
    return columns


def read_fields(chunk: Chunk) -> tuple[Columns, Mask]:
    """A row for every point that starts in `chunk`, and which of the rows can be used.

    A row can be used if its point is whole and has a valid position. The others are warned of.
    """
    columns = _times(chunk) | _positions(chunk)
    columns["elevation_m"] = _heights(chunk)
    columns.update(_receiver_values(chunk))

    placed, wrapped = check_positions(columns["lat"], columns["lon"])
    offsets = chunk.tags.start[chunk.point_rows]
    chunk.warn("damaged-point", offsets[~chunk.whole])
    chunk.warn("bad-position", offsets[chunk.whole & ~placed])
    chunk.warn("longitude-wrapped", offsets[chunk.whole & wrapped])
    return columns, chunk.whole & placed
