"""A shortcut for points that differ only in their values, as most loggers write them.

Every byte of such a point is checked against a model, which is faster than tokenizing it. Each
run of them is then cut out of the text, but for its first and last point:

    text     <trkseg> A B C D E F <odd point> G H I J K </trkseg>
    rest     <trkseg> A         F <odd point> G       K </trkseg>
    inner               B C D E                 H I J

The scanner reads the rest, so it alone decides what is a point, and it alone reports faults. The
inner points are put back afterwards, in the track and segment of their run's first point.
"""

from typing import NamedTuple

import numpy as np

from ....arrays import NO_TIME, Columns, Ints, Mask, differences, indices, rows_of
from ....runs import runs_of, spans
from ...values.buffer import PAD, Buffer
from ...values.numbers import parse_numbers
from ...values.times import parse_times
from .markup import Text
from .model import Model, find_model

_LEAST_POINTS = 64
"""For fewer in a chunk, the scanner alone is faster."""

_SHORTEST_RUN_STEPS = 10
"""Each run is cut out by itself, which costs as much as scanning a few points."""

_SAMPLED_POINTS = 40
_MOST_SEGMENTS_IN_SAMPLE = 2
"""With more segments among a chunk's first points, its runs are too short to be worth a search."""


class RegularRuns(NamedTuple):
    """The runs of one text. The offsets count in `rest`, which lacks their `inner` points."""

    rest: Text
    first_offsets: Ints  # of the first point of each run
    last_offsets: Ints
    inner_counts: Ints  # how many points were cut out between these two
    ends: Columns  # the values of each run's first point, then of its last
    inner: Columns

    def after(self, carried_bytes: int) -> "RegularRuns":
        """The same runs, with their offsets in a text that has `carried_bytes` before `rest`."""
        return self._replace(
            first_offsets=self.first_offsets + carried_bytes,
            last_offsets=self.last_offsets + carried_bytes,
        )

    def ends_are(self, offsets: Ints) -> bool:
        """Whether the points at `offsets` are the ends of the runs, and no others."""
        return np.array_equal(offsets, _alternating(self.first_offsets, self.last_offsets))

    def put_back(self, scanned: Columns, offsets: Ints) -> Columns:
        """The `scanned` points, which start at `offsets`, with the inner points among them.

        An inner point starts as a copy of its run's first, and then gets the values that it states.
        """
        copies = np.ones(offsets.size, int)
        copies[offsets.searchsorted(self.first_offsets)] += self.inner_counts
        columns = {name: column.repeat(copies) for name, column in scanned.items()}
        is_inner = np.ones(copies.sum(), bool)
        is_inner[copies.cumsum() - copies] = False
        for name, values in self.inner.items():
            columns[name][is_inner] = values
        return columns


class _Matches(NamedTuple):
    """The points that are spelt like a model, as offsets in the buffer."""

    start: Ints
    stop: Ints  # after as much white space as the model has
    same_spacing: Mask  # whether that white space, and then a tag, really follows
    values: list[tuple[Ints, Ints]]  # for each slot, where its values start and stop


def _alternating(first: Ints, second: Ints) -> Ints:
    return np.array([first, second]).T.ravel()


def _is_worth_trying(data: bytes, model: Model) -> bool:
    if len(data) < _LEAST_POINTS * len(model.text):
        return False
    start = data.index(model.text)
    stop = start + _SAMPLED_POINTS * len(model.text)
    return data.count(b"<trkseg", start, stop) <= _MOST_SEGMENTS_IN_SAMPLE


def _stands_at(buffer: Buffer, offsets: Ints, text: bytes) -> Mask:
    """At which of `offsets` the buffer has `text`."""
    found = buffer.windows(np.minimum(offsets, buffer.end - len(text) + 1), len(text))
    if found.tobytes() == text * offsets.size:  # the usual case, in one comparison
        return np.ones(offsets.size, bool)
    same: Mask = found.view(f"S{len(text)}").ravel() == text
    return same


def _candidates(buffer: Buffer, tag_starts: Ints, model: Model) -> Ints:
    """The tags that look like `<t...t`, and have room for the model's tags before the next such."""
    rows = indices(buffer.bytes[len("<") :].take(tag_starts) == ord("t"))
    rows = rows[buffer.bytes[len("<trkp") :].take(tag_starts[rows]) == ord("t")]
    tags_until_next = differences(np.append(rows, tag_starts.size))
    with_room: Ints = rows[tags_until_next >= model.text.count(b"<")]
    return with_room


