"""The receiver's own speed, course, hdop and accuracy, freed of their vendors' habits."""

from dataclasses import dataclass

import numpy as np

from ..arrays import NO_TIME, Columns, Floats, Ints
from ..runs import running_total
from ..unit_sizes import KM_H, KNOT, MPH, SECOND_NS
from .sources.warning_codes import WarningCounter
from .values.rough_lengths import metres_between

_SPEED = "receiver_speed_m_s"
_COURSE = "receiver_course_deg"

_LARGEST_VALUES = {_SPEED: 1e6, _COURSE: 360, "hdop": 1e6, "accuracy_m": 1e6}
"""A larger value is a vendor's way to say "unknown", as is a negative one."""

_UNITS = {"km/h": KM_H, "mph": MPH, "knots": KNOT}
_UNIT_TOLERANCE = 0.065
"""Knots and mph are 15 % apart, so a match must be closer than half of that."""

# The unit is found from pairs of fixes, which are added up to stretches.
_STRETCH_S = 60
"""Over so long, it matters little that positions come late, or later than the speed."""

_PAIR_S = 4
"""The time wanted between the two, so that their distance outgrows the noise."""

_LONGEST_PAIR_S = 120
"""Over a longer time, the straight line says little about the speed."""

_SHORTEST_PAIR_M = 4
_SLOWEST_PAIR_M_S = 1
"""A shorter or slower way may be the drift of a receiver at rest."""

_FEWEST_PAIRS = 3
"""Also the fewest stretches: a short log is divided into shorter ones."""

_FIXES_FOR_INTERVAL = 2000
"""The first so many show how often the log records."""

_SHORTEST_INTERVAL_S = 0.1
"""Assumed where most fixes share their time stamp: few receivers give over ten a second."""

_WIDEST_SPREAD = 0.3
"""Of the middle half of the stretches' ratios, over their median. With more, no one unit fits."""

_RECORDED_DECIMALS = 9
"""Rounding to so many removes the error of multiplying a speed by a unit and dividing it again."""


def _ends_of_pairs(columns: Columns, rows: Ints) -> Ints:
    """Places in `rows` that are about `_PAIR_S` apart. A position that is held is no new fix."""
    lat, lon = columns["lat"], columns["lon"]
    is_new = np.append(True, (lat[1:] != lat[:-1]) | (lon[1:] != lon[:-1]))
    fixes = np.flatnonzero(is_new[rows])
    if fixes.size <= _FEWEST_PAIRS:
        return fixes[:0]
    first_times = columns["time"][rows[fixes[:_FIXES_FOR_INTERVAL]]]
    interval_s = np.median(np.abs(np.diff(first_times))) / SECOND_NS
    lag = int(np.ceil(_PAIR_S / max(interval_s, _SHORTEST_INTERVAL_S)))
    return fixes[:: min(lag, (fixes.size - 1) // _FEWEST_PAIRS)]


def _pairs(columns: Columns) -> tuple[Floats, Floats, Floats]:
    """For each pair of fixes in motion: its seconds, its metres, and the integral of the speed."""
    rows = np.flatnonzero((columns["time"] != NO_TIME) & (columns[_SPEED] > 0))
    ends = _ends_of_pairs(columns, rows)
    time, speed = columns["time"][rows], columns[_SPEED][rows]
    step_s = np.abs(np.diff(time)) / SECOND_NS
    recorded = np.diff(running_total(step_s * (speed[:-1] + speed[1:]) / 2)[ends])
    seconds = np.abs(np.diff(time[ends])) / SECOND_NS
    metres = metres_between(columns, rows[ends[:-1]], rows[ends[1:]])
    moving = metres > np.maximum(_SLOWEST_PAIR_M_S * seconds, _SHORTEST_PAIR_M)
    usable = moving & (recorded > 0) & (seconds > 0) & (seconds <= _LONGEST_PAIR_S)
    return seconds[usable], metres[usable], recorded[usable]


def _apparent_unit(columns: Columns) -> float | None:
    """The m/s that one unit of the recorded speed is by the positions, or None if they do not tell.

    It is the median over the faster half of the stretches, where noise matters least.
    """
    seconds, metres, recorded = _pairs(columns)
    if seconds.size < _FEWEST_PAIRS:
        return None
    pairs_in_stretch = int(np.ceil(_STRETCH_S / np.median(seconds)))
    stretch = np.arange(seconds.size) // min(pairs_in_stretch, seconds.size // _FEWEST_PAIRS)
    recorded_in_stretch = np.bincount(stretch, recorded)
    ratios = np.bincount(stretch, metres) / recorded_in_stretch
    mean_speed = recorded_in_stretch / np.bincount(stretch, seconds)
    faster = mean_speed >= np.median(mean_speed)
    low, median, high = np.percentile(ratios[faster], [25, 50, 75])
    return float(median) if high - low < _WIDEST_SPREAD * median else None


def _find_unit(columns: Columns, warnings: WarningCounter) -> float | None:
    """In m/s, or None if the positions do not tell. Any other than m/s is warned of."""
    apparent = _apparent_unit(columns)
    if apparent is None:
        return None
    for name, unit in _UNITS.items():
        if abs(apparent / unit - 1) < _UNIT_TOLERANCE:
            warnings.add("speed-unit", detail=f"it matches the positions as {name}")
            return unit
    return 1


@dataclass
class ReceiverFields:
    """Tidies one log's columns, whole or chunk by chunk. The first that shows the unit sets it.

    `guessed_unit_m_s` is what the latest speeds were multiplied by, or None if the log names it.
    """

    warnings: WarningCounter
    guessed_unit_m_s: float | None = None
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
        for name in "stated_mode", "stated_step_m":
            if name in columns and np.isnan(columns[name]).all():
                del columns[name]
        if _SPEED in columns and not unit_known:
            if self._speed_unit_m_s is None:
                self._speed_unit_m_s = _find_unit(columns, self.warnings)
            self.guessed_unit_m_s = self._speed_unit_m_s or 1
            columns[_SPEED] *= self.guessed_unit_m_s


def with_speed_unit_found_anew(columns: Columns, guessed_unit_m_s: float | None) -> Columns:
    """Some rows of a log, with the unit of their speed settled by these rows alone.

    `guessed_unit_m_s` is the log's `guessed_speed_unit_m_s`. One fix shows no unit, so here the
    speed is again as it was recorded:

    >>> fix = {"time": np.array([0]), "lat": np.ones(1), "lon": np.ones(1)}
    >>> with_speed_unit_found_anew(fix | {_SPEED: np.array([20.0])}, KM_H)[_SPEED]
    array([72.])
    """
    if guessed_unit_m_s is None or _SPEED not in columns:
        return columns
    recorded = np.round(columns[_SPEED] / guessed_unit_m_s, _RECORDED_DECIMALS)
    unit = _find_unit(columns | {_SPEED: recorded}, WarningCounter(""))
    return columns | {_SPEED: recorded * (unit or 1)}
