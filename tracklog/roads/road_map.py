"""A map that was built from some extracts, and what can be looked up in it."""

import json
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arrays import Floats, Ints
from ..geodesy.cartesian import to_cartesian
from ..runs import spans
from .features import FERRY
from .networks import Network
from .segments import nearest_segments

ROADS_CREDIT = "© OpenStreetMap contributors"
ROADS_LINK = "https://www.openstreetmap.org/copyright"

NO_LINE = -1
"""In place of a row of `RoadMap.lines`, for what lies on no road."""


class Box(NamedTuple):
    """An area between two latitudes and two longitudes, in degrees."""

    south: float
    north: float
    west: float
    east: float


@dataclass(frozen=True)
class RoadMap:
    """The map in `folder`, whose `name` lists its extracts. `open_road_map` gives one.

    Each array is opened when it is first asked for.
    """

    folder: Path
    name: str

    def _load(self, name: str) -> NDArray[Any]:
        return np.asarray(np.load(self.folder / f"{name}.npy", mmap_mode="r"))

    @property
    def tiles(self) -> Path:
        """The folder of the engine's graph."""
        return self.folder / "tiles"

    @cached_property
    def lines(self) -> NDArray[Any]:
        """Roads, rivers and shores as records of `features.LINE`, in order of their way."""
        return self._load("lines")

    @cached_property
    def addresses(self) -> NDArray[Any]:
        """Houses as records of `features.ADDRESS`, from south to north."""
        return self._load("addresses")

    @cached_property
    def vertices(self) -> Floats:
        """A row of longitude and latitude for each vertex of the lines."""
        return self._load("vertices")

    @cached_property
    def texts(self) -> NDArray[np.object_]:
        """The names to which lines and addresses refer by number. Number 0 is None."""
        stored = json.loads((self.folder / "texts.json").read_text())
        return np.array([None, *stored[1:]], object)

    @cached_property
    def roads(self) -> Network:
        """Every road on land, also those that are private or mere tracks."""
        return Network.of(self.lines[self.lines["kind"] < FERRY], self.vertices)

    @cached_property
    def railways(self) -> Network:
        """The lines of trains, trams and underground trains."""
        return Network.of(self._load("railways"), self.vertices)

    @cached_property
    def ferry_routes(self) -> Network:
        """The routes of ferries, whether or not they take cars."""
        return Network.of(self.lines[self.lines["kind"] == FERRY], self.vertices)

    # A search is much faster in a column that has been copied out of its records.

    @cached_property
    def _address_lats(self) -> Floats:
        return np.ascontiguousarray(self.addresses["lat"])

    @cached_property
    def _ways(self) -> Ints:
        return np.ascontiguousarray(self.lines["way"])

    @cached_property
    def _line_bounds(self) -> Floats:
        return np.ascontiguousarray(np.hstack([self.lines["least"], self.lines["most"]]).T)

    def lines_of(self, ways: Ints) -> Ints:
        """The rows of `lines` for OpenStreetMap's numbers of `ways`; `NO_LINE` if not stored."""
        rows = np.searchsorted(self._ways, ways).clip(max=self._ways.size - 1)
        return np.where(self._ways[rows] == ways, rows, NO_LINE)

    def lines_within(self, south: float, north: float, west: float, east: float) -> Ints:
        """The rows of `lines` whose bounding boxes touch this box, which is in degrees."""
        line_west, line_south, line_east, line_north = self._line_bounds
        rows = np.flatnonzero((line_south <= north) & (line_north >= south))
        return np.asarray(rows[(line_west[rows] <= east) & (line_east[rows] >= west)])

    def addresses_within(
        self, south: float, north: float, west: float, east: float
    ) -> NDArray[Any]:
        """The records of `addresses` in this box, which is in degrees."""
        first, stop = np.searchsorted(self._address_lats, [south, north])
        band = self.addresses[first:stop]
        return np.asarray(band[(band["lon"] >= west) & (band["lon"] <= east)])

    def metres_off_lines(self, points: Floats, rows: Ints) -> Floats:
        """The distance of each of `points`, given as x, y and z, from its own row of `lines`."""
        vertices, by_line = spans(self.lines["start"][rows], self.lines["stop"][rows])
        lon, lat = self.vertices[vertices].T
        xyz = to_cartesian(lat, lon)
        return nearest_segments(points, xyz, by_line.start, by_line.stop - 1).off_m
