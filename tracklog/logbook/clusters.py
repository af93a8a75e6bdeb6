"""Positions that lie together, grouped into places."""

from collections import defaultdict
from itertools import product

import numpy as np

from ..arrays import Floats, Ints
from ..geodesy.cartesian import norm

_CELL_M = 50
"""Positions are first pooled in cubes of this edge: a car park, and well within a place."""


def clusters_of(xyz: Floats, radius_m: float) -> Ints:
    """A number for each position in `xyz`, which is the same for those of one place.

    The fullest cell founds a place, and takes the cells within `radius_m` of it. Then the fullest
    of the remaining cells does the same, and so on.

    >>> xyz = np.array([[0.0, 10, 120, 400], [0, 0, 0, 0], [0, 0, 0, 0]])
    >>> clusters_of(xyz, radius_m=150).tolist()
    [0, 0, 0, 2]
    """
    _, cell_of, counts = np.unique(xyz // _CELL_M, axis=1, return_inverse=True, return_counts=True)
    cell_of = cell_of.ravel()
    centres = np.array([np.bincount(cell_of, weights=axis) for axis in xyz]) / counts
    neighbours = _Neighbours(centres, radius_m)
    is_free = np.ones(counts.size, bool)
    cluster_of_cell = np.zeros(counts.size, int)
    for founder in np.argsort(-counts, kind="stable"):
        if is_free[founder]:
            near = neighbours.of(founder)
            taken = near[is_free[near]]
            cluster_of_cell[taken] = founder
            is_free[taken] = False
    return cluster_of_cell[cell_of]


class _Neighbours:
    """Finds the points within a radius of one of them, without looking at all the others."""

    def __init__(self, xyz: Floats, radius_m: float) -> None:
        self._xyz = xyz
        self._radius_m = radius_m
        self._cube_of = (xyz // radius_m).astype(int).T.tolist()
        self._points_in = defaultdict[tuple[int, ...], list[int]](list)
        for point, cube in enumerate(self._cube_of):
            self._points_in[tuple(cube)].append(point)

    def of(self, point: int) -> Ints:
        # A cube's edge is the radius, so they all lie in the point's cube or the 26 around it.
        cubes = product(*((k - 1, k, k + 1) for k in self._cube_of[point]))
        candidates = np.array([other for cube in cubes for other in self._points_in.get(cube, ())])
        metres = norm(self._xyz[:, candidates] - self._xyz[:, [point]])
        near: Ints = candidates[metres <= self._radius_m]
        return near
