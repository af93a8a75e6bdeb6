"""Streets and water around a track, and where the names of the streets may go."""

from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask
from ...geodesy.cartesian import METRES_PER_DEGREE
from ...privacy import HiddenAreas
from ...roads import RIVER, ROAD_CLASSES, WATER, RoadMap
from ...runs import running_total, spans
from ..text import shortened
from .polylines import Box, Layer, Polylines
from .view import MapView

_MOST_VERTICES = 60_000
"""For all layers together. They take about seven bytes each in a page."""

_MOST_SEGMENTS_TO_THIN = 2 * _MOST_VERTICES
"""Thinning by more than half would bend the streets, so small ones are left out instead."""

_TOLERANCE_M = 2
"""Less than the width of a lane."""

_CELL_DEG = 0.005
"""About 500 m. A street is beside the track if it lies in a cell of the track or next to one."""

_CELLS_IN_A_COLUMN = 2**20
"""More than there are from pole to pole, so that one number names a cell."""

_MOST_LABELS = 1500
_LONGEST_NAME = 40

# The kinds of lines run from the largest road to the smallest; rivers and lakes come after them.
_SMALLEST_MAIN_ROAD = ROAD_CLASSES.index("primary")
_SMALLEST_THROUGH_ROAD = ROAD_CLASSES.index("tertiary")


class StreetLabel(NamedTuple):
    """A name, its place on the map, and its slant anticlockwise from level."""

    y: float
    x: float
    text: str
    angle_deg: float


def street_layers(
    view: MapView, road_map: RoadMap, hidden_areas: HiddenAreas
) -> tuple[list[Layer], list[StreetLabel]]:
    """The layers from the bottom up, and the names of the streets beside the track.

    Args:
        view: The map, which must not be polar.
        road_map: Where the streets come from.
        hidden_areas: No street in them is drawn or named.
    """
    box = view.surroundings(share=0.5, least_deg=_CELL_DEG)
    lines = _lines_within(road_map, box)
    if not lines.vertex_count:
        return [], []
    drawn = lines.segments_in(box) & lines.joined
    if hidden_areas:
        lon, lat = lines.xy.T
        drawn &= ~hidden_areas.crossed(lat, lon)

    kind = road_map.lines["kind"][lines.line[1:]]
    track_cells = _cells_beside(view.track)
    if np.count_nonzero(drawn) > _MOST_VERTICES:
        vertex_is_beside = np.isin(_cells(lines.xy), track_cells)
        drawn = _most_important(drawn, kind, vertex_is_beside[1:] | vertex_is_beside[:-1])
    if not drawn.any():
        return [], []
    is_street = kind < RIVER
    return _layers(lines, drawn, kind, box), _labels(
        road_map, lines, drawn & is_street, track_cells
    )


def _lines_within(road_map: RoadMap, box: Box) -> Polylines:
    """Each is numbered by its row in the `road_map`."""
    rows = road_map.lines_within(*box)
    vertices, each_line = spans(road_map.lines["start"][rows], road_map.lines["stop"][rows])
    return Polylines(road_map.vertices[vertices], each_line.spread(rows))


def _cells(xy: Floats, size_deg: float = _CELL_DEG) -> Ints:
    column, row = (xy // size_deg).astype(np.int64).T
    return np.asarray(column * _CELLS_IN_A_COLUMN + row)


def _cells_beside(track: Polylines) -> Ints:
    """The cells that the `track` passes through, also within long steps, and their neighbours."""
    steps_deg = np.where(track.joined, np.abs(np.diff(track.xy, axis=0)).max(axis=1), 0)
    along = running_total(steps_deg)
    every_cell = np.arange(0, along[-1], _CELL_DEG)
    between = np.column_stack([np.interp(every_cell, along, axis) for axis in track.xy.T])
    passed = np.unique(_cells(np.concatenate([track.xy, between])))
    around = [column * _CELLS_IN_A_COLUMN + row for column in (-1, 0, 1) for row in (-1, 0, 1)]
    return np.unique(np.add.outer(passed, around))


def _most_important(drawn: Mask, kind: Ints, beside_track: Mask) -> Mask:
    """Of too many segments, leave out first what is far from the track, and then what is small."""
    is_water = kind >= RIVER
    is_main = is_water | (kind <= _SMALLEST_MAIN_ROAD)
    is_through = is_water | (kind <= _SMALLEST_THROUGH_ROAD)
    for choice in (beside_track | is_main, beside_track, beside_track & is_through):
        if np.count_nonzero(drawn & choice) <= _MOST_SEGMENTS_TO_THIN:
            return drawn & choice
    return drawn & beside_track & is_main


def _layers(lines: Polylines, drawn: Mask, kind: Ints, box: Box) -> list[Layer]:
    def between(first_kind: int, last_kind: int) -> Polylines:
        return lines.parts(drawn & (kind >= first_kind) & (kind <= last_kind))

    lake_numbers = lines.line[1:][drawn & (kind == WATER)]
    whole_lakes = lines.only(np.isin(lines.line, lake_numbers))
    layers = [
        Layer(whole_lakes.pressed_into(box), "#c3dcec"),
        Layer(between(RIVER, RIVER), "#a9cde4", width=1.5),
        Layer(between(_SMALLEST_THROUGH_ROAD + 1, RIVER - 1), "#cfd1cc", width=0.9),
        Layer(between(_SMALLEST_MAIN_ROAD + 1, _SMALLEST_THROUGH_ROAD), "#bdb9ab", width=1.6),
        Layer(between(0, _SMALLEST_MAIN_ROAD), "#b3a78c", width=2.2),
    ]
    total = sum(layer.lines.vertex_count for layer in layers)
    tolerance_deg = _TOLERANCE_M / METRES_PER_DEGREE
    return [
        layer.thinned(tolerance_deg, _MOST_VERTICES * layer.lines.vertex_count // total)
        for layer in layers
    ]


def _labels(
    road_map: RoadMap, lines: Polylines, streets: Mask, track_cells: Ints
) -> list[StreetLabel]:
    """On the longest segment of each named street beside the track, the larger roads first.

    A long street is offered again every two cells, so that its name is in view after zooming in.
    """
    middles = (lines.xy[1:] + lines.xy[:-1]) / 2
    east, north = np.diff(lines.xy, axis=0).T
    east = east * np.cos(np.radians(middles[:, 1]))
    name = road_map.lines["name"][lines.line[1:]]
    kind = road_map.lines["kind"][lines.line[1:]]

    has_name = name > 0
    rows = np.flatnonzero(streets & has_name & np.isin(_cells(middles), track_cells))
    rows = rows[np.lexsort((-np.hypot(east[rows], north[rows]), kind[rows]))]
    name_and_area = np.column_stack([name[rows], _cells(middles[rows], 2 * _CELL_DEG)])
    _, first_of_each = np.unique(name_and_area, axis=0, return_index=True)
    rows = rows[np.sort(first_of_each)][:_MOST_LABELS]

    slants = np.degrees(np.arctan2(north[rows], east[rows]))
    upright_slants = (slants + 90) % 180 - 90
    return [
        StreetLabel(round(y, 5), round(x, 5), shortened(text, _LONGEST_NAME), round(slant))
        for (x, y), text, slant in zip(
            middles[rows].tolist(), road_map.texts[name[rows]], upright_slants.tolist(), strict=True
        )
    ]
