"""The distance that counts, and the money due for it."""

from collections.abc import Mapping

import pandas as pd

from ..errors import notify
from ..unit_sizes import KILOMETRE

_AMOUNT_DECIMALS = 2
"""Each trip's amount is rounded to these, so that the amounts add up on paper."""

_ROUND_HALF_UP = 1e-9
"""Added before rounding. Without it, half a cent would go up or down as binary fractions fall."""


def counted_metres(trips: pd.DataFrame) -> "pd.Series[float]":
    """What counts of each trip: the driver's correction, or else the metres that were driven."""
    driven_m = trips["driven_m"].where(trips["mode"] == "drive", 0)
    corrected_m = trips["corrected_km"] * KILOMETRE
    return corrected_m.fillna(driven_m).fillna(0)


def amounts(trips: pd.DataFrame, rates: Mapping[str, float]) -> "pd.Series[float]":
    """The money due for each trip, or NaN if its tag has no rate.

    `rates` is the money per kilometre, by tag in any letter case. A rate that no trip uses gives
    a `Notice`.

    >>> trips = pd.DataFrame({"tag": ["Business", "private"], "counted_m": [10_050, 8000]})
    >>> amounts(trips, {"business": 0.30}).tolist()
    [3.02, nan]
    """
    tags = trips["tag"].map(str.casefold, na_action="ignore")
    used_tags = set(tags)
    for tag in rates:
        if not trips.empty and tag.casefold() not in used_tags:
            notify(f"no trip has the tag {tag!r}, so its rate is not used")
    per_km = tags.map({tag.casefold(): rate for tag, rate in rates.items()}).astype(float)
    exact = per_km * trips["counted_m"] / KILOMETRE
    return (exact + _ROUND_HALF_UP).round(_AMOUNT_DECIMALS)
