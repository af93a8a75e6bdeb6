"""The analysed points as CSV, Parquet, GPX or GeoJSON."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, Unpack

import numpy as np
import pandas as pd

from .. import __version__
from ..analysis.comparison import Comparison
from ..analysis.drive import Drive, as_drive
from ..analysis.inputs import Inputs
from ..analysis.options import Keywords
from ..analysis.places import Places
from ..arrays import Floats, Mask
from ..errors import ArgumentError, OutputError, counted
from ..geodesy import distance
from ..geodesy.angles import wrap
from ..geodesy.rings import antimeridian_crossing
from .files import PathLike, format_of, replacing
from .privacy import Curtain, Hide, Visible, visible
from .records import plain, to_json
from .text import for_spreadsheet, printable
from .units import missing

_CSV_ROWS = 100_000


def _write_csv(table: pd.DataFrame, path: Path) -> None:
    if "source" in table:
        table = table.assign(source=table["source"].map(for_spreadsheet))
    times = {
        str(name): table[name].dt.tz_convert(None).to_numpy()
        for name in table.select_dtypes("datetimetz")
    }
    units = {name: _coarsest_unit(column) for name, column in times.items()}
    with path.open("w", encoding="utf-8", newline="") as file:
        for start in range(0, max(len(table), 1), _CSV_ROWS):
            rows = slice(start, start + _CSV_ROWS)
            stamps = {name: _iso(column[rows], units[name]) for name, column in times.items()}
            table.iloc[rows].assign(**stamps).to_csv(
                file, header=not start, index=False, lineterminator="\n"
            )


def _coarsest_unit(times: Any) -> str:
    """The unit that gives as many decimals as the whole column needs."""
    known = times[~np.isnat(times)]
    return next(u for u in ("s", "ms", "us", "ns") if (known.astype(f"M8[{u}]") == known).all())


def _iso(times: Any, unit: Any) -> Any:
    return np.where(np.isnat(times), "", np.datetime_as_string(times, unit, "UTC"))


def _write_parquet(table: pd.DataFrame, path: Path) -> None:
    try:
        table.to_parquet(path, engine="pyarrow", index=False)
    except ImportError:
        raise OutputError(
            "Parquet needs pyarrow: install it, or tracklog's extra `parquet`"
        ) from None


def _split(table: pd.DataFrame, starts: Mask) -> Iterator[pd.DataFrame]:
    return (part for _, part in table.groupby(np.cumsum(starts)))


def _breaks(points: pd.DataFrame) -> Mask:
    """Points that no counted step or standstill leads to."""
    return ~points["step_kind"].isin(["recorded", "bridged", "stopped"]).to_numpy()


def _with_time_to_drift(points: pd.DataFrame) -> pd.DataFrame:
    """Without the last held points of each standstill, and with `drifted` set where it ends.

    The hole between arrival and departure is then long enough to read back as a stop.
    """
    lat, lon = points["clean_lat"], points["clean_lon"]
    moved = pd.Series(distance(lat.shift(), lon.shift(), lat, lon), points.index)
    stopped = points["step_kind"] == "stopped"
    drifted = stopped & (moved > 0)
    hole = pd.to_timedelta((2 * moved).clip(3, 1e6), "s")
    begins = (points["time"] - hole).where(drifted).groupby((~stopped).cumsum()).bfill()
    return points.assign(drifted=drifted)[~(stopped & ~drifted & (points["time"] > begins))]


def _gpx(shown: Visible) -> str:
    """A track a trip. A step that is not part of the length lies between two segments, so that a
    plain sum over the segments gives the cleaned length."""
    from gpxpy import gpx

    def position(lat: float, lon: float) -> tuple[float, float]:
        east = round(lon, 9)
        return round(lat, 9), -180 if east == 180 else east

    points = _with_time_to_drift(shown.kept)
    points = points.assign(clean_lon=wrap(points["clean_lon"].to_numpy()))
    document = gpx.GPX()
    document.creator = f"tracklog {__version__}"
    document.name = printable(shown.drive.names[0]) if shown.drive.names else None
    document.waypoints = [
        gpx.GPXWaypoint(
            *position(w.lat, float(wrap(np.asarray(w.lon)))),
            w.elevation_m,
            w.time,
            w.name and printable(w.name),
        )
        for w in shown.waypoints
    ]
    trips = points["trip"].ffill().bfill().fillna(0)
    for trip, whole in points.groupby(trips, sort=False):
        track = gpx.GPXTrack(name=f"Trip {trip}" if trip else "Standing")
        for part in _split(whole, _breaks(whole) | whole["drifted"].to_numpy()):
            times = pd.DatetimeIndex(part["time"]).floor("us").to_pydatetime()
            rows = zip(
                part["clean_lat"], part["clean_lon"], part["elevation_m"], times, strict=True
            )
            track.segments.append(
                gpx.GPXTrackSegment(
                    [
                        gpx.GPXTrackPoint(*position(lat, lon), plain(z), None if missing(t) else t)
                        for lat, lon, z, t in rows
                    ]
                )
            )
        document.tracks.append(track)
    return document.to_xml("1.1") + "\n"


def _lines(lat: Floats, lon: Floats) -> list[list[list[float]]]:
    """A line as [lon, lat] pairs, cut where it crosses the antimeridian."""
    lon = wrap(lon)
    cuts = np.flatnonzero(np.abs(np.diff(lon)) > 180) + 1
    lines = [part.tolist() for part in np.split(np.column_stack([lon, lat]).round(9), cuts)]
    for number, i in enumerate(cuts.tolist()):
        edge, crossing = antimeridian_crossing(lat, lon, i - 1, i)
        lines[number].append([edge, crossing])
        lines[number + 1].insert(0, [-edge, crossing])
    return [line for line in lines if len(line) > 1]


def _geojson(shown: Visible, trip: int | None) -> str:
    """A line a trip, and a point for each stop and waypoint."""

    def feature(shape: str, coordinates: Any, kind: str, properties: Any) -> dict[str, Any]:
        geometry = {"type": shape, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": {"kind": kind} | properties}

    points, features = shown.kept, []
    trips = shown.curtain.trips(shown.drive.trips).drop(columns="source").to_dict("records")
    for number, whole in points.groupby("trip"):
        lines = [
            line
            for part in _split(whole, _breaks(whole))
            for line in _lines(part["clean_lat"].to_numpy(), part["clean_lon"].to_numpy())
        ]
        if lines:
            figures = trips[int(str(number)) - 1]
            shape, coordinates = (
                ("LineString", lines[0]) if len(lines) == 1 else ("MultiLineString", lines)
            )
            features.append(feature(shape, coordinates, "trip", figures))
    stops = shown.curtain.stops(shown.drive.stops)
    for stop in (stops if trip is None else stops[stops["trip"].isin([trip])]).to_dict("records"):
        features.append(feature("Point", [stop["lon"], stop["lat"]], "stop", stop))
    if not features and len(points):
        place = points[["clean_lon", "clean_lat"]].iloc[0].tolist()
        features.append(feature("Point", place, "position", {"time": points["time"].iloc[0]}))
    features += [feature("Point", [w.lon, w.lat], "waypoint", vars(w)) for w in shown.waypoints]
    return to_json({"type": "FeatureCollection", "features": features}, None)


_TABLES: dict[str, Callable[[pd.DataFrame, Path], None]] = {
    "csv": _write_csv,
    "parquet": _write_parquet,
}
FORMATS = (*_TABLES, "gpx", "geojson")


def only_trip(shown: Visible, trip: int | None) -> Visible:
    """The points of one trip, with distances from its start."""
    if trip is None:
        return shown
    if not 1 <= trip <= shown.summary.trips:
        raise ArgumentError(
            f"there is no trip {trip}: the drive has {counted(shown.summary.trips, 'trip')}"
        )
    points = shown.points[shown.points["trip"].isin([trip])].reset_index(drop=True)
    points.loc[:0, ["step_s", "step_kind"]] = np.nan
    points.loc[:0, "step_m"] = 0
    points["distance_m"] = points["step_m"].fillna(0).cumsum()
    return replace(shown, points=points)


def export(
    source: Drive | Inputs,
    path: PathLike,
    *,
    trip: int | None = None,
    hide: Hide = (),
    places: Places = None,
    **keywords: Unpack[Keywords],
) -> Path:
    """Write the analysed points in the format that `path` ends in: csv, parquet, gpx or geojson.

    The tables hold every point as recorded beside its cleaned position; GPX and GeoJSON hold the
    cleaned track. `hide` lists circles (lat, lon, radius_m) to leave out, as do hidden `places`.
    """
    kind, drive = format_of(path, FORMATS), as_drive(source, keywords)
    with replacing(path, (*drive._inputs, places)) as temporary:
        shown = only_trip(visible(drive, hide, places), trip)
        if kind in _TABLES:
            _TABLES[kind](shown.points, temporary)
        else:
            temporary.write_bytes(
                (_gpx(shown) if kind == "gpx" else _geojson(shown, trip)).encode()
            )
    return Path(path)


def export_steps(comparison: Comparison, path: PathLike, hide: Hide, places: Places) -> None:
    write = _TABLES[format_of(path, _TABLES)]
    with replacing(path, (*comparison.drive._inputs, places)) as temporary:
        write(Curtain(hide, places).steps(comparison.steps()), temporary)
