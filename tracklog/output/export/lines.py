"""What GPX and GeoJSON share: how finely a track is written, and where its line is cut."""

import pandas as pd

from ...arrays import Mask

DEGREE_DECIMALS = 9
"""A tenth of a millimetre, so that the written line has the length that was measured."""


def line_breaks(points: pd.DataFrame) -> Mask:
    """Which `points` start a new line: the first, and each one after a gap that is not bridged."""
    return ~points["step_kind"].isin(["recorded", "bridged", "stopped"]).to_numpy()
