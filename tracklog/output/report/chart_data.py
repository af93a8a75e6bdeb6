"""What the figures draw, in the user's units. The page and matplotlib both start from here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...comparing import Comparison
from ...drives import VisibleDrive
from ...errors import ArgumentError
from ...quantities import POSTED, Day, SpeedLimit, days_between
from ...runs import arriving
from ...units import Units
from ..colours import LINE_COLOURS
from ..maps import MapView, Polylines, Projection, count_passes, pass_class
from .distributions import SpeedBands, heading_shares, speed_bands
from .speeding import Speeding
from .thinning import BREAK, DASHED, SOLID, rows_worth_drawing

DRAWN_METHODS = ("plane", "plane-mn", "flat-ab", "sphere", "sphere-gaussian", "gpxpy")
"""Unless the user chooses. Their differences from the geodesic are large enough to see."""

MOST_TRIPS_OF_A_JOURNEY = 12
"""More trips than this, over more than a day, are reported as a period."""

_SHORTEST_PERIOD_DAYS = 7
"""Several trips over so many days are reported as a period, however few they are."""

_POINTS_OF_A_METHOD = 400
"""In the chart of its lead, which is a smooth line."""


@dataclass(frozen=True)
class ChartData:
    """The numbers behind each figure, worked out when they are first asked for.

    Attributes:
        shown: The drive, without what is hidden.
        units: Those of the figures.
        limit: The speed limit to mark, if any.
        period: `since` and `until`, as they were asked for.
    """

    shown: VisibleDrive
    units: Units
    limit: SpeedLimit = None
    period: tuple[Day, Day] = (None, None)

    def __post_init__(self) -> None:
        if self.limit == POSTED and not self.shown.drive.road_map:
            raise ArgumentError("posted speed limits come from a map: give one by --roads")

    @property
    def points(self) -> pd.DataFrame:
        """Every visible point of the way, in SI units."""
        return self.shown.way

    @cached_property
    def of_period(self) -> bool:
        """Whether the drive is shown as a period of many trips, and not as one journey."""
        summary = self.shown.summary
        if not (summary.start and summary.end) or self.shown.drive.trips["start"].isna().all():
            return False
        days = (summary.end - summary.start).days
        if summary.trips > MOST_TRIPS_OF_A_JOURNEY and days >= 1:
            return True
        if all(self.period):
            first, last = days_between(*self.period)
            days = max(days, (last - first).days)
        return summary.trips > 1 and days >= _SHORTEST_PERIOD_DAYS

    @cached_property
    def projection(self) -> Projection:
        return Projection.for_track(*self._lat_lon)

    @property
    def _lat_lon(self) -> tuple[Floats, Floats]:
        return self.points["clean_lat"].to_numpy(), self.points["clean_lon"].to_numpy()

    @cached_property
    def track(self) -> pd.DataFrame:
        """The points to draw. `link` and `above` tell of the step that leads to a point."""
        units, speeding = self.units, self.speeding
        x, y = self.projection.to_map(*self._lat_lon)
        link = self._links(x)
        rows = rows_worth_drawing(self.points, (x, y), self.projection, link, speeding)
        drawn = self.points.iloc[rows].reset_index(drop=True)
        limits = speeding.limits[rows]
        return pd.DataFrame(
            {
                "y": y[rows],
                "x": x[rows],
                "link": link[rows],
                "distance": drawn["distance_m"] / units.far.size,
                "speed": drawn["speed_m_s"] / units.speed.size,
                "height": drawn["elevation_m"] / units.near.size,
                "time": drawn["time"],
                "trip": drawn["trip"].fillna(0).astype(int),
                "limit": np.where(np.isinf(limits), np.nan, limits) / units.speed.size,
                "above": speeding.above[rows],
            }
        )

    def _links(self, x: Floats) -> Ints:
        kind = self.points["step_kind"]
        link = np.full(len(kind), BREAK, np.int8)
        link[kind.isin(["recorded", "stopped"])] = SOLID
        link[kind == "bridged"] = DASHED
        crosses_edge_of_map = np.abs(np.diff(x)) > 180
        link[1:][crosses_edge_of_map] = BREAK
        return link

    def has_profile(self, column: str) -> bool:
        """Whether the `speed` or `height` of `track` can be drawn against the distance."""
        return bool(self.track[column].count() > 1 and self.track["distance"].max() > 0)

    @cached_property
    def view(self) -> MapView:
        """The map of `track`, which must not be empty."""
        line_numbers = np.cumsum(self.track["link"].to_numpy() == BREAK)
        return MapView(self.projection, Polylines(self.track[["x", "y"]].to_numpy(), line_numbers))

    @cached_property
    def pass_classes(self) -> Ints:
        """For each point of `track`, the place in `PASS_CLASSES` of the step that leads to it."""
        x, y = self.projection.to_map(*self._lat_lon)
        distance_m = self.points["distance_m"].to_numpy()
        trip = self.points["trip"].fillna(0).to_numpy(np.int32)
        passes = count_passes(x, y, distance_m, trip, at=self.view.track.xy)
        # A side road is not driven often because one of its ends lies on a main road.
        of_steps = np.minimum(passes[1:], passes[:-1])
        return pass_class(arriving(of_steps, alone=1))

    @cached_property
    def speeding(self) -> Speeding:
        return Speeding(self.points, self.limit)

    @property
    def limit_note(self) -> str:
        """How much of the way has no posted limit. Empty unless those were asked for."""
        if self.limit != POSTED:
            return ""
        return f"The map gives no limit for {100 * self.speeding.unknown_share:.0f} % of the way."

    @cached_property
    def speeds(self) -> SpeedBands:
        """Moving time by speed."""
        return speed_bands(self.points, self.units.speed)

    @cached_property
    def rose(self) -> Floats:
        """The share of the length in each direction, clockwise from north."""
        return heading_shares(self.points)

    def differences(self, comparison: Comparison) -> tuple[pd.DataFrame, pd.DataFrame]:
        """A column per drawn method: its lead by distance driven, and its ppm by heading."""
        methods = tuple(comparison.methods or ())
        if len(methods) > len(LINE_COLOURS):
            methods = DRAWN_METHODS
        lead_m, ppm = comparison.profiles(methods, self.shown.hidden_areas, _POINTS_OF_A_METHOD)
        lead = lead_m / self.units.near.size
        lead.index = lead.index / self.units.far.size
        return lead, ppm
