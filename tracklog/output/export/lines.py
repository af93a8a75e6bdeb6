"""Where a track is cut into separate lines."""

import pandas as pd

from ...arrays import Mask


def line_breaks(points: pd.DataFrame) -> Mask:
    """Points that no counted step or standstill leads to."""
    return ~points["step_kind"].isin(["recorded", "bridged", "stopped"]).to_numpy()
