"""How coarsely the coordinates of a log were rounded."""

import numpy as np

from ...geodesy.cartesian import METRES_PER_DEGREE
from .timeline import Timeline

_COARSE_DECIMALS = (4, 5)
"""These make cells of 11 m and 1.1 m. Finer ones vanish in noise, and coarser ones show no road."""

_SAMPLED_FIXES = 64
"""So many coordinates do not all end in zeros by chance."""


def rounding_m(line: Timeline) -> float:
    """The north-south size of the cells to which positions were rounded, or 0 if it is slight.

    >>> from dataclasses import replace
    >>> from tracklog.cleaning.model.timeline import example
    >>> line = example(0, north_m=[0, 17, 31])
    >>> rounding_m(line), round(rounding_m(replace(line, lat=line.lat.round(4))), 1)
    (0.0, 11.1)
    """
    stride = line.size // _SAMPLED_FIXES + 1
    degrees = np.concatenate([line.lat[::stride], line.lon[::stride]])
    for decimals in _COARSE_DECIMALS:
        if np.abs(degrees - degrees.round(decimals)).max() < 1e-10:
            return float(METRES_PER_DEGREE / 10**decimals)
    return 0.0
