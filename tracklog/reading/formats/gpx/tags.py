"""The XML tokenizer: every tag of a chunk at once, as arrays.

It sees text without comments or CDATA (see `markup`), where `<` can only start a tag. So a
broken tag spoils nothing beyond the next `<`.
"""

from dataclasses import dataclass
from functools import lru_cache
from itertools import count

import numpy as np

from ....arrays import Ints, Mask, indices
from ...sources import limits
from ...values.buffer import Buffer, Words, below_lowest_bit, word

# The kinds of element that matter, by local name. Those up to WPT give a document its structure,
# and those up to NAME belong to GPX's namespace.
OTHER, GPX, TRK, TRKSEG, RTE, TRKPT, RTEPT, WPT = range(8)
TIME, ELE, NAME, SPEED, COURSE, HDOP, META, EXTENSIONS, ACCURACY = range(8, 17)
_KINDS = {
    "gpx": GPX,
    "trk": TRK,
    "trkseg": TRKSEG,
    "rte": RTE,
    "trkpt": TRKPT,
    "rtept": RTEPT,
    "wpt": WPT,
    "time": TIME,
    "ele": ELE,
    "name": NAME,
    "speed": SPEED,
    "spd": SPEED,
    "course": COURSE,
    "bearing": COURSE,
    "cog": COURSE,
    "crs": COURSE,
    "hdop": HDOP,
    "meta": META,
    "tensions": EXTENSIONS,  # a key holds the last eight letters of a name
    "accuracy": ACCURACY,
    "rizontal": ACCURACY,
    "hacc": ACCURACY,
}
RECEIVER_KINDS = {"receiver_speed_m_s": SPEED, "receiver_course_deg": COURSE, "hdop": HDOP}
NAME_LENGTHS = np.array([0, *map(len, _KINDS)][: NAME + 1])
"""By kind, for the kinds of GPX's namespace."""

_SLOT_SHIFT = np.uint64(56)
_LOWER_CASE = word(b" " * 8)


def _perfect_hash() -> tuple[np.uint64, Words, Ints]:
    """A multiplier that gives each name a slot of its own, and the slots' keys and kinds."""
    keys = np.array([word(name.encode()[::-1]) for name in _KINDS])
    multipliers = (np.uint64(0x9E3779B97F4A7C15 * n % 2**64) for n in count(1))
    multiplier = next(m for m in multipliers if len(set(keys * m >> _SLOT_SHIFT)) == len(keys))
    slot_keys, slot_kinds = np.zeros(256, np.uint64), np.zeros(256, np.int8)
    slot_keys[keys * multiplier >> _SLOT_SHIFT] = keys
    slot_kinds[keys * multiplier >> _SLOT_SHIFT] = list(_KINDS.values())
    return multiplier, slot_keys, slot_kinds


_MULTIPLIER, _SLOT_KEYS, _SLOT_KINDS = _perfect_hash()


@dataclass(frozen=True)
class Attributes:
    """`tag` is the owner's row in `Tags`, `name` its first bytes, and start:stop the value."""

    tag: Ints
    name: Words
    start: Ints
    stop: Ints


@dataclass(frozen=True)
class Tags:
    """A row per whole tag. `start` and `end` are the offsets of its `<` and `>`."""

    start: Ints
    name_end: Ints
    end: Ints
    kind: Ints
    closing: Mask
    nesting: Ints  # +1 for <a>, −1 for </a>, 0 for <a/>
    attributes: Attributes
    broken: Ints  # offsets of each `<` that starts no whole tag


def _kinds(buffer: Buffer, name_end: Ints) -> Ints:
    """Look up the local names, read backwards from their ends to a `:`, `<` or `/`."""
    backwards = buffer.words[name_end - 8].view(">u8").astype(np.uint64)
    letters = backwards.view(np.uint8)
    stops = (letters == ord(":")) | (letters == ord("<")) | (letters == ord("/"))
    keys = (backwards | _LOWER_CASE) & below_lowest_bit(stops.view(np.uint64))
    slots = (keys * _MULTIPLIER >> _SLOT_SHIFT).view(np.int64)
    kinds: Ints = _SLOT_KINDS.take(slots) * (_SLOT_KEYS.take(slots) == keys)
    return kinds


@lru_cache(256)
def kind_of(name: bytes) -> int:
    buffer = Buffer(b"<", name)
    return int(_kinds(buffer, np.array([buffer.end]))[0])


def _walk_attributes(buffer: Buffer, rows: Ints, at: Ints, end: Ints) -> Attributes:
    """Step through the tags `rows` together, an attribute a round, and fill in their `end`."""
    data = buffer.bytes
    found = [(rows[:0], np.empty(0, np.uint64), at[:0], at[:0])]
    for _ in range(limits.ATTRIBUTES + 1):
        at = buffer.skip_blanks(at)
        close = at + (data[at] == ord("/"))
        done = data[close] == ord(">")
        if done.any():
            end[rows[done]] = close[done]
            rows, at = rows[~done], at[~done]
        if not rows.size:
            break
        name_end = buffer.any_of(b" />=").next(at)
        equals = buffer.skip_blanks(name_end)
        opening = buffer.skip_blanks(equals + 1)
        quote = data[opening]
        stop = buffer.any_of(b'"').next(opening + 1)
        single = quote == ord("'")
        if single.any():
            stop[single] = buffer.any_of(b"'").next(opening[single] + 1)
        whole = (data[equals] == ord("=")) & (data[stop] == quote) & (quote != ord("<"))
        name = buffer.words[at] & ~(~np.uint64(0) << (8 * (name_end - at)).view(np.uint64))
        if not whole.all():
            rows, name, opening, stop = rows[whole], name[whole], opening[whole], stop[whole]
        found.append((rows, name, opening + 1, stop))
        at = stop + 1
    return Attributes(*map(np.concatenate, zip(*found, strict=True)))


def tokenize(buffer: Buffer) -> Tags:
    data = buffer.bytes
    start = indices(buffer.opening[: buffer.end])
    first = data[1:].take(start)
    closing = first == ord("/")
    name_end = buffer.any_of(b" />=").next(start + 1 + closing)
    plain = data.take(name_end) == ord(">")
    named = (first >= ord("A")) | closing
    end = name_end * (plain & named)
    rest = indices(named & ~plain)
    attributes = _walk_attributes(buffer, rest, name_end[rest], end)
    nesting = 1 - 2 * closing.view(np.int8)
    nesting[rest[(data[end[rest] - 1] == ord("/")) & ~closing[rest]]] = 0
    broken = start[:0]
    if not end.all():
        whole = end > 0
        broken = start[~whole]
        start, name_end, end = start[whole], name_end[whole], end[whole]
        closing, nesting = closing[whole], nesting[whole]
        kept = whole[attributes.tag]
        attributes = Attributes(
            (whole.cumsum() - 1)[attributes.tag[kept]],
            attributes.name[kept],
            attributes.start[kept],
            attributes.stop[kept],
        )
    return Tags(
        start, name_end, end, _kinds(buffer, name_end), closing, nesting, attributes, broken
    )
