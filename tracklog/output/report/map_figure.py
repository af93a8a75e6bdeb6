"""The map of a drive, drawn with matplotlib."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ...geodesy.angles import wrap
from ...logbook import TOWNS_CREDIT, TOWNS_LINK
from ...roads import ROADS_CREDIT
from ...units import round_step
from ..text import shortened
from .backdrop import LAND, SEA, Backdrop, Label
from .chart_data import DASHED, LINE_COLOURS, SOLID, ChartData
from .figures import INK, MUTED, Canvas, show_nothing
from .passes import PASS_CLASSES
from .polylines import Polylines

NO_SPEED = "#b4bec7"
_HALO = {"facecolor": LAND, "alpha": 0.7, "linewidth": 0, "pad": 0.6}
_MOST_NAMES = 60


def _outline(lines: Polylines) -> Outline:
    """One path for many lines, which draws far faster than a collection."""
    codes = np.where(np.diff(lines.line, prepend=-9) != 0, Outline.MOVETO, Outline.LINETO)
    return Outline(lines.xy, codes)


def _draw_lines(axes: Axes, lines: Polylines, colour: str, width: float, **look: Any) -> None:
    """A `width` of 0 fills them."""
    if lines.line.size:
        look = {"capstyle": "round", "joinstyle": "round", "zorder": 2, "in_layout": False} | look
        axes.add_artist(PathPatch(_outline(lines), color=colour, fill=not width, lw=width, **look))


def _draw_backdrop(axes: Axes, backdrop: Backdrop) -> None:
    axes.set_facecolor(SEA if backdrop.sea else LAND)
    for lines, colour, width, dashed in backdrop.layers:
        _draw_lines(axes, lines, colour, 0.7 * width, ls="--" if dashed else "-", zorder=0.4)
    if backdrop.labels:
        axes.grid(False)


def _label_places(
    axes: Axes, places: list[tuple[float, float, str, str]], streets: list[Label]
) -> None:
    """Name each place (x, y, text, colour) and street that has room, the first ones first."""
    taken: list[Any] = []
    frame, named = axes.get_window_extent(), set()
    # Without a renderer, matplotlib makes one of the page's size for each label.
    measuring = RendererAgg(1, 1, axes.figure.dpi)  # type: ignore[no-untyped-call]

    def fits(label: Any, size: float) -> bool:
        label.set(fontsize=size, bbox=_HALO, zorder=6, in_layout=False)
        box = label.get_window_extent(measuring).padded(size - 3)
        if box.count_overlaps(taken) or not (frame.contains(*box.min) and frame.contains(*box.max)):
            label.remove()
            return False
        taken.append(box)
        return True

    def has_room(x: float, y: float, most: int) -> bool:
        at = axes.transData.transform((x, y))
        return len(taken) < most and frame.contains(*at) and not any(b.contains(*at) for b in taken)

    for x, y, text, colour in places:
        if has_room(x, y, _MOST_NAMES // 2) and fits(
            axes.annotate(text, (x, y), (4, 3), textcoords="offset points", color=colour), 7.5
        ):
            axes.plot(x, y, ".", color=colour, markersize=4, scalex=False, scaley=False)
    for y, x, text, angle in streets:
        if text not in named and has_room(x, y, _MOST_NAMES):
            aside = 6 * np.array([-math.sin(math.radians(angle)), math.cos(math.radians(angle))])
            label = axes.annotate(
                text, (x, y), tuple(aside), textcoords="offset points", color=MUTED
            )
            label.set(rotation=angle, ha="center", va="center")
            named |= {text} if fits(label, 5.5) else set()


def _draw_way(axes: Axes, charts: ChartData) -> list[Line2D]:
    """Returns the keys."""
    track = charts.track
    whole = Polylines(track[["x", "y"]].to_numpy(), np.zeros(len(track), int))
    solid, dashed = (track["link"].to_numpy()[1:] == link for link in (SOLID, DASHED))
    if charts.of_period:
        keys = []
        for number, (_, label, colour, width) in enumerate(PASS_CLASSES):
            if (own := (solid | dashed) & (charts.passes[1:] == number)).any():
                _draw_lines(axes, whole.parts(own), colour, 0.8 * width)
                keys.append(Line2D([], [], color=colour, lw=width, label=f"Driven {label}"))
        return keys
    speed = track["speed"].rolling(2, min_periods=1).mean().to_numpy()[1:]
    band, unknown = charts.band_of(speed), solid & np.isnan(speed)
    above = track["above"].to_numpy()[1:]
    _draw_lines(axes, whole.parts(above), LINE_COLOURS[1], 9, alpha=0.4)
    _draw_lines(axes, whole.parts(solid), INK, 3.6)
    _draw_lines(
        axes,
        whole.parts(unknown if charts.bands else solid),
        NO_SPEED if charts.bands else LINE_COLOURS[0],
        2.6,
    )
    keys = []
    for number, (label, colour, _) in enumerate(charts.bands):
        _draw_lines(axes, whole.parts(solid & ~unknown & (band == number)), colour, 2.6)
        keys.append(Line2D([], [], color=colour, lw=4, label=f"{label} {charts.units.speed.name}"))
    _draw_lines(axes, whole.parts(dashed), INK, 1.4, ls="--", capstyle="butt")
    for wanted, key in (
        (charts.bands and unknown.any(), Line2D([], [], color=NO_SPEED, lw=4, label="No times")),
        (dashed.any(), Line2D([], [], color=INK, ls="--", lw=1.4, label="Bridged gap")),
        (
            above.any(),
            Line2D([], [], color=LINE_COLOURS[1], lw=7, alpha=0.4, label="Above the limit"),
        ),
    ):
        keys += [key] * bool(wanted)
    return keys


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
    if charts.of_period:
        return []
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
        return show_nothing(axes, "The whole drive is hidden.")
    backdrop = Backdrop(charts)
    _draw_backdrop(axes, backdrop)
    keys = _draw_way(axes, charts)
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
    axes.autoscale_view()
    axes.set_aspect(1 / squeeze, adjustable="datalim")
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
    _label_places(
        axes, places + [(t.lon, t.lat, t.name, MUTED) for t in charts.towns(250)], backdrop.labels
    )
    _scale_bar(axes, charts, squeeze)
    corner: dict[str, Any] = {
        "transform": axes.transAxes,
        "ha": "right",
        "va": "bottom",
        "zorder": 7,
    }
    credit = f"{ROADS_CREDIT} · " * bool(charts.shown.drive.road_map) + TOWNS_CREDIT
    axes.text(0.995, 0.005, credit, size=6, color=MUTED, bbox=_HALO, url=TOWNS_LINK, **corner)
