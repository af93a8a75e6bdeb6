"""The figures, drawn with matplotlib in one style."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.ticker import MaxNLocator

from ...comparing import Comparison
from ...units import COMPASS, duration
from .chart_data import BREAK, LINE_COLOURS, ROSE_SECTORS, ChartData
from .overview import Overview

Canvas = Figure | SubFigure
INK, MUTED, RULE = "#1c2733", "#5b6875", "#dde3e8"
_WIDER_FONTS = ("Noto Sans CJK JP", "Noto Sans", "Arial Unicode MS", "Microsoft YaHei", "Yu Gothic")


@cache
def _fonts() -> list[str]:
    installed = set(font_manager.fontManager.get_font_names())
    return ["DejaVu Sans", *(name for name in _WIDER_FONTS if name in installed)]


@contextmanager
def style() -> Iterator[None]:
    """The look of every figure, whatever the user's own settings. No text is read as TeX."""
    settings: dict[Any, Any] = {k: v for k, v in mpl.rcParamsDefault.items() if k != "backend"}
    settings |= {
        "text.parse_math": False,
        "text.color": INK,
        "font.family": _fonts(),
        "font.size": 9,
        "axes.edgecolor": RULE,
        "axes.labelcolor": MUTED,
        "axes.grid": True,
        "axes.axisbelow": True,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.titlelocation": "left",
        "axes.titlesize": 10,
        "axes.titleweight": "bold",
        "axes.formatter.useoffset": False,
        "grid.color": RULE,
        "grid.linewidth": 0.6,
        "xtick.color": RULE,
        "ytick.color": RULE,
        "xtick.labelcolor": MUTED,
        "ytick.labelcolor": MUTED,
        "legend.frameon": False,
        "legend.fontsize": 8,
        "svg.fonttype": "none",
        "svg.hashsalt": "tracklog",
        "pdf.fonttype": 42,
        "ps.fonttype": 42,  # matplotlib 3.11 splits a PDF's fonts by this: else at every 256 signs
    }
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def show_nothing(axes: Axes, reason: str) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, reason, ha="center", va="center", color=MUTED, transform=axes.transAxes)


def _profile(axes: Axes, charts: ChartData, column: str, label: str, colour: str) -> bool:
    if not charts.has_profile(column):
        show_nothing(axes, f"No {label.split(',')[0].lower()} along the way to show.")
        return False
    track = charts.track.dropna(subset=column)
    breaks = np.flatnonzero(track["link"] == BREAK)
    x, y = (np.insert(track[name].to_numpy(), breaks, np.nan) for name in ("distance", column))
    floor = 0 if column == "speed" else np.nanmin(y) - max(np.nanmax(y) - np.nanmin(y), 20) / 10
    axes.fill_between(x, y, floor, color=colour, alpha=0.14, lw=0)
    axes.plot(x, y, color=colour, lw=1)
    axes.set(xlabel=f"Distance, {charts.units.far.name}", title=label)
    axes.set_xlim(0, np.nanmax(x) or 1)
    axes.set_ylim(bottom=floor)
    return True


def draw_speed(canvas: Canvas, charts: ChartData) -> None:
    axes, track = canvas.add_subplot(), charts.track
    if (
        _profile(axes, charts, "speed", f"Speed, {charts.units.speed.name}", LINE_COLOURS[0])
        and charts.limit
    ):
        axes.step(track["distance"], track["limit"], color=LINE_COLOURS[1], ls="--", lw=1)


def draw_elevation(canvas: Canvas, charts: ChartData) -> None:
    label = f"Elevation, {charts.units.near.name}"
    _profile(canvas.add_subplot(), charts, "height", label, LINE_COLOURS[2])


def draw_bands(canvas: Canvas, charts: ChartData) -> None:
    axes = canvas.add_subplot()
    if not charts.bands:
        return show_nothing(axes, "No speeds to show.")
    labels, colours, seconds = zip(*charts.bands, strict=True)
    bars = axes.barh(labels, seconds, color=colours, edgecolor=INK, linewidth=0.4)
    axes.bar_label(bars, [duration(s) for s in seconds], padding=4, size=8)
    axes.set(xticks=[], title=f"Moving time by speed, {charts.units.speed.name}")
    axes.margins(x=0.35)
    axes.grid(False)


def draw_heading(canvas: Canvas, charts: ChartData) -> None:
    if not charts.rose.any():
        return show_nothing(canvas.add_subplot(), "Nothing moved, so there is no heading.")
    axes: Any = canvas.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    width = 2 * np.pi / ROSE_SECTORS
    axes.bar(np.arange(ROSE_SECTORS) * width, 100 * charts.rose, width * 0.9, color=LINE_COLOURS[0])
    axes.set_thetagrids(range(0, 360, 45), COMPASS)
    axes.set_rlabel_position(
        float(np.convolve(np.tile(charts.rose, 3), [1, 1, 1], "same")[16:32].argmin()) * 22.5
    )
    axes.yaxis.set(major_locator=MaxNLocator(3), major_formatter="{x:g} %")
    axes.tick_params(axis="y", labelsize=7)
    axes.set_title("Distance by heading")


def draw_methods(canvas: Canvas, charts: ChartData, comparison: Comparison) -> None:
    lead, ppm = charts.differences(comparison)
    if ppm.empty:
        return show_nothing(canvas.add_subplot(), "Nothing moved, so the methods agree.")
    along, around = canvas.subplots(1, 2)
    for method, colour, marker in zip(lead, LINE_COLOURS, "os^Dv.", strict=False):
        along.plot(
            lead[method], color=colour, lw=1.4, marker=marker, ms=3.5, markevery=0.15, label=method
        )
        around.plot(ppm[method], marker, color=colour, ms=2.8)
    units = charts.units
    along.set(
        title=f"Difference from {comparison.reference}, {units.near.name}",
        xlabel=f"Distance, {units.far.name}",
    )
    around.set(title="Difference by heading, ppm", xlabel="Heading", xlim=(0, 360))
    around.set_xticks(range(0, 361, 90), list("NESWN"))
    canvas.legend(loc="outside lower center", ncols=6)


def draw_periods(canvas: Canvas, overview: Overview) -> None:
    axes, (labels, lengths) = canvas.add_subplot(), zip(*overview.bars, strict=True)
    axes.bar(range(len(labels)), lengths, color=LINE_COLOURS[0])
    every = -(-sum(len(label) + 1 for label in labels) // 95)
    axes.set_xticks(range(len(labels))[::every], labels[::every], size=7.5)
    axes.set(title=f"Distance by {overview.by}, {overview.units.far.name}", xmargin=0.01)
    axes.grid(False, axis="x")
