"""What the figures draw, in the user's units. The page and matplotlib both start from here."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...comparing import Comparison
from ...drives import VisibleDrive
from ...errors import ArgumentError
from ...modes import DRIVE
from ...quantities import POSTED, Day, SpeedLimit, days_between
from ...runs import arriving, at_points
from ...units import Units
from ..colours import LINE_COLOURS
from ..maps import MapView, Polylines, Projection, count_passes, pass_class
from ..mode_words import is_mixed, other_means
from .distributions import SpeedBands, heading_shares, speed_bands
from .means import MEANS_LOOKS, MeansLook, modes_along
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
    def modes(self) -> Ints:
        """For each of `points`, the code of its means. Driving is what the figures are of.

        So a way that has no driving in sight, or nothing else, is all given as `DRIVE`.
        """
        if is_mixed(self.shown.summary):
            modes = modes_along(self.points)
            if (modes == DRIVE).any():
                return modes
        return np.full(len(self.points), DRIVE, np.int8)

    @cached_property
    def is_mixed(self) -> bool:
        """Whether some of the way is left out of the charts, as it was not driven."""
        return bool((self.modes != DRIVE).any())

    @cached_property
    def driving(self) -> pd.DataFrame:
        """The `points` that the distributions are of."""
        return self.points[self.modes == DRIVE] if self.is_mixed else self.points

    @cached_property
    def _driven_m(self) -> Floats:
        """The distance driven up to each of `points`."""
        if not self.is_mixed:
            return self.points["distance_m"].to_numpy()
        return np.where(self.modes == DRIVE, self.points["step_m"].fillna(0), 0).cumsum()

    @property
    def other_means(self) -> list[MeansLook]:
        """The look of each means but driving that the way has."""
        return [look for look in MEANS_LOOKS if (self.track["mode"] == look.code).any()]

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
        """The points to draw. `link`, `above` and `mode` tell of the step that leads to a point."""
        units, speeding = self.units, self.speeding
        x, y = self.projection.to_map(*self._lat_lon)
        link = self._links(x)
        rows = rows_worth_drawing(self.points, (x, y), self.projection, link, speeding, self.modes)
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
                "mode": self.modes[rows],
                "driven": self._driven_m[rows] / units.far.size,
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

    @cached_property
    def profile(self) -> pd.DataFrame:
        """The driving in `track`, by the distance driven. Its line breaks at other means."""
        driven = self.track["mode"] == DRIVE
        resumes = driven & ~driven.shift(fill_value=True)
        link = self.track["link"].mask(resumes, BREAK)
        return self.track.assign(distance=self.track["driven"], link=link)[driven]

    def has_profile(self, column: str) -> bool:
        """Whether the `speed` or `height` of `profile` can be drawn against the distance."""
        return bool(self.profile[column].count() > 1 and self.profile["distance"].max() > 0)

    @cached_property
    def view(self) -> MapView:
        """The map of `track`, which must not be empty. It takes in the driving."""
        line_numbers = np.cumsum(self.track["link"].to_numpy() == BREAK)
        lines = Polylines(self.track[["x", "y"]].to_numpy(), line_numbers)
        if not self.is_mixed:
            return MapView(self.projection, lines)
        driven = self.track["mode"].to_numpy() == DRIVE
        return MapView(self.projection, lines, focus=driven | at_points(driven[1:] & lines.joined))

    @cached_property
    def pass_classes(self) -> Ints:
        """For each point of `track`, the place in `PASS_CLASSES` of the step that leads to it."""
        x, y = self.projection.to_map(*self._lat_lon)
        trip = self.points["trip"].fillna(0).to_numpy(np.int32)
        passes = count_passes(x, y, self._driven_m, trip, at=self.view.track.xy)
        # A side road is not driven often because one of its ends lies on a main road.
        of_steps = np.minimum(passes[1:], passes[:-1])
        return pass_class(arriving(of_steps, alone=1))

    @property
    def passed(self) -> str:
        """The word for what trips did on a road, in the legend of a period's map."""
        return "driven" if self.shown.summary.driven_m else "travelled"

    @cached_property
    def speeding(self) -> Speeding:
        return Speeding(self.points, self.limit)

    @property
    def limit_note(self) -> str:
        """Which part of the way is not held against a limit. Empty if none was asked for."""
        notes = []
        if self.limit and other_means(self.shown.summary):
            notes.append("The limit applies only to what was driven.")
        if self.limit == POSTED:
            percent = 100 * self.speeding.unknown_share
            notes.append(f"The map gives no limit for {percent:.0f} % of the way.")
        return " ".join(notes)

    @cached_property
    def speeds(self) -> SpeedBands:
        """Moving time by speed."""
        return speed_bands(self.driving, self.units.speed)

    @cached_property
    def rose(self) -> Floats:
        """The share of the length in each direction, clockwise from north."""
        return heading_shares(self.driving)

    def differences(self, comparison: Comparison) -> tuple[pd.DataFrame, pd.DataFrame]:
        """A column per drawn method: its lead by distance driven, and its ppm by heading."""
        methods = tuple(comparison.methods or ())
        if len(methods) > len(LINE_COLOURS):
            methods = DRAWN_METHODS
        lead_m, ppm = comparison.profiles(methods, self.shown.hidden_areas, _POINTS_OF_A_METHOD)
        lead = lead_m / self.units.near.size
        lead.index = lead.index / self.units.far.size
        return lead, ppm
