"""`plot`: one figure as a file."""

from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from ...drives import Comparison, Drive, Hide, Inputs, as_drive, visible
from ...errors import ArgumentError, unknown_name
from ...logbook import Places, hidden_circles
from ...measuring import Keywords
from ...units import get_units
from ..files import PathLike, format_of, replacing
from .chart_data import DRAWN_METHODS, LINE_COLOURS, ChartData

PLOT_FORMATS = ("png", "svg", "pdf")
_INCHES = {
    "track": (9, 7),
    "speed": (9, 3.6),
    "elevation": (9, 3.6),
    "heading": (5, 5),
    "bands": (6, 3.6),
    "methods": (10, 4.2),
}


def plot(
    source: Drive | Inputs,
    path: PathLike,
    kind: str = "track",
    *,
    units: str = "metric",
    methods: Iterable[str] | str | None = None,
    speed_limit_m_s: float | None = None,
    hide: Hide = (),
    places: Places = None,
    **keywords: Unpack[Keywords],
) -> Path:
    """Draw the `track`, `speed`, `elevation`, `heading`, `bands` or `methods` as PNG, SVG or PDF.

    `methods` chooses up to six for that figure. `hide` and `places` are as in `export`.
    """
    from matplotlib.figure import Figure

    from . import figures

    ending = format_of(path, PLOT_FORMATS)
    if kind not in _INCHES:
        raise unknown_name("kind of figure", kind, _INCHES)
    drive = as_drive(source, keywords)
    comparison = Comparison(drive, methods or DRAWN_METHODS)
    if len(list(comparison.methods or ())) > len(LINE_COLOURS):
        raise ArgumentError(f"a figure takes at most {len(LINE_COLOURS)} methods")
    with replacing(path, (*drive.input_paths, places)) as temporary, figures.style():
        charts = ChartData(visible(drive, hidden_circles(hide, places)), get_units(units))
        figure = Figure(_INCHES[kind], dpi=150, layout="constrained")
        if kind == "methods":
            figures.draw_methods(figure, charts, comparison)
        elif kind == "speed":
            figures.draw_speed(figure, charts, speed_limit_m_s)
        else:
            getattr(figures, f"draw_{kind}")(figure, charts)
        figure.savefig(temporary, format=ending)
    return Path(path)
