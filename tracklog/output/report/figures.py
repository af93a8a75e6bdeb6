"""The figures, drawn with matplotlib in one style."""

import math
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...drives import Comparison
from ...geodesy.angles import wrap
from ...logbook import TOWNS_CREDIT, TOWNS_LINK
from ...units import COMPASS, duration, round_step
from ..text import shortened
from .chart_data import BREAK, DASHED, LINE_COLOURS, ROSE_SECTORS, SOLID, ChartData

Canvas = Figure | SubFigure
INK, MUTED, RULE, NO_SPEED = "#1c2733", "#5b6875", "#dde3e8", "#b4bec7"
_WIDER_FONTS = ("Noto Sans CJK JP", "Noto Sans", "Arial Unicode MS", "Microsoft YaHei", "Yu Gothic")
_HALO = {"facecolor": "#f6f8f9", "alpha": 0.7, "linewidth": 0, "pad": 0.6}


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
    }
    with mpl.rc_context(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def _nothing(axes: Axes, reason: str) -> None:
    axes.set_axis_off()
    axes.text(0.5, 0.5, reason, ha="center", va="center", color=MUTED, transform=axes.transAxes)


def _label_places(axes: Axes, places: list[tuple[float, float, str, str]]) -> None:
    """Name each place (x, y, text, colour) that has room, the first ones first."""
    taken: list[Any] = []
    frame = axes.get_window_extent()
    for x, y, text, colour in places:
        if frame.contains(*axes.transData.transform((x, y))) and len(taken) < 30:
            label = axes.annotate(text, (x, y), (4, 3), textcoords="offset points", color=colour)
            label.set(fontsize=7.5, bbox=_HALO, zorder=6, in_layout=False)
            box = label.get_window_extent().padded(5)
            if box.x1 > frame.x1 or box.y1 > frame.y1 or box.count_overlaps(taken):
                label.remove()
            else:
                taken.append(box)
                axes.plot(x, y, ".", color=colour, markersize=4, scalex=False, scaley=False)


def _scale_bar(axes: Axes, charts: ChartData, squeeze: float) -> None:
    metres = float(np.ptp(axes.get_xlim())) * 111_200 * squeeze
    unit = charts.units.far if metres > 5 * charts.units.far.size else charts.units.near
    length = round_step(metres / unit.size, 10)
    end = 0.03 + length * unit.size / metres
    axes.plot([0.03, end], [0.035] * 2, color=INK, lw=1.5, transform=axes.transAxes, zorder=7)
    axes.text(0.03, 0.05, f"{length:,g} {unit.name}", transform=axes.transAxes, size=8, bbox=_HALO)


def _mark_places(axes: Axes, charts: ChartData) -> list[Line2D]:
    """Draw start, end, stops and waypoints, and return their keys."""
    shown, track = charts.shown, charts.track
    stops = shown.hidden_areas.stops(shown.drive.stops)
    waypoints = np.array([(w.lat, w.lon) for w in shown.waypoints]).reshape(-1, 2).T
    keys = []
    for label, (y, x), marker, colour, size in (
        ("Stop", charts.on_map(stops["lat"].to_numpy(), stops["lon"].to_numpy()), "o", "white", 6),
        ("Waypoint", charts.on_map(*waypoints), "D", LINE_COLOURS[3], 5),
        ("End", (track["y"][-1:], track["x"][-1:]), "s", INK, 8),
        ("Start", (track["y"][:1], track["x"][:1]), "^", LINE_COLOURS[1], 9),
    ):
        if len(x):
            edge = INK if colour == "white" else "white"
            keys += axes.plot(x, y, marker, mfc=colour, mec=edge, ms=size, label=label, zorder=5)
    return keys[::-1]


def draw_track(canvas: Canvas, charts: ChartData) -> None:
    axes, track = canvas.add_subplot(), charts.track
    if track.empty:
        return _nothing(axes, "The whole drive is hidden.")
    xy = track[["x", "y"]].to_numpy()
    steps, link = np.stack([xy[:-1], xy[1:]], axis=1), track["link"].to_numpy()[1:]
    palette = np.array([band.colour for band in charts.bands] or [LINE_COLOURS[0]])
    speed = track["speed"].rolling(2, min_periods=1).mean().to_numpy()[1:]
    colours = palette[charts.band_of(speed)]
    if charts.bands:
        colours[np.isnan(speed)] = NO_SPEED
    solid, dashed = list(steps[link == SOLID]), list(steps[link == DASHED])
    axes.add_collection(LineCollection(solid, colors=INK, linewidths=3.6, capstyle="round"))
    axes.add_collection(
        LineCollection(solid, colors=colours[link == SOLID], linewidths=2.6, capstyle="round")
    )
    axes.add_collection(LineCollection(dashed, colors=INK, linewidths=1.4, linestyles="--"))
    keys = [
        Line2D([], [], color=b.colour, lw=4, label=f"{b.label} {charts.units.speed.name}")
        for b in charts.bands
    ]
    if (colours[link == SOLID] == NO_SPEED).any():
        keys.append(Line2D([], [], color=NO_SPEED, lw=4, label="No times"))
    keys += [Line2D([], [], color=INK, ls="--", lw=1.4, label="Bridged gap")] * bool(dashed)
    canvas.legend(
        handles=keys + _mark_places(axes, charts),
        loc="outside lower center",
        ncols=6,
        columnspacing=1.2,
        handlelength=1.5,
    )

    south, north, west, east = charts.bounds
    squeeze = 1 if charts.polar else max(math.cos(math.radians((south + north) / 2)), 0.05)
    axes.dataLim.set_points(np.array([(west, south), (east, north)]))  # not far waypoints
    axes.margins(0.08)
    axes.set_aspect(1 / squeeze, adjustable="datalim")
    axes.set_facecolor("#f6f8f9")
    for axis, sides in (axes.xaxis, "EW"), (axes.yaxis, "NS"):
        axis.set_major_locator(MaxNLocator(6))

        def degrees(value: float, _: int, sides: str = sides) -> str:
            value = round(float(wrap(np.asarray(value))), 5)
            return "" if charts.polar else f"{abs(value):.8g}°{sides[value < 0]}"

        axis.set_major_formatter(FuncFormatter(degrees))
    canvas.figure.draw_without_rendering()
    axes.set_autoscale_on(False)
    named = [
        (w, charts.on_map(np.asarray(w.lat), np.asarray(w.lon)))
        for w in charts.shown.waypoints[:200]
    ]
    places = [(float(x), float(y), shortened(w.name, 40), INK) for w, (y, x) in named if w.name]
    _label_places(axes, places + [(t.lon, t.lat, t.name, MUTED) for t in charts.towns(250)])
    _scale_bar(axes, charts, squeeze)
    corner: dict[str, Any] = {
        "transform": axes.transAxes,
        "ha": "right",
        "va": "bottom",
        "zorder": 7,
    }
    axes.text(0.995, 0.005, TOWNS_CREDIT, size=6, color=MUTED, bbox=_HALO, url=TOWNS_LINK, **corner)


def _profile(axes: Axes, charts: ChartData, column: str, label: str, colour: str) -> bool:
    if not charts.has_profile(column):
        _nothing(axes, f"No {label.split(',')[0].lower()} along the way to show.")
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


def draw_speed(canvas: Canvas, charts: ChartData, limit_m_s: float | None = None) -> None:
    axes, unit = canvas.add_subplot(), charts.units.speed
    if _profile(axes, charts, "speed", f"Speed, {unit.name}", LINE_COLOURS[0]) and limit_m_s:
        axes.axhline(limit_m_s / unit.size, color=LINE_COLOURS[1], ls="--", lw=1)


def draw_elevation(canvas: Canvas, charts: ChartData) -> None:
    label = f"Elevation, {charts.units.near.name}"
    _profile(canvas.add_subplot(), charts, "height", label, LINE_COLOURS[2])


def draw_bands(canvas: Canvas, charts: ChartData) -> None:
    axes = canvas.add_subplot()
    if not charts.bands:
        return _nothing(axes, "No speeds to show.")
    labels, colours, seconds = zip(*charts.bands, strict=True)
    bars = axes.barh(labels, seconds, color=colours, edgecolor=INK, linewidth=0.4)
    axes.bar_label(bars, [duration(s) for s in seconds], padding=4, size=8)
    axes.set(xticks=[], title=f"Moving time by speed, {charts.units.speed.name}")
    axes.margins(x=0.35)
    axes.grid(False)


def draw_heading(canvas: Canvas, charts: ChartData) -> None:
    if not charts.rose.any():
        return _nothing(canvas.add_subplot(), "Nothing moved, so there is no heading.")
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
        return _nothing(canvas.add_subplot(), "Nothing moved, so the methods agree.")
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
