"""Times from slices of a chunk, as nanoseconds since 1970 in UTC."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, Ints, Mask
from ..sources.encodings import unescape
from .buffer import LOW_BYTES, Buffer, Words, word
from .numbers import digits

_EPOCH = date(1970, 1, 1).toordinal()
_YEARS = range(1900, 2190)  # any two such times differ by less than 2⁶³ ns
_BAD, _NO_ZONE = 1 << 40, 1 << 41
_NANOSECONDS = 10 ** np.arange(9, -1, -1)
_CLOCK_ROOM = word(bytes(127 - most for most in (2, 9, 0, 5, 9, 0, 6, 9)))
"""Adding this carries into a byte's top bit where it exceeds the largest digit allowed."""

_DATE = re.compile(r"(\d{4})[-/.:]?(\d\d)[-/.:]?(\d\d)", re.ASCII)
_ZONE = re.compile(r"(?:Z|UTC|GMT)?(?:([+-])(\d\d?)(?::?([0-5]\d))?)?Z?", re.ASCII | re.IGNORECASE)
_ANY_TIME = re.compile(
    r"(\d{4}(?:[-/.:]\d\d?[-/.:]\d\d?|\d{4}))(?:[Tt_]|\s+)"
    r"(\d\d?:\d\d?(?::\d\d?)?|\d{6})(?:[.,](\d+))?\s*(?:([AaPp])\.?[Mm]\.?)?\s*(.{0,12})",
    re.ASCII,
)
_YEAR_LAST = re.compile(r"\d\d?[-/.]\d\d?[-/.]\d\d", re.ASCII)


class Times(NamedTuple):
    values: Ints
    no_zone: Mask
    bad: Mask
    ambiguous: Mask  # the year does not come first, so day and month cannot be told apart


def _day(text: str) -> int:
    match = _DATE.fullmatch(text)
    try:
        if match and int(match[1]) in _YEARS:
            return date(*map(int, match.groups())).toordinal() - _EPOCH
    except ValueError:
        pass
    return _BAD


@lru_cache(maxsize=256)
def _offset(text: str) -> int:
    """Seconds east of Greenwich."""
    match = _ZONE.fullmatch(text.strip())
    if not match or int(match[2] or 0) > 23:
        return _BAD
    seconds = 3600 * int(match[2] or 0) + 60 * int(match[3] or 0)
    return _NO_ZONE if not match[0] else -seconds if match[1] == "-" else seconds


def stated_offset(text: str) -> int | None:
    """Seconds east of Greenwich, if `text` is an offset such as `+02:00` or `Z`."""
    return seconds if (seconds := _offset(text)) < _BAD else None


def to_datetime(nanoseconds: int) -> datetime | None:
    if nanoseconds == NO_TIME:
        return None
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=nanoseconds // 1000)


def _per_run(parse: Callable[[str], int], *words: Words) -> Ints:
    """Apply `parse` to the text in `words` once for each run of equal rows.

    If all rows are equal, one value stands for all.
    """
    new = words[0][1:] != words[0][:-1]
    for column in words[1:]:
        new |= column[1:] != column[:-1]
    if not np.count_nonzero(new):
        text = b"".join(column[:1].tobytes() for column in words).rstrip(b"\0")
        return np.array(parse(text.decode("latin-1")))
    firsts = np.flatnonzero(np.append(True, new))
    texts = np.stack([column[firsts] for column in words], axis=1).view(f"S{8 * len(words)}")
    parsed = [parse(text.decode("latin-1")) for text in texts.ravel().tolist()]
    return np.repeat(parsed, np.diff(firsts, append=words[0].size))


def _clock(words: Words) -> tuple[Ints, Mask]:
    """Seconds from the words `HH:MM:SS`, and which words are of that form."""
    values = words ^ word(b"00:00:00")
    fits = ((values + _CLOCK_ROOM) | values) & word(b"\x80" * 8) == 0
    pairs = (values * 10 + (values >> 8)).view(np.int64)
    second = pairs >> 48 & 255
    seconds = (pairs & 255) * 3600 + (pairs >> 24 & 255) * 60 + second
    return seconds, fits & (seconds <= 86_400) & (second <= 60)


def _by_python(raw: bytes) -> tuple[int, bool, bool, bool]:
    """One row of `Times` for a spelling that is not ISO 8601's usual one."""
    text = unescape(raw.decode("utf-8", "replace"))[0]
    text = " ".join(text.split())  # phones put a narrow space before AM and PM
    if match := _ANY_TIME.fullmatch(text):
        day = _day("-".join(part.zfill(2) for part in re.split("[-/.:]", match[1])))
        hour, minute, second, *_ = (*map(int, re.findall(r"\d\d?", match[2])), 0)
        if match[4]:  # on the 12-hour clock, 12 comes before 1
            hour = hour % 12 + 12 * (match[4] in "Pp") if 1 <= hour <= 12 else 99
        offset, clock = _offset(match[5]), hour * 3600 + minute * 60 + second
        if _BAD not in (day, offset) and clock <= 86_400 and minute < 60 and second <= 60:
            seconds = day * 86_400 + clock - (0 if offset == _NO_ZONE else offset)
            fraction = int((match[3] or "")[:9].ljust(9, "0"))
            return seconds * 10**9 + fraction, offset == _NO_ZONE, False, False
    ambiguous = bool(_YEAR_LAST.match(text))
    return NO_TIME, False, not ambiguous and text.lower() not in ("", "nan", "null"), ambiguous


def parse_times(buffer: Buffer, start: Ints, stop: Ints) -> Times:
    """A time without a zone is returned as if it were UTC, and marked."""
    nothing = np.zeros(start.size, bool)
    if not start.size:
        return Times(start, nothing, nothing, nothing)
    start = buffer.skip_blanks(start)
    middle = buffer.words[start + 8]
    day = _per_run(_day, buffer.words[start], middle & LOW_BYTES[2])
    between = (middle >> 16).astype(np.uint8)
    clock, usual = _clock(buffer.words[start + 11])
    zone, fraction = start + 19, np.array(0)
    decimal = buffer.bytes[zone] == ord(".")
    if decimal.any():
        zone = np.where(decimal, buffer.not_digit.next(zone + 1), zone)
        count = np.clip(zone - start - 20, 0, 9)
        fraction = digits(buffer, start + 20 + count, count) * _NANOSECONDS[count]
    offset = _per_run(_offset, buffer.words[zone] & LOW_BYTES.take(stop - zone, mode="clip"))
    usual &= (between == ord("T")) | (between == ord(" "))
    usual &= (day != _BAD) & (offset != _BAD) & (zone <= stop)
    usual &= buffer.skip_blanks(np.minimum(zone + 8, stop)) == stop
    no_zone = offset == _NO_ZONE
    values = (day * 86_400 - offset * ~no_zone + clock) * 10**9 + fraction
    times = Times(values, no_zone & usual, nothing, nothing.copy())
    if not usual.all():
        values[~usual] = NO_TIME
        odd = ~usual & (start < stop)
        rows = map(_by_python, buffer.texts(start[odd], stop[odd]))
        for column, parsed in zip(times, zip(*rows, strict=True), strict=False):
            column[odd] = parsed
    return times
