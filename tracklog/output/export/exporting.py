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

_TABLE_WRITERS = {"csv": write_csv, "parquet": write_parquet}
_TRACK_WRITERS = {"gpx": write_gpx, "geojson": write_geojson}
TABLE_FORMATS = tuple(_TABLE_WRITERS)
EXPORT_FORMATS = (*_TABLE_WRITERS, *_TRACK_WRITERS)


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
    """Write the analysed points to a file, and return its path.

    CSV and Parquet hold every point as recorded, beside its cleaned position and its figures. GPX
    and GeoJSON hold the cleaned track.

    Args:
        source: A `Drive`, or anything that `analyse` takes.
        path: The file to write, or "-" for standard output. An input is never overwritten.
        trip: Write only the trip of this number, as `trips` lists it.
        hide: Circles to leave out, each as (lat, lon, radius_m).
        places: A places file or a list of `Place`. Those marked `hide` are left out too.
        true_totals: Let the figures count what is hidden, which can give a hidden place away.
            Otherwise they cover the visible part only.
        format: "csv", "parquet", "gpx" or "geojson". By default, the ending of `path` decides.
        **keywords: Those of `analyse`, for a source that is not yet a `Drive`.

    Example:
        >>> from tempfile import TemporaryDirectory
        >>> import pandas as pd
        >>> points = pd.DataFrame({"lat": [49.83, 49.831], "lon": [18.16, 18.16]})
        >>> with TemporaryDirectory() as folder:
        ...     table = pd.read_csv(export(points, Path(folder, "points.csv")))
        >>> table["distance_m"].round().tolist()
        [0.0, 111.0]
    """
    format = format_of(path, EXPORT_FORMATS, format)
    shown, inputs = prepare(source, path, hide, places, true_totals, keywords)
    shown = replace(shown, trip=trip)
    with replacing(path, inputs) as draft:
        if format in _TABLE_WRITERS:
            _TABLE_WRITERS[format](shown.points, draft)
        else:
            _TRACK_WRITERS[format](shown, draft)
    return Path(path)


def export_steps(
    comparison: Comparison, areas: HiddenAreas, path: PathLike, places: Places
) -> None:
    """Write each step of a `comparison` to `path`, as CSV or Parquet, but none in hidden `areas`.

    `places` is given so that a places file is not overwritten.
    """
    write = _TABLE_WRITERS[format_of(path, TABLE_FORMATS)]
    with replacing(path, (*comparison.drive.input_paths, places)) as draft:
        write(areas.steps(comparison.steps()), draft)
