"""Whole columns as text, with no Python loop over their rows.

A column of text is `Cells`: an array with a row of bytes for each cell. All rows are equally long,
and zeros fill the unused places. `joined_cells` puts columns side by side and drops the zeros:

>>> joined_cells(decimals(np.array([1.5, -20.0]), 3), literal(" m; ", 2))
b'1.5 m; -20 m; '
"""

from collections.abc import Iterable

import numpy as np
import orjson
from numpy.typing import NDArray

from ...arrays import Floats, Mask

Cells = NDArray[np.uint8]
Times = NDArray[np.datetime64]

_LONGEST_NUMBER = len("-1.2345678901234567e-308")
_LONGEST_TIME = len("2025-05-14T06:00:00.123456789")
_INT64_DIGITS = len(str(np.iinfo(np.int64).max)) - 1
"""Every number of so many digits fits into 64 bits."""


def _only(cells: Cells, kept: Mask) -> Cells:
    """`cells` with zeros where `kept` is false. It marks each byte, or each row."""
    return np.asarray(cells * kept)  # np.where takes several times as long on bytes


def literal(text: str, rows: int) -> Cells:
    """The same `text` in each of so many `rows`."""
    data = np.frombuffer(text.encode(), np.uint8)
    return np.broadcast_to(data, (rows, data.size))


def texts(values: Iterable[str]) -> Cells:
    """A cell for each of the `values`."""
    encoded = np.array([value.encode() for value in values], "S")
    return encoded.view(np.uint8).reshape(encoded.size, -1)


def _digits(numbers: NDArray[np.int64], least: int) -> NDArray[np.uint8]:
    """A row of at least `least` digits for each number, with zeros in front."""
    width = max(len(str(numbers.max(initial=0))), least)
    place_values = 10 ** np.arange(width - 1, -1, -1)
    return (numbers[:, None] // place_values % 10).astype(np.uint8)


def decimals(values: Floats, places: int) -> Cells:
    """`values` rounded to `places`, without an exponent or zeros at the end.

    NaN gives an empty cell, as does a number too large to have so many places.
    """
    known = np.abs(values) < 10.0 ** (_INT64_DIGITS - places)
    scaled = np.abs(np.where(known, values, 0) * 10.0**places).round().astype(np.int64)
    digits = _digits(scaled, least=places + 1)
    whole, fraction = np.hsplit(digits, [digits.shape[1] - places])

    from_first_nonzero = np.logical_or.accumulate(whole > 0, axis=1)
    from_first_nonzero[:, -1] = True  # the 0 of 0.5
    to_last_nonzero = np.logical_or.accumulate(fraction[:, ::-1] > 0, axis=1)[:, ::-1]
    has_fraction = to_last_nonzero[:, :1]
    is_negative = (values < 0) & (scaled > 0)  # there is no −0

    zero = np.uint8(ord("0"))
    parts = [
        _only(literal("-", values.size), is_negative[:, None]),
        _only(whole + zero, from_first_nonzero),
        _only(literal(".", values.size), has_fraction),
        _only(fraction + zero, to_last_nonzero),
    ]
    return _only(np.column_stack(parts), known[:, None])


def shortest(values: Floats) -> Cells:
    """`values` in the fewest digits that read back as the same number. NaN gives an empty cell.

    >>> joined_cells(shortest(np.array([0.1, np.nan, 1 / 3])), literal(";", 3))
    b'0.1;;0.3333333333333333;'
    """
    # orjson writes them all as one list, which is then cut at its commas.
    listed = orjson.dumps(np.ascontiguousarray(values, float), option=orjson.OPT_SERIALIZE_NUMPY)
    padding = b"," * _LONGEST_NUMBER  # so that the last number has a whole row too
    data = np.frombuffer(listed[1:-1] + padding, np.uint8)
    stop = np.flatnonzero(data == ord(","))[: values.size]
    start = np.append(0, stop[:-1] + 1)
    length = np.where(np.isfinite(values), stop - start, 0)
    width = int(length.max(initial=1))
    rows = np.lib.stride_tricks.sliding_window_view(data, width)[start]
    return _only(rows, np.arange(width) < length[:, None])


def coarsest_unit(times: Times) -> str:
    """The largest of "s", "ms", "us" and "ns" in which all `times` are whole."""
    known = times[~np.isnat(times)]
    for unit in "s", "ms", "us":
        if (known.astype(f"datetime64[{unit}]") == known).all():
            return unit
    return "ns"


def iso_times(times: Times, unit: str) -> Cells:
    """`times` in ISO 8601, as UTC, with the decimals of `unit`. NaT gives an empty cell."""
    text = times.astype(f"datetime64[{unit}]").astype(f"S{_LONGEST_TIME}")
    cells = text.view(np.uint8).reshape(-1, _LONGEST_TIME)
    return _only(np.column_stack([cells, literal("Z", times.size)]), ~np.isnat(times)[:, None])


def element(name: str, content: Cells) -> Cells:
    """The XML element `name` around each cell of `content` that is not empty."""
    rows = len(content)
    cells = np.column_stack([literal(f"<{name}>", rows), content, literal(f"</{name}>", rows)])
    is_filled = np.asarray(content.any(axis=1, keepdims=True))
    return _only(cells, is_filled)


def joined_cells(*columns: Cells) -> bytes:
    """The text of the `columns`, row after row."""
    return np.column_stack(columns).tobytes().translate(None, b"\0")
