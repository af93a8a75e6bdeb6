"""A4 pages of text, tables and figures, set one under the other."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.figure import Figure, SubplotParams
from matplotlib.lines import Line2D
from matplotlib.text import Text

from ...logbook import TOWNS_CREDIT, TOWNS_LINK
from ...progress import tell_progress
from ...roads import ROADS_CREDIT
from ...version import __version__
from ..terminal import Table
from ..text import printable
from .figures import INK, MUTED, RULE, Canvas, style
from .page_text import SIZE, Lettering, PageText, is_figure, text_width, without_ligatures, wrapped

# Points, with the origin at the top left.
_A4, MARGIN, _LINE, _GAP = (595.28, 841.89), 46, 12.5, 9

_LONG_TABLE = 200
"""In a table of more rows, figures are set in the viewer's Helvetica, which is faster to write."""


class Pages:
    """Starts a page when the next block does not fit."""

    def __init__(self, file: Any, with_roads: bool, landscape: bool) -> None:
        self._file, self._number, self._with_roads = file, 0, with_roads
        self._width, self.height = _A4[::-1] if landscape else _A4
        self.room = self._width - 2 * MARGIN
        self._known: dict[Lettering, bytes] = {}
        self._begin()

    def _begin(self) -> None:
        self.page, self.y = Figure((self._width / 72, self.height / 72), dpi=72), float(MARGIN)
        self._texts = PageText(self._known)
        self._number += 1
        tell_progress(f"Writing page {self._number}")

    def end(self) -> None:
        self.y = self.height - 34
        credit = (
            f"tracklog {__version__} · {TOWNS_CREDIT}" + f" · {ROADS_CREDIT}" * self._with_roads
        )
        self.page.text(
            MARGIN / self._width, 27 / self.height, credit, size=7, color=MUTED, url=TOWNS_LINK
        )
        self.write(self._width - MARGIN, str(self._number), size=7, colour=MUTED, right=True)
        for text in self.page.findobj(Text):
            without_ligatures(text)
        self.page.add_artist(self._texts)  # only now, since a map is laid out by another renderer
        self.page.savefig(self._file, format="pdf")

    def need(self, height: float) -> bool:
        if full := self.y + height > self.height - MARGIN:
            self.end()
            self._begin()
        return full

    def write(
        self,
        x: float,
        text: str,
        below: float = 0,
        size: float = SIZE,
        weight: str = "normal",
        colour: str = INK,
        right: bool = False,
    ) -> None:
        if text:
            x -= text_width(text, size, weight) if right else 0
            self._texts.lines.append(
                (x, self.height - self.y - below - size, Lettering(text, size, weight, colour))
            )

    def rule(self, colour: str = RULE) -> None:
        xs, y = [MARGIN / self._width, 1 - MARGIN / self._width], 1 - self.y / self.height
        self.page.add_artist(Line2D(xs, [y, y], color=colour, lw=0.6))
        self.y += 3

    def text(
        self, text: str, size: float = SIZE, weight: str = "normal", colour: str = INK
    ) -> None:
        for line in wrapped(printable(text), self.room, size, weight) if text else ():
            self.need(size * 1.4)
            self.write(MARGIN, line, 0, size, weight, colour)
            self.y += size * 1.4
        self.y += 3 * bool(text)

    def heading(self, text: str, keep_with: float = 70) -> None:
        if not self.need(keep_with + 32):
            self.y += 12
        self.text(text, 12, "bold")

    def drawings(
        self, height: float, *draws: Callable[[Canvas], None], under: float = 32, over: float = 20
    ) -> None:
        """Figures side by side. `under` and `over` leave room for text around their axes."""
        self.need(height)
        width = self.room / len(draws)
        heights = self.y, height, self.height - self.y - height
        widths = MARGIN, *[width] * len(draws), MARGIN
        grid = self.page.add_gridspec(3, len(widths), height_ratios=heights, width_ratios=widths)
        for i, draw in enumerate(draws, 1):
            canvas = self.page.add_subfigure(grid[1, i], frameon=False)
            canvas.subplotpars = SubplotParams(
                46 / width, under / height, 1 - 4 / width, 1 - over / height, wspace=0.25
            )
            draw(canvas)
        self.y += height + 6

    def _widths(self, table: Table, rows: list[list[str]]) -> list[float]:
        """The widest of the columns that may wrap give way first."""
        count = len(table.align)
        heads = [[max(h.split("\n"), key=len) for h in table.headers], list(table.total)]
        widths = [
            _GAP
            + 1
            + max(
                text_width(row[i], weight=weight)
                for some, weight in ((rows, "normal"), (heads, "bold"))
                for row in [*some, [""] * count]
                if len(row) == count
            )
            for i in range(count)
        ]
        elastic = [i for i, how in enumerate(table.align) if how == "w"] or [
            widths.index(max(widths))
        ]
        while (
            sum(widths) > self.room + _GAP
            and widths[widest := max(elastic, key=widths.__getitem__)] > 50
        ):
            widths[widest] *= 0.97
        spare = max(self.room + _GAP - sum(widths), 0) * bool(table.headers) / (count - 1)
        return [widths[0], *(width + spare for width in widths[1:])]

    def table(self, table: Table) -> None:
        rows = [[printable(cell)[:2000] for cell in row] for row in table.rows]
        count, widths = len(table.align), self._widths(table, rows)
        quick = len(rows) > _LONG_TABLE

        def put(row: Sequence[str], weight: str = "normal", colour: str = INK) -> None:
            own = widths if len(row) == count else [self.room]
            cells = [
                [part for line in cell.split("\n") for part in wrapped(line, width - _GAP)][:30]
                for cell, width in zip(row, own, strict=True)
            ]
            height = _LINE * max(map(len, cells))
            if self.need(height + _LINE * (len(row) < count)):
                head()
            x = float(MARGIN)
            for lines, width, how in zip(cells, own, table.align, strict=False):
                right = how == "r" and x > MARGIN
                if (
                    quick
                    and colour == INK
                    and weight == "normal"
                    and is_figure(lines[0])
                    and not lines[1:]
                ):
                    at = x + (width - _GAP) * right, self.height - self.y - SIZE
                    self._texts.figures.append((*at, lines.pop(), right))
                for i, line in enumerate(lines):
                    self.write(
                        x + (width - _GAP) * right, line, i * _LINE, SIZE, weight, colour, right
                    )
                x += width
            self.y += height

        def head() -> None:
            if table.headers:
                put(table.headers, colour=MUTED)
                self.rule(MUTED)

        head()
        for row in rows:
            put(row, "normal" if len(row) == count else "bold")
        if table.total:
            self.rule()
            put(table.total, "bold")
        self.y += 5


@contextmanager
def pdf_pages(path: Path, title: str, with_roads: bool, landscape: bool = False) -> Iterator[Pages]:
    about = {"Title": title, "Creator": f"tracklog {__version__}", "CreationDate": None}
    with style(), path.open("wb") as stream, PdfPages(stream, metadata=about) as file:
        yield (pages := Pages(file, with_roads, landscape))
        pages.end()
