"""What lies under the track on a map: coasts and borders, and with roads, streets and water."""

from dataclasses import replace
from typing import NamedTuple

from ...privacy import HiddenAreas
from ...roads import RoadMap
from .polylines import Box, Layer
from .streets import StreetLabel, street_layers
from .view import MapView
from .world import sea_around, world_box, world_layers


class Backdrop(NamedTuple):
    sea: Box | None  # filled first, where the map is large enough to tell land from sea
    layers: list[Layer]  # from the bottom up
    street_labels: list[StreetLabel]  # the more important first
    with_roads: bool  # whether OpenStreetMap is to be credited


def backdrop_of(view: MapView, road_map: RoadMap | None, hidden_areas: HiddenAreas) -> Backdrop:
    """Gather what is to be drawn under a track.

    Args:
        view: The track and its projection.
        road_map: Gives streets and water. Without it there are only coasts and borders.
        hidden_areas: No street in them is drawn or named.

    A drive from Dover to Calais has land and coasts:

    >>> import numpy as np
    >>> from tracklog.output.maps import Polylines, Projection
    >>> track = Polylines(np.array([[1.3, 51.1], [1.9, 50.9]]), np.zeros(2, int))
    >>> backdrop = backdrop_of(MapView(Projection(), track), None, HiddenAreas())
    >>> backdrop.sea is not None, backdrop.street_labels
    (True, [])
    """
    layers = world_layers(view)
    labels: list[StreetLabel] = []
    if road_map and not view.projection.polar:
        streets, labels = street_layers(view, road_map, hidden_areas)
        layers += streets
    layers = [layer for layer in layers if layer.lines.vertex_count]
    return Backdrop(sea_around(view), layers, labels, with_roads=bool(road_map))


def wide_backdrop_of(view: MapView) -> Backdrop | None:
    """Coarser coasts and borders for a track that leaves the backdrop of its `view`, or else None.

    A map that can be zoomed out has it underneath the other.
    """
    whole = replace(view, focus=None)
    if world_box(view).holds(whole.bounds):
        return None
    return backdrop_of(whole, None, HiddenAreas())
