"""`export`: choose the points and the format."""

from dataclasses import replace
from pathlib import Path
from typing import Unpack

from ...batch import Inputs
from ...comparing import Comparison
from ...drives import Drive
from ...measuring import Keywords
from ...privacy import HiddenAreas, Hide
from ...reading import Places
from ..files import PathLike, format_of, replacing
from ..preparing import prepare
from .geojson import write_geojson
from .gpx import write_gpx
from .tables import write_csv, write_parquet

_TABLES = {"csv": write_csv, "parquet": write_parquet}
_LINES = {"gpx": write_gpx, "geojson": write_geojson}
TABLE_FORMATS, EXPORT_FORMATS = (*_TABLES,), (*_TABLES, *_LINES)


def export(
    source: Drive | Inputs,
    path: PathLike,
    *,
    trip: int | None = None,
    hide: Hide = (),
    places: Places = None,
    true_totals: bool = False,
    format: str | None = None,
    **keywords: Unpack[Keywords],
) -> Path:
    """Write the analysed points as csv, parquet, gpx or geojson: the `format`, or `path`'s ending.

    The tables hold every point as recorded beside its cleaned position; GPX and GeoJSON hold the
    cleaned track. `hide` lists circles (lat, lon, radius_m) to leave out, as do hidden `places`.
    All figures then cover the visible part, unless you accept the risk of `true_totals`.
    """
    kind = format_of(path, EXPORT_FORMATS, format)
    shown, inputs = prepare(source, path, hide, places, true_totals, keywords)
    shown = replace(shown, trip=trip)
    with replacing(path, inputs) as temporary:
        if kind in _TABLES:
            _TABLES[kind](shown.points, temporary)
        else:
            _LINES[kind](shown, temporary)
    return Path(path)


def export_steps(
    comparison: Comparison, areas: HiddenAreas, path: PathLike, places: Places
) -> None:
    write = _TABLES[format_of(path, TABLE_FORMATS)]
    with replacing(path, (*comparison.drive.input_paths, places)) as temporary:
        write(areas.steps(comparison.steps()), temporary)
