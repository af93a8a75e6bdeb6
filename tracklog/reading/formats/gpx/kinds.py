"""The kinds of element that matter, and the kinds of many names at once.

A kind is a small number, so that a chunk's kinds fit one array of bytes. Related kinds have
neighbouring numbers, which only the functions here rely on.
"""

from functools import lru_cache
from itertools import count

import numpy as np

from ....arrays import Ints, Mask
from ...values.buffer import Buffer, Words, below_lowest_bit, word

OTHER = 0
GPX, TRK, TRKSEG, RTE = range(1, 5)
TRKPT, RTEPT, WPT = range(5, 8)
TIME, ELE, TYPE, NAME = range(8, 12)
SPEED, COURSE, HDOP, META, EXTENSIONS, ACCURACY = range(12, 18)

_IN_GPX_NAMESPACE = {
    "gpx": GPX,
    "trk": TRK,
    "trkseg": TRKSEG,
    "rte": RTE,
    "trkpt": TRKPT,
    "rtept": RTEPT,
    "wpt": WPT,
    "time": TIME,
    "ele": ELE,
    "type": TYPE,
    "name": NAME,
}
_IN_ANY_NAMESPACE = {
    "speed": SPEED,
    "spd": SPEED,
    "course": COURSE,
    "bearing": COURSE,
    "cog": COURSE,
    "crs": COURSE,
    "hdop": HDOP,
    "meta": META,
    "extensions": EXTENSIONS,
    "accuracy": ACCURACY,
    "accuracy_horizontal": ACCURACY,
    "hacc": ACCURACY,
}

NAME_LENGTHS = np.array([0, *map(len, _IN_GPX_NAMESPACE)])
"""The length of the name of each kind in GPX's namespace, with the kind as the index."""

RECEIVER_COLUMNS = {SPEED: "receiver_speed_m_s", COURSE: "receiver_course_deg", HDOP: "hdop"}
"""The column for each of the receiver's own values."""


def in_outline(kinds: Ints) -> Mask:
    """Which of `kinds` give a document its structure: the points, and what holds them."""
    return (kinds >= GPX) & (kinds <= WPT)


def holds_points(kinds: Ints) -> Mask:
    """Which of `kinds` are the document itself, a track, a segment or a route."""
    return (kinds >= GPX) & (kinds <= RTE)


def is_point(kinds: Ints) -> Mask:
    """Which of `kinds` are a point of a track, a point of a route or a waypoint."""
    return (kinds >= TRKPT) & (kinds <= WPT)


def needs_gpx_namespace(kinds: Ints) -> Mask:
    """Which of `kinds` mean something else if they belong to another schema."""
    return (kinds >= GPX) & (kinds <= NAME)


# A name is looked up by its key: its last eight letters, last letter first, as one 64-bit word.
# The top byte of the key times a multiplier is its slot in a table of 256.
_SLOTS = 256
_TO_TOP_BYTE = np.uint64(56)
_GOLDEN_RATIO_BITS = 0x9E3779B97F4A7C15
"""2⁶⁴ over the golden ratio, whose multiples spread keys evenly."""

_LOWER_CASE_BITS = word(b" " * 8)
"""The bit of a blank is the one by which a small letter differs from its capital."""


def _slots(keys: Words, multiplier: np.uint64) -> Ints:
    return (keys * multiplier >> _TO_TOP_BYTE).view(np.int64)


def _hash_table() -> tuple[np.uint64, Words, Ints]:
    """A multiplier that gives each known name a slot of its own, and each slot's key and kind."""
    known = _IN_GPX_NAMESPACE | _IN_ANY_NAMESPACE
    keys = np.array([word(name.encode()[::-1][:8]) for name in known])
    for attempt in count(1):
        multiplier = np.uint64(_GOLDEN_RATIO_BITS * attempt % 2**64)
        slots = _slots(keys, multiplier)
        if len(set(slots.tolist())) == len(known):
            break
    slot_keys = np.zeros(_SLOTS, np.uint64)
    slot_keys[slots] = keys
    slot_kinds = np.full(_SLOTS, OTHER, np.int8)
    slot_kinds[slots] = list(known.values())
    return multiplier, slot_keys, slot_kinds


_MULTIPLIER, _SLOT_KEYS, _SLOT_KINDS = _hash_table()


def kinds_at(buffer: Buffer, name_end: Ints) -> Ints:
    """The kind of each element whose name ends before an offset in `name_end`.

    A name is read backwards from its end to a `:`, `<` or `/`, which leaves out any prefix.

    >>> buffer = Buffer(b"<gpxtpx:Speed")
    >>> kinds_at(buffer, np.array([buffer.end])).tolist() == [SPEED]
    True
    """
    backwards = buffer.words[name_end - 8].view(">u8").astype(np.uint64)
    letters = backwards.view(np.uint8)
    before_name = (letters == ord(":")) | (letters == ord("<")) | (letters == ord("/"))
    keys = (backwards | _LOWER_CASE_BITS) & below_lowest_bit(before_name.view(np.uint64))
    slots = _slots(keys, _MULTIPLIER)
    kinds: Ints = _SLOT_KINDS.take(slots)
    kinds[_SLOT_KEYS.take(slots) != keys] = OTHER
    return kinds


@lru_cache(256)
def kind_of(name: bytes) -> int:
    """The kind of one element, by its `name` with or without a prefix.

    >>> kind_of(b"osmand:speed") == SPEED, kind_of(b"desc") == OTHER
    (True, True)
    """
    buffer = Buffer(b"<", name)
    return int(kinds_at(buffer, np.array([buffer.end]))[0])
