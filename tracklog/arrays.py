"""The array types that the layers hand to each other."""

from collections.abc import Collection, Sequence
from functools import cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .unit_sizes import DAY_NS

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Columns = dict[str, NDArray[Any]]
"""A table before pandas sees it: equally long arrays by name."""

Records = NDArray[np.void]
"""A table in one array, for the many short ones: an array a column costs 300 bytes each."""

UNDATED_DAY = -25_567
"""1 January 1900, in days since 1970. The times of a log that has no date count from it."""

FIRST_DATED_TIME = (UNDATED_DAY + 365) * DAY_NS
"""An earlier time is missing, or has no date: it serves for durations and speeds alone."""

NO_TIME = np.iinfo(np.int64).min
"""A missing time among nanoseconds since 1970: the bit pattern of NaT."""

BLOCK = 16_384
"""Rows worked on at once by long calculations, so that their temporaries stay in cache."""


WINDOW = 64
"""Values behind one estimate of noise: enough for a median to 15 %, and about a minute's."""


def concatenated(parts: list[Columns]) -> Columns:
    """One table from several, with NaN where a part lacks a column.

    The parts are emptied on the way, which keeps the peak of memory low.

    >>> concatenated([{"a": np.array([1.0])}, {"a": np.array([2.0]), "b": np.array([3.0])}])
    {'a': array([1., 2.]), 'b': array([nan,  3.])}
    """
    sizes = [len(next(iter(part.values()))) for part in parts]
    names = dict.fromkeys(name for part in parts for name in part)
    table = {}
    for name in names:
        pieces = []
        for part, size in zip(parts, sizes, strict=True):
            pieces.append(part.pop(name) if name in part else np.full(size, np.nan))
        table[name] = np.concatenate(pieces)
    return table


@cache
def _record_type(fields: tuple[tuple[str, "np.dtype[Any]"], ...]) -> "np.dtype[np.void]":
    return np.dtype(list(fields))


def as_records(columns: Columns) -> Records:
    """The table as one array, with a field for each column."""
    kind = _record_type(tuple((name, column.dtype) for name, column in columns.items()))
    records = np.zeros(len(next(iter(columns.values()))), kind)
    for name, column in columns.items():
        records[name] = column
    return records


def as_columns(records: Records) -> Columns:
    """The fields of `records` as columns.

    >>> as_columns(as_records({"a": np.array([1, 2]), "b": np.array(["x", None])}))
    {'a': array([1, 2]), 'b': array(['x', None], dtype=object)}
    """
    return {name: records[name] for name in records.dtype.names or ()}


def rows_of(columns: Columns, rows: Ints | Mask | slice) -> Columns:
    """The chosen `rows` of every column."""
    return {name: column[rows] for name, column in columns.items()}


def ending_with(names: Collection[str], last: Sequence[str]) -> list[str]:
    """The `names`, with those that are in `last` moved to the end, in its order.

    >>> ending_with(["b", "x", "a"], ["a", "b", "c"])
    ['x', 'a', 'b']
    """
    return [name for name in names if name not in last] + [name for name in last if name in names]


def indices(values: NDArray[Any]) -> Ints:
    """Where a flat array is true, or not zero.

    This and `differences` stand in for NumPy's general functions, whose checks take longer than
    the work on a short log.
    """
    return values.nonzero()[0]


def differences(values: NDArray[Any]) -> NDArray[Any]:
    """From each number to the next, along the last axis."""
    change: NDArray[Any] = values[..., 1:] - values[..., :-1]
    return change


def dated(time: Ints) -> Ints:
    """`time`, with `NO_TIME` in place of each time that has no date.

    >>> dated(np.array([FIRST_DATED_TIME - 1, 0])) == NO_TIME
    array([ True, False])
    """
    return np.where(time < FIRST_DATED_TIME, NO_TIME, time)
