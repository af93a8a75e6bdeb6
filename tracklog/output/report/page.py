"""The report as one self-contained HTML page."""

import re
from importlib.resources import files
from pathlib import Path
from typing import Any

import jinja2
import numpy as np
import pandas as pd
from markupsafe import Markup

from ...batch import zone_at
from ...roads import ROADS_CREDIT, ROADS_LINK
from ...units import duration, moment
from ...version import __version__
from ..terminal import COMPARISON_KEY
from ..text import shortened
from .backdrop import SEA, Backdrop
from .chart_data import LINE_COLOURS, ROSE_SECTORS, ChartData
from .content import MOST_ROWS, MOST_TRIP_ROWS, ReportContent, cut_short
from .passes import PASS_CLASSES


def _leaflet(name: str) -> Markup:
    """Leaflet's file from its package, without the references to files that stay behind."""
    from xstatic.pkg import leaflet

    text = Path(leaflet.BASE_DIR, name).read_text(encoding="utf-8")
    return Markup(
        re.sub(r"//# sourceMappingURL=\S+", "", re.sub(r"url\(images/[^)]*\)", "none", text))
    )


def _asset(name: str) -> Markup:
    return Markup((files(__package__) / "assets" / name).read_text(encoding="utf-8"))


def _numbers(values: Any, decimals: int) -> list[float | None]:
    rounded = np.round(np.asarray(values, float), decimals)
    return [None if x != x else int(x) if x.is_integer() else x for x in rounded.tolist()]


def _local_seconds(content: ReportContent) -> Any:
    """The wall clock at each drawn point, in seconds, in the zone where its trip starts."""
    track = content.charts.track
    local = pd.Series(np.nan, track.index)
    starts = content.charts.shown.drive.trips[["start_lat", "start_lon"]].to_numpy()
    zones = [content.zone, *(zone_at(lat, lon, content.tz) for lat, lon in starts)]
    before = content.charts.shown.drive.options.trips_before
    trips = (track["trip"].replace(0, np.nan) - before).ffill().fillna(0).astype(int)
    for zone in set(zones):
        rows = trips.isin([i for i, other in enumerate(zones) if other == zone])
        wall = track["time"][rows].dt.tz_convert(zone).dt.tz_localize(None)
        local[rows] = (wall - pd.Timestamp(0)).dt.total_seconds()
    return local


def _spots(charts: ChartData, spots: list[tuple[float, float, str]]) -> list[list[Any]]:
    lat, lon = np.array([spot[:2] for spot in spots]).reshape(-1, 2).T
    y, x = (_numbers(axis, 6) for axis in charts.on_map(lat, lon))
    return [[y[i], x[i], shortened(spot[2], 200)] for i, spot in enumerate(spots)]


def _backdrop(backdrop: Backdrop) -> dict[str, Any]:
    """Vertices are steps of 0.00001° from the one before, in y and x by turns."""
    layers = [
        {
            "steps": np.diff((lines.xy[:, ::-1] * 1e5).round().astype(int), axis=0, prepend=0)
            .ravel()
            .tolist(),
            "sizes": (lines.runs.stop - lines.runs.start).tolist(),
            "colour": colour,
            "width": width,
            "dashed": dashed,
        }
        for lines, colour, width, dashed in backdrop.layers
    ]
    sea = backdrop.sea if layers else None
    credit = [ROADS_CREDIT, ROADS_LINK] if backdrop.charts.shown.drive.road_map else None
    return {
        "layers": layers,
        "labels": backdrop.labels,
        "sea": sea and [SEA, *sea],
        "credit": credit,
    }


def _data(content: ReportContent, tiles: dict[str, str | bool]) -> dict[str, Any]:
    charts, track, units = content.charts, content.charts.track, content.charts.units
    lead, ppm = charts.differences(content.comparison)
    stops = []
    for stop in content.stops[:MOST_ROWS].to_dict("records"):
        when = f"{duration(stop['duration_s'])} from {moment(stop['start_local'], '%H:%M')}"
        stops.append((stop["lat"], stop["lon"], f"Stop {stop['stop']}: {when}"))
    decimals = {"y": 6, "x": 6, "link": 0, "distance": 3, "speed": 1, "height": 1, "trip": 0}
    decimals |= {"limit": 1, "above": 0} if charts.limit else {}
    return {
        "track": {name: _numbers(track[name], places) for name, places in decimals.items()}
        | {"time": _numbers(_local_seconds(content), 0)},
        "passes": {"classes": PASS_CLASSES, "of": charts.passes.tolist()}
        if charts.of_period
        else None,
        "units": {"far": units.far.name, "near": units.near.name, "speed": units.speed.name},
        "bandStep": charts.band_step if charts.bands else None,
        "colours": [band.colour for band in charts.bands],
        "lineColours": LINE_COLOURS,
        "backdrop": _backdrop(Backdrop(charts)),
        "stops": _spots(charts, stops),
        "waypoints": _spots(
            charts, [(w.lat, w.lon, w.name or "") for w in charts.shown.waypoints[:5000]]
        ),
        "towns": [[round(t.lat, 3), round(t.lon, 3), t.name] for t in charts.towns(1500)],
        "polar": charts.polar,
        "tiles": tiles,
        "methods": {
            name: {"x": _numbers(table.index, 3), "series": [_numbers(table[m], 3) for m in table]}
            for name, table in (("lead", lead), ("ppm", ppm))
        }
        | {"names": list(lead.columns)},
    }


def _petals(charts: ChartData) -> list[tuple[str, float]]:
    """An SVG path and the share of each sector of the rose. The longest has radius 100."""
    petals = []
    for i, share in enumerate(charts.rose):
        r = 100 * share / charts.rose.max()
        a, b = (2 * np.pi * (i + side) / ROSE_SECTORS for side in (-0.45, 0.45))
        ends = [f"{r * np.sin(angle):.1f} {-r * np.cos(angle):.1f}" for angle in (a, b)]
        petals.append((f"M0 0L{ends[0]}A{r:.1f} {r:.1f} 0 0 1 {ends[1]}Z", share))
    return petals


def render_page(content: ReportContent, tiles: dict[str, str | bool]) -> str:
    environment = jinja2.Environment(
        autoescape=True, undefined=jinja2.StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "allow_nan": False}
    return environment.from_string(str(_asset("report.html"))).render(
        report=content,
        charts=content.charts,
        data=_data(content, tiles),
        petals=_petals(content.charts) if content.charts.rose.any() else [],
        comparison_key=COMPARISON_KEY,
        version=__version__,
        asset=_asset,
        leaflet=_leaflet,
        cut_short=cut_short,
        most_rows={"trips": MOST_TRIP_ROWS, "other": MOST_ROWS},
        duration=duration,
    )
