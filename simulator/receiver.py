"""What a receiver makes of a drive, and the GPX that its logger writes."""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .drives import Drive, Floats


@dataclass(frozen=True)
class Fixes:
    time: NDArray[np.datetime64]
    lat: Floats
    lon: Floats
    height_m: Floats
    speed_m_s: Floats

    def __getitem__(self, rows: Any) -> "Fixes":
        return replace(self, **{f.name: getattr(self, f.name)[rows] for f in fields(self)})


def wander(rng: np.random.Generator, count: int, memory: float) -> Floats:
    """Noise of unit variance that forgets over `memory` samples."""
    kernel = np.exp(-np.arange(int(5 * memory) + 1) / memory)
    white = rng.normal(size=count + kernel.size - 1)
    return np.asarray(np.convolve(white, kernel / np.linalg.norm(kernel), "valid"), np.float64)


def record(
    drive: Drive,
    start: str = "2025-05-14T05:40:00",
    interval_s: float = 1,
    drift_m: float = 2.0,
    jitter_m: float = 0.3,
    seed: int = 0,
) -> Fixes:
    """Sample `drive`. Each axis gets `drift_m` of error that lasts a minute, and white jitter."""
    rng = np.random.default_rng(seed)
    seconds = np.arange(0, drive.seconds[-1] + interval_s, interval_s)
    north, east, up = (
        drift_m * wander(rng, seconds.size, 60 / interval_s)
        + jitter_m * rng.normal(size=seconds.size)
        for _ in range(3)
    )
    lat, lon, height, speed = (
        np.interp(seconds, drive.seconds, values)
        for values in (drive.lat, np.unwrap(drive.lon, period=360), drive.height_m, drive.speed_m_s)
    )
    fixes = Fixes(
        np.datetime64(start, "ms") + np.round(seconds * 1000).astype("timedelta64[ms]"),
        lat + north / 111_200,
        (lon + east / 111_200 / np.cos(np.radians(lat)) + 180) % 360 - 180,
        height + 1.5 * up,
        np.abs(speed + 0.04 * drift_m * rng.normal(size=seconds.size)),
    )
    return fixes[~drive.silent[np.searchsorted(drive.seconds, seconds, "right") - 1]]


_START = '<trkpt lat="{0:.7f}" lon="{1:.7f}">'
_HEIGHT, _TIME = "<ele>{2:.1f}</ele>", "<time>{3}Z</time>"
_GARMIN = """
        <extensions>
          <gpxtpx:TrackPointExtension>
            <gpxtpx:atemp>21.0</gpxtpx:atemp>
            <gpxtpx:speed>{4:.2f}</gpxtpx:speed>
          </gpxtpx:TrackPointExtension>
        </extensions>"""
_INDENT = "\n        "
# Each layout's forms of a point: the usual one, then those that every 50th point takes in turn.
_LAYOUTS = {
    "plain": [f"{_START}{_HEIGHT}{_TIME}</trkpt>\n"],
    "igo": [f"{_START}{_TIME}</trkpt>\n"],
    "speed": [f"{_START}{_HEIGHT}{_TIME}<speed>{{4:.2f}}</speed></trkpt>\n"],
    "garmin": [
        f"      {_START}{_INDENT}{_HEIGHT}{_INDENT}{_TIME}{_GARMIN}\n      </trkpt>\n",
        f"      {_START}{_INDENT}{_TIME}{_GARMIN}\n      </trkpt>\n",
        f"      {_START}{_INDENT}{_HEIGHT}{_INDENT}{_TIME}\n      </trkpt>\n",
    ],
}


def to_gpx(fixes: Fixes, name: str = "Simulated drive", layout: str = "plain") -> Iterator[str]:
    """The document in pieces. `layout` is plain, igo (no heights), speed or garmin."""
    version = "1.0" if layout == "speed" else "1.1"
    garmin = ' xmlns:gpxtpx="http://www.garmin.com/xmlschemas/TrackPointExtension/v2"'
    yield (
        f'<?xml version="1.0" encoding="UTF-8"?>\n<gpx version="{version}" '
        f'creator="tracklog simulator" xmlns="http://www.topografix.com/GPX/1/{version[-1]}"'
        f"{garmin if layout == 'garmin' else ''}>\n<trk><name>{name}</name><trkseg>\n"
    )
    forms = _LAYOUTS[layout]
    whole_seconds = not (fixes.time.astype(np.int64) % 1000).any()
    for start in range(0, fixes.lat.size, 100_000):
        part = fixes[start : start + 100_000]
        stamps = np.datetime_as_string(part.time, "s" if whole_seconds else "ms")
        columns = (part.lat, part.lon, part.height_m, stamps, part.speed_m_s)
        yield "".join(
            forms[0 if i % 50 else i // 50 % len(forms)].format(*row)
            for i, row in enumerate(zip(*(column.tolist() for column in columns), strict=True))
        )
    yield "</trkseg></trk>\n</gpx>\n"
