"""The lines of one kind in a map, such as its railways, and how far positions lie from them."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..geodesy.cartesian import METRES_PER_DEGREE, against_chord
from ..runs import spans

_POSITIONS_PER_SEARCH = 128
"""So many neighbours on a track share one search of all lines. More would meet too many lines."""

_BOUNDS_ROUNDING_DEG = 2e-5
"""The bounds of a line are stored in single precision, and may be off by this much."""


class Network(NamedTuple):
    """Line i has the rows start[i]:stop[i] of `vertices`, and the column i of `least` and `most`.

    All three hold longitude and then latitude.
    """

    vertices: Floats
    start: Ints
    stop: Ints
    least: Floats
    most: Floats

    @classmethod
    def of(cls, lines: NDArray[Any], vertices: Floats) -> "Network":
        """The network of `lines`, which are records of `features.LINE` with these `vertices`."""
        least = lines["least"].T.copy()
        most = lines["most"].T.copy()
        return cls(vertices, lines["start"].copy(), lines["stop"].copy(), least, most)

    def metres_from(self, lat: Floats, lon: Floats, reach_m: float) -> Floats:
        """From each position to the nearest line, or infinity if that is beyond `reach_m`.

        It is quickest if `lat` and `lon` are in order of travel.

            road_map.railways.metres_from(track.lat, track.lon, 100)  # 3.2, 4.0, inf, ...
        """
        metres = np.full(lat.size, np.inf)
        if not self.start.size:
            return metres
        for first in range(0, lat.size, _POSITIONS_PER_SEARCH):
            block = slice(first, first + _POSITIONS_PER_SEARCH)
            metres[block] = self._nearest_m(lat[block], lon[block], reach_m)
        return np.where(metres <= reach_m, metres, np.inf)

    def _nearest_m(self, lat: Floats, lon: Floats, reach_m: float) -> Floats:
        """Measured on a plane around each position, where a line is straight as on the map."""
        positions = np.array([lon, lat])
        degree_m = METRES_PER_DEGREE * np.array([np.cos(np.radians(lat)), np.ones(lat.size)])
        reach_deg = reach_m / degree_m + _BOUNDS_ROUNDING_DEG
        position, line = self._lines_in_boxes(positions - reach_deg, positions + reach_deg)

        vertex, by_line = spans(self.start[line], self.stop[line] - 1)
        position = by_line.spread(position)
        start = self.vertices[vertex].T
        end = self.vertices[vertex + 1].T
        scale = degree_m[:, position]
        _, off_m = against_chord((positions[:, position] - start) * scale, (end - start) * scale)
        metres = np.full(lat.size, np.inf)
        np.minimum.at(metres, position, off_m)
        return metres

    def _lines_in_boxes(self, least: Floats, most: Floats) -> tuple[Ints, Ints]:
        """The numbers of each box and line whose bounds touch. A box is a column of the corners."""
        around_least = least.min(axis=1, keepdims=True)
        around_most = most.max(axis=1, keepdims=True)
        near = np.flatnonzero(((self.least <= around_most) & (self.most >= around_least)).all(0))
        starts_before = self.least[:, None, near] <= most[:, :, None]
        ends_after = self.most[:, None, near] >= least[:, :, None]
        box, line = np.nonzero((starts_before & ends_after).all(axis=0))
        return box, near[line]
