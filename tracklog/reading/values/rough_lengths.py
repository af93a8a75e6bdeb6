"""Lengths that the readers need before a method of measuring is chosen."""

import numpy as np

from ...arrays import Columns, Floats, Ints
from ...geodesy.angles import wrap
from ...geodesy.cartesian import METRES_PER_DEGREE


def metres_between(columns: Columns, first: Ints, second: Ints) -> Floats:
    """From the rows `first` to the rows `second`, on a plane: enough for units and shares.

    >>> metres_between({"lat": np.array([0, 0.01]), "lon": np.zeros(2)}, [0], [1]).round()
    array([1112.])
    """
    lat, lon = columns["lat"], columns["lon"]
    north_deg = lat[second] - lat[first]
    east_deg = wrap(lon[second] - lon[first]) * np.cos(np.radians(lat[first]))
    metres: Floats = METRES_PER_DEGREE * np.hypot(north_deg, east_deg)
    return metres
