"""The report as A4 pages."""

import textwrap
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure, SubplotParams
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.textpath import text_to_path

from ... import __version__
from ...logbook import TOWNS_CREDIT, TOWNS_LINK
from ...roads import ROADS_CREDIT
from ..terminal import COMPARISON_KEY, Table
from . import figures
from .content import ReportContent, cut_short
from .figures import INK, MUTED, RULE, Canvas
from .map_figure import draw_track

# Points, with the origin at the top left.
_WIDTH, _HEIGHT, _MARGIN, _LINE, _SIZE = 595.28, 841.89, 46, 12.5, 8.5
_ROOM = _WIDTH - 2 * _MARGIN


def _measure(text: str, size: float = _SIZE, weight: str = "normal") -> float:
    font = FontProperties(size=size, weight=weight)
    return float(text_to_path.get_text_width_height_descent(text, font, False)[0])


def _wrap(text: str, room: float, size: float = _SIZE, weight: str = "normal") -> list[str]:
    if len(text) * size < room or (width := _measure(text, size, weight)) <= room:
        return [text]
    return textwrap.wrap(text, max(1, int(0.95 * len(text) * room / width)))


class _Pages:
    """Sets blocks one under the other, starting a page when the next does not fit."""

    def __init__(self, file: Any, with_roads: bool) -> None:
        self._file, self._number, self._with_roads = file, 0, with_roads
        self._begin()

    def _begin(self) -> None:
        self.page, self.y = Figure((_WIDTH / 72, _HEIGHT / 72)), float(_MARGIN)
        self._number += 1

    def end(self) -> None:
        self.y = _HEIGHT - 34
        credit = (
            f"tracklog {__version__} · {TOWNS_CREDIT}" + f" · {ROADS_CREDIT}" * self._with_roads
        )
        self.write(_MARGIN, credit, size=7, color=MUTED, url=TOWNS_LINK)
        self.write(_WIDTH - _MARGIN, str(self._number), size=7, color=MUTED, ha="right")
        self.page.savefig(self._file, format="pdf")

    def need(self, height: float) -> bool:
        if full := self.y + height > _HEIGHT - _MARGIN:
            self.end()
            self._begin()
        return full

    def write(
        self, x: float, text: str, below: float = 0, size: float = _SIZE, **look: Any
    ) -> None:
        y = 1 - (self.y + below + size) / _HEIGHT
        self.page.text(x / _WIDTH, y, text, size=size, **look)

    def rule(self, colour: str = RULE) -> None:
        xs, y = [_MARGIN / _WIDTH, 1 - _MARGIN / _WIDTH], 1 - self.y / _HEIGHT
        self.page.add_artist(Line2D(xs, [y, y], color=colour, lw=0.6))
        self.y += 3

    def text(
        self, text: str, size: float = _SIZE, weight: str = "normal", colour: str = INK
    ) -> None:
        for line in _wrap(text, _ROOM, size, weight):
            self.need(size * 1.4)
            self.write(_MARGIN, line, size=size, weight=weight, color=colour)
            self.y += size * 1.4
        self.y += 3

    def heading(self, text: str, keep_with: float = 70) -> None:
        if not self.need(keep_with + 32):
            self.y += 12
        self.text(text, 12, "bold")

    def drawings(
        self, height: float, *draws: Callable[[Canvas], None], under: float = 32, over: float = 20
    ) -> None:
        """Figures side by side. `under` and `over` leave room for text around their axes."""
        self.need(height)
        width = _ROOM / len(draws)
        heights = self.y, height, _HEIGHT - self.y - height
        widths = _MARGIN, *[width] * len(draws), _MARGIN
        grid = self.page.add_gridspec(3, len(widths), height_ratios=heights, width_ratios=widths)
        for i, draw in enumerate(draws, 1):
            canvas = self.page.add_subfigure(grid[1, i], frameon=False)
            canvas.subplotpars = SubplotParams(
                46 / width, under / height, 1 - 4 / width, 1 - over / height, wspace=0.25
            )
            draw(canvas)
        self.y += height + 6

    def table(self, table: Table) -> None:
        table = cut_short(table)
        count = len(table.align)
        rows = [row for row in (table.headers, *table.rows, table.total) if len(row) == count]
        widths = [
            10
            + max(
                _measure(line, weight="bold")
                for line in sorted((line for row in rows for line in row[i].split("\n")), key=len)[
                    -5:
                ]
            )
            for i in range(count)
        ]
        elastic = max(range(count), key=lambda i: (table.align[i] == "w", widths[i]))
        spare = _ROOM + 8 - sum(widths)
        if spare > 0 and table.headers:
            widths[1:] = [width + spare / (count - 1) for width in widths[1:]]
        else:
            widths[elastic] = max(widths[elastic] + spare, 60)

        def put(row: Sequence[str], **look: Any) -> None:
            cells = [
                [part for line in cell.split("\n") for part in _wrap(line, width - 8)]
                for cell, width in zip(row, widths if len(row) == count else [_ROOM], strict=True)
            ]
            height = _LINE * max(map(len, cells))
            if self.need(height + _LINE * (len(row) < count)):
                head()
            x = float(_MARGIN)
            for lines, width, how in zip(
                cells, widths, table.align if len(row) == count else "l", strict=False
            ):
                right = how == "r" and x > _MARGIN
                for i, line in enumerate(lines):
                    self.write(
                        x + (width - 8) * right,
                        line,
                        i * _LINE,
                        ha="right" if right else "left",
                        **look,
                    )
                x += width
            self.y += height

        def head() -> None:
            if table.headers:
                put(table.headers, color=MUTED)
                self.rule(MUTED)

        head()
        for row in table.rows:
            put(row, weight="normal" if len(row) == count else "bold")
        if table.total:
            self.rule()
            put(table.total, weight="bold")
        self.y += 5


