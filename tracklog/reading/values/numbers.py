"""Numbers from slices of a chunk, eight digits to a machine word."""

import re
from contextlib import suppress
from functools import cache
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask
from ..sources.encodings import unescape
from .buffer import LOW_BYTES, Buffer, Words, word

_POWERS = 10 ** np.arange(17, dtype=np.int64)
_LAST_DIGITS = ~LOW_BYTES[::-1] & word(b"\x0f" * 8)
_LAST_BYTES = np.array([(~LOW_BYTES[::-1]).take(np.arange(17) - n, mode="clip") for n in (8, 0)])
"""Masks for the last n of sixteen bytes: a row for each word, and a column for each n."""

_TOP_BITS = word(b"\x80" * 8)
_NUMBER = re.compile(r"[+-]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][+-]?\d+)?", re.ASCII)
_MISSING = ("", "nan", "-nan", "null", "none", "n/a")
_WIDEST = 40
_SPELLING = np.full(256, ord("x"), np.uint8)
_SPELLING[list(b"0123456789+-.eE, \t\r\n")] = list(b"0123456789+-.eE.    ")


class Numbers(NamedTuple):
    values: Floats
    comma: Mask  # read with a decimal comma
    bad: Mask  # neither a number nor a way to say "missing"


def eight_digits(words: Words) -> Ints:
    """The number in each word of eight digit values, by adding up neighbours three times."""
    twos = (words * (10 << 8 | 1) >> 8) & 0x00FF00FF00FF00FF
    fours = (twos * (100 << 16 | 1) >> 16) & 0x0000FFFF0000FFFF
    return (fours * (10_000 << 32 | 1) >> 32).view(np.int64)


def digits(buffer: Buffer, stop: Ints, count: Ints) -> Ints:
    """The number in the `count` digits before `stop`, for counts up to 16."""
    value = eight_digits(buffer.words[stop - 8] & _LAST_DIGITS.take(count, mode="clip"))
    if count.max(initial=0) > 8:
        upper = buffer.words[stop - 16] & _LAST_DIGITS.take(count - 8, mode="clip")
        value += eight_digits(upper) * 10**8
    return value


@cache
def _spelling(decimals: int) -> tuple[Words, Words]:
    """Sixteen bytes of zeros with so many decimals; and what, added to a byte that differs from
    them, carries into its top bit unless it is a digit in a digit's place."""
    zeros = (b"." * bool(decimals) + b"0" * decimals).rjust(16, b"0")
    room = zeros.translate(bytes.maketrans(b"0.", bytes([127 - 9, 127])))
    return np.frombuffer(zeros, "<u8")[:, None], np.frombuffer(room, "<u8")[:, None]


def _with_equal_decimals(buffer: Buffer, start: Ints, stop: Ints) -> Floats | None:
    """A shortcut for plain numbers that all have the decimals of the first, as loggers write."""
    _, point, fraction = buffer.data[start[0] : stop[0]].partition(b".")
    decimals, tail = len(fraction), len(point + fraction)
    negative = buffer.bytes[start] == ord("-")
    size = stop - start - negative
    if tail == 1 or size.min() <= tail or (longest := size.max()) > 15 + len(point):
        return None
    rows = slice(1 if longest <= 8 else 0, 2)  # of the two words that end with the number
    zeros, room = (words[rows] for words in _spelling(decimals))
    words = buffer.windows(stop - 16, 16).view("<u8").T[rows].copy()
    words ^= zeros
    words &= _LAST_BYTES[rows].take(size, axis=1)
    if np.count_nonzero(((words + room) | words) & _TOP_BITS):
        return None
    halves = eight_digits(words)
    whole = halves[0] if longest <= 8 else halves[0] * 10**8 + halves[1]
    if decimals:  # the point was read as a digit 0
        whole -= whole // 10**tail * (9 * 10**decimals)
    values: Floats = whole / 10**decimals
    return np.negative(values, out=values, where=negative)


def _by_numpy(buffer: Buffer, start: Ints, stop: Ints) -> Floats:
    """Long numbers and exponents, correctly rounded. Raises ValueError if any is no number."""
    columns = np.arange((stop - start).max())
    table = _SPELLING[buffer.bytes.take(start[:, None] + columns, mode="clip")]
    table[columns >= (stop - start)[:, None]] = 0
    with np.errstate(over="ignore"):
        return table.view(f"S{columns.size}").ravel().astype(np.float64)


def _by_python(raw: bytes) -> float:
    """NaN for a missing value, infinity for a bad one."""
    text = unescape(raw.decode("utf-8", "replace"))[0].strip().replace("\u2212", "-")
    if _NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    return np.nan if text.lower() in _MISSING else np.inf


def parse_numbers(buffer: Buffer, start: Ints, stop: Ints) -> Numbers:
    """Each slice as the float that Python would make of it; NaN where it holds none."""
    if start.size and (plain := _with_equal_decimals(buffer, start, stop)) is not None:
        return Numbers(plain, np.zeros(start.size, bool), np.zeros(start.size, bool))
    data = buffer.bytes
    start = buffer.skip_blanks(start)
    negative = data[start] == ord("-")
    first = start + negative
    point = buffer.not_digit.next(first)
    separator = data[point]
    comma = separator == ord(",")
    fraction = point + (comma | (separator == ord(".")))
    end = buffer.not_digit.next(fraction)
    before, after = point - first, end - fraction
    scale = _POWERS.take(after, mode="clip")
    # Up to 15 digits both integers are exact as floats, so one division rounds correctly.
    values = (digits(buffer, point, before) * scale + digits(buffer, end, after)) / scale
    np.negative(values, out=values, where=negative)
    usual = (buffer.skip_blanks(end) == stop) & (before + after <= 15) & (before + after > 0)
    if usual.all():
        return Numbers(values, comma, ~usual)
    values[~usual] = np.nan
    odd = ~usual & (start < stop)
    spelt = odd & (stop - start <= _WIDEST) & (before + after > 0)
    if spelt.any():
        with suppress(ValueError):
            values[spelt] = _by_numpy(buffer, start[spelt], stop[spelt])
            odd &= ~spelt
    texts = buffer.texts(start[odd], stop[odd])
    known = {text: _by_python(text) for text in set(texts)}
    values[odd] = [known[text] for text in texts]
    bad = np.isinf(values)
    values[bad] = np.nan
    return Numbers(values, comma & ~np.isnan(values), bad)


def check_positions(lat: Floats, lon: Floats) -> tuple[Mask, Mask]:
    """Which positions are valid, and which of those lay past ±180° and were wrapped, in place."""
    valid = (np.abs(lat) <= 90) & (np.abs(lon) <= 360)
    past = valid & (np.abs(lon) > 180)
    lon[past] -= np.copysign(360, lon[past])
    return valid, past
