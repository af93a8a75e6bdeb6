"""The receiver's own speed, course, hdop and accuracy, freed of their vendors' habits."""

from dataclasses import dataclass

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints
from ..geodesy.angles import wrap
from ..geodesy.cartesian import METRES_PER_DEGREE
from ..unit_sizes import KM_H, KNOT, MPH, SECOND_NS
from .sources.warning_codes import WarningCounter

_SPEED = "receiver_speed_m_s"
_COURSE = "receiver_course_deg"

_LARGEST_VALUES = {_SPEED: 1e6, _COURSE: 360, "hdop": 1e6, "accuracy_m": 1e6}
"""A larger value is a vendor's way to say "unknown", as is a negative one."""

_UNITS = {"km/h": KM_H, "mph": MPH, "knots": KNOT}
_UNIT_TOLERANCE = 0.065
"""Knots and mph are 15 % apart, so a match must be closer than half of that."""

# The unit is found from pairs of fixes. These rules choose the pairs.
_PAIR_S = 4
"""The time wanted between the two, so that their distance outgrows the noise."""

_LONGEST_PAIR_S = 120
"""Over a longer time, the straight line says little about the speed."""

_SHORTEST_PAIR_M = 4
_SLOWEST_PAIR_M_S = 1
"""A shorter or slower way may be the drift of a receiver at rest."""

_FEWEST_PAIRS = 3
_MOST_PAIRS = 5000
"""More would cost time, and not change the median."""

_FIXES_FOR_INTERVAL = 2000
"""The first so many show how often the log records."""

_SHORTEST_INTERVAL_S = 0.1
"""Assumed where most fixes share their time stamp: few receivers give over ten a second."""

_WIDEST_SPREAD = 0.3
"""Of the middle half of the pairs' ratios, over their median. With more, no one unit fits."""


def _pairs_of_fixes(time: Ints, rows: Ints) -> tuple[Ints, Ints]:
    """The earlier and the later of some pairs of `rows` that are about `_PAIR_S` apart."""
    interval_s = np.median(np.abs(np.diff(time[rows[:_FIXES_FOR_INTERVAL]]))) / SECOND_NS
    lag = int(np.ceil(_PAIR_S / max(interval_s, _SHORTEST_INTERVAL_S)))
    lag = min(lag, rows.size // _FEWEST_PAIRS)
    stride = rows.size // _MOST_PAIRS + 1
    return rows[:-lag:stride], rows[lag::stride]


def _metres_between(columns: Columns, first: Ints, second: Ints) -> Floats:
    """On a plane that touches a sphere, which will do for telling units apart."""
    lat, lon = columns["lat"], columns["lon"]
    north_deg = lat[second] - lat[first]
    east_deg = wrap(lon[second] - lon[first]) * np.cos(np.radians(lat[first]))
    metres: Floats = METRES_PER_DEGREE * np.hypot(north_deg, east_deg)
    return metres


def _apparent_unit(columns: Columns) -> float | None:
    """The m/s that one unit of the recorded speed is by the positions, or None if they do not tell.

    It is the median over the faster half of the log, where noise matters least.
    """
    time, speed = columns["time"], columns[_SPEED]
    rows = np.flatnonzero((time != NO_TIME) & (speed > 0))
    if rows.size <= _FEWEST_PAIRS:
        return None
    first, second = _pairs_of_fixes(time, rows)
    metres = _metres_between(columns, first, second)
    seconds = np.abs(time[second] - time[first]) / SECOND_NS
    recorded = (speed[first] + speed[second]) / 2
    moving = metres > np.maximum(_SLOWEST_PAIR_M_S * seconds, _SHORTEST_PAIR_M)
    usable = moving & (seconds > 0) & (seconds <= _LONGEST_PAIR_S)
    if np.count_nonzero(usable) < _FEWEST_PAIRS:
        return None
    faster = usable & (recorded >= np.median(recorded[usable]))
    ratios = metres[faster] / seconds[faster] / recorded[faster]
    low, median, high = np.percentile(ratios, [25, 50, 75])
    return float(median) if high - low < _WIDEST_SPREAD * median else None


@dataclass
class ReceiverFields:
    """Tidies one log's columns, whole or chunk by chunk. The first that shows the unit sets it."""

    warnings: WarningCounter
    _speed_unit_m_s: float | None = None

    def tidy(
        self, columns: Columns, omits_zero_speeds: bool = False, unit_known: bool = False
    ) -> None:
        """In place: make unknown values NaN, drop columns without any, and bring speed to m/s.

        With `omits_zero_speeds`, an absent speed is 0. With `unit_known`, speed is in m/s already.
        """
        for name, largest in _LARGEST_VALUES.items():
            if name not in columns:
                continue
            values = columns[name]
            absent = np.isnan(values)
            values[(values < 0) | (values > largest)] = np.nan
            if np.isnan(values).all():
                del columns[name]
            elif name == _SPEED and omits_zero_speeds:
                values[absent] = 0
            elif name == _COURSE:
                values[values == 360] = 0
        if "stated_mode" in columns and np.isnan(columns["stated_mode"]).all():
            del columns["stated_mode"]
        if _SPEED in columns and not unit_known:
            if self._speed_unit_m_s is None:
                self._speed_unit_m_s = self._find_unit(columns)
            if self._speed_unit_m_s is not None:
                columns[_SPEED] *= self._speed_unit_m_s

    def _find_unit(self, columns: Columns) -> float | None:
        apparent = _apparent_unit(columns)
        if apparent is None:
            return None
        for name, unit in _UNITS.items():
            if abs(apparent / unit - 1) < _UNIT_TOLERANCE:
                self.warnings.add("speed-unit", detail=f"it matches the positions as {name}")
                return unit
        return 1
