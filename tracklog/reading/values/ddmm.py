"""Angles as receivers send them: degrees and minutes in one number."""

import numpy as np

from ...arrays import Floats

MINUTES_PER_DEGREE = 60


def from_ddmm(numbers: Floats) -> Floats:
    """Degrees from numbers without a sign, whose last two whole digits are minutes.

    >>> from_ddmm(np.array([4930.6, 30.0, 4961.0]))
    array([49.51,  0.5 ,   nan])
    """
    degrees, minutes = np.divmod(numbers, 100)
    return np.where(minutes < MINUTES_PER_DEGREE, degrees + minutes / MINUTES_PER_DEGREE, np.nan)
