"""A4 pages of text, tables and figures, set one under the other. All sizes are in points."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from matplotlib.figure import Figure
from reportlab import rl_config
from reportlab.lib.pagesizes import A4
from reportlab.pdfgen.canvas import Canvas

from ...logbook import TOWNS_CREDIT, TOWNS_LINK
from ...progress import tell_progress
from ...roads import ROADS_CREDIT
from ...version import __version__
from ..colours import MUTED, RULE
from ..figure_style import figure_style
from ..terminal import Table
from ..text import printable, shortened
from .figures import POINTS_PER_INCH, draw_figure
from .lettering import BODY, Line, TextStyle, font_name, text_width, wrapped, write_lines
from .tables import BOLD, CellLine, Column, columns_of, lines_of_row

_MARGIN = 46
_FOOTER_BASELINE = 27
_TABLE_LINE = 12.5
_LINE_SPACING = 1.4
"""Of a paragraph, as a multiple of the size of its letters."""

_AXIS_LABELS_WIDTH = 46
"""The room to the left of a figure's axes."""

_LONGEST_CELL = 2000
"""In letters. More than any cell has room for; it bounds the work of wrapping."""

_HEADING = TextStyle(12, bold=True)
_HEADLINE = TextStyle(12.5, bold=True)
_LABEL = BODY._replace(colour=MUTED)
_FOOTER = TextStyle(7, colour=MUTED)


class Pages:
    """Sets each block under the last, and starts a page when it does not fit. See `pdf_pages`."""

    def __init__(self, canvas: Canvas, size: tuple[float, float], credit: str) -> None:
        self._canvas = canvas
        self._credit = credit
        page_width, self._page_height = size
        self._width = page_width - 2 * _MARGIN
        self._start_page()

    @property
    def room_left(self) -> float:
        """The height that is still free on this page."""
        return self._y - _MARGIN

    def skip(self, height: float) -> None:
        """Leave so much blank."""
        self._y -= height

    def make_room(self, height: float) -> bool:
        """Start a new page unless this one has `height` left. Returns whether it did."""
        if height <= self.room_left:
            return False
        self.finish_page()
        self._start_page()
        return True

    def finish_page(self) -> None:
        """Write the footer. `pdf_pages` does so for the last page."""
        number = str(self._canvas.getPageNumber())
        number_left = _MARGIN + self._width - text_width(number, _FOOTER)
        y = _FOOTER_BASELINE
        write_lines(
            self._canvas, [Line(_MARGIN, y, self._credit), Line(number_left, y, number)], _FOOTER
        )
        credit_right = _MARGIN + text_width(self._credit, _FOOTER)
        self._canvas.linkURL(TOWNS_LINK, (_MARGIN, y, credit_right, y + _FOOTER.size))
        self._canvas.showPage()

    def text(self, text: str, style: TextStyle = BODY) -> None:
        """A paragraph, which may run on to the next page. An empty one takes no room."""
        if not text:
            return
        line_height = _LINE_SPACING * style.size
        for line in wrapped(printable(text), self._width, style):
            self.make_room(line_height)
            write_lines(self._canvas, [Line(_MARGIN, self._y - style.size, line)], style)
            self.skip(line_height)
        self.skip(3)

    def heading(self, text: str, keep_with: float = 70) -> None:
        """A heading that stays on one page with `keep_with` points of what follows it."""
        space_above, own_height = 12, 20
        if not self.make_room(space_above + own_height + keep_with):
            self.skip(space_above)
        self.text(text, _HEADING)

    def headlines(self, figures: Sequence[tuple[str, str]], places: int) -> None:
        """Pairs of a label and a value side by side, in a row that has so many `places`."""
        height = 32
        self.make_room(height)
        x: float = _MARGIN
        for label, value in figures:
            write_lines(self._canvas, [Line(x, self._y - 8.5, label)], _LABEL)
            write_lines(self._canvas, [Line(x, self._y - 25.5, value)], _HEADLINE)
            x += max(self._width / places, text_width(value, _HEADLINE) + _HEADLINE.size)
        self.skip(height)

    def figures(
        self, height: float, *draws: Callable[[Figure], None], under: float = 32, over: float = 20
    ) -> None:
        """Figures side by side.

        Args:
            height: That of the whole row.
            draws: Each fills an empty matplotlib figure.
            under: The part of the height that is left for text under the axes.
            over: The same above them.
        """
        self.make_room(height)
        width = self._width / len(draws)
        inches = (width / POINTS_PER_INCH, height / POINTS_PER_INCH)
        for number, draw in enumerate(draws):
            figure = Figure(inches, dpi=POINTS_PER_INCH, frameon=False)
            figure.subplots_adjust(
                left=_AXIS_LABELS_WIDTH / width,
                right=1 - 4 / width,
                bottom=under / height,
                top=1 - over / height,
                wspace=0.25,
            )
            draw(figure)
            draw_figure(self._canvas, figure, _MARGIN + number * width, self._y - height)
        self.skip(height + 6)

    def table(self, table: Table) -> None:
        """A table, with its headers again on each page. A row is never split between pages."""
        rows = [[shortened(cell, _LONGEST_CELL) for cell in row] for row in table.rows]
        columns = columns_of(replace(table, rows=rows), self._width)

        def make_room_under_headers(height: float) -> None:
            if self.make_room(height):
                self._headers(table.headers, columns)

        self._headers(table.headers, columns)
        for row in rows:
            if len(row) == len(columns):
                lines = lines_of_row(row, columns, BODY)
                make_room_under_headers(_row_height(lines))
                self._row(lines, BODY)
            else:  # a heading within the table, which stays with the row after it
                lines = lines_of_row(row, [Column(0, self._width)], BOLD)
                make_room_under_headers(_row_height(lines) + _TABLE_LINE)
                self._row(lines, BOLD)
        if table.total:
            lines = lines_of_row(table.total, columns, BOLD)
            make_room_under_headers(_row_height(lines))
            self._rule(RULE)
            self._row(lines, BOLD)
        self.skip(5)

    def _start_page(self) -> None:
        self._y: float = self._page_height - _MARGIN  # the top of the next block, from the bottom
        tell_progress(f"Writing page {self._canvas.getPageNumber()}")

    def _headers(self, headers: Sequence[str], columns: Sequence[Column]) -> None:
        if headers:
            lines = lines_of_row(headers, columns, _LABEL)
            self.make_room(_row_height(lines) + 2 * _TABLE_LINE)
            self._row(lines, _LABEL)
            self._rule(MUTED)

    def _row(self, lines: Sequence[CellLine], style: TextStyle) -> None:
        first_baseline = self._y - style.size
        placed = [
            Line(_MARGIN + line.left, first_baseline - line.number * _TABLE_LINE, line.text)
            for line in lines
            if line.text
        ]
        write_lines(self._canvas, placed, style)
        self.skip(_row_height(lines))

    def _rule(self, colour: str) -> None:
        self._canvas.setStrokeColor(colour)
        self._canvas.setLineWidth(0.6)
        self._canvas.line(_MARGIN, self._y, _MARGIN + self._width, self._y)
        self.skip(3)


