"""`plot`: one figure as a file."""

from collections.abc import Iterable
from pathlib import Path
from typing import Unpack

from matplotlib.figure import Figure

from ...batch import Inputs
from ...comparing import Comparison
from ...drives import Drive
from ...errors import ArgumentError, notify, unknown_name
from ...measuring import Keywords
from ...privacy import Hide
from ...quantities import SpeedLimit, check_speed_limit
from ...reading import Places
from ...units import get_units
from ..colours import LINE_COLOURS, MUTED
from ..figure_style import figure_style
from ..files import PathLike, format_of, replacing
from ..preparing import prepare
from .chart_data import DRAWN_METHODS, ChartData
from .figures import draw_bands, draw_elevation, draw_heading, draw_methods, draw_speed
from .track_figure import draw_track

PLOT_FORMATS = ("png", "svg", "pdf")

_WITHOUT_DATE: dict[str, dict[str, None]] = {
    "png": {},
    "svg": {"Date": None},
    "pdf": {"CreationDate": None},
}
"""Metadata by format, so that the same drive gives the same bytes."""

_INCHES = {
    "track": (9, 7),
    "speed": (9, 3.6),
    "elevation": (9, 3.6),
    "heading": (5, 5),
    "bands": (6, 3.6),
    "methods": (10, 4.2),
}
_DRAW = {
    "track": draw_track,
    "speed": draw_speed,
    "elevation": draw_elevation,
    "heading": draw_heading,
    "bands": draw_bands,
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
    """Draw one figure of a drive as PNG, SVG or PDF.

    Args:
        source: A `Drive`, or whatever `analyse` takes: files, folders or a DataFrame.
        path: The file to write, ending in .png, .svg or .pdf. "-" is standard output.
        kind: "track" for the map, "speed" or "elevation" along the way, "heading" for the distance
            in each direction, "bands" for the time by speed, or "methods" for how those differ.
        units: "metric", "imperial" or "nautical".
        methods: Up to six for the figure of methods, as a list or with commas between them.
        speed_limit_m_s: Marked on the track and the speed. With `roads`, "posted" takes each
            road's own limit.
        hide: Circles to keep out of the figure, each as latitude, longitude and radius in metres.
        places: Your own places, or their file. Those marked `hide` are kept out too.
        true_totals: Measure what is hidden too. This can give a hidden place away.
        format: "png", "svg" or "pdf", whatever the ending of `path`.
        trip: Draw only the trip of this number.
        keywords: Those of `analyse`, such as `since`, `until`, `roads` and `method`.

    Returns:
        The path that was written.

    Raises:
        ArgumentError: An argument makes no sense, or there is no such trip.
        InputError: A log is refused.
        OutputError: The file cannot be written, or is one of the inputs.

    Example:
        The speed of the second trip, against a limit of 90 km/h::

            plot("day.gpx", "speed.svg", "speed", trip=2, speed_limit_m_s=25)
    """
    ending = format_of(path, PLOT_FORMATS, format)
    if kind not in _INCHES:
        raise unknown_name("kind of figure", kind, _INCHES)
    check_speed_limit(speed_limit_m_s)
    if methods and kind != "methods":
        notify("the chosen methods show only in the figure of the kind 'methods'")
    if speed_limit_m_s and kind not in ("track", "speed"):
        notify("a speed limit shows only in the figures of the kinds 'track' and 'speed'")
    shown, inputs = prepare(source, path, hide, places, true_totals, keywords)
    charts = ChartData(shown.of_trip(trip), get_units(units), speed_limit_m_s)
    comparison = Comparison(charts.shown.drive, methods or DRAWN_METHODS)
    if len(list(comparison.methods or ())) > len(LINE_COLOURS):
        raise ArgumentError(f"a figure takes at most {len(LINE_COLOURS)} methods")

    with replacing(path, inputs) as temporary, figure_style():
        figure = Figure(_INCHES[kind], dpi=150, layout="constrained")
        if note := f"{shown.privacy_note} {charts.limit_note}".strip():
            figure.suptitle(note, x=0.99, ha="right", size=7, color=MUTED)
        if kind == "methods":
            draw_methods(figure, charts, comparison)
        else:
            _DRAW[kind](figure, charts)
        figure.savefig(temporary, format=ending, metadata=_WITHOUT_DATE[ending])
    return Path(path)
