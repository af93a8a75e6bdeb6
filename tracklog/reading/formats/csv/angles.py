"""Latitudes and longitudes that are written in degrees and minutes."""

import numpy as np
import pandas as pd

from ....arrays import Floats
from ...values.buffer import buffer_of
from ...values.ddmm import MINUTES_PER_DEGREE
from ...values.numbers import parse_numbers

_DEGREES_AND_MINUTES = (
    r"^(?P<before>[NSEW]?) ?(?P<sign>[-+−]?)(?P<degrees>\d{1,3})(?:[°º:] ?| )"
    r"(?P<minutes>\d\d?(?:[.,]\d+)?)"
    r"(?:(?:['′’:] ?| )(?P<seconds>\d\d?(?:[.,]\d+)?))?"
    r"['′’\"″]{0,2} ?(?P<after>[NSEW]?)$"
)


def from_degrees_and_minutes(texts: list[str]) -> Floats:
    """Degrees from cells that part them from minutes, and perhaps seconds. NaN for any other.

    >>> from_degrees_and_minutes(["49 30.6", "-0 30", "18°15'36″W", "49 61"])
    array([ 49.51,  -0.5 , -18.26,    nan])
    """
    parts = pd.Series(texts, dtype=object).str.strip().str.extract(_DEGREES_AND_MINUTES).fillna("")
    degrees, minutes, seconds = (
        parse_numbers(*buffer_of(parts[name].tolist())).values
        for name in ("degrees", "minutes", "seconds")
    )
    size = degrees + (minutes + np.nan_to_num(seconds) / MINUTES_PER_DEGREE) / MINUTES_PER_DEGREE
    size[np.fmax(minutes, seconds) >= MINUTES_PER_DEGREE] = np.nan
    negative = (parts["before"] + parts["sign"] + parts["after"]).str.contains("[-−SW]")
    return np.where(negative, -size, size)
