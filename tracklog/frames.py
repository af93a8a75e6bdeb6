"""From columns to a DataFrame. pandas is imported here, on first use: it takes 0.4 s."""

from typing import TYPE_CHECKING

import numpy as np

from .arrays import Columns
from .modes import MODES

if TYPE_CHECKING:
    import pandas as pd

_TIME_COLUMNS = ("time", "recorded_time", "start", "end")


def to_frame(columns: Columns, copy: bool = True) -> "pd.DataFrame":
    """`columns` as a DataFrame, which shares their memory if `copy` is false.

    Times become UTC datetimes, trip number 0 (outside any trip) becomes missing, and a stated mode
    gets its name.

    >>> to_frame({"time": np.array([0, 10**9]), "trip": np.array([0, 1])})
                           time  trip
    0 1970-01-01 00:00:00+00:00  <NA>
    1 1970-01-01 00:00:01+00:00     1
    """
    import pandas as pd

    def convert(name: str) -> object:
        values = columns[name]
        if name in _TIME_COLUMNS:
            return pd.DatetimeIndex(values.view("datetime64[ns]"), copy=False).tz_localize("UTC")
        if name == "trip":
            return pd.arrays.IntegerArray(values.astype(np.int64), mask=values == 0)
        if name == "stated_mode":
            codes = np.nan_to_num(values, nan=-1).astype(np.int8)
            return pd.Categorical.from_codes(codes, pd.Index(MODES, dtype=object))
        return values

    return pd.DataFrame({name: convert(name) for name in columns}, copy=copy)
