"""From latitude and longitude to x and y on a map, both in degrees."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...arrays import Floats
from ...geodesy.angles import cosd, sind, wrap

_POLAR_FROM_DEG = 84
"""A page's map is Mercator's, which ends at 85°."""

_LEAST_X_SCALE = 0.05
"""That of 87°. A track that reaches a pole from afar would else have a map without width."""


@dataclass(frozen=True)
class Projection:
    """x is the longitude and y the latitude, unless the map is seen from above a pole.

    Attributes:
        middle_lon: x runs from 180° west of this to 180° east of it, past the antimeridian.
        pole: 1 for a map around the north pole, -1 for the south pole, else 0.

    >>> lat, lon = np.array([-16.0, -16.0]), np.array([179.0, -179.0])
    >>> x, y = Projection.for_track(lat, lon).to_map(lat, lon)
    >>> float(x[1] - x[0])
    2.0
    """

    middle_lon: float = 0
    pole: int = 0

    @classmethod
    def for_track(cls, lat: Floats, lon: Floats) -> "Projection":
        """The projection that shows these positions in one piece."""
        if not lat.size:
            return cls()
        if np.median(np.abs(lat)) > _POLAR_FROM_DEG:
            return cls(pole=1 if np.median(lat) > 0 else -1)
        # The map's edge goes in the widest stretch of longitudes that the track never visits.
        visited = np.unique(pd.unique(lon.round(1)) % 360)
        gaps = np.diff(visited, append=visited[0] + 360)
        edge = visited[gaps.argmax()] + gaps.max() / 2
        return cls(middle_lon=float(wrap(edge + 180)))

    @property
    def polar(self) -> bool:
        return self.pole != 0

    def to_map(self, lat: Floats, lon: Floats) -> tuple[Floats, Floats]:
        """x, to the right, and y, upwards."""
        if self.polar:
            from_pole = 90 - self.pole * lat
            return from_pole * sind(lon), -self.pole * from_pole * cosd(lon)
        if lon.size and lon.max() - 180 < self.middle_lon < lon.min() + 180:
            return lon, lat  # nothing to wrap, which spares a long track a copy
        return self.middle_lon + wrap(lon - self.middle_lon), lat

    def x_scale(self, y: float) -> float:
        """The length on the ground of a degree of x, as a share of that of a degree of y."""
        if self.polar:
            return 1
        return max(math.cos(math.radians(y)), _LEAST_X_SCALE)
