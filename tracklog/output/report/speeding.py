"""Where a drive was above a speed limit: one that is given, or the one posted on each road."""

from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask
from ...batch import zone_at
from ...logbook import Gazetteer
from ...quantities import POSTED, SpeedLimit
from ...runs import running_total, runs_of
from ...units import UNKNOWN, Units, duration, missing, moment
from ..terminal import Table

_SHORTEST_DIP_S = 5
"""A shorter dip below the speed limit does not end a stretch above it."""


@dataclass(frozen=True)
class Speeding:
    """The driven `points` of a way, held against a `limit` in m/s, the posted one, or none."""

    points: pd.DataFrame
    limit: SpeedLimit

    @cached_property
    def limits(self) -> Floats:
        """In m/s at each point. NaN where none is known, and where the way was not driven."""
        if self.limit == POSTED:
            return np.where(self._driven, self.points["speed_limit_m_s"].to_numpy(float), np.nan)
        if self.limit is None:
            return np.broadcast_to(np.nan, len(self.points))
        return np.where(self._driven, float(self.limit), np.nan)

    @cached_property
    def _driven(self) -> Mask:
        return (self.points["mode"] == "drive").to_numpy()

    @cached_property
    def above(self) -> Mask:
        """For each point, whether the step to it is part of a stretch above the limit."""
        if self.limit is None or self.points.empty:
            return np.zeros(len(self.points), bool)
        travelled = self.points["step_kind"].isin(["recorded", "bridged"]).to_numpy()
        faster = self.points["speed_m_s"].to_numpy() > self._highest_limits_between_fixes()
        above = faster & travelled
        return np.asarray(above | self._brief_dips(above, travelled))

    @property
    def unknown_share(self) -> float:
        """The share of the driven length for which no limit is known."""
        metres = np.where(self._driven, self.points["step_m"].fillna(0), 0)
        return float(metres[np.isnan(self.limits)].sum() / (metres.sum() or 1))

    def _highest_limits_between_fixes(self) -> Floats:
        """From one fix to the next only the mean speed is known, whatever roads lie between."""
        is_fix = ~self.points["added"].to_numpy(bool)
        up_to_each_fix = runs_of(running_total(is_fix[:-1]))
        return up_to_each_fix.spread(up_to_each_fix.max(self.limits))

    def _brief_dips(self, above: Mask, travelled: Mask) -> Mask:
        """The brief runs between two others that have no stop, gap or unknown limit in them."""
        runs = runs_of(above)
        is_brief = runs.sum(self.points["step_s"].fillna(0).to_numpy()) < _SHORTEST_DIP_S
        is_inner = (runs.start > 0) & (runs.stop < above.size)
        is_interrupted = runs.max(~travelled | np.isnan(self.limits))
        return runs.spread(is_brief & is_inner & ~is_interrupted)


def speeding_table(
    speeding: Speeding, units: Units, gazetteer: Gazetteer, tz: str | tzinfo | None, most: int
) -> Table:
    """A row for each stretch above the limit.

    Args:
        speeding: The way and its limit. A posted limit gets a column of its own.
        units: Those to show.
        gazetteer: Names the place where a stretch begins.
        tz: The zone for its time, or None for the local one.
        most: Later stretches are left out, which spares naming them.
    """
    points = speeding.points
    starts, stops = (rows[:most] for rows in runs_of(speeding.above).marked())
    lat = points["clean_lat"].to_numpy()[starts]
    lon = points["clean_lon"].to_numpy()[starts]
    names = gazetteer.names(lat, lon)[0]
    speed_m_s = points["speed_m_s"].to_numpy()
    distance_m = points["distance_m"].to_numpy()
    step_s = points["step_s"].fillna(0).to_numpy()

    headers = ["From", "Near", "Duration", "Length", f"Top\n{units.speed.name}"]
    align = "wwrrr"
    if speeding.limit == POSTED:
        headers.append(f"Limit\n{units.speed.name}")
        align += "r"
    rows = []
    for i, (start, stop) in enumerate(zip(starts, stops, strict=True)):
        time = points["time"].iloc[start]
        local_time = None if missing(time) else time.tz_convert(zone_at(lat[i], lon[i], tz))
        row = [
            moment(local_time, "%Y-%m-%d %H:%M:%S"),
            names[i] or UNKNOWN,
            duration(step_s[start:stop].sum()),
            units.length(distance_m[stop - 1] - distance_m[start - 1]),
            units.speed.value(speed_m_s[start:stop].max(), 1),
        ]
        if speeding.limit == POSTED:
            row.append(units.speed.value(speeding.limits[start:stop].max()))
        rows.append(row)
    return Table(headers, align, rows)