def _match(buffer: Buffer, model: Model) -> _Matches:
    """Walk through all candidates together: the model's fixed text, a value, and so on."""
    tag_starts = indices(buffer.opening[: buffer.end])
    rows = _candidates(buffer, tag_starts, model)
    point_start = tag_starts[rows]
    alike = np.ones(rows.size, bool)
    values: list[tuple[Ints, Ints]] = []
    at = point_start
    for slot in model.slots:
        alike &= _stands_at(buffer, at, slot.before)
        start = at + len(slot.before)
        if not values:  # the first attribute, which another value follows in the same tag
            stop = buffer.any_of(b'"').next(np.minimum(start, buffer.end))
        else:
            stop = tag_starts[rows + slot.next_tag] - slot.bytes_to_next_tag
        alike &= stop > start
        values.append((start, stop))
        at = stop
    alike &= _stands_at(buffer, at, model.ending.rstrip())
    same_spacing = _stands_at(buffer, at, model.ending + b"<")
    point_stop = at + len(model.ending)
    if alike.all():
        return _Matches(point_start, point_stop, same_spacing, values)
    values = [(start[alike], stop[alike]) for start, stop in values]
    return _Matches(point_start[alike], point_stop[alike], same_spacing[alike], values)


def _parse(buffer: Buffer, model: Model, matches: _Matches) -> tuple[Columns, Mask]:
    """The values of the matching points, and which points the scanner would not warn of."""
    count = matches.start.size
    columns: Columns = {
        "time": np.full(count, NO_TIME),
        "no_zone": np.zeros(count, bool),
        "elevation_m": np.full(count, np.nan),
    }
    faultless = np.ones(count, bool)
    for slot, (start, stop) in zip(model.slots, matches.values, strict=True):
        if slot.column == "time":
            times = parse_times(buffer, start, stop)
            columns["time"] = times.values
            columns["no_zone"] = times.no_zone
            faultless &= times.values != NO_TIME
        else:
            numbers = parse_numbers(buffer, start, stop)
            if slot.column:
                columns[slot.column] = numbers.values
            faultless &= ~(numbers.comma | np.isnan(numbers.values))
        # The parsers pass over control characters beside a value, which are damage.
        faultless &= (buffer.bytes[start] > ord(" ")) & (buffer.bytes[stop - 1] > ord(" "))
    faultless &= (np.abs(columns["lat"]) <= 90) & (np.abs(columns["lon"]) <= 180)
    return columns, faultless


def _long_runs(matches: _Matches, faultless: Mask) -> tuple[Ints, Ints]:
    """The first and last point of each long run of faultless points with nothing between them."""
    adjacent = (matches.start[1:] == matches.stop[:-1]) & matches.same_spacing[:-1]
    first, last = runs_of(adjacent & faultless[:-1] & faultless[1:]).marked()
    long = last - first >= _SHORTEST_RUN_STEPS
    return first[long], last[long]


def _cut_out(text: Text, start: Ints, stop: Ints, lines: Ints) -> tuple[Text, Ints] | None:
    """`text` without the parts start:stop, and the offset at which each part is missing.

    None unless the parts hold so many `lines`: a line end within a value would be miscounted.
    """
    kept = zip([0, *stop.tolist()], [*start.tolist(), len(text.data)], strict=True)
    data = b"".join(text.data[begin:end] for begin, end in kept)
    line_ends = data.count(b"\n")
    if line_ends + lines.sum() != text.line_ends:
        return None
    offsets = stop - (stop - start).cumsum()
    hidden_lines = text.hidden_lines + list(zip(offsets.tolist(), lines.tolist(), strict=True))
    return Text(data, hidden_lines, line_ends), offsets


def regular_runs(text: Text) -> RegularRuns | None:
    """The runs of regular points in `text`, or None if the shortcut does not serve there.

    >>> points = b"".join(b'<trkpt lat="1" lon="2"><ele>%d</ele></trkpt>' % i for i in range(100))
    >>> runs = regular_runs(Text(points + b"</trkseg>", [], 0))
    >>> runs.rest.data.count(b"<trkpt"), runs.ends["elevation_m"], runs.inner_counts
    (2, array([ 0., 99.]), array([98]))
    """
    model = find_model(text.data)
    if not model or not _is_worth_trying(text.data, model):
        return None
    buffer = Buffer(text.data)
    matches = _match(buffer, model)
    offsets = matches.start - PAD
    if offsets.size < _LEAST_POINTS:
        return None
    if any(offset > offsets[0] for offset, _ in text.hidden_lines):
        return None  # a comment of several lines lay among the points, and a cut would move it
    columns, faultless = _parse(buffer, model, matches)
    first, last = _long_runs(matches, faultless)
    inner_counts = last - first - 1
    if inner_counts.sum() < _LEAST_POINTS:
        return None
    cut = _cut_out(text, offsets[first + 1], offsets[last], inner_counts * model.text.count(b"\n"))
    if not cut:
        return None
    rest, last_offsets = cut
    first_point_bytes = offsets[first + 1] - offsets[first]
    # One run is the usual case, and a slice copies nothing.
    inner = slice(first[0] + 1, last[0]) if first.size == 1 else spans(first + 1, last)[0]
    return RegularRuns(
        rest=rest,
        first_offsets=last_offsets - first_point_bytes,
        last_offsets=last_offsets,
        inner_counts=inner_counts,
        ends=rows_of(columns, _alternating(first, last)),
        inner=rows_of(columns, inner),
    )
