"""Flights, with the taxiing before and after them."""

import numpy as np

from ...arrays import Mask
from ...runs import Runs, runs_of
from ..model.timeline import pace_of
from .cells import LOST, Cells

_FLYING_M_S = 100
_FLYING_S = 120
"""Nothing on the ground keeps up 360 km/h for this long. A fault of the fixes lasts less."""

_FLYING_HEIGHT_M = 6000
"""No road is as high."""

_AIRBORNE_M_S = 45
"""A vehicle that is this fast as it vanishes into a flight's gap, or comes out, is the aircraft."""

_GAP_OF_A_FLIGHT_M = 100_000
_GAP_OF_A_FLIGHT_M_S = 70
"""A step was flown if it is this long, at 250 km/h in a straight line with all its waiting."""

_TAXIING_M_S = 20
_LONGEST_TAXIWAY_M = 10_000
"""An aircraft on the ground is no faster than this, and goes no further without a halt."""

_TAXIING_APART_M_S = 12
"""Beyond a stop, it may be the drive to the airfield. Only a way under 43 km/h is taxiing there."""


def flown_steps(cells: Cells) -> Mask:
    """The cells that are a single long step, recorded or not, which only an aircraft makes."""
    pace = pace_of(cells.straight_m, cells.seconds)
    possible = pace <= cells.settings.max_speed_m_s
    return (cells.straight_m >= _GAP_OF_A_FLIGHT_M) & (pace >= _GAP_OF_A_FLIGHT_M_S) & possible


def find_flights(cells: Cells, runs: Runs) -> Mask:
    """The cells of flights. `runs` are true from each start to the next halt.

    >>> from tracklog.cleaning.modes.cells import example
    >>> cells = example((100, 25), (1000, 0), (200, 8), (60, 0), (600, 200))
    >>> float(cells.metres[~find_flights(cells, cells.stretches(cells.halted))].sum())
    2500.0
    """
    flown = flown_steps(cells)
    fast = cells.sustained >= _AIRBORNE_M_S
    if not (flown.any() or fast.any()):
        return flown
    high = np.fmin(cells.height_m[:-1], cells.height_m[1:]) >= _FLYING_HEIGHT_M
    in_the_air = (cells.sustained >= _FLYING_M_S) | (high & fast)
    beside_a_gap = np.append(False, flown[:-1]) | np.append(flown[1:], False)
    vanishes = runs.max(beside_a_gap & cells.dense & (cells.pace >= _AIRBORNE_M_S))
    flying = (runs.sum(np.where(in_the_air, cells.seconds, 0)) >= _FLYING_S) | vanishes
    flight = runs.spread(runs.value & flying) | flown

    is_slow = runs.max(cells.sustained) <= _TAXIING_M_S
    taxiing = runs.spread(runs.value & is_slow & (runs.sum(cells.metres) <= _LONGEST_TAXIWAY_M))
    rides = cells.stretches(cells.parked)
    taxiing &= rides.spread(rides.max(flight) | (rides.max(cells.sustained) <= _TAXIING_APART_M_S))
    # With the phone off from gate to gate, what comes before and after is no part of the flight.
    seen = flight & (cells.state != LOST) & ~flown
    aboard = runs_of(seen | ((taxiing | cells.halted) & ~cells.between_trips))
    return np.asarray(flight | aboard.spread(aboard.max(seen)))