def _row_height(lines: Sequence[CellLine]) -> float:
    return _TABLE_LINE * (1 + max(line.number for line in lines))


@contextmanager
def pdf_pages(path: Path, title: str, with_roads: bool, landscape: bool = False) -> Iterator[Pages]:
    """Pages to fill, which are written when the block ends well.

    The file holds no date and no author, so the same content gives the same bytes.

    Args:
        path: The file to write.
        title: For the viewer's window. It is not printed.
        with_roads: Whether the footer credits OpenStreetMap, beside the source of town names.
        landscape: Whether the pages lie on their side.

    >>> path = getfixture("tmp_path") / "trips.pdf"
    >>> with pdf_pages(path, "Trips", with_roads=False) as pages:
    ...     pages.heading("Trips")
    ...     pages.table(Table(["To", "km"], "wr", [["Office", "12.5"]]))
    >>> path.read_bytes()[:4]
    b'%PDF'
    """
    size = (A4[1], A4[0]) if landscape else (A4[0], A4[1])
    program = f"tracklog {__version__}"
    credits = [program, TOWNS_CREDIT]
    if with_roads:
        credits.append(ROADS_CREDIT)

    with figure_style(), path.open("wb") as file:
        canvas = Canvas(file, size, invariant=True, initialFontName=font_name(bold=False))
        canvas.setTitle(title)
        canvas.setCreator(program)
        # ReportLab would fill in "anonymous", "unspecified" and the year 2000.
        canvas.setAuthor("")
        canvas.setSubject("")
        canvas.setDateFormatter(lambda *_: "")
        pages = Pages(canvas, size, " · ".join(credits))
        yield pages
        pages.finish_page()
        _save_as_binary(canvas)


def _save_as_binary(canvas: Canvas) -> None:
    """By default ReportLab spells its data out in ASCII, which is slow and a quarter larger."""
    as_ascii = rl_config.useA85
    rl_config.useA85 = 0
    try:
        canvas.save()
    finally:
        rl_config.useA85 = as_ascii
