"""Names for positions: the user's own places first, then streets and towns."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..geodesy import distance
from ..privacy import HiddenAreas
from ..reading import Place
from ..roads import RoadMap, street_at
from ..units import missing
from .towns import nearest_town


class Gazetteer(NamedTuple):
    """Where names come from. No street or house is named within the `hidden` areas."""

    places: list[Place]
    road_map: RoadMap | None = None
    hidden: HiddenAreas = HiddenAreas()

    def own_places(self, lat: Floats, lon: Floats) -> list[Place | None]:
        """The nearest own place that holds each position."""
        own: list[Place | None] = [None] * lat.size
        least = np.full(lat.size, np.inf)
        for place in self.places:
            metres = distance(lat, lon, place.lat, place.lon)
            for i in np.flatnonzero((metres <= place.radius_m) & (metres < least)):
                own[i], least[i] = place, metres[i]
        return own

    def _public_name(self, lat: float, lon: float) -> str | None:
        street, town = (
            street_at(self.road_map, lat, lon, self.hidden.covers)
            if self.road_map
            else (None, None)
        )
        return ", ".join(filter(None, [street, town or nearest_town(lat, lon)])) or None

    def names(self, lat: Floats, lon: Floats) -> tuple[list[str | None], list[Place | None]]:
        """The name of each position, and the own place that gives it."""
        own = self.own_places(lat, lon)
        rows = zip(own, lat.tolist(), lon.tolist(), strict=True)
        return [place.name if place else self._public_name(y, x) for place, y, x in rows], own


def place_name(row: Mapping[Any, Any], name: str, prefix: str) -> str:
    """The name, or far from any town the position, unless that is hidden."""
    if row.get("status") in ("entered", "unmatched"):
        return str(row[name] or "")
    lat, lon = row[f"{prefix}lat"], row[f"{prefix}lon"]
    return str(row[name] or ("hidden" if missing(lat) else f"{lat:.3f},{lon:.3f}"))
