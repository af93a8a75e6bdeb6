"""Names for positions: the user's own places first, then streets and towns."""

from collections.abc import Hashable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..arrays import Floats
from ..geodesy import distance
from ..privacy import HiddenAreas
from ..reading import Place
from ..roads import RoadMap, street_at
from ..units import missing
from .entry_columns import ENTERED, UNMATCHED
from .towns import nearest_town


class Gazetteer(NamedTuple):
    """Where names come from.

    Attributes:
        places: The user's own places.
        road_map: The map that names streets and houses, if the user gave one.
        hidden: The areas within which no street or house is named.

    >>> gazetteer = Gazetteer([Place("Depot", 49.60, 17.25)])
    >>> names, _ = gazetteer.names(np.array([49.60, 49.59]), np.array([17.25, 17.25]))
    >>> names
    ['Depot', 'Olomouc']
    """

    places: list[Place]
    road_map: RoadMap | None = None
    hidden: HiddenAreas = HiddenAreas()

    def own_places(self, lat: Floats, lon: Floats) -> list[Place | None]:
        """For each position, the nearest of the user's places that holds it."""
        nearest: list[Place | None] = [None] * lat.size
        nearest_m = np.full(lat.size, np.inf)
        for place in self.places:
            metres = distance(lat, lon, place.lat, place.lon)
            for i in np.flatnonzero((metres <= place.radius_m) & (metres < nearest_m)):
                nearest[i] = place
                nearest_m[i] = metres[i]
        return nearest

    def names(self, lat: Floats, lon: Floats) -> tuple[list[str | None], list[Place | None]]:
        """The name of each position, and the user's place that gives it, if one does."""
        places = self.own_places(lat, lon)
        names = [
            place.name if place else self._public_name(float(lat[i]), float(lon[i]))
            for i, place in enumerate(places)
        ]
        return names, places

    def _public_name(self, lat: float, lon: float) -> str | None:
        """The street and the town, as far as they are known."""
        street = town = None
        if self.road_map:
            street, town = street_at(self.road_map, lat, lon, self.hidden.covers)
        town = town or nearest_town(lat, lon)
        if street and town:
            return f"{street}, {town}"
        return street or town


def place_name(row: Mapping[Hashable, Any], column: str, prefix: str) -> str:
    """What to show for a stop or an end of a trip: its name, or else its position.

    Args:
        row: A row of a table of trips or of stops.
        column: The column with the name: "from", "to" or "place".
        prefix: That of the columns `lat` and `lon`: "start_", "end_" or "".

    >>> place_name({"to": None, "end_lat": 0.5, "end_lon": -140.0}, "to", "end_")
    '0.500,-140.000'
    """
    if row[column]:
        return str(row[column])
    if row.get("status") in (ENTERED, UNMATCHED):  # no position was recorded
        return ""
    lat, lon = row[f"{prefix}lat"], row[f"{prefix}lon"]
    return "hidden" if missing(lat) else f"{lat:.3f},{lon:.3f}"
