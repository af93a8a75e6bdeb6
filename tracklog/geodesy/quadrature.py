"""Gauss-Legendre integration of many intervals at once."""

import math
from collections.abc import Callable
from functools import cache

import numpy as np

from ..arrays import Floats
from .ellipsoid import Ellipsoid


@cache
def _rule(order: int) -> tuple[Floats, Floats]:
    """The nodes and weights for the interval from 0 to 1."""
    nodes, weights = np.polynomial.legendre.leggauss(order)
    return (nodes + 1) / 2, weights / 2


def integrate(integrand: Callable[[Floats], Floats], span: Floats, earth: Ellipsoid) -> Floats:
    """∫ integrand(t) dt from 0 to `span` radians, to full precision, for arcs on `earth`.

    Such integrands turn sharply over about b/a radians, so that sets the width of a panel.

    >>> from .ellipsoid import WGS84
    >>> integrate(np.cos, np.array([np.pi / 2]), WGS84)
    array([1.])
    """
    widths = float(np.abs(span[np.isfinite(span)]).max(initial=0)) / (1 - earth.f)
    panels = max(1, math.ceil(2 * widths))
    nodes, weights = _rule(2 if widths < 1e-3 else 8)
    total = np.zeros_like(span)
    for panel in range(panels):
        for node, weight in zip(nodes, weights, strict=True):
            total += weight * integrand(span * ((panel + node) / panels))
    return total * span / panels
