"""Numbers from slices of a chunk, eight digits to a machine word.

There are four ways, each slower and more general than the one before, and all give the float that
Python would: numbers with equal decimals, any plain decimals, NumPy's parser, and Python's.
"""

import re
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask
from ..sources.encodings import unescape
from .buffer import LOW_BYTES, TOP_BITS, Buffer, Words, word

MISSING_WORDS = ("", "nan", "-nan", "null", "none", "n/a")
"""Ways to say that there is no value, in lower case."""

_EXACT_DIGITS = 15
"""An integer of so many digits is exact as a float, so one division by 10ⁿ rounds correctly."""

_WIDEST_FOR_NUMPY = 40
"""Bytes. NumPy's parser gets a table as wide as the longest number, which this keeps small."""

_POWERS_OF_TEN = 10 ** np.arange(17, dtype=np.int64)

_HIGH_BYTES = ~LOW_BYTES[::-1]
"""Masks for the last n bytes of a word."""

_LAST_DIGITS = _HIGH_BYTES & word(b"\x0f" * 8)
"""Masks that turn the last n bytes of a word from digits into their values, and the rest into 0."""

_LAST_BYTES = np.array([_HIGH_BYTES.take(np.arange(17) - later, mode="clip") for later in (8, 0)])
"""Masks for the last n of sixteen bytes: a row for each of two words, and a column for each n."""

_FOR_NUMPY = np.full(256, ord("x"), np.uint8)
"""Turns a comma into a point, and what belongs in no number, such as `_` or `inf`, into x."""
_FOR_NUMPY[list(b"0123456789+-.eE, \t\r\n")] = list(b"0123456789+-.eE.    ")

_NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)


class Numbers(NamedTuple):
    """`values` is NaN where a slice holds no number."""

    values: Floats
    comma: Mask  # read with a decimal comma
    bad: Mask  # neither a number nor a way to say "missing"


