"""The array types that the layers hand to each other."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Ints = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]
Columns = dict[str, NDArray[Any]]
"""A table before pandas sees it: equally long arrays by name."""

NO_TIME = np.iinfo(np.int64).min
"""A missing time among nanoseconds since 1970: the bit pattern of NaT."""

BLOCK = 16_384
"""Rows worked on at once by long calculations, so that their temporaries stay in cache."""


def concatenated(parts: list[Columns]) -> Columns:
    """One table from several, with NaN where a part lacks a column.

    The parts are emptied on the way, which keeps the peak of memory low.
    """
    sizes = [len(next(iter(part.values()))) for part in parts]
    return {
        name: np.concatenate(
            [
                part.pop(name) if name in part else np.full(size, np.nan)
                for part, size in zip(parts, sizes, strict=True)
            ]
        )
        for name in dict.fromkeys(name for part in parts for name in part)
    }


def rows_of(columns: Columns, rows: Ints | Mask | slice) -> Columns:
    return {name: column[rows] for name, column in columns.items()}
