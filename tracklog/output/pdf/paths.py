"""matplotlib's paths on ReportLab's canvas."""

from hashlib import sha256

import numpy as np
from matplotlib.path import Path
from reportlab.pdfgen.canvas import FILL_NON_ZERO, Canvas

Point = tuple[float, float]

# As plain numbers, which compare many times faster than NumPy's.
_STOP, _MOVE, _LINE, _CLOSE = map(int, (Path.STOP, Path.MOVETO, Path.LINETO, Path.CLOSEPOLY))
_QUADRATIC, _CUBIC = int(Path.CURVE3), int(Path.CURVE4)

_STAMP_MARGIN = 20
"""Room around a stamp's path for the width of its line, in points."""


def paint(canvas: Canvas, path: Path, stroke: bool, fill: bool) -> None:
    """Draw a `path` in the canvas's present colours. It must come from `Path.cleaned`."""
    drawn = canvas.beginPath()
    vertices = np.asarray(path.vertices).tolist()
    codes = np.asarray(path.codes).tolist()
    controls: list[Point] = []
    pen = (0.0, 0.0)
    for point, code in zip(vertices, codes, strict=True):
        if code == _LINE:
            drawn.lineTo(*point)
        elif code == _MOVE:
            drawn.moveTo(*point)
        elif code == _CLOSE:
            drawn.close()
        elif code == _STOP:
            break
        elif code == _QUADRATIC and controls:
            drawn.curveTo(*_towards(pen, controls[0]), *_towards(point, controls[0]), *point)
        elif code == _CUBIC and len(controls) == 2:
            drawn.curveTo(*controls[0], *controls[1], *point)
        else:
            controls.append(point)
            continue
        controls = []
        pen = point
    if drawn.getCode():
        canvas.drawPath(drawn, stroke=stroke, fill=fill, fillMode=FILL_NON_ZERO)


def _towards(end: Point, control: Point) -> Point:
    """PDF has only cubic curves. Their controls lie two thirds of the way to a quadratic's."""
    return (end[0] + 2 * control[0]) / 3, (end[1] + 2 * control[1]) / 3


def stamp_of(canvas: Canvas, path: Path, stroke: bool, fill: bool) -> str:
    """Store a `path` once in the file, however often it is drawn. Returns its name for `stamp`."""
    vertices = np.asarray(path.vertices)
    name = sha256(vertices.tobytes() + bytes([stroke, fill])).hexdigest()[:16]
    if not canvas.hasForm(name):
        reach = float(np.abs(vertices).max()) + _STAMP_MARGIN
        canvas.beginForm(name, -reach, -reach, reach, reach)
        paint(canvas, path, stroke, fill)
        canvas.endForm()
    return name


def stamp(canvas: Canvas, name: str, x: float, y: float) -> None:
    """Draw a stored path with its origin at x and y, in the canvas's present colours."""
    canvas.saveState()
    canvas.translate(x, y)
    canvas.doForm(name)
    canvas.restoreState()
