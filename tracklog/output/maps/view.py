"""What a map is of, and how much of the world it takes in."""

from dataclasses import dataclass
from functools import cached_property

from ...arrays import Mask
from ...logbook import Town, towns_within
from .polylines import Box, Polylines
from .projection import Projection

_LEAST_SPAN_DEG = 0.004
"""Some hundred metres, so that a parked car has a map too."""

_LEAST_TOWN_MARGIN_DEG = 0.025
"""A few kilometres, in which even a short drive mostly has a town."""

_WIDEST_MAP = 3
"""A map may be this many times as wide as it is high, in degrees, and still has its towns."""


@dataclass(frozen=True)
class MapView:
    """The map of a `track`, which has at least one vertex and is already in the `projection`.

    It takes in the vertices marked in `focus`, or without that, all of them.

    >>> import numpy as np
    >>> track = Polylines(np.array([[17.2, 49.55], [17.3, 49.65]]), np.zeros(2, int))
    >>> MapView(Projection(), track).towns(most=1)[0].name
    'Olomouc'
    """

    projection: Projection
    track: Polylines
    focus: Mask | None = None

    @cached_property
    def bounds(self) -> Box:
        """The box around what the map takes in."""
        xy = self.track.xy if self.focus is None else self.track.xy[self.focus]
        west, south = xy.min(axis=0).tolist()
        east, north = xy.max(axis=0).tolist()
        tight = Box(south, north, west, east)
        return tight.widened(
            by_x=max(_LEAST_SPAN_DEG - tight.width, 0) / 2,
            by_y=max(_LEAST_SPAN_DEG - tight.height, 0) / 2,
        )

    @property
    def x_scale(self) -> float:
        """The length of a degree of x as a share of a degree of y, in the middle of the map."""
        return self.projection.x_scale((self.bounds.south + self.bounds.north) / 2)

    def surroundings(self, share: float, least_deg: float) -> Box:
        """The bounds with a margin: a `share` of the track's size, but at least `least_deg`.

        The margin to either side is twice that, since most maps are wider than they are high.
        """
        size = max(self.bounds.height, self.bounds.width * self.x_scale)
        margin = max(share * size, least_deg)
        return self.bounds.widened(by_x=min(2 * margin / self.x_scale, 180), by_y=margin)

    def towns(self, most: int) -> list[Town]:
        """The largest towns in view, the largest first."""
        if self.projection.polar:
            return []
        margin = max(self.bounds.height / 2, self.bounds.width / 2, _LEAST_TOWN_MARGIN_DEG)
        return towns_within(*self.bounds.widened(_WIDEST_MAP * margin, margin), most)
