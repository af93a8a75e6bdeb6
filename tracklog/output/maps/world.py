"""Land, coasts and borders on a map."""

import numpy as np

from ...geodesy.coasts import world_lines
from .polylines import Box, Layer, Polylines
from .projection import Projection
from .view import MapView

LAND, SEA = "#f3f4f0", "#d6e6f0"
_COAST, _BORDER = "#8fb4cc", "#a79aa8"

_FILLED_FROM_DEG = 0.3
"""The coast is good to about a kilometre. On a smaller map, a filled sea could cover the drive."""

_MOST_VERTICES = 25_000
"""For each layer. They take about seven bytes each in a page."""

_FINEST_SHARE = 1 / 8000
"""Of the height of the surroundings. Finer bends show only after zooming far in."""

_ARCTIC = Box(60, 90, -720, 720)
_ANTARCTIC = Box(-89, -60, -720, 720)
"""It stops short of the pole, by way of which the ring of Antarctica is closed."""


def sea_around(view: MapView) -> Box | None:
    """The box that is sea but for the land on it, or None if the map shows the coast alone."""
    if view.projection.polar or max(view.bounds.height, view.bounds.width) < _FILLED_FROM_DEG:
        return None
    return world_box(view)


def world_layers(view: MapView) -> list[Layer]:
    """Land, coasts and borders around the `view`, from the bottom up."""
    box = world_box(view)
    land = _on_map(Polylines(*world_lines("land")), view.projection, box)
    borders = _on_map(Polylines(*world_lines("border")), view.projection, box)
    layers = []
    if sea_around(view):
        layers.append(Layer(land.pressed_into(box), LAND))
    layers.append(Layer(land.within(box), _COAST, width=0.8))
    layers.append(Layer(borders.within(box), _BORDER, width=1, dashed=True))
    return [layer.thinned(_FINEST_SHARE * box.height, _MOST_VERTICES) for layer in layers]


def world_box(view: MapView) -> Box:
    """How much of the world is drawn around the `view`."""
    return view.surroundings(share=1, least_deg=1)


def _on_map(world: Polylines, projection: Projection, box: Box) -> Polylines:
    """The lines that may show in the `box`."""
    if projection.polar:
        cap = world.within(_ARCTIC if projection.pole > 0 else _ANTARCTIC)
        lon, lat = cap.xy.T
        return Polylines(np.column_stack(projection.to_map(lat, lon)), cap.line)

    # A box that reaches past ±180° shows the world again to the west or to the east.
    shifts = (-360, 0, 360)
    vertices, numbers = [], []
    for copy, shift in enumerate(shifts):
        near = world.touching(box._replace(west=box.west - shift, east=box.east - shift))
        vertices.append(near.xy + np.array([shift, 0]))
        numbers.append(len(shifts) * near.line + copy)
    return Polylines(np.concatenate(vertices), np.concatenate(numbers))
