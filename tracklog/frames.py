"""From columns to a DataFrame. pandas is imported here, on first use: it takes 0.4 s."""

from typing import TYPE_CHECKING

import numpy as np

from .arrays import Columns

if TYPE_CHECKING:
    import pandas as pd

_TIMES = ("time", "recorded_time", "start", "end")


def to_frame(columns: Columns, copy: bool = True) -> "pd.DataFrame":
    """Times become UTC datetimes, and trip number 0 (outside any trip) becomes missing."""
    import pandas as pd

    def convert(name: str) -> object:
        values = columns[name]
        if name in _TIMES:
            return pd.DatetimeIndex(values.view("datetime64[ns]"), copy=False).tz_localize("UTC")
        if name == "trip":
            return pd.arrays.IntegerArray(values.astype(np.int64), values == 0)
        return values

    return pd.DataFrame({name: convert(name) for name in columns}, copy=copy)
