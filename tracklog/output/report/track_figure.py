"""The map of a drive, drawn with matplotlib. What draws a part of it returns its legend's keys."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...arrays import Floats, Mask
from ...modes import DRIVE
from ..colours import BLUE, INK, MUTED, PINK, VERMILION
from ..maps import (
    PASS_CLASSES,
    PlaceLabel,
    backdrop_of,
    draw_backdrop,
    draw_labels,
    draw_lines,
    frame_map,
)
from ..text import shortened
from .chart_data import ChartData
from .distributions import band_numbers
from .figures import show_nothing
from .thinning import DASHED, SOLID

_NO_SPEED = "#b4bec7"

# Widths of lines, in points.
_TRACK_WIDTH, _OUTLINE_WIDTH, _GAP_WIDTH, _SPEEDING_WIDTH, _KEY_WIDTH = 2.6, 3.6, 1.4, 9, 4
_OTHER_MEANS_WIDTH = 1.4

# So many are tried for a label. Far fewer find room.
_MOST_WAYPOINTS, _MOST_TOWNS = 200, 250

_LONGEST_NAME = 40


def draw_track(figure: Figure, charts: ChartData) -> None:
    """Fill the `figure` with a map: a journey coloured by speed, or a period by how often."""
    if charts.track.empty:
        show_nothing(figure, "The whole drive is hidden.")
        return
    axes = figure.add_subplot()
    backdrop = backdrop_of(charts.view, charts.shown.drive.road_map, charts.shown.hidden_areas)
    draw_backdrop(axes, backdrop)
    other_means = _draw_other_means(axes, charts)
    if charts.of_period:
        keys = _draw_passes(axes, charts) + other_means
    else:
        keys = _draw_journey(axes, charts) + other_means + _draw_marks(axes, charts)
    figure.legend(
        handles=keys,
        loc="outside lower center",
        ncols=5 if charts.of_period else 6,  # its labels are longer
        columnspacing=1.2,
        handlelength=2.5 if other_means else 1.5,  # room for a whole pattern of dashes
    )
    frame_map(axes, charts.view, charts.units)
    draw_labels(axes, _place_labels(charts), backdrop.street_labels)


def _key(label: str, colour: str, width: float = _KEY_WIDTH) -> Line2D:
    return Line2D([], [], color=colour, lw=width, label=label)


def _steps_by(charts: ChartData, mode: int) -> Mask:
    return np.asarray(charts.track["mode"].to_numpy()[1:] == mode)


def _draw_other_means(axes: Axes, charts: ChartData) -> list[Line2D]:
    keys = []
    for look in charts.other_means:
        lines = charts.view.track.parts(_steps_by(charts, look.code))
        style = (0, look.dashes)
        draw_lines(axes, lines, look.colour, _OTHER_MEANS_WIDTH, linestyle=style, capstyle="butt")
        key = _key(look.label.capitalize(), look.colour, _OTHER_MEANS_WIDTH)
        key.set_linestyle(style)
        keys.append(key)
    return keys


def _draw_passes(axes: Axes, charts: ChartData) -> list[Line2D]:
    keys = []
    driven = _steps_by(charts, DRIVE)
    for number, look in enumerate(PASS_CLASSES):
        lines = charts.view.track.parts(driven & (charts.pass_classes[1:] == number))
        if lines.vertex_count:
            draw_lines(axes, lines, look.colour, 0.8 * look.width)
            keys.append(_key(f"{charts.passed.capitalize()} {look.label}", look.colour, look.width))
    return keys


def _draw_journey(axes: Axes, charts: ChartData) -> list[Line2D]:
    track = charts.view.track
    above_limit = track.parts(charts.track["above"].to_numpy()[1:])
    bridged = track.parts(
        _steps_by(charts, DRIVE) & (charts.track["link"].to_numpy()[1:] == DASHED)
    )

    draw_lines(axes, above_limit, VERMILION, _SPEEDING_WIDTH, alpha=0.4)
    keys = _draw_by_speed(axes, charts)
    draw_lines(axes, bridged, INK, _GAP_WIDTH, linestyle="--", capstyle="butt")
    if bridged.vertex_count:
        keys.append(Line2D([], [], color=INK, ls="--", lw=_GAP_WIDTH, label="Bridged gap"))
    if above_limit.vertex_count:
        keys.append(Line2D([], [], color=VERMILION, lw=7, alpha=0.4, label="Above the limit"))
    return keys


def _draw_by_speed(axes: Axes, charts: ChartData) -> list[Line2D]:
    """The recorded steps, each in the colour of the mean speed of its two ends."""
    track = charts.view.track
    recorded = _steps_by(charts, DRIVE) & (charts.track["link"].to_numpy()[1:] == SOLID)
    draw_lines(axes, track.parts(recorded), INK, _OUTLINE_WIDTH)
    if not charts.speeds.bands:
        draw_lines(axes, track.parts(recorded), BLUE, _TRACK_WIDTH)
        return []

    speed = charts.track["speed"].rolling(2, min_periods=1).mean().to_numpy()[1:]
    untimed = track.parts(recorded & np.isnan(speed))
    draw_lines(axes, untimed, _NO_SPEED, _TRACK_WIDTH)
    timed = recorded & ~np.isnan(speed)
    # The step after another means starts at that one's speed, which may be beyond the bands.
    numbers = band_numbers(speed, charts.speeds.width).clip(max=len(charts.speeds.bands) - 1)
    keys = []
    for number, band in enumerate(charts.speeds.bands):
        draw_lines(axes, track.parts(timed & (numbers == number)), band.colour, _TRACK_WIDTH)
        keys.append(_key(f"{band.label} {charts.units.speed.name}", band.colour))
    if untimed.vertex_count:
        keys.append(_key("No times", _NO_SPEED))
    return keys


def _draw_marks(axes: Axes, charts: ChartData) -> list[Line2D]:
    """Stops, waypoints, the end, and on top of all the start."""
    stops = charts.shown.hidden_areas.stops(charts.shown.drive.stops)
    stops_xy = charts.projection.to_map(stops["lat"].to_numpy(), stops["lon"].to_numpy())
    track_x, track_y = charts.view.track.xy.T
    keys = []
    for label, (x, y), marker, size, face, edge in (
        ("Stop", stops_xy, "o", 6, "white", INK),
        ("Waypoint", _waypoints_on_map(charts), "D", 5, PINK, "white"),
        ("End", (track_x[-1:], track_y[-1:]), "s", 8, INK, "white"),
        ("Start", (track_x[:1], track_y[:1]), "^", 9, VERMILION, "white"),
    ):
        if x.size:
            keys += axes.plot(x, y, marker, ms=size, mfc=face, mec=edge, label=label, zorder=5)
    return keys[::-1]


def _waypoints_on_map(charts: ChartData) -> tuple[Floats, Floats]:
    waypoints = charts.shown.waypoints
    lat = np.array([waypoint.lat for waypoint in waypoints])
    lon = np.array([waypoint.lon for waypoint in waypoints])
    return charts.projection.to_map(lat, lon)


def _place_labels(charts: ChartData) -> list[PlaceLabel]:
    """The log's own waypoints, and then the towns."""
    x, y = _waypoints_on_map(charts)
    labels = [
        PlaceLabel(x[i], y[i], shortened(waypoint.name, _LONGEST_NAME), INK)
        for i, waypoint in enumerate(charts.shown.waypoints[:_MOST_WAYPOINTS])
        if waypoint.name
    ]
    for town in charts.view.towns(_MOST_TOWNS):
        labels.append(PlaceLabel(town.lon, town.lat, town.name, MUTED))
    return labels
