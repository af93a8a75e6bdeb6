"""A shortcut for points that differ only in their values, as most loggers write them.

Every byte of such a point is checked against a model. The scanner reads both ends of each run of
them and all that is in no run, so it alone decides what is a point, and it alone reports faults.
"""

import re
from typing import NamedTuple

import numpy as np

from ....arrays import NO_TIME, Columns, Ints, Mask, differences, indices, rows_of
from ....runs import runs_of, spans
from ...values.buffer import PAD, Buffer
from ...values.numbers import parse_numbers
from ...values.times import parse_times
from . import tags as tag
from .markup import Text

Span = tuple[Ints, Ints]
"""Offsets at which things start, and at which they stop."""

_COLUMNS = {tag.TIME: "time", tag.ELE: "elevation_m"} | {
    kind: name for name, kind in tag.RECEIVER_KINDS.items()
}
_NAME = rb"[A-Za-z][\w:]*+"
_POINT = re.compile(
    rb"""(?x)
    <trkpt\ (?:lat="[-.\d]+"\ lon|lon="[-.\d]+"\ lat)="[-.\d]+">\s*+
    (?:<(time|ele|speed|course|[hvp]dop|sat|geoidheight|magvar|fix|src)>[-+.:\w]+</\1>\s*+){1,12}
    (?P<extensions><extensions>\s*+
        (?: <(?P<leaf>NAME)>[-+.\d]+</(?P=leaf)>\s*+
          | <(?P<group>NAME)>\s*+(?:<(?P<inner>NAME)>[-+.\d]+</(?P=inner)>\s*+){1,12}
            </(?P=group)>\s*+
        ){1,12}
    </extensions>\s*+)?
    </trkpt>\s*+(?=<trkpt\ )
    """.replace(b"NAME", _NAME)
)
_VALUE = re.compile(rb'(?:(lat|lon)="|<(?!fix>|src>)(%b)>)([-+.:\w]+)' % _NAME)
_ELEMENT = re.compile(rb"<(%b)>([^<\s]?)" % _NAME)

_LEAST_POINTS = 64
"""For fewer, the scanner alone is faster."""

_SHORTEST_RUN = 10
"""Each run is cut out by itself, which costs as much as scanning a few points."""

_MODEL_WITHIN_BYTES, _LONGEST_POINT_BYTES = 1 << 14, 1000


class RegularRuns(NamedTuple):
    """`text` lacks the points in `taken`. The ends of each run stay, and are in `ends` too.

    `offsets` are those of the ends in `text`: of a run's first point, then of its last. `sizes`
    says how many points were taken from between them.
    """

    text: Text
    offsets: Ints
    sizes: Ints
    ends: Columns
    taken: Columns


def _is_plain(point: re.Match[bytes]) -> bool:
    """Whether the scanner would take each value of this point as it stands, or pass over it."""
    if len(point[0]) > _LONGEST_POINT_BYTES:
        return False
    for name, value in _ELEMENT.findall(point["extensions"] or b"")[1:]:
        if (kind := tag.kind_of(name)) and not (value and kind in tag.RECEIVER_KINDS.values()):
            return False
    kinds = [tag.kind_of(name) for name, value in _ELEMENT.findall(point[0]) if value]
    return all(kinds.count(kind) <= 1 for kind in _COLUMNS)


def _model(data: bytes) -> bytes | None:
    """The first point that another follows, if its like go on for some points."""
    model = _POINT.search(data, 0, _MODEL_WITHIN_BYTES)
    if not model or len(data) < _LEAST_POINTS * len(model[0]) or not _is_plain(model):
        return None
    near = model.start(), model.start() + 4 * _SHORTEST_RUN * len(model[0])
    return model[0] if data.count(b"<trkseg", *near) <= 2 else None


def _spelt(buffer: Buffer, at: Ints, text: bytes) -> Mask:
    """At which offsets `text` stands."""
    found = buffer.windows(np.minimum(at, buffer.end - len(text) + 1), len(text))
    if found.tobytes() == text * at.size:
        return np.ones(at.size, bool)
    same: Mask = found.view(f"S{len(text)}").ravel() == text
    return same


def _candidates(buffer: Buffer, model: bytes) -> tuple[Ints, Ints]:
    """The offsets of all tags, and which of them may start a point with the tags of `model`."""
    tags = indices(buffer.opening[: buffer.end])
    rows = indices(buffer.bytes[1:].take(tags) == ord("t"))
    rows = rows[buffer.bytes[5:].take(tags[rows]) == ord("t")]  # the last letter of <trkpt
    return tags, rows[differences(np.append(rows, tags.size)) >= model.count(b"<")]


