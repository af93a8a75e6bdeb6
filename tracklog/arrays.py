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
