"""The fast path for times: `2025-05-14T07:40:00.25+02:00`, for all slices of a chunk at once.

Each field of this spelling has a fixed place, so it can be fetched as a word of eight bytes.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import Ints, Mask
from ...unit_sizes import DAY_S, HOUR_S, MINUTE_S, SECOND_NS
from .buffer import LOW_BYTES, TOP_BITS, Buffer, Words, word
from .days import day_number
from .numbers import digits
from .zone_names import stated_offset

_CLOCK_PLACE = len("2025-05-14T")
_FRACTION_PLACE = len("2025-05-14T07:40:00")

_DATE = re.compile(r"(\d{4})[-/.:](\d\d)[-/.:](\d\d)", re.ASCII)

# In place of a day or an offset. They lie far outside the range of either.
_UNREADABLE = 1 << 40
_NO_ZONE = 1 << 41

_LAST_DIGIT_NS = 10 ** np.arange(9, -1, -1)
"""What the last digit of a fraction of a second is worth, by the number of digits."""

_CLOCK_ROOM = word(bytes(127 - largest for largest in (2, 9, 0, 5, 9, 0, 6, 9)))
"""Adding this to `HH:MM:SS` sets a byte's top bit where it exceeds the largest digit allowed."""


class IsoTimes(NamedTuple):
    """`values` are nanoseconds since 1970. They mean nothing in rows that are not `read`."""

    values: Ints
    no_zone: Mask
    read: Mask


def _day(text: str) -> int:
    match = _DATE.fullmatch(text)
    day = day_number(int(match[1]), int(match[2]), int(match[3])) if match else None
    return _UNREADABLE if day is None else day


@lru_cache(maxsize=256)
def _offset(text: str) -> int:
    if not text.strip():
        return _NO_ZONE
    seconds = stated_offset(text)
    return _UNREADABLE if seconds is None else seconds


def _per_run(parse: Callable[[str], int], *words: Words) -> Ints:
    """`parse` of each row's text, which `words` hold eight bytes at a time.

    Dates and zones seldom change, so it is called once for each run of equal rows. If all rows are
    equal, the result is a single value.
    """
    changed = words[0][1:] != words[0][:-1]
    for column in words[1:]:
        changed |= column[1:] != column[:-1]
    if not np.count_nonzero(changed):
        text = b"".join(column[:1].tobytes() for column in words).rstrip(b"\0")
        return np.array(parse(text.decode("latin-1")))
    firsts = np.flatnonzero(np.append(True, changed))
    texts = np.stack([column[firsts] for column in words], axis=1).view(f"S{8 * len(words)}")
    parsed = [parse(text.decode("latin-1")) for text in texts.ravel().tolist()]
    return np.repeat(parsed, np.diff(firsts, append=words[0].size))


def _clock(words: Words) -> tuple[Ints, Mask]:
    """Seconds since midnight from the words `HH:MM:SS`, and which words are a time of day."""
    values = words ^ word(b"00:00:00")  # a digit becomes its value, and a colon 0
    in_form = ((values + _CLOCK_ROOM) | values) & TOP_BITS == 0
    # Each byte becomes ten times itself plus the next: bytes 0, 3 and 6 are the three numbers.
    pairs = (values * 10 + (values >> 8)).view(np.int64)
    second = pairs >> 48 & 255
    seconds = (pairs & 255) * HOUR_S + (pairs >> 24 & 255) * MINUTE_S + second
    return seconds, in_form & (seconds <= DAY_S) & (second <= 60)  # 24:00:00 and a leap second


def _fraction(buffer: Buffer, point: Ints) -> tuple[Ints, Ints]:
    """The nanoseconds after each `point` that is a decimal point, and where the digits end."""
    has_fraction = buffer.bytes[point] == ord(".")
    if not has_fraction.any():
        return np.array(0), point
    first = point + 1
    end = np.where(has_fraction, buffer.not_digit.next(first), point)
    count = np.clip(end - first, 0, _LAST_DIGIT_NS.size - 1)
    return digits(buffer, first + count, count) * _LAST_DIGIT_NS[count], end


def parse_iso_times(buffer: Buffer, start: Ints, stop: Ints) -> IsoTimes:
    """The times in the slices `start:stop`. There is at least one, and none begins with a blank."""
    second_word = buffer.words[start + 8]  # the day of the month, and the T after it
    day = _per_run(_day, buffer.words[start], second_word & LOW_BYTES[2])
    separator = (second_word >> 16).astype(np.uint8)
    clock_s, read = _clock(buffer.words[start + _CLOCK_PLACE])
    fraction_ns, zone = _fraction(buffer, start + _FRACTION_PLACE)
    offset_s = _per_run(_offset, buffer.words[zone] & LOW_BYTES.take(stop - zone, mode="clip"))

    read &= (separator == ord("T")) | (separator == ord(" "))
    read &= (day != _UNREADABLE) & (offset_s != _UNREADABLE) & (zone <= stop)
    read &= buffer.skip_blanks(np.minimum(zone + 8, stop)) == stop  # nothing after the zone's word

    no_zone = offset_s == _NO_ZONE
    seconds = day * DAY_S - np.where(no_zone, 0, offset_s) + clock_s
    return IsoTimes(seconds * SECOND_NS + fraction_ns, no_zone & read, read)
