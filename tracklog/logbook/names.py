"""Names for positions: the user's own places first, then towns."""

import numpy as np

from ..arrays import Floats
from ..geodesy import distance
from ..reading import Place
from .towns import nearest_town


def name_positions(
    lat: Floats, lon: Floats, places: list[Place]
) -> tuple[list[str | None], list[str | None]]:
    """Names and tags: of the nearest own place that holds each position, else the nearest town."""
    own: list[Place | None] = [None] * lat.size
    least = np.full(lat.size, np.inf)
    for place in places:
        metres = distance(lat, lon, place.lat, place.lon)
        for i in np.flatnonzero((metres <= place.radius_m) & (metres < least)):
            own[i], least[i] = place, metres[i]
    names = [p.name if p else nearest_town(y, x) for p, y, x in zip(own, lat, lon, strict=True)]
    return names, [place.tag if place else None for place in own]
