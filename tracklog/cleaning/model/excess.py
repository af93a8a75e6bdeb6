"""How much longer a step is than any vehicle could make it, given the steps around it."""

import numpy as np

from ...arrays import BLOCK, Floats
from .settings import Settings
from .speeds import LASTING_ACCELERATION_M_S2

_BURST_RATIO = 2
_BURST_M_S = 30
"""Full acceleration cannot be kept up. In one burst, a vehicle at most doubles its speed and gains
another 108 km/h. After that it has only its lasting acceleration."""

_STEPS_BESIDE_A_BLOCK = 640
"""A step further away than this sets no limit that a nearer one does not."""

_ROUNDING_M = 1e-3
"""A smaller excess is an error of arithmetic."""


def _reachable(pace: Floats, at_s: Floats, acceleration: float) -> Floats:
    """The highest pace at each step from which every other step's pace can be reached."""
    gained = acceleration * at_s
    from_earlier = np.minimum.accumulate(pace - gained) + gained
    from_later = np.minimum.accumulate((pace + gained)[::-1])[::-1] - gained
    return np.asarray(np.minimum(from_earlier, from_later))


def excess_metres(clock: Floats, pace: Floats, settings: Settings) -> Floats:
    """For each step, the metres beyond what a vehicle could cover. A step without time has none.

    From 20 m/s, a second of full acceleration leads to 30 m/s:

    >>> excess_metres(np.arange(4.0), np.array([20.0, 100, 20]), Settings())
    array([ 0., 70.,  0.])
    """
    excess = np.zeros(pace.size)
    for start in range(0, pace.size, BLOCK):
        first = max(start - _STEPS_BESIDE_A_BLOCK, 0)
        steps = slice(first, start + BLOCK + _STEPS_BESIDE_A_BLOCK)
        seconds = clock[1:][steps] - clock[:-1][steps]
        middle_s = clock[1:][steps] - seconds / 2
        known = np.where(seconds > 0, pace[steps], settings.max_speed_m_s)
        by_tyres = _reachable(known, middle_s, settings.max_acceleration_m_s2)
        after_burst = _BURST_RATIO * known + _BURST_M_S
        by_engine = _reachable(after_burst, middle_s, LASTING_ACCELERATION_M_S2)
        limit = np.minimum(np.minimum(by_tyres, by_engine), settings.max_speed_m_s)
        excess[start : start + BLOCK] = ((known - limit) * seconds)[start - first :][:BLOCK]
    excess[excess <= _ROUNDING_M] = 0
    return excess
