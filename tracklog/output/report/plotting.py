"""`plot`: one figure as a file."""

from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from ...batch import Inputs
from ...comparing import Comparison
from ...drives import Drive
from ...errors import ArgumentError, unknown_name
from ...measuring import Keywords
from ...privacy import Hide
from ...quantities import SpeedLimit, check_speed_limit
from ...reading import Places
from ...units import get_units
from ..files import PathLike, format_of, replacing
from ..preparing import prepare
from .chart_data import DRAWN_METHODS, LINE_COLOURS, ChartData

PLOT_FORMATS = ("png", "svg", "pdf")
_UNDATED: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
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
    speed_limit_m_s: SpeedLimit = None,
    hide: Hide = (),
    places: Places = None,
    true_totals: bool = False,
    format: str | None = None,
    trip: int | None = None,
    **keywords: Unpack[Keywords],
) -> Path:
    """Draw the `track`, `speed`, `elevation`, `heading`, `bands` or `methods` as PNG, SVG or PDF.

    `methods` chooses up to six for that figure. `hide`, `places`, `true_totals`, `format` and
    `trip` are as in `export`.
    """
    from matplotlib.figure import Figure

    from . import figures
    from .map_figure import draw_track

    ending = format_of(path, PLOT_FORMATS, format)
    if kind not in _INCHES:
        raise unknown_name("kind of figure", kind, _INCHES)
    check_speed_limit(speed_limit_m_s)
    shown, inputs = prepare(source, path, hide, places, true_totals, keywords)
    shown = shown.of_trip(trip)
    comparison = Comparison(shown.drive, methods or DRAWN_METHODS)
    if len(list(comparison.methods or ())) > len(LINE_COLOURS):
        raise ArgumentError(f"a figure takes at most {len(LINE_COLOURS)} methods")
    with replacing(path, inputs) as temporary, figures.style():
        charts = ChartData(shown, get_units(units), speed_limit_m_s)
        figure = Figure(_INCHES[kind], dpi=150, layout="constrained")
        if note := f"{shown.privacy_note} {charts.limit_note}".strip():
            figure.suptitle(note, x=0.99, ha="right", size=7, color=figures.MUTED)
        if kind == "methods":
            figures.draw_methods(figure, charts, comparison)
        elif kind == "track":
            draw_track(figure, charts)
        else:
            getattr(figures, f"draw_{kind}")(figure, charts)
        figure.savefig(temporary, format=ending, metadata=_UNDATED[ending])
    return Path(path)
