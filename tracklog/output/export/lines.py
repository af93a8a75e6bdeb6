"""Where a track is cut into separate lines."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...arrays import Mask


def split_at(table: pd.DataFrame, starts: Mask) -> Iterator[pd.DataFrame]:
    return (part for _, part in table.groupby(np.cumsum(starts)))


def line_breaks(points: pd.DataFrame) -> Mask:
    """Points that no counted step or standstill leads to."""
    return ~points["step_kind"].isin(["recorded", "bridged", "stopped"]).to_numpy()
