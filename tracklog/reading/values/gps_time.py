"""GPS time, which counts weeks from 1980 and has no leap seconds."""

import re
from functools import cache
from importlib.resources import files

import numpy as np

from ...arrays import Floats
from ...unit_sizes import DAY_S

GPS_FIRST_DAY = 3657
"""6 January 1980, in days since 1970. GPS time was UTC then."""

_LEAP_SECOND = re.compile(r"^Leap\s+(\d{4})\s+(Jun|Dec)\s", re.MULTILINE)


@cache
def _leaps_s() -> Floats:
    """When each leap second since 1980 ended, in seconds since 1970 on the clock of GPS."""
    listing = files("tzdata").joinpath("zoneinfo/leapseconds").read_text("utf-8")
    last_months = [
        f"{year}-{'06' if month == 'Jun' else '12'}"
        for year, month in _LEAP_SECOND.findall(listing)
    ]
    days = (np.array(last_months, "M8[M]") + 1).astype("M8[D]").astype(float)
    days = days[days > GPS_FIRST_DAY]
    ends: Floats = days * DAY_S + np.arange(1, days.size + 1)
    return ends


def seconds_ahead_of_utc(gps_s: Floats) -> Floats:
    """How far GPS time is ahead at `gps_s`, which counts from 1970 on its own clock.

    >>> seconds_ahead_of_utc(np.array([1.0e9, 1.7e9]))
    array([13., 18.])
    """
    return np.searchsorted(_leaps_s(), gps_s, "right").astype(float)
