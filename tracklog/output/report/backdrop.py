"""What lies under the track on a map: coasts and borders, and with roads, streets and water."""

from dataclasses import dataclass
from functools import cache, cached_property
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints, Mask
from ...roads import RIVER, ROAD_CLASSES, WATER, RoadMap
from ...runs import spans
from ..text import shortened
from .chart_data import BREAK, ChartData
from .polylines import Box, Polylines

_WORLD_VERTICES, _STREET_VERTICES = 25_000, 60_000
"""At about seven bytes each in a page."""

_FILLED_FROM_DEG = 0.3
"""The coast is good to about a kilometre. On a smaller map, a filled sea could cover the drive."""

_CELL_DEG = 0.005
"""About 500 m. Where the whole view is too much, streets are kept in the cells beside the track."""

_STREET_TOLERANCE_DEG = 2 / 111_000
_MOST_LABELS = 1500
_MAIN, _THROUGH = ROAD_CLASSES.index("primary"), ROAD_CLASSES.index("tertiary")

LAND, SEA = "#f3f4f0", "#d6e6f0"


class Layer(NamedTuple):
    """A `width` of 0 fills the lines as rings."""

    lines: Polylines
    colour: str
    width: float
    dashed: bool = False


class Label(NamedTuple):
    y: float
    x: float
    text: str
    angle_deg: float


@cache
def _world(name: str) -> Polylines:
    with (files(__package__) / "data/world.npz").open("rb") as file, np.load(file) as data:
        sizes = data[f"{name}_sizes"]
        xy = np.cumsum(data[name], axis=1).T / data["per_degree"]
    return Polylines(xy, np.repeat(np.arange(sizes.size, dtype=np.int32), sizes))


