"""The JSON from which a page's scripts draw the map and the charts."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...batch import zone_at
from ...units import duration, moment
from ..colours import LINE_COLOURS
from ..maps import (
    PASS_CLASSES,
    Projection,
    TileSource,
    backdrop_json,
    backdrop_of,
    wide_backdrop_of,
)
from ..text import shortened
from .chart_data import ChartData
from .content import MOST_ROWS, ReportContent

_POSITION_DECIMALS = 6
"""About a decimetre."""

_TRACK_DECIMALS = {
    "y": _POSITION_DECIMALS,
    "x": _POSITION_DECIMALS,
    "link": 0,
    "distance": 3,
    "speed": 1,
    "height": 1,
    "trip": 0,
}
_MIXED_DECIMALS = {"mode": 0, "driven": 3}
_LIMIT_DECIMALS = {"limit": 1, "above": 0}

_MOST_WAYPOINTS = 5000
"""A browser slows down with more markers."""

_MOST_TOWNS = 1500
"""The smaller ones are named after zooming in."""

_MOST_FAR_TOWNS = 300
"""Around travel that leads far from the driving, the cities are enough."""

_LONGEST_TOOLTIP = 200

Spot = tuple[float, float, str]
"""Latitude, longitude and a text."""


def script_data(content: ReportContent, tiles: TileSource) -> dict[str, Any]:
    """All that `assets/*.js` read of the `content`, and where they may fetch `tiles`."""
    charts, units = content.charts, content.charts.units
    return {
        "track": _track(content),
        "passes": _passes(charts),
        "otherMeans": [{**look._asdict(), "label": look.label} for look in charts.other_means],
        "units": {"far": units.far.name, "near": units.near.name, "speed": units.speed.name},
        "bandWidth": charts.speeds.width if charts.speeds.bands else None,
        "bandColours": [band.colour for band in charts.speeds.bands],
        "lineColours": LINE_COLOURS,
        **_surroundings(charts),
        "stops": _on_map(_stops(content), charts.projection),
        "waypoints": _on_map(_waypoints(charts), charts.projection),
        "polar": charts.projection.polar,
        "tiles": {
            "url": tiles.url,
            "credit": tiles.credit_html,
            "needsReferer": tiles.needs_referer,
        },
        "methods": _methods(content),
    }


def _numbers(values: ArrayLike, decimals: int) -> list[float | None]:
    """Rounded, and as short as JSON can write them.

    >>> _numbers([1.04, 1.26, np.nan], decimals=1)
    [1, 1.3, None]
    """
    return [_short(value) for value in np.round(np.asarray(values, float), decimals).tolist()]


def _short(value: float) -> float | None:
    if math.isnan(value):
        return None
    return int(value) if value.is_integer() else value


def _track(content: ReportContent) -> dict[str, list[float | None]]:
    charts = content.charts
    decimals = dict(_TRACK_DECIMALS)
    if charts.limit:
        decimals |= _LIMIT_DECIMALS
    if charts.is_mixed:
        decimals |= _MIXED_DECIMALS
    columns = {name: _numbers(charts.track[name], places) for name, places in decimals.items()}
    columns["time"] = _numbers(_wall_clock_seconds(content), 0)
    return columns


def _wall_clock_seconds(content: ReportContent) -> "pd.Series[float]":
    """What a clock showed at each drawn point, in the zone where the latest trip started."""
    track, drive = content.charts.track, content.charts.shown.drive
    starts = drive.trips[["start_lat", "start_lon"]].to_numpy()
    # One for each trip, after that for the points before the first.
    zones = [content.zone, *(zone_at(lat, lon, content.tz) for lat, lon in starts)]
    latest_trip = track["trip"].replace(0, np.nan).ffill()
    zone_numbers = (latest_trip - drive.options.trips_before).fillna(0).astype(int)

    seconds = pd.Series(np.nan, track.index)
    for zone in set(zones):
        rows = zone_numbers.isin([number for number, other in enumerate(zones) if other == zone])
        wall_clock = track["time"][rows].dt.tz_convert(zone).dt.tz_localize(None)
        seconds[rows] = (wall_clock - pd.Timestamp(0)).dt.total_seconds()
    return seconds


def _passes(charts: ChartData) -> dict[str, Any] | None:
    if not charts.of_period or charts.track.empty:
        return None
    return {
        "classes": [look._asdict() for look in PASS_CLASSES],
        "of": charts.pass_classes.tolist(),
    }


def _surroundings(charts: ChartData) -> dict[str, Any]:
    if charts.track.empty:
        return {"backdrop": None, "wideBackdrop": None, "towns": []}
    backdrop = backdrop_of(charts.view, charts.shown.drive.road_map, charts.shown.hidden_areas)
    towns = charts.view.towns(_MOST_TOWNS)
    wide = wide_backdrop_of(charts.view)
    if wide:
        cities = replace(charts.view, focus=None).towns(_MOST_FAR_TOWNS)
        towns = list(dict.fromkeys([*cities, *towns]))  # the first get the room for their names
    return {
        "backdrop": backdrop_json(backdrop),
        "wideBackdrop": backdrop_json(wide) if wide else None,
        "towns": [[round(town.lat, 3), round(town.lon, 3), town.name] for town in towns],
    }


def _stops(content: ReportContent) -> list[Spot]:
    spots = []
    for stop in content.stops[:MOST_ROWS].to_dict("records"):
        when = f"{duration(stop['duration_s'])} from {moment(stop['start_local'], '%H:%M')}"
        spots.append((stop["lat"], stop["lon"], f"Stop {stop['stop']}: {when}"))
    return spots


def _waypoints(charts: ChartData) -> list[Spot]:
    waypoints = charts.shown.waypoints[:_MOST_WAYPOINTS]
    return [(waypoint.lat, waypoint.lon, waypoint.name or "") for waypoint in waypoints]


def _on_map(spots: Sequence[Spot], projection: Projection) -> list[tuple[Any, Any, str]]:
    """As y, x and text."""
    lat = np.array([lat for lat, _, _ in spots])
    lon = np.array([lon for _, lon, _ in spots])
    x, y = projection.to_map(lat, lon)
    texts = [shortened(text, _LONGEST_TOOLTIP) for _, _, text in spots]
    return list(
        zip(_numbers(y, _POSITION_DECIMALS), _numbers(x, _POSITION_DECIMALS), texts, strict=True)
    )


def _methods(content: ReportContent) -> dict[str, Any]:
    lead, ppm = content.charts.differences(content.comparison)
    return {"lead": _chart(lead), "ppm": _chart(ppm), "names": list(lead.columns)}


def _chart(table: pd.DataFrame) -> dict[str, Any]:
    return {"x": _numbers(table.index, 3), "series": [_numbers(table[name], 3) for name in table]}
