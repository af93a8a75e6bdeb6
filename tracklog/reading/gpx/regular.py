"""A shortcut for points that differ only in their values, as most loggers write them.

Every byte of such a run is checked against its first point. The scanner reads that point and all
that is not in the run, so it alone decides what is a point, and it alone reports faults.
"""

import re
from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, Columns, Ints, Mask, indices, rows_of
from ..buffer import PAD, Buffer
from ..numbers import parse_numbers
from ..times import parse_times
from .markup import Text

_COLUMNS = {
    b"lat": "lat",
    b"lon": "lon",
    b"time": "time",
    b"ele": "elevation_m",
    b"speed": "receiver_speed_m_s",
    b"course": "receiver_course_deg",
    b"hdop": "hdop",
}
_POINT = re.compile(
    rb'<trkpt (?:lat="[-.\d]+" lon|lon="[-.\d]+" lat)="[-.\d]+">\s*+'
    rb"(?:<(time|ele|speed|course|[hvp]dop|sat|geoidheight|magvar|fix|src)>[-+.:\w]+</\1>\s*+){1,12}"
    rb"</trkpt>\s*+(?=<trkpt )"
)
_VALUE = re.compile(rb'(?:(lat|lon)="|<(?!fix|src)(\w+)>)([-+.:\w]+)')
_LEAST_POINTS = 64
_FIRST_WITHIN_BYTES = 1 << 14
_LONGEST_POINT_BYTES = 1000


class RegularRun(NamedTuple):
    """Of the points in `columns`, `text` has only the first, at `anchor`, and the last."""

    text: Text
    anchor: int
    columns: Columns


def _leading(mask: Mask) -> int:
    """How many elements come before the first false one."""
    first = int(mask.argmin()) if mask.size else 0
    return mask.size if mask[first : first + 1].all() else first


def _spelling(buffer: Buffer, at: Ints, text: bytes) -> int:
    """At how many of the first offsets `text` stands."""
    found = buffer.windows(np.minimum(at, buffer.end - len(text) + 1), len(text))
    if found.tobytes() == (wanted := text * at.size):
        return at.size
    return _leading(found.ravel() == np.frombuffer(wanted, np.uint8)) // len(text)


def _layout(buffer: Buffer, point: bytes, tags: Ints) -> tuple[dict[bytes, tuple[Ints, Ints]], int]:
    """Start and stop of each value, and how many points in a row are spelt like `point`.

    `tags` has a row for each point, with the offsets of its tags.
    """
    values, done, at = dict[bytes, tuple[Ints, Ints]](), 0, tags[:, 0]
    counts = []
    for value in _VALUE.finditer(point):
        counts.append(_spelling(buffer, at, point[done : value.start(3)]))
        start, done = at + (value.start(3) - done), value.end(3)
        if value[1] and not values:
            at = buffer.any_of(b'"').next(np.minimum(start, buffer.end))
        else:  # it ends as far before the next tag as in the first point
            at = tags[:, point.count(b"<", 0, done)] - (point.index(b"<", done) - done)
        counts.append(0 if (value[1] or value[2]) in values else _leading(at > start))
        values[value[1] or value[2]] = start, at
    # What follows the last point of a run is left to the scanner.
    return values, min(
        *counts,
        _spelling(buffer, at, point[done:].rstrip()),
        _spelling(buffer, at, point[done:] + b"<") + 1,
    )


def regular_run(text: Text) -> RegularRun | None:
    """From the first point of `text`, up to the first that differs or would get a warning."""
    first = _POINT.match(text.data, max(text.data.find(b"<trkpt ", 0, _FIRST_WITHIN_BYTES), 0))
    if (
        not first
        or len(first[0]) > _LONGEST_POINT_BYTES
        or len(text.data) < _LEAST_POINTS * len(first[0])
    ):
        return None
    if any(at > first.start() for at, _ in text.hidden_lines):
        return None
    buffer, period = Buffer(text.data), first[0].count(b"<")
    tags = indices(buffer.opening[: buffer.end])[text.data.count(b"<", 0, first.start()) :]
    if tags.size <= period * _LEAST_POINTS:
        return None
    values, count = _layout(
        buffer, first[0], tags[: tags.size // period * period].reshape(-1, period)
    )
    if count < _LEAST_POINTS:
        return None
    columns: Columns = {
        "time": np.full(count, NO_TIME),
        "no_zone": np.zeros(count, bool),
        "elevation_m": np.full(count, np.nan),
    }
    plain = np.ones(count, bool)
    for name, (start, stop) in values.items():
        if name == b"time":
            times = parse_times(buffer, start[:count], stop[:count])
            columns["time"], columns["no_zone"] = times.values, times.no_zone
            plain &= times.values != NO_TIME
        else:
            numbers = parse_numbers(buffer, start[:count], stop[:count])
            columns |= {_COLUMNS[name]: numbers.values} if name in _COLUMNS else {}
            plain &= ~(numbers.comma | np.isnan(numbers.values))
        # The parsers pass over control characters beside a value, which are damage.
        plain &= ~(buffer.blank[start[:count]] | buffer.blank[stop[:count] - 1])
    plain &= (np.abs(columns["lat"]) <= 90) & (np.abs(columns["lon"]) <= 180)
    if (count := _leading(plain)) < _LEAST_POINTS:
        return None
    # The first and the last point stay, so that the first is finished within this text.
    cut, resume = (int(tags[row * period]) - PAD for row in (1, count - 1))
    data = text.data[:cut] + text.data[resume:]
    lines = data.count(b"\n")
    rest = Text(data, [*text.hidden_lines, (cut, text.line_ends - lines)], lines)
    return RegularRun(rest, first.start(), rows_of(columns, slice(count)))