def _cells(xy: Floats) -> Ints:
    column, row = (xy // _CELL_DEG).astype(np.int64).T
    return np.asarray(column * 2**20 + row)


@dataclass(frozen=True)
class Backdrop:
    charts: ChartData

    def _around(self, times: float, least_deg: float) -> Box:
        south, north, west, east = self.charts.bounds
        squeeze = max(np.cos(np.radians((south + north) / 2)), 0.1)
        margin = max(times * max(north - south, (east - west) * squeeze), least_deg)
        wide = min(2 * margin / squeeze, 180)
        return south - margin, north + margin, west - wide, east + wide

    @cached_property
    def sea(self) -> Box | None:
        """The box that is sea but for the land on it."""
        south, north, west, east = self.charts.bounds
        large = max(north - south, east - west) >= _FILLED_FROM_DEG and not self.charts.polar
        return self._around(1, 1) if large else None

    def _of_world(self, name: str, box: Box) -> Polylines:
        world = _world(name)
        if self.charts.polar:
            north = self.charts.points["clean_lat"].median() > 0
            near = world.parts(
                world.segments_in((60, 90, -720, 720) if north else (-89, -60, -720, 720))
            )
            return Polylines(np.column_stack(self.charts.on_map(*near.xy.T[::-1])[::-1]), near.line)
        parts = []
        for turn in -1, 0, 1:
            near = world.touching((*box[:2], box[2] - 360 * turn, box[3] - 360 * turn))
            parts.append((near.xy + np.array([360 * turn, 0]), 3 * near.line + turn))
        return Polylines(*map(np.concatenate, zip(*parts, strict=True)))

    def _world_layers(self) -> list[Layer]:
        box = self._around(1, 1)
        tolerance = (box[1] - box[0]) / 8000
        land, borders = self._of_world("land", box), self._of_world("border", box)
        filled = [Layer(land.pressed_into(box), LAND, 0)] if self.sea else []
        layers = [
            *filled,
            Layer(land.parts(land.segments_in(box)), "#8fb4cc", 0.8),
            Layer(borders.parts(borders.segments_in(box)), "#a79aa8", 1, dashed=True),
        ]
        return [
            layer._replace(lines=layer.lines.thinned(tolerance, _WORLD_VERTICES))
            for layer in layers
        ]

    @cached_property
    def _track_cells(self) -> Ints:
        track = self.charts.track
        xy = track[["x", "y"]].to_numpy()
        steps = np.abs(np.diff(xy, axis=0)).max(axis=1) * (track["link"].to_numpy()[1:] != BREAK)
        along = np.append(0, np.cumsum(steps + 1e-9))
        at = np.append(along, np.arange(0, along[-1], _CELL_DEG))
        own = np.unique(_cells(np.column_stack([np.interp(at, along, axis) for axis in xy.T])))
        return np.unique(own[:, None] + [i * 2**20 + j for i in (-1, 0, 1) for j in (-1, 0, 1)])

    def _near(self, road_map: RoadMap) -> tuple[Polylines, Mask]:
        """The map's lines in view, numbered by their rows, and the segments to draw."""
        box = self._around(0.5, 0.005)
        rows = road_map.lines_within(*box)
        vertices, each = spans(road_map.lines["start"][rows], road_map.lines["stop"][rows])
        lines = Polylines(road_map.vertices[vertices], each.spread(rows))
        kind = each.spread(road_map.lines["kind"][rows])[1:]
        drawn = lines.segments_in(box) & (np.diff(lines.line) == 0)
        if (areas := self.charts.shown.hidden_areas) and rows.size:
            drawn &= ~areas.crossed(lines.xy[:, 1], lines.xy[:, 0])
        if np.count_nonzero(drawn) > _STREET_VERTICES:
            beside = np.isin(_cells(lines.xy), self._track_cells)
            beside = beside[1:] | beside[:-1]
            main = (kind <= _MAIN) | (kind >= RIVER)
            for chosen in (
                beside | main,
                beside,
                beside & ((kind <= _THROUGH) | main),
                beside & main,
            ):
                if np.count_nonzero(drawn & chosen) <= 2 * _STREET_VERTICES:
                    break
            drawn &= chosen
        return lines, drawn

    @cached_property
    def _streets(self) -> tuple[list[Layer], list[Label]]:
        road_map = self.charts.shown.drive.road_map
        if road_map is None or self.charts.polar:
            return [], []
        lines, drawn = self._near(road_map)
        if not drawn.any():
            return [], []
        kind = road_map.lines["kind"][lines.line]
        lakes = lines.only(np.isin(lines.line, lines.line[1:][drawn]) & (kind == WATER))
        kind = kind[1:]
        layers = [
            Layer(lakes.pressed_into(self._around(0.5, 0.005)), "#c3dcec", 0),
            Layer(lines.parts(drawn & (kind == RIVER)), "#a9cde4", 1.5),
            Layer(lines.parts(drawn & (kind > _THROUGH) & (kind < RIVER)), "#cfd1cc", 0.9),
            Layer(lines.parts(drawn & (kind > _MAIN) & (kind <= _THROUGH)), "#bdb9ab", 1.6),
            Layer(lines.parts(drawn & (kind <= _MAIN)), "#b3a78c", 2.2),
        ]
        total = sum(layer.lines.line.size for layer in layers)
        thin = [
            layer._replace(
                lines=layer.lines.thinned(
                    _STREET_TOLERANCE_DEG, _STREET_VERTICES * layer.lines.line.size // total
                )
            )
            for layer in layers
        ]
        return thin, self._labels(road_map, lines, drawn & (kind < RIVER))

    def _labels(self, road_map: RoadMap, lines: Polylines, drawn: Mask) -> list[Label]:
        """On the longest segment of each named street beside the track, the larger roads first."""
        middles, steps = (lines.xy[1:] + lines.xy[:-1]) / 2, np.diff(lines.xy, axis=0)
        steps[:, 0] *= np.cos(np.radians(middles[:, 1]))
        name, kind = (road_map.lines[field][lines.line[1:]] for field in ("name", "kind"))
        rows = np.flatnonzero(drawn & (name > 0) & np.isin(_cells(middles), self._track_cells))
        rows = rows[np.lexsort((-np.hypot(*steps[rows].T), kind[rows]))]
        once = np.column_stack([name[rows], _cells(middles[rows] / 2)])
        rows = rows[np.sort(np.unique(once, axis=0, return_index=True)[1])][:_MOST_LABELS]
        angles = (np.degrees(np.arctan2(steps[rows, 1], steps[rows, 0])) + 90) % 180 - 90
        return [
            Label(round(y, 5), round(x, 5), shortened(text, 40), round(angle))
            for (x, y), text, angle in zip(
                middles[rows].tolist(), road_map.texts[name[rows]], angles.tolist(), strict=True
            )
        ]

    @property
    def layers(self) -> list[Layer]:
        """From the bottom up."""
        if self.charts.track.empty:
            return []
        return [layer for layer in self._world_layers() + self._streets[0] if layer.lines.line.size]

    @property
    def labels(self) -> list[Label]:
        return [] if self.charts.track.empty else self._streets[1]
