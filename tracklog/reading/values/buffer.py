"""A chunk of bytes that can be searched and sampled at many offsets at once.

A word is eight bytes taken as one little-endian integer, so its first byte is its lowest.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from ...arrays import Ints, Mask, indices
from ...threads import once

Words = NDArray[np.uint64]

PAD = 32
"""Bytes before and after the data, so that a word can be read at any offset near it."""

# glibc gives freed memory back to the system at once, to fault it in again for the next chunk,
# until it has seen a larger block freed. This untouched one saves a fifth of the reading time.
np.empty(24 << 20, np.uint8)

_HEAD = b" " * PAD
_TAIL = b"<" * PAD  # stops every search

LOW_BYTES = np.array([(1 << 8 * n) - 1 for n in range(9)], dtype=np.uint64)
"""Masks for the first n bytes of a word."""


@lru_cache(1024)
def word(text: bytes) -> np.uint64:
    """Up to eight bytes as one word, in the order of `Buffer.words`."""
    return np.uint64(int.from_bytes(text, "little"))


TOP_BITS = word(b"\x80" * 8)
"""The highest bit of each byte."""


def _overlapping_words(data: bytes | NDArray[np.uint8]) -> Words:
    """A view with the word that starts at each byte."""
    return np.ndarray((len(data) - 7,), "<u8", data, strides=(1,))


def below_lowest_bit(words: Words) -> Words:
    """The bits below each word's lowest set bit. Their count is the place of that bit."""
    mask = words - np.uint64(1)
    mask &= ~words
    return mask


class Marks:
    """Some of a chunk's bytes, a bit each, for finding the next one after many offsets."""

    def __init__(self, marked: Mask) -> None:
        self._marked = marked
        packed = np.concatenate([np.packbits(marked, bitorder="little"), np.zeros(8, np.uint8)])
        # The 64 bits from every 32nd byte on. As a copy they are aligned, and far faster to fetch.
        self._bits = _overlapping_words(packed)[::4].copy()

    @once
    def _run_starts(self) -> Ints:
        """Where each run of marked bytes begins."""
        return indices(self._marked[1:] > self._marked[:-1]) + 1

    def next(self, offsets: Ints) -> Ints:
        """The first marked offset at or after each of `offsets`."""
        ahead = self._bits.take(offsets >> 5)  # offsets // 32, and the remainder below
        ahead >>= (offsets & 31).view(np.uint64)
        found: Ints = offsets + np.bitwise_count(below_lowest_bit(ahead))
        if not ahead.all():  # for some, the next mark lies beyond these bits
            far = indices(ahead == 0)
            found[far] = self._run_starts[self._run_starts.searchsorted(offsets[far])]
        return found


class Buffer:
    """Some `parts` joined and padded. Offsets include the padding: the data lies in [PAD, end).

    `bytes` and `words` hold the byte and the word at each offset. `blank` marks white space and
    control characters, and `opening` marks each `<`, which ends any value.
    """

    def __init__(self, *parts: bytes) -> None:
        self.data = b"".join((_HEAD, *parts, _TAIL))
        self.end = len(self.data) - PAD
        self.bytes = np.frombuffer(self.data, np.uint8)
        self.words = _overlapping_words(self.data)
        self.blank = self.bytes <= ord(" ")
        self.opening = self.bytes == ord("<")
        self._marks: dict[bytes, Marks] = {}

    def any_of(self, wanted: bytes) -> Marks:
        """Every `<` and the bytes in `wanted`, where a leading blank stands for all white space."""
        if wanted not in self._marks:
            first = self.blank if wanted.startswith(b" ") else self.bytes == wanted[0]
            marked = self.opening | first
            for byte in wanted[1:]:
                marked |= self.bytes == byte
            self._marks[wanted] = Marks(marked)
        return self._marks[wanted]

    @once
    def not_digit(self) -> Marks:
        """Every byte but 0 to 9."""
        values = self.bytes - np.uint8(ord("0"))  # lower bytes wrap round to high values
        return Marks(values > 9)

    @once
    def _not_blank(self) -> Marks:
        return Marks(~self.blank)

    def skip_blanks(self, offsets: Ints) -> Ints:
        """The first offset at or after each of `offsets` that holds no white space."""
        blank = self.blank.take(offsets)
        if not blank.any():
            return offsets
        offsets = offsets + blank  # mostly there is just one
        if not self.blank.take(offsets).any():
            return offsets
        return self._not_blank.next(offsets)

    def windows(self, start: Ints, size: int) -> NDArray[np.uint8]:
        """A row with the `size` bytes from each `start`. Any size is as fast to fetch as a word."""
        every = np.ndarray((len(self.data) - size + 1,), f"V{size}", self.data, strides=(1,))
        return every[start].view(np.uint8).reshape(-1, size)

    def texts(self, start: Ints, stop: Ints) -> list[bytes]:
        """The slices as Python objects: for names and for the odd value only."""
        return [self.data[a:b] for a, b in zip(start.tolist(), stop.tolist(), strict=True)]


def buffer_of(texts: Sequence[str]) -> tuple[Buffer, Ints, Ints]:
    """`texts` in one buffer, with the start and stop of each, for the parsers of values.

    >>> buffer, start, stop = buffer_of(["1.5", "", "a<b"])
    >>> buffer.texts(start, stop)
    [b'1.5', b'', b'a?b']
    """
    joined = "<".join(texts)
    if joined.count("<") >= len(texts):  # some text holds the separator itself
        joined = "<".join(text.replace("<", "?") for text in texts)
    buffer = Buffer(joined.encode("utf-8", "replace"))
    stop = indices(buffer.opening)[: len(texts)]
    start = np.append(PAD, stop + 1)[:-1]
    return buffer, start, stop