def _eight_digits(words: Words) -> Ints:
    """The number in each word of eight digit values.

    Each multiplication joins neighbours: digits to pairs, pairs to fours, and fours to the whole.
    """
    twos = (words * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FF
    fours = (twos * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFF
    return (fours * (10_000 << 32 | 1) >> 32).view(np.int64)


def digits(buffer: Buffer, stop: Ints, count: Ints) -> Ints:
    """The number in the `count` digits before `stop`, for counts up to 16."""
    value = _eight_digits(buffer.words[stop - 8] & _LAST_DIGITS.take(count, mode="clip"))
    if count.max(initial=0) > 8:
        upper = buffer.words[stop - 16] & _LAST_DIGITS.take(count - 8, mode="clip")
        value += _eight_digits(upper) * 10**8
    return value


@cache
def _template(decimals: int) -> tuple[Words, Words]:
    """Two patterns of sixteen bytes, to check and read numbers with so many `decimals`.

    The first is zero in that spelling, such as `0000000000000.00`. XOR with it turns each digit
    into its value and the point into 0. Adding the second then sets the top bit of any other byte.
    """
    fraction = b"." + b"0" * decimals if decimals else b""
    zeros = fraction.rjust(16, b"0")
    room = zeros.translate(bytes.maketrans(b"0.", bytes([127 - 9, 127])))
    return np.frombuffer(zeros, "<u8")[:, None], np.frombuffer(room, "<u8")[:, None]


def _with_equal_decimals(buffer: Buffer, start: Ints, stop: Ints) -> Floats | None:
    """Plain numbers that all have the decimals of the first, as loggers write them. Else None."""
    _, point, fraction = buffer.data[start[0] : stop[0]].partition(b".")
    if point and not fraction:
        return None
    decimals = len(fraction)
    tail = len(point) + decimals
    negative = buffer.bytes[start] == ord("-")
    size = stop - start - negative
    longest = size.max()
    if size.min() <= tail or longest > _EXACT_DIGITS + len(point):
        return None

    # Of the two words that end with the number, a short one needs only the second.
    needed = slice(1, 2) if longest <= 8 else slice(0, 2)
    zeros, room = _template(decimals)
    words = buffer.windows(stop - 16, 16).view("<u8").T[needed].copy()
    words ^= zeros[needed]
    words &= _LAST_BYTES[needed].take(size, axis=1)
    if np.count_nonzero(((words + room[needed]) | words) & TOP_BITS):
        return None

    halves = _eight_digits(words)
    whole = halves[0] if longest <= 8 else halves[0] * 10**8 + halves[1]
    if decimals:  # the point was read as a digit 0, which makes 12.5 into 1205 in place of 125
        whole -= whole // 10**tail * (9 * 10**decimals)
    values: Floats = whole / 10**decimals
    return np.negative(values, out=values, where=negative)


def _by_numpy(buffer: Buffer, start: Ints, stop: Ints) -> Floats:
    """Long numbers and exponents, correctly rounded. Raises ValueError if any is no number."""
    columns = np.arange((stop - start).max())
    table = _FOR_NUMPY[buffer.bytes.take(start[:, None] + columns, mode="clip")]
    table[columns >= (stop - start)[:, None]] = 0
    with np.errstate(over="ignore"):
        return table.view(f"S{columns.size}").ravel().astype(np.float64)


def _by_python(raw: bytes) -> float:
    """Any spelling. NaN for a missing value, and infinity for a bad one."""
    text, _ = unescape(raw.decode("utf-8", "replace"))
    text = text.strip().replace("\N{MINUS SIGN}", "-")
    if _NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    return np.nan if text.lower() in MISSING_WORDS else np.inf


def _unusual_numbers(buffer: Buffer, start: Ints, stop: Ints, has_digits: Mask) -> Floats:
    """What is no plain decimal. NaN for a missing value, and infinity for a bad one."""
    values = np.full(start.size, np.nan)
    left = start < stop
    for_numpy = left & has_digits & (stop - start <= _WIDEST_FOR_NUMPY)
    if for_numpy.any():
        with suppress(ValueError):
            values[for_numpy] = _by_numpy(buffer, start[for_numpy], stop[for_numpy])
            left &= ~for_numpy
    texts = buffer.texts(start[left], stop[left])
    parsed = {text: _by_python(text) for text in set(texts)}
    values[left] = [parsed[text] for text in texts]
    return values


def _with_any_decimals(buffer: Buffer, start: Ints, stop: Ints) -> Numbers:
    start = buffer.skip_blanks(start)
    negative = buffer.bytes[start] == ord("-")
    first_digit = start + negative
    point = buffer.not_digit.next(first_digit)
    separator = buffer.bytes[point]
    comma = separator == ord(",")
    first_decimal = point + (comma | (separator == ord(".")))
    end = buffer.not_digit.next(first_decimal)

    places = point - first_digit
    decimals = end - first_decimal
    scale = _POWERS_OF_TEN.take(decimals, mode="clip")
    values = (digits(buffer, point, places) * scale + digits(buffer, end, decimals)) / scale
    np.negative(values, out=values, where=negative)

    count = places + decimals
    unusual = (buffer.skip_blanks(end) != stop) | (count == 0) | (count > _EXACT_DIGITS)
    if not unusual.any():
        return Numbers(values, comma, unusual)
    values[unusual] = _unusual_numbers(buffer, start[unusual], stop[unusual], count[unusual] > 0)
    bad = np.isinf(values)
    values[bad] = np.nan
    return Numbers(values, comma & ~np.isnan(values), bad)


def parse_numbers(buffer: Buffer, start: Ints, stop: Ints) -> Numbers:
    """The number in each slice `start:stop` of `buffer`.

    >>> from .buffer import buffer_of
    >>> numbers = parse_numbers(*buffer_of(["-1.5", "2,5", "1e3", "null", "fast"]))
    >>> numbers.values.tolist(), numbers.bad.tolist()
    ([-1.5, 2.5, 1000.0, nan, nan], [False, False, False, False, True])
    """
    if start.size and (values := _with_equal_decimals(buffer, start, stop)) is not None:
        return Numbers(values, np.zeros(start.size, bool), np.zeros(start.size, bool))
    return _with_any_decimals(buffer, start, stop)


def check_positions(lat: Floats, lon: Floats) -> tuple[Mask, Mask]:
    """Which positions are valid, and which of those lay past ±180°. These are wrapped in place."""
    valid = (np.abs(lat) <= 90) & (np.abs(lon) <= 360)
    past = valid & (np.abs(lon) > 180)
    lon[past] -= np.copysign(360, lon[past])
    return valid, past