def _layout(buffer: Buffer, model: bytes) -> tuple[dict[bytes, Span], Span, Mask]:
    """Of the points that are spelt like `model`: where each value lies, where they lie, and which
    of them the same white space follows."""
    tags, rows = _candidates(buffer, model)
    values, done, at = dict[bytes, Span](), 0, tags[rows]
    alike = np.ones(rows.size, bool)
    for value in _VALUE.finditer(model):
        alike &= _spelt(buffer, at, model[done : value.start(3)])
        start, done = at + (value.start(3) - done), value.end(3)
        if value[1] and not values:
            at = buffer.any_of(b'"').next(np.minimum(start, buffer.end))
        else:  # it ends as far before the next tag as in the model
            at = tags[rows + model.count(b"<", 0, done)] - (model.index(b"<", done) - done)
        alike &= (at > start) & ((value[1] or value[2]) not in values)
        values[value[1] or value[2]] = start, at
    alike &= _spelt(buffer, at, model[done:].rstrip())
    points, spaced = (tags[rows], at + (len(model) - done)), _spelt(buffer, at, model[done:] + b"<")
    if alike.all():
        return values, points, spaced
    values = {name: (start[alike], stop[alike]) for name, (start, stop) in values.items()}
    return values, (points[0][alike], points[1][alike]), spaced[alike]


def _parsed(buffer: Buffer, values: dict[bytes, Span]) -> tuple[Columns, Mask]:
    """Also which of the points would get no warning."""
    count = values[b"lat"][0].size
    columns: Columns = {
        "time": np.full(count, NO_TIME),
        "no_zone": np.zeros(count, bool),
        "elevation_m": np.full(count, np.nan),
    }
    sound = np.ones(count, bool)
    for name, (start, stop) in values.items():
        column = name.decode() if name in (b"lat", b"lon") else _COLUMNS.get(tag.kind_of(name))
        if column == "time":
            times = parse_times(buffer, start, stop)
            columns["time"], columns["no_zone"] = times.values, times.no_zone
            sound &= times.values != NO_TIME
        else:
            numbers = parse_numbers(buffer, start, stop)
            columns |= {column: numbers.values} if column else {}
            sound &= ~(numbers.comma | np.isnan(numbers.values))
        # The parsers pass over control characters beside a value, which are damage.
        sound &= (buffer.bytes[start] > ord(" ")) & (buffer.bytes[stop - 1] > ord(" "))
    return columns, sound & (np.abs(columns["lat"]) <= 90) & (np.abs(columns["lon"]) <= 180)


def _without(text: Text, cut: Span, lines: Ints) -> Text | None:
    """None if the parts that are `cut` out do not hold so many `lines`."""
    bounds = zip([0, *cut[1].tolist()], [*cut[0].tolist(), None], strict=True)
    data = b"".join(text.data[start:stop] for start, stop in bounds)
    if (left := data.count(b"\n")) + lines.sum() != text.line_ends:
        return None
    places = cut[1] - (cut[1] - cut[0]).cumsum()
    return Text(
        data, [*text.hidden_lines, *zip(places.tolist(), lines.tolist(), strict=True)], left
    )


def regular_runs(text: Text) -> RegularRuns | None:
    if not (model := _model(text.data)):
        return None
    buffer = Buffer(text.data)
    values, (start, stop), spaced = _layout(buffer, model)
    if start.size < _LEAST_POINTS or any(at + PAD > start[0] for at, _ in text.hidden_lines):
        return None
    columns, sound = _parsed(buffer, values)
    first, last = runs_of((start[1:] == stop[:-1]) & spaced[:-1] & sound[1:] & sound[:-1]).marked()
    long = last - first >= _SHORTEST_RUN
    first, last = first[long], last[long]
    sizes, cut = last - first - 1, (start[first + 1] - PAD, start[last] - PAD)
    if sizes.sum() < _LEAST_POINTS or not (rest := _without(text, cut, sizes * model.count(b"\n"))):
        return None
    ends = np.array([first, last]).T.ravel()
    gone = np.append(0, (cut[1] - cut[0]).cumsum()).repeat(2)[1:-1]
    taken = slice(first[0] + 1, last[0]) if first.size == 1 else spans(first + 1, last)[0]
    return RegularRuns(
        rest, start[ends] - PAD - gone, sizes, rows_of(columns, ends), rows_of(columns, taken)
    )
