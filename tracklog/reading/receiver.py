"""The receiver's own speed, course and hdop, freed of their vendors' habits."""

from dataclasses import dataclass

import numpy as np

from ..arrays import NO_TIME, Columns
from .sources.warning_codes import WarningCounter

_SPEED = "receiver_speed_m_s"
_UNITS = {"km/h": 1 / 3.6, "mph": 0.44704, "knots": 1852 / 3600}
_TOLERANCE = 0.065
"""Knots and mph are 15 % apart, so a match must be closer than half of that."""


def _speed_ratio(columns: Columns) -> float:
    """Median of speed from positions over the recorded speed, in the faster half of the log."""
    rows = np.flatnonzero((columns["time"] != NO_TIME) & (columns[_SPEED] > 0))
    if rows.size < 4:
        return np.nan
    time = columns["time"][rows]
    interval = np.median(np.abs(np.diff(time[:2000]))) / 1e9
    lag = int(min(np.ceil(4 / max(interval, 0.1)), rows.size // 3))  # 4 s, to outgrow the noise
    stride = rows.size // 5000 + 1
    a, b = rows[:-lag:stride], rows[lag::stride]
    lat, dlon = columns["lat"][a], (columns["lon"][b] - columns["lon"][a] + 180) % 360 - 180
    # A sphere will do for telling units apart.
    metres = 111_200 * np.hypot(columns["lat"][b] - lat, dlon * np.cos(np.radians(lat)))
    seconds = np.abs(columns["time"][b] - columns["time"][a]) / 1e9
    recorded = (columns[_SPEED][a] + columns[_SPEED][b]) / 2
    usable = (metres > np.maximum(seconds, 4)) & (seconds > 0) & (seconds <= 120)
    if np.count_nonzero(usable) < 3:
        return np.nan
    usable &= recorded >= np.median(recorded[usable])
    ratios = metres[usable] / seconds[usable] / recorded[usable]
    low, middle, high = np.percentile(ratios, [25, 50, 75])
    return float(middle) if high - low < 0.3 * middle else np.nan


@dataclass
class ReceiverFields:
    """Tidies one log's columns, whole or chunk by chunk. The first that shows the unit sets it."""

    warnings: WarningCounter
    _speed_factor: float | None = None

    def tidy(
        self, columns: Columns, omits_zero_speeds: bool = False, unit_known: bool = False
    ) -> None:
        """Negative means unknown; speed is brought to m/s; a column without a value is dropped."""
        for name in _SPEED, "receiver_course_deg", "hdop", "accuracy_m":
            if name in columns:
                values = columns[name]
                absent = np.isnan(values)
                values[(values < 0) | (values > (360 if name.endswith("deg") else 1e6))] = np.nan
                if np.isnan(values).all():
                    del columns[name]
                elif name == _SPEED and omits_zero_speeds:
                    values[absent] = 0
                elif name.endswith("deg"):
                    values[values == 360] = 0
        if _SPEED in columns and not unit_known:
            self._speed_factor = self._speed_factor or self._find_unit(columns)
            columns[_SPEED] *= self._speed_factor or 1

    def _find_unit(self, columns: Columns) -> float | None:
        ratio = _speed_ratio(columns)
        for unit, factor in _UNITS.items():
            if abs(ratio / factor - 1) < _TOLERANCE:
                self.warnings.add("speed-unit", detail=f"it matches the positions as {unit}")
                return factor
        return None if np.isnan(ratio) else 1
