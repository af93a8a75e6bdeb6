"""A map on matplotlib's axes: its lines, its frame, its scale and its credit.

Call `draw_backdrop`, then draw the track and its legend, then call `frame_map`, and last
`draw_labels`.
"""

from functools import partial
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullFormatter

from ...geodesy.angles import wrap
from ...geodesy.cartesian import METRES_PER_DEGREE
from ...logbook import TOWNS_CREDIT, TOWNS_LINK
from ...roads import ROADS_CREDIT
from ...units import Units, round_step
from ..colours import INK, MUTED
from .backdrop import Backdrop
from .polylines import Polylines
from .view import MapView
from .world import LAND, SEA

HALO = {"facecolor": LAND, "alpha": 0.7, "linewidth": 0, "pad": 0.6}
"""A pale box behind text, which keeps it readable over lines."""

_POINTS_PER_PIXEL = 0.7
"""The widths of the layers are given for a page's screen."""

_BELOW_GRID, _ABOVE_LABELS = 0.4, 7
"""In matplotlib's order of drawing."""


def draw_lines(axes: Axes, lines: Polylines, colour: str, width: float, **look: Any) -> None:
    """Draw `lines` as one path, which is far faster than a collection.

    Args:
        axes: The map. Its limits do not change.
        lines: In the map's x and y.
        colour: Any that matplotlib knows.
        width: In points. 0 fills the lines as rings.
        look: Further properties of matplotlib's `Patch`, such as `alpha` and `linestyle`.
    """
    if not lines.vertex_count:
        return
    codes = np.where(np.append(False, lines.joined), Path.LINETO, Path.MOVETO)
    look = {"capstyle": "round", "joinstyle": "round", "zorder": 2, "in_layout": False, **look}
    patch = PathPatch(Path(lines.xy, codes), color=colour, fill=width == 0, lw=width, **look)
    axes.add_artist(patch)


def draw_backdrop(axes: Axes, backdrop: Backdrop) -> None:
    """Draw the layers of the `backdrop` on the `axes`, and credit their sources in a corner."""
    axes.set_facecolor(SEA if backdrop.sea else LAND)
    for layer in backdrop.layers:
        width = _POINTS_PER_PIXEL * layer.width
        linestyle = "--" if layer.dashed else "-"
        draw_lines(axes, layer.lines, layer.colour, width, linestyle=linestyle, zorder=_BELOW_GRID)
    if backdrop.street_labels:
        axes.grid(False)  # its lines would look like streets

    credit = f"{ROADS_CREDIT} · {TOWNS_CREDIT}" if backdrop.with_roads else TOWNS_CREDIT
    text = axes.text(0.995, 0.005, credit, transform=axes.transAxes, ha="right", va="bottom")
    text.set(size=6, color=MUTED, bbox=HALO, url=TOWNS_LINK, zorder=_ABOVE_LABELS, in_layout=False)


def frame_map(axes: Axes, view: MapView, units: Units) -> None:
    """Fit the `axes` to the `view`, with degrees along the edges and a scale in these `units`.

    The figure's layout is final afterwards, so add its legend and title before.
    """
    bounds = view.bounds
    axes.dataLim.set_points(np.array([bounds.lower_left, bounds.upper_right]))  # not far waypoints
    axes.margins(0.08)
    axes.autoscale_view()
    axes.set_aspect(1 / view.x_scale, adjustable="datalim")
    for axis, sides in (axes.xaxis, "EW"), (axes.yaxis, "NS"):
        axis.set_major_locator(MaxNLocator(6))
        if view.projection.polar:
            axis.set_major_formatter(NullFormatter())
        else:
            axis.set_major_formatter(FuncFormatter(partial(_degrees_text, sides=sides)))
    _settle_layout(axes)
    _draw_scale(axes, view, units)


def _degrees_text(value: float, _tick: int, sides: str) -> str:
    """`sides` has the letter for positive degrees, and then that for negative ones."""
    degrees = round(float(wrap(np.asarray(value))), 5)
    side = sides[1] if degrees < 0 else sides[0]
    return f"{abs(degrees):.8g}°{side}"


def _settle_layout(axes: Axes) -> None:
    """Give the axes their final size and limits, for which the scale and the labels are made.

    Left on, the layout would run again on saving, resize the axes, and so change their limits.
    """
    figure = axes.figure.figure
    if engine := figure.get_layout_engine():
        engine.execute(figure)
        figure.set_layout_engine("none")
    axes.apply_aspect()
    axes.set_adjustable("box")
    axes.set_autoscale_on(False)


def _draw_scale(axes: Axes, view: MapView, units: Units) -> None:
    """A bar of a round length, from a tenth to a quarter of the map's width."""
    west, east = axes.get_xlim()
    width_m = (east - west) * view.x_scale * METRES_PER_DEGREE
    unit = units.far if width_m > 5 * units.far.size else units.near
    length = round_step(width_m / unit.size, 10)
    left = 0.03
    right = left + length * unit.size / width_m
    place: dict[str, Any] = {"transform": axes.transAxes, "zorder": _ABOVE_LABELS}
    axes.plot([left, right], [0.035, 0.035], color=INK, lw=1.5, gid="scale", **place)
    axes.text(left, 0.05, f"{length:,g} {unit.name}", size=8, bbox=HALO, **place)
