"""Ferries and other boats: open water, at a ship's pace."""

import numpy as np

from ...arrays import Floats, Mask, indices
from ...geodesy.cartesian import METRES_PER_DEGREE, from_cartesian
from ...geodesy.coasts import at_sea
from ...runs import Runs
from .cells import Cells

_SHORTEST_CROSSING_M = 3000
"""The coast is known to about a kilometre, so a shorter crossing does not show."""

_FASTEST_SHIP_M_S = 20
"""A fast ferry makes 39 knots. Traffic on a long bridge is faster."""

_GENTLE_M_S2 = 0.4
_SLOW_SHIP_M_S = 10
"""A ship gathers speed more slowly than this. Up to 20 knots, its pace alone is evidence enough."""

_STEADY_RATIO = 1.5
_STEADY_SHARE = 0.75
"""A ship makes this share of its way within this ratio of its highest speed."""

_PROBES = np.linspace(0.1, 0.9, 9)
_OPEN_WATER_SHARE = 0.5
"""At these shares of its way a run is looked up on the map. This share must be on open water."""

_OFFSHORE_M = 1000
"""Water is open if it reaches this far on all four sides. A road along the coast is not on it."""


def _on_open_water(xyz: Floats) -> Mask:
    lat, lon = from_cartesian(xyz)
    reach_deg = _OFFSHORE_M / METRES_PER_DEGREE
    open_water = np.ones(lat.size, bool)
    for north, east in (1, 0), (-1, 0), (0, 1), (0, -1):
        open_water &= at_sea(
            lat + north * reach_deg, lon + east * reach_deg / np.cos(np.radians(lat))
        )
        if not open_water.any():
            break
    return open_water


def find_boats(cells: Cells, runs: Runs) -> Mask:
    """The cells that were by boat. `runs` are true from each start to the next halt.

    >>> from tracklog.cleaning.modes.cells import example
    >>> in_congo, at_sea = example((900, 8)), example((900, 8), lon=-20)
    >>> [bool(find_boats(c, c.stretches(c.halted)).any()) for c in (in_congo, at_sea)]
    [False, True]
    """
    length_m, top = runs.sum(cells.metres), runs.max(cells.sustained)
    boats = runs.value & (length_m >= _SHORTEST_CROSSING_M) & (top <= _FASTEST_SHIP_M_S)
    if boats.any():
        boats &= (top <= _SLOW_SHIP_M_S) | (runs.max(cells.gain_m_s2) <= _GENTLE_M_S2)
        cruising = cells.dense & (_STEADY_RATIO * cells.sustained >= runs.spread(top))
        boats &= cells.share_of_metres(runs, cruising) >= _STEADY_SHARE
    for run in indices(boats).tolist():
        at_m = cells.along_m[runs.start[run]] + _PROBES * length_m[run]
        probes = cells.xyz[:, cells.along_m.searchsorted(at_m)]
        boats[run] = _on_open_water(probes).mean() >= _OPEN_WATER_SHARE
    return runs.spread(boats)
