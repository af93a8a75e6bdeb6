"""Where a drive was above a speed limit: one that is given, or the one posted on each road."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Floats, Mask
from ...quantities import POSTED, SpeedLimit
from ...runs import running_total, runs_of

_LULL_S = 5
"""A shorter dip below the speed limit does not end a stretch above it."""


@dataclass(frozen=True)
class Speeding:
    """`points` are those of a way."""

    points: pd.DataFrame
    limit: SpeedLimit

    @cached_property
    def limits(self) -> Floats:
        """At each point. NaN where none is known."""
        if self.limit == POSTED:
            return self.points["speed_limit_m_s"].to_numpy(float)
        return np.broadcast_to(float(self.limit or np.nan), len(self.points))

    @cached_property
    def above(self) -> Mask:
        """Between two fixes only the mean speed is known, so the highest limit there counts."""
        points = self.points
        if self.limit is None or points.empty:
            return np.zeros(len(points), bool)
        steps = runs_of(running_total(~points["added"].to_numpy(bool)[:-1]))
        joined = points["step_kind"].isin(["recorded", "bridged"]).to_numpy()
        above = (points["speed_m_s"].to_numpy() > steps.spread(steps.max(self.limits))) & joined
        runs = runs_of(above)
        lull = (runs.sum(points["step_s"].fillna(0).to_numpy()) < _LULL_S) & (
            runs.sum(~joined) == 0
        )
        lull &= (runs.start > 0) & (runs.stop < above.size) & ~runs.max(np.isnan(self.limits))
        return np.asarray(above | runs.spread(lull))

    @property
    def unknown_share(self) -> float:
        metres = self.points["step_m"].fillna(0).to_numpy()
        return float(metres[np.isnan(self.limits)].sum() / (metres.sum() or 1))
