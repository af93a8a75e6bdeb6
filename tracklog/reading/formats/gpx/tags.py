"""The XML tokenizer: every tag of a chunk at once, as arrays.

It sees text without comments or CDATA (see `markup`), where `<` can only start a tag. Every
search stops at the next `<`, so a broken tag spoils nothing beyond it.

The offsets that describe a tag and its attribute are these:

    <trkpt lat = "49.83" >
    ^     ^       ^    ^ ^
    start |       |    | end
       name_end start stop
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Ints, Mask, indices
from ...sources import limits
from ...values.buffer import LOW_BYTES, Buffer, Words
from .kinds import kinds_at

_AFTER_A_NAME = b" />="
"""The bytes that end the name of an element or an attribute. The blank is any white space."""

_NO_END = 0
"""In place of the offset of a tag's `>`. No tag ends there, since a buffer starts with padding."""


class Attributes(NamedTuple):
    """A row for each attribute. Its value lies at start:stop, without the quotes."""

    tag: Ints  # the row of its tag in `Tags`
    name: Words  # the first eight bytes of its name
    start: Ints
    stop: Ints


class Tags(NamedTuple):
    """A row for each whole tag. `start` and `end` are the offsets of its `<` and `>`."""

    start: Ints
    name_end: Ints
    end: Ints
    kind: Ints
    closing: Mask  # true for </a>
    nesting: Ints  # +1 for <a>, −1 for </a>, 0 for <a/>
    attributes: Attributes
    broken: Ints  # not by row: the offset of each `<` that starts no whole tag


def _next_attribute(buffer: Buffer, rows: Ints, name_start: Ints) -> Attributes:
    """The attribute at `name_start` in each of the tags `rows`, where it is well-formed."""
    data = buffer.bytes
    name_end = buffer.any_of(_AFTER_A_NAME).next(name_start)
    name = buffer.words[name_start] & LOW_BYTES.take(name_end - name_start, mode="clip")
    equals = buffer.skip_blanks(name_end)
    first_quote = buffer.skip_blanks(equals + 1)
    quote = data[first_quote]
    start = first_quote + 1
    stop = buffer.any_of(b'"').next(start)
    single_quoted = quote == ord("'")
    if single_quoted.any():
        stop[single_quoted] = buffer.any_of(b"'").next(start[single_quoted])
    # The search has stopped at a quote or at `<`, so nothing else can equal the byte there.
    quoted = (data[stop] == quote) & (quote != ord("<"))
    well_formed = quoted & (data[equals] == ord("="))
    if well_formed.all():
        return Attributes(rows, name, start, stop)
    return Attributes(rows[well_formed], name[well_formed], start[well_formed], stop[well_formed])


def _read_attributes(buffer: Buffer, rows: Ints, at: Ints, end: Ints) -> Attributes:
    """Step through the tags `rows` together, from the offsets `at`, one attribute a round.

    A tag that reaches its `>` gets that offset in `end`. One that is ill-formed, or has too many
    attributes, drops out and keeps `_NO_END`.
    """
    data = buffer.bytes
    none = Attributes(rows[:0], np.empty(0, np.uint64), at[:0], at[:0])
    rounds = [none]
    for _ in range(limits.ATTRIBUTES + 1):  # the last round can only find the end
        at = buffer.skip_blanks(at)
        past_slash = np.where(data[at] == ord("/"), at + 1, at)
        ended = data[past_slash] == ord(">")
        if ended.any():
            end[rows[ended]] = past_slash[ended]
            rows = rows[~ended]
            at = at[~ended]
        if not rows.size:
            break
        found = _next_attribute(buffer, rows, at)
        rounds.append(found)
        rows = found.tag
        at = found.stop + 1
    return Attributes(*(np.concatenate(column) for column in zip(*rounds, strict=True)))


def _without_broken(tags: Tags) -> Tags:
    """Move the tags that have no end to `broken`, and drop their attributes."""
    whole = tags.end != _NO_END
    new_row = whole.cumsum() - 1
    given = tags.attributes
    kept = whole[given.tag]
    return Tags(
        start=tags.start[whole],
        name_end=tags.name_end[whole],
        end=tags.end[whole],
        kind=tags.kind[whole],
        closing=tags.closing[whole],
        nesting=tags.nesting[whole],
        attributes=Attributes(
            new_row[given.tag[kept]], given.name[kept], given.start[kept], given.stop[kept]
        ),
        broken=tags.start[~whole],
    )


def tokenize(buffer: Buffer) -> Tags:
    """All tags in `buffer`, which holds markup without comments.

    >>> buffer = Buffer(b'<trkpt lat="1"><ele>7</ele><sat <fix/></trkpt>')
    >>> tags = tokenize(buffer)
    >>> buffer.texts(tags.start, tags.end + 1)
    [b'<trkpt lat="1">', b'<ele>', b'</ele>', b'<fix/>', b'</trkpt>']
    >>> tags.nesting.tolist()
    [1, 1, -1, 0, -1]
    >>> buffer.texts(tags.attributes.start, tags.attributes.stop)
    [b'1']
    >>> buffer.texts(tags.broken, tags.broken + 4)
    [b'<sat']
    """
    data = buffer.bytes
    start = indices(buffer.opening[: buffer.end])
    first_byte = data[1:].take(start)
    closing = first_byte == ord("/")
    name_start = start + np.where(closing, len("</"), len("<"))
    name_end = buffer.any_of(_AFTER_A_NAME).next(name_start)
    has_name = closing | (first_byte >= ord("A"))

    # Most tags end with their name. The others have attributes, blanks or a slash.
    ends_with_name = data.take(name_end) == ord(">")
    end = np.where(has_name & ends_with_name, name_end, _NO_END)
    longer = indices(has_name & ~ends_with_name)
    attributes = _read_attributes(buffer, longer, name_end[longer], end)

    nesting = np.where(closing, np.int8(-1), np.int8(1))
    self_closing = (data[end[longer] - 1] == ord("/")) & ~closing[longer]
    nesting[longer[self_closing]] = 0

    kind = kinds_at(buffer, name_end)
    tags = Tags(start, name_end, end, kind, closing, nesting, attributes, broken=start[:0])
    return _without_broken(tags) if (end == _NO_END).any() else tags


def distinct_names(buffer: Buffer, start: Ints, stop: Ints) -> tuple[list[bytes], Ints]:
    """The different names among the slices start:stop of `buffer`, and which one each slice is.

    A chunk has thousands of tags but few names, so Python can look at each name once. Names are
    told apart by a hash of their first eight and last sixteen bytes.

    >>> buffer = Buffer(b"gpx ext gpx")
    >>> start = buffer.end - np.array([11, 7, 3])
    >>> names, which = distinct_names(buffer, start, start + 3)
    >>> len(names), [names[i] for i in which]
    (2, [b'gpx', b'ext', b'gpx'])
    """
    hashes = np.zeros(start.size, np.uint64)
    for offset in start, np.maximum(stop - 16, start), np.maximum(stop - 8, start):
        hashes *= np.uint64(31)
        hashes += buffer.words[offset] & LOW_BYTES.take(stop - offset, mode="clip")
    _, first, which = np.unique(hashes, return_index=True, return_inverse=True)
    return buffer.texts(start[first], stop[first]), which
