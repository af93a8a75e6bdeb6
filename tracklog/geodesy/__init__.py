"""Distances, bearings and circles on an ellipsoid. NumPy arrays in and out, degrees and metres.

The names below are public. Other packages of tracklog also use `angles`, `cartesian`,
`douglas_peucker` and `rings`.
"""

from .circles import AhnCircle, Circle, ahn_circle, circle
from .ellipsoid import ELLIPSOIDS, WGS84, Ellipsoid, get_ellipsoid
from .gauss import GaussConstants, gauss_constants, gauss_minimax_constants
from .geodesic import destination
from .meridian import arc_second_lengths, meridian_arc, meridian_arc_agm
from .table import METHODS, Method, bearing, distance, get_method

__all__ = [
    "ELLIPSOIDS",
    "METHODS",
    "WGS84",
    "AhnCircle",
    "Circle",
    "Ellipsoid",
    "GaussConstants",
    "Method",
    "ahn_circle",
    "arc_second_lengths",
    "bearing",
    "circle",
    "destination",
    "distance",
    "gauss_constants",
    "gauss_minimax_constants",
    "get_ellipsoid",
    "get_method",
    "meridian_arc",
    "meridian_arc_agm",
]
