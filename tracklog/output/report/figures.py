"""The charts, drawn with matplotlib. Each function fills an empty `figure` from the `charts`."""

import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ...arrays import Floats
from ...comparing import Comparison
from ...units import COMPASS, duration
from ..colours import BLUE, GREEN, INK, LINE_COLOURS, MUTED, VERMILION
from .chart_data import ChartData
from .distributions import ROSE_SECTORS
from .overview import Overview
from .thinning import BREAK

_METHOD_MARKERS = "os^Dv."
"""They tell the methods apart without colour."""

_LEAST_HEIGHT_RANGE = 20
"""In the user's unit. The room under the lowest point is a tenth of this, or of the true range."""

_LETTERS_ALONG_AN_AXIS = 95
"""So many fit across an A4 page. Of more, only some bars are labelled."""


def show_nothing(figure: Figure, reason: str) -> None:
    """Say why there is no chart."""
    axes = figure.add_subplot()
    axes.set_axis_off()
    axes.text(0.5, 0.5, reason, ha="center", va="center", color=MUTED, transform=axes.transAxes)


def draw_speed(figure: Figure, charts: ChartData) -> None:
    """Speed along the way, and the limit if there is one."""
    if not charts.has_profile("speed"):
        show_nothing(figure, "No speed along the way to show.")
        return
    axes = figure.add_subplot(title=f"Speed, {charts.units.speed.name}")
    _draw_profile(axes, charts, "speed", BLUE, floor=0)
    if charts.limit:
        profile = charts.profile
        axes.step(profile["distance"], profile["limit"], color=VERMILION, ls="--", lw=1)


def draw_elevation(figure: Figure, charts: ChartData) -> None:
    """Height along the way."""
    if not charts.has_profile("height"):
        show_nothing(figure, "No elevation along the way to show.")
        return
    axes = figure.add_subplot(title=f"Elevation, {charts.units.near.name}")
    lowest, highest = charts.profile["height"].min(), charts.profile["height"].max()
    floor = lowest - max(highest - lowest, _LEAST_HEIGHT_RANGE) / 10
    _draw_profile(axes, charts, "height", GREEN, floor)


def _draw_profile(axes: Axes, charts: ChartData, column: str, colour: str, floor: float) -> None:
    track = charts.profile.dropna(subset=column)
    breaks = np.flatnonzero(track["link"] == BREAK)
    distance = np.insert(track["distance"].to_numpy(), breaks, np.nan)  # NaN lifts the pen
    values = np.insert(track[column].to_numpy(), breaks, np.nan)
    axes.fill_between(distance, values, floor, color=colour, alpha=0.14, lw=0)
    axes.plot(distance, values, color=colour, lw=1)
    label = "Distance driven" if charts.is_mixed else "Distance"
    axes.set_xlabel(f"{label}, {charts.units.far.name}")
    axes.set_xlim(0, np.nanmax(distance) or 1)
    axes.set_ylim(bottom=floor)


def draw_bands(figure: Figure, charts: ChartData) -> None:
    """A bar for the moving time in each band of speeds."""
    if not charts.speeds.bands:
        show_nothing(figure, "No speeds to show.")
        return
    time = "Driving time" if charts.is_mixed else "Moving time"
    axes = figure.add_subplot(title=f"{time} by speed, {charts.units.speed.name}")
    labels, colours, seconds = zip(*charts.speeds.bands, strict=True)
    bars = axes.barh(labels, seconds, color=colours, edgecolor=INK, linewidth=0.4)
    axes.bar_label(bars, [duration(each) for each in seconds], padding=4, size=8)
    axes.set_xticks([])
    axes.margins(x=0.35)  # room for the longest bar's label
    axes.grid(False)


def draw_heading(figure: Figure, charts: ChartData) -> None:
    """A rose of the distance driven in each direction."""
    if not charts.rose.any():
        show_nothing(figure, "Nothing moved, so there is no heading.")
        return
    axes: Any = figure.add_subplot(projection="polar", theta_offset=np.pi / 2, theta_direction=-1)
    sector = 2 * np.pi / ROSE_SECTORS
    axes.bar(np.arange(ROSE_SECTORS) * sector, 100 * charts.rose, 0.9 * sector, color=BLUE)
    axes.set_thetagrids(range(0, 360, 45), COMPASS)
    axes.set_rlabel_position(_emptiest_heading_deg(charts.rose))
    axes.yaxis.set(major_locator=MaxNLocator(3), major_formatter="{x:g} %")
    axes.tick_params(axis="y", labelsize=7)
    axes.set_title("Driving by heading" if charts.is_mixed else "Distance by heading")


def _emptiest_heading_deg(rose: Floats) -> float:
    """Where the labels of the rings cover the least."""
    with_neighbours = np.roll(rose, 1) + rose + np.roll(rose, -1)
    return int(with_neighbours.argmin()) * 360 / ROSE_SECTORS


def draw_methods(figure: Figure, charts: ChartData, comparison: Comparison) -> None:
    """How the methods of the `comparison` differ from its reference, by distance and heading."""
    lead, ppm = charts.differences(comparison)
    if ppm.empty:
        show_nothing(figure, "Nothing moved, so the methods agree.")
        return
    along, around = figure.subplots(1, 2)
    for method, colour, marker in zip(lead, LINE_COLOURS, _METHOD_MARKERS, strict=False):
        along.plot(
            lead[method], color=colour, lw=1.4, marker=marker, ms=3.5, markevery=0.15, label=method
        )
        around.plot(ppm[method], marker, color=colour, ms=2.8)
    along.set_title(f"Difference from {comparison.reference}, {charts.units.near.name}")
    along.set_xlabel(f"Distance, {charts.units.far.name}")
    around.set(title="Difference by heading, ppm", xlabel="Heading", xlim=(0, 360))
    around.set_xticks(range(0, 361, 90), list("NESWN"))
    figure.legend(loc="outside lower center", ncols=len(LINE_COLOURS))


def draw_periods(figure: Figure, overview: Overview) -> None:
    """A bar for the distance of each day, month or year of the `overview`."""
    axes = figure.add_subplot(
        title=f"{overview.subject} by {overview.by}, {overview.units.far.name}"
    )
    labels, distances = zip(*overview.bars, strict=True)
    places = range(len(labels))
    axes.bar(places, distances, color=BLUE)
    every = math.ceil(sum(len(label) + 1 for label in labels) / _LETTERS_ALONG_AN_AXIS)
    axes.set_xticks(places[::every], labels[::every], size=7.5)
    axes.margins(x=0.01)
    axes.grid(False, axis="x")
