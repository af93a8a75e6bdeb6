"""Many lines as two arrays, and what drawing them needs: choosing, clipping and thinning."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask
from ...geodesy.douglas_peucker import simplify
from ...runs import Runs, at_points, runs_of, spans


class Box(NamedTuple):
    """A part of a map, in degrees. West and east may lie beyond ±180°."""

    south: float
    north: float
    west: float
    east: float

    @property
    def lower_left(self) -> tuple[float, float]:
        return self.west, self.south

    @property
    def upper_right(self) -> tuple[float, float]:
        return self.east, self.north

    @property
    def height(self) -> float:
        return self.north - self.south

    @property
    def width(self) -> float:
        return self.east - self.west

    def holds(self, other: "Box") -> bool:
        """Whether all of the `other` box lies in this one."""
        holds_in_y = self.south <= other.south and other.north <= self.north
        return holds_in_y and self.west <= other.west and other.east <= self.east

    def widened(self, by_x: float, by_y: float) -> "Box":
        """With so much more on each side."""
        return Box(self.south - by_y, self.north + by_y, self.west - by_x, self.east + by_x)


class Polylines(NamedTuple):
    """Lines on a map. Segment i leads from vertex i to the next, if both are of one line.

    Attributes:
        xy: A row for each vertex.
        line: The number of each vertex's line. The vertices of a line follow each other.

    >>> whole = Polylines(np.array([[0.0, 0], [1, 0], [2, 0], [3, 0]]), np.zeros(4, int))
    >>> [part[:, 0].tolist() for part in whole.parts(np.array([True, False, True])).split()]
    [[0.0, 1.0], [2.0, 3.0]]
    """

    xy: Floats
    line: Ints

    @property
    def vertex_count(self) -> int:
        return self.line.size

    @property
    def runs(self) -> Runs:
        """The vertices of each line."""
        return runs_of(self.line)

    @property
    def joined(self) -> Mask:
        """For each vertex but the last, whether a segment leads on from it."""
        return np.asarray(np.diff(self.line) == 0)

    def split(self) -> list[Floats]:
        """An array of vertices for each line."""
        return np.split(self.xy, self.runs.start[1:]) if self.vertex_count else []

    def only(self, vertices: Mask | Ints) -> "Polylines":
        return Polylines(self.xy[vertices], self.line[vertices])

    def parts(self, segments: Mask) -> "Polylines":
        """The chosen segments alone, as lines that are numbered anew."""
        if not self.vertex_count:
            return self
        segments = segments & self.joined
        numbers = np.append(0, np.cumsum(~segments))
        return Polylines(self.xy, numbers).only(at_points(segments))

    def touching(self, box: Box) -> "Polylines":
        """The whole lines whose own bounds overlap the `box`."""
        runs = self.runs
        x, y = self.xy.T
        overlaps_in_y = runs.max(y >= box.south) & runs.max(y <= box.north)
        overlaps_in_x = runs.max(x >= box.west) & runs.max(x <= box.east)
        near = overlaps_in_x & overlaps_in_y
        vertices, _ = spans(runs.start[near], runs.stop[near])
        return self.only(vertices)

    def segments_in(self, box: Box) -> Mask:
        """The segments whose own bounds overlap the `box`."""
        low = np.minimum(self.xy[1:], self.xy[:-1])
        high = np.maximum(self.xy[1:], self.xy[:-1])
        return np.asarray(((high >= box.lower_left) & (low <= box.upper_right)).all(axis=1))

    def within(self, box: Box) -> "Polylines":
        return self.parts(self.segments_in(box))

    def pressed_into(self, box: Box) -> "Polylines":
        """Clip rings that are to be filled: each vertex outside is moved onto the box's edge."""
        near = self.touching(box)
        return Polylines(np.clip(near.xy, box.lower_left, box.upper_right), near.line)

    def thinned(self, tolerance_deg: float, most_vertices: int) -> "Polylines":
        """Simplified to within the tolerance, and without the lines that would shrink to a dot.

        `most_vertices` does not count the ends of the lines, which always stay.
        """
        runs = self.runs
        width, height = (runs.max(axis) + runs.max(-axis) for axis in self.xy.T)
        large = self.only(runs.spread(np.hypot(width, height) > 2 * tolerance_deg))
        if not large.vertex_count:
            return large
        ends = at_points(~large.joined)
        return large.only(simplify(large.xy.T.copy(), tolerance_deg, ends, most_vertices))


class Layer(NamedTuple):
    """Lines of one look. `width` is in a page's pixels; 0 fills the lines as rings."""

    lines: Polylines
    colour: str
    width: float = 0
    dashed: bool = False

    def thinned(self, tolerance_deg: float, most_vertices: int) -> "Layer":
        return self._replace(lines=self.lines.thinned(tolerance_deg, most_vertices))
