"""Let matplotlib draw a figure on a PDF page, as vectors and in the page's own fonts."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.colors import to_hex, to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.transforms import Transform
from matplotlib.typing import ColorType
from reportlab.pdfgen.canvas import Canvas

from .lettering import Line, TextStyle, text_width, write_lines
from .paths import paint, stamp, stamp_of

POINTS_PER_INCH = 72

_CAPS = {"butt": 0, "round": 1, "projecting": 2}
_JOINS = {"miter": 0, "round": 1, "bevel": 2}

_DESCENT = 0.24
"""The share of a line of DejaVu Sans that lies below its baseline."""


def draw_figure(canvas: Canvas, figure: Figure, left: float, bottom: float) -> None:
    """Draw a `figure` of `POINTS_PER_INCH` dpi with its lower left corner at a place on the page.

    It may hold lines, areas, markers and text, but no images or hatching.
    """
    canvas.saveState()
    canvas.translate(left, bottom)
    figure.draw(_Renderer(canvas))
    canvas.restoreState()


class _Renderer(RendererBase):
    """The methods are those that matplotlib asks of every backend, with its names."""

    def __init__(self, canvas: Canvas) -> None:
        super().__init__()
        self._canvas = canvas

    def flipy(self) -> bool:
        return False

    def draw_path(
        self,
        gc: GraphicsContextBase,
        path: Path,
        transform: Transform,
        rgbFace: ColorType | None = None,
    ) -> None:
        # Simplifying drops the vertices that move a line by under a ninth of a point.
        placed = path.cleaned(
            transform, remove_nans=True, simplify=path.should_simplify, curves=True
        )
        with self._look(gc, rgbFace):
            paint(self._canvas, placed, stroke=_has_line(gc), fill=rgbFace is not None)

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: ColorType | None = None,
    ) -> None:
        marker = marker_path.cleaned(marker_trans, remove_nans=True, curves=True)
        name = stamp_of(self._canvas, marker, stroke=_has_line(gc), fill=rgbFace is not None)
        places = trans.transform(path.vertices)
        with self._look(gc, rgbFace):
            for x, y in places[np.isfinite(places).all(axis=1)].tolist():
                stamp(self._canvas, name, x, y)

    def draw_text(
        self,
        gc: GraphicsContextBase,
        x: float,
        y: float,
        s: str,
        prop: FontProperties,
        angle: float,
        ismath: Any = False,
        mtext: Any = None,
    ) -> None:
        canvas = self._canvas
        style = _text_style(prop)._replace(colour=to_hex(gc.get_rgb()))
        canvas.saveState()
        canvas.translate(x, y)
        canvas.rotate(angle)
        write_lines(canvas, [Line(0, 0, s)], style)
        if url := gc.get_url():
            canvas.linkURL(url, (0, 0, text_width(s, style), style.size), relative=True)
        canvas.restoreState()

    def get_text_width_height_descent(
        self, s: str, prop: FontProperties, ismath: Any
    ) -> tuple[float, float, float]:
        style = _text_style(prop)
        return text_width(s, style), style.size, _DESCENT * style.size

    @contextmanager
    def _look(self, gc: GraphicsContextBase, face: ColorType | None) -> Iterator[None]:
        """Within this, the canvas has the clipping, the line and the fill that `gc` asks for."""
        canvas = self._canvas
        canvas.saveState()
        if (box := gc.get_clip_rectangle()) is not None:
            frame = canvas.beginPath()
            frame.rect(*box.bounds)
            canvas.clipPath(frame, stroke=False)
        if _has_line(gc):
            canvas.setStrokeColorRGB(*gc.get_rgb())
            canvas.setLineWidth(gc.get_linewidth())
            canvas.setLineCap(_CAPS[gc.get_capstyle()])
            canvas.setLineJoin(_JOINS[gc.get_joinstyle()])
            offset, dashes = gc.get_dashes()
            if dashes is not None:
                canvas.setDash(np.asarray(dashes, float).tolist(), float(offset))
        if face is not None:
            alpha = gc.get_alpha() if gc.get_forced_alpha() else None
            canvas.setFillColorRGB(*to_rgba(face, alpha))
        yield
        canvas.restoreState()


def _has_line(gc: GraphicsContextBase) -> bool:
    """PDF would draw a line of no width as the thinnest that the device can show."""
    return bool(gc.get_linewidth() > 0 and gc.get_rgb()[3] > 0)


def _text_style(properties: FontProperties) -> TextStyle:
    return TextStyle(properties.get_size_in_points(), bold=properties.get_weight() == "bold")
