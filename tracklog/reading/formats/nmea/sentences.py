"""All sentences of a chunk at once, as a table.

A sentence is `$`, a talker of two letters, a type of three, fields after commas, and a checksum:

    $GPGLL,4950.0,N,01810.0,E,120000,A*29
           1      2 3       4 5      6      the places of its fields
"""

from typing import NamedTuple

import numpy as np

from ....arrays import Columns, Floats, Ints, Mask, indices
from ...sources.warning_codes import WarningCounter
from ...values.buffer import LOW_BYTES, PAD, Buffer, word
from ...values.ddmm import from_ddmm
from ...values.numbers import parse_numbers

_PLACES = {
    b"RMC": {"clock": 1, "void": 2, "lat": 3, "lon": 5, "knots": 7, "course": 8, "ddmmyy": 9},
    b"GGA": {"clock": 1, "lat": 2, "lon": 4, "void": 6, "hdop": 8, "height": 9},
    b"GNS": {"clock": 1, "lat": 2, "lon": 4, "void": 6, "hdop": 8, "height": 9},
    b"GLL": {"lat": 1, "lon": 3, "clock": 5, "void": 6},
    b"ZDA": {"clock": 1, "day": 2, "month": 3, "year": 4},
}
"""For each type, the place of the field that each column is read from."""

_COLUMNS = tuple(dict.fromkeys(name for places in _PLACES.values() for name in places))

_LONGEST_SENTENCE_BYTES = 200
"""The standard allows 82 bytes. Precise receivers write somewhat more."""

_SEPARATORS_AS_STOPS = bytes.maketrans(b",*\n<", b"<<<?")
"""The parser of numbers knows `<` as the end of a value, so every separator is turned into that."""

_NO_HEX_DIGIT = 256
"""More than any checksum, so that a sentence with such a digit never matches."""

_HEX_DIGITS = np.full(256, _NO_HEX_DIGIT)
_HEX_DIGITS[list(b"0123456789ABCDEF")] = range(16)
_HEX_DIGITS[list(b"abcdef")] = range(10, 16)


class _Fields(NamedTuple):
    """The fields of some sentences, found by counting separators."""

    separators: Ints  # the offsets of all in the chunk
    first: Ints  # for each sentence, the index of its first separator
    field_count: Ints  # and how many fields it has

    def at(self, place: int) -> tuple[Ints, Ints]:
        """Start and stop of one field. It is empty where a sentence is too short to have it."""
        index = self.first + np.minimum(place, self.field_count)
        stop = self.separators[index]
        start = np.where(place <= self.field_count, self.separators[index - 1] + 1, stop)
        return start, stop


def _is_of_type(buffer: Buffer, start: Ints, sentence_type: bytes) -> Mask:
    type_and_separator = buffer.words[start + len("$GP")] & LOW_BYTES[4]
    same: Mask = type_and_separator == word(sentence_type + b"<")
    return same


def _starts(buffer: Buffer) -> Ints:
    """The `$` of each sentence that is read. One that starts with P is a maker's own, as PGRMC."""
    start = indices(buffer.bytes == ord("$"))
    known = np.any([_is_of_type(buffer, start, name) for name in _PLACES], axis=0)
    standard: Ints = start[known & (buffer.bytes[start + 1] != ord("P"))]
    return standard


def _is_intact(text: Ints, start: Ints, end: Ints) -> Mask:
    """Which sentences have the right checksum: the XOR of all bytes between `$` and `*`.

    Where no sentence has a checksum, all are taken as they are, but for a last, cut line.
    """
    if (text[end] == ord("*")).any():
        bounds = np.column_stack([start + 1, end]).ravel()
        checksums = np.bitwise_xor.reduceat(text, bounds)[::2]  # the others lie between sentences
        intact: Mask = checksums == 16 * _HEX_DIGITS[text[end + 1]] + _HEX_DIGITS[text[end + 2]]
    else:
        intact = end < text.size - PAD
    return intact & (end - start < _LONGEST_SENTENCE_BYTES)


def _says_no_fix(buffer: Buffer, start: Ints, stop: Ints) -> Mask:
    """RMC and GLL say so by V, GGA by 0, and GNS by an N for each system of satellites."""
    in_field = LOW_BYTES.take(stop - start, mode="clip")
    letters = buffer.words[start] & in_field
    all_n = (letters == word(b"N" * 8) & in_field) & (stop > start)
    void: Mask = all_n | (letters == ord("V")) | (letters == ord("0"))
    return void


def _coordinates(buffer: Buffer, fields: _Fields, place: int) -> Floats:
    """Degrees from `dddmm.mmm` and the hemisphere in the next field."""
    degrees = from_ddmm(parse_numbers(buffer, *fields.at(place)).values)
    hemisphere_start, _ = fields.at(place + 1)
    return np.where(np.isin(buffer.bytes[hemisphere_start], list(b"SW")), -degrees, degrees)


def _values(buffer: Buffer, fields: _Fields, column: str, place: int) -> Floats | Mask:
    if column == "void":
        return _says_no_fix(buffer, *fields.at(place))
    if column in ("lat", "lon"):
        return _coordinates(buffer, fields, place)
    return parse_numbers(buffer, *fields.at(place)).values


def read_sentences(data: bytes, line: int, warnings: WarningCounter) -> Columns:
    """A row for each intact sentence in `data`, with NaN for what its type does not state.

    `void` is 1 where the receiver says that it has no fix, else 0. Garbled sentences are counted
    in `warnings`; `line` is the number of the first line of `data`.

    >>> table = read_sentences(b"$GPGLL,4930.0,S,01815.0,E,120000,A\\n", 1, WarningCounter("log"))
    >>> [float(table[name][0]) for name in ("lat", "lon", "clock", "void", "height")]
    [-49.5, 18.25, 120000.0, 0.0, nan]
    """
    buffer = Buffer(data.translate(_SEPARATORS_AS_STOPS))
    text = np.frombuffer(b" " * PAD + data + b"\n" * PAD, np.uint8)  # unchanged, at equal offsets
    separators = indices(buffer.opening)
    stars_and_line_ends = separators[text[separators] != ord(",")]
    start = _starts(buffer)
    end = stars_and_line_ends[stars_and_line_ends.searchsorted(start)]

    intact = _is_intact(text, start, end)
    if not intact.all():
        first_line = line + data.count(b"\n", 0, start[~intact][0] - PAD)
        warnings.add("bad-checksum", int(np.count_nonzero(~intact)), first_line)
    start = start[intact]
    first_separator = separators.searchsorted(start)
    field_count = separators.searchsorted(end[intact]) - first_separator

    table: Columns = {name: np.full(start.size, np.nan) for name in _COLUMNS}
    for sentence_type, places in _PLACES.items():
        rows = indices(_is_of_type(buffer, start, sentence_type))
        if rows.size:
            fields = _Fields(separators, first_separator[rows], field_count[rows])
            for column, place in places.items():
                table[column][rows] = _values(buffer, fields, column, place)
    return table
