"""A table of trips or stops, by device: no hole or odometer leads from one to another."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from ..arrays import Ints


def rows_by_device(table: pd.DataFrame) -> dict[str, Ints]:
    """The places of each device's rows in `table`, by its name. Rows without one are under "".

    >>> rows_by_device(pd.DataFrame({"device": ["van", None, "van"]}))
    {'van': array([0, 2]), '': array([1])}
    """
    if "device" not in table or table["device"].isna().all():
        return {"": np.arange(len(table))}
    groups = table.groupby(table["device"].fillna(""), sort=False).indices
    return {str(name): np.asarray(rows) for name, rows in groups.items()}


def has_several_devices(table: pd.DataFrame) -> bool:
    """Whether the rows of `table` are from more than one device.

    >>> has_several_devices(pd.DataFrame({"device": ["van", "van"]}))
    False
    """
    return "device" in table and table["device"].fillna("").nunique() > 1


def for_each_device(
    table: pd.DataFrame, change: Callable[[pd.DataFrame], pd.DataFrame]
) -> pd.DataFrame:
    """`table` after `change` was made to the rows of each device. Its index must be in order."""
    if not has_several_devices(table):
        return change(table)
    parts = [change(table.iloc[rows]) for rows in rows_by_device(table).values()]
    return pd.concat(parts).sort_index()