def _set(pages: _Pages, content: ReportContent) -> None:
    charts = content.charts
    pages.text(content.title, 17, "bold")
    pages.text(content.subtitle, 9, colour=MUTED)
    pages.y += 6
    for i, (label, value) in enumerate(content.headlines):
        pages.write(_MARGIN + i * _ROOM / 5, label, color=MUTED)
        pages.write(_MARGIN + i * _ROOM / 5, value, 13, 12.5, weight="bold")
    pages.y += 32
    for note in filter(None, [content.likely_range, charts.shown.privacy_note, content.left_out]):
        pages.text(note, 7.5, colour=MUTED)
    pages.drawings(
        max(_HEIGHT - _MARGIN - pages.y - 280, 250),
        partial(draw_track, charts=charts),
        under=54,
        over=2,
    )
    if charts.has_profile("speed"):
        pages.drawings(135, partial(figures.draw_speed, charts=charts))
    if charts.has_profile("height"):
        pages.drawings(125, partial(figures.draw_elevation, charts=charts))
    if charts.rose.any():
        draws = [figures.draw_bands] * bool(charts.bands) + [figures.draw_heading]
        pages.drawings(185, *(partial(draw, charts=charts) for draw in draws), under=22, over=38)
    for title, table in ("Trips", content.trips_table), ("Stops", content.stops_table):
        if table.rows:
            pages.heading(title)
            pages.table(table)
            pages.text(content.zone_note, 7.5, colour=MUTED)
    for title, table in content.road_tables.items():
        pages.heading(title)
        pages.table(table)
    if content.speed_limit:
        pages.heading(f"Above {content.speed_limit}")
        if content.speeding_table.rows:
            pages.table(content.speeding_table)
        else:
            pages.text("The limit was never exceeded.")
        pages.text(charts.limit_note, 7.5, colour=MUTED)
    pages.heading("The record", 160)
    pages.table(content.details)
    for line in content.repairs:
        pages.text(line)
    if charts.shown.summary.length_m:
        pages.heading("How the methods disagree", 690)
        for sentence in content.explanation:
            pages.text(sentence)
        pages.drawings(
            180,
            partial(figures.draw_methods, charts=charts, comparison=content.comparison),
            under=52,
        )
        pages.table(content.methods_table)
        pages.text(COMPARISON_KEY, 7.5, colour=MUTED)
    pages.end()


def write_pdf(content: ReportContent, path: Path) -> None:
    about = {"Title": content.title, "Creator": f"tracklog {__version__}", "CreationDate": None}
    with figures.style(), path.open("wb") as stream, PdfPages(stream, metadata=about) as file:
        _set(_Pages(file, bool(content.charts.shown.drive.road_map)), content)
