"""Times from slices of a chunk, or from counts, as nanoseconds since 1970 in UTC."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import numpy as np

from ...arrays import NO_TIME, Floats, Ints, Mask
from ...unit_sizes import DAY_NS, SECOND_NS
from ..sources.encodings import unescape
from .buffer import Buffer
from .days import YEARS
from .iso_times import parse_iso_times
from .numbers import MISSING_WORDS
from .written_times import parse_written_times

_END_S = datetime(YEARS.stop, 1, 1, tzinfo=UTC).timestamp()
_FINER_UNITS_FROM = (1e11, 1e14, 1e17)
"""A count since 1970 that is larger than these is in milli-, micro- and nanoseconds."""


class Times(NamedTuple):
    """A time without a zone is given as if it were UTC. One that is not read is `NO_TIME`."""

    values: Ints
    no_zone: Mask
    bad: Mask  # neither a time nor a way to say "missing"
    ambiguous: Mask  # the year does not come first, so day and month cannot be told apart


def _from_texts(texts: list[str]) -> Times:
    """By the general parser. Only a date that is the same in every order is taken."""
    stamps = parse_written_times(texts)
    is_date = np.isfinite(stamps.days)
    read = np.asarray(is_date.all(axis=0))
    values = np.full(len(texts), NO_TIME)
    midnight_ns = stamps.days[0, read].astype(np.int64) * DAY_NS
    values[read] = midnight_ns + (stamps.seconds[read] * SECOND_NS).round().astype(np.int64)
    ambiguous = is_date.any(axis=0) & ~read
    missing = np.array([text.strip().lower() in MISSING_WORDS for text in texts], bool)
    return Times(values, stamps.no_zone & read, ~(read | ambiguous | missing), ambiguous)


def _decoded(raw: bytes) -> str:
    text = raw.decode("utf-8", "replace")
    return unescape(text)[0] if "&" in text else text


def parse_times(buffer: Buffer, start: Ints, stop: Ints) -> Times:
    """The time in each slice `start:stop` of `buffer`.

    >>> from .buffer import buffer_of
    >>> times = parse_times(*buffer_of(["1970-01-01T00:00:01Z", "1 Jan 1970 1:00 AM CET", "soon"]))
    >>> times.values[:2].tolist(), times.bad.tolist()
    ([1000000000, 0], [False, False, True])
    """
    bad = np.zeros(start.size, bool)
    ambiguous = np.zeros(start.size, bool)
    if not start.size:
        return Times(start, np.zeros(0, bool), bad, ambiguous)
    start = buffer.skip_blanks(start)
    values, no_zone, read = parse_iso_times(buffer, start, stop)
    if not read.all():
        values[~read] = NO_TIME
        rest = ~read & (start < stop)
        others = _from_texts([_decoded(raw) for raw in buffer.texts(start[rest], stop[rest])])
        values[rest] = others.values
        no_zone[rest] = others.no_zone
        bad[rest] = others.bad
        ambiguous[rest] = others.ambiguous
    return Times(values, no_zone, bad, ambiguous)


def whole_microseconds_ns(seconds: Floats) -> Ints:
    """Seconds as nanoseconds, rounded to the microsecond: a float holds a date no more finely."""
    return (seconds * 1e6).round().astype(np.int64) * 1000


def from_epoch(counts: Floats) -> Ints:
    """Seconds since 1970, or a finer unit, as nanoseconds. Zero and less mean unknown.

    >>> from_epoch(np.array([1.5e9, 1.5e12])).tolist()
    [1500000000000000000, 1500000000000000000]
    """
    seconds = counts / 1000.0 ** np.searchsorted(_FINER_UNITS_FROM, counts)
    known = (seconds > 0) & (seconds < _END_S)
    return np.where(known, whole_microseconds_ns(np.where(known, seconds, 0)), NO_TIME)


def to_datetime(nanoseconds: int) -> datetime | None:
    """A value of the column `time` as a datetime in UTC, or None if it is missing.

    >>> print(to_datetime(90 * SECOND_NS))
    1970-01-01 00:01:30+00:00
    """
    if nanoseconds == NO_TIME:
        return None
    return datetime(1970, 1, 1, tzinfo=UTC) + timedelta(microseconds=nanoseconds // 1000)
