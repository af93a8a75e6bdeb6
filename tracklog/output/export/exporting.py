"""`export`: choose the points and the format."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Unpack

import numpy as np
import pandas as pd

from ...drives import Comparison, Drive, HiddenAreas, Hide, Inputs, VisibleDrive, as_drive, visible
from ...errors import ArgumentError, counted
from ...logbook import Places, hidden_circles
from ...measuring import Keywords
from ..files import PathLike, format_of, replacing
from .geojson import geojson_text
from .gpx import gpx_text
from .tables import write_csv, write_parquet

_TABLES: dict[str, Callable[[pd.DataFrame, Path], None]] = {
    "csv": write_csv,
    "parquet": write_parquet,
}
EXPORT_FORMATS = (*_TABLES, "gpx", "geojson")


def _of_trip(points: pd.DataFrame, trip: int) -> pd.DataFrame:
    points = points[points["trip"].isin([trip])].reset_index(drop=True)
    points.loc[:0, ["step_s", "step_kind"]] = np.nan
    points.loc[:0, "step_m"] = 0
    return points.assign(distance_m=points["step_m"].fillna(0).cumsum())


def only_trip(shown: VisibleDrive, trip: int | None) -> VisibleDrive:
    """The points of one trip, with distances from its start."""
    if trip is None:
        return shown
    if not 1 <= trip <= shown.summary.trips:
        raise ArgumentError(
            f"there is no trip {trip}: the drive has {counted(shown.summary.trips, 'trip')}"
        )
    return replace(shown, points=_of_trip(shown.points, trip), kept=_of_trip(shown.kept, trip))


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
    kind, drive = format_of(path, EXPORT_FORMATS), as_drive(source, keywords)
    with replacing(path, (*drive.input_paths, places)) as temporary:
        shown = only_trip(visible(drive, hidden_circles(hide, places)), trip)
        if kind in _TABLES:
            _TABLES[kind](shown.points, temporary)
        else:
            temporary.write_bytes(
                (gpx_text(shown) if kind == "gpx" else geojson_text(shown, trip)).encode()
            )
    return Path(path)


def export_steps(comparison: Comparison, path: PathLike, hide: Hide, places: Places) -> None:
    write = _TABLES[format_of(path, _TABLES)]
    with replacing(path, (*comparison.drive.input_paths, places)) as temporary:
        write(HiddenAreas(hidden_circles(hide, places)).steps(comparison.steps()), temporary)
