"""Many lines as two arrays, and what drawing them needs: choosing, clipping and thinning."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask
from ...runs import Runs, at_points, runs_of, spans
from .thinning import keep_shape

Box = tuple[float, float, float, float]
"""South, north, west and east."""


class Polylines(NamedTuple):
    """`xy` has a row for each vertex. Vertices with the same `line` in a row make up one line."""

    xy: Floats
    line: Ints

    @property
    def runs(self) -> Runs:
        return runs_of(self.line)

    def split(self) -> list[Floats]:
        return np.split(self.xy, self.runs.start[1:]) if self.line.size else []

    def only(self, vertices: Mask | Ints) -> "Polylines":
        return Polylines(self.xy[vertices], self.line[vertices])

    def touching(self, box: Box) -> "Polylines":
        runs, (x, y) = self.runs, self.xy.T
        south, north, west, east = box
        near = (
            runs.max(y >= south) & runs.max(y <= north) & runs.max(x >= west) & runs.max(x <= east)
        )
        return self.only(spans(runs.start[near], runs.stop[near])[0])

    def parts(self, segments: Mask) -> "Polylines":
        """The chosen segments alone, as lines that are numbered anew."""
        if not self.line.size:
            return self
        segments = segments & (np.diff(self.line) == 0)
        return Polylines(self.xy, np.cumsum(np.append(0, ~segments))).only(at_points(segments))

    def segments_in(self, box: Box) -> Mask:
        low, high = np.minimum(self.xy[1:], self.xy[:-1]), np.maximum(self.xy[1:], self.xy[:-1])
        return np.asarray(((high >= box[2::-2]) & (low <= box[3::-2])).all(axis=1))

    def pressed_into(self, box: Box) -> "Polylines":
        """For rings: what lies outside is moved onto the edge, which keeps what is inside."""
        near = self.touching(box)
        return Polylines(np.clip(near.xy, box[2::-2], box[3::-2]), near.line)

    def thinned(self, tolerance: float, budget: int) -> "Polylines":
        """Without the lines that are no larger than `tolerance`."""
        runs = self.runs
        size = np.hypot(*(runs.max(axis) + runs.max(-axis) for axis in self.xy.T))
        large = self.only(runs.spread(size > 2 * tolerance))
        if not large.line.size:
            return large
        keep = at_points(np.diff(large.line) != 0)
        keep[[0, -1]] = True
        keep_shape(large.xy[:, 0], large.xy[:, 1], keep, tolerance, budget)
        return large.only(keep)
