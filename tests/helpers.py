"""Small tracks with answers known by construction."""

import io
import warnings
import zipfile
from pathlib import Path
from xml.sax.saxutils import escape

import numpy as np
import pandas as pd
from pyproj import Geod

import tracklog

ROOT = Path(__file__).parents[1]
SAMPLES = ROOT / "sample_tracks"
GEOD = Geod(ellps="WGS84")
START = pd.Timestamp("2024-05-01T06:00:00Z")
HEAD = (
    '<?xml version="1.0" encoding="UTF-8"?>\n'
    '<gpx version="1.1" creator="test" xmlns="http://www.topografix.com/GPX/1/1">\n'
    "<trk><name>Drive</name><trkseg>\n"
)
FOOT = "</trkseg></trk></gpx>\n"


def point(i, inner=None):
    """Point number i. Every field tells its number, so that a mix of two points shows."""
    if inner is None:
        inner = f"<ele>{100 + i}.5</ele><time>2024-05-01T06:{i // 60:02}:{i % 60:02}Z</time>"
    return f'<trkpt lat="49.{i:04}" lon="18.{i:04}">{inner}</trkpt>\n'


def document(count=5):
    return HEAD + "".join(map(point, range(count))) + FOOT


def log_of_day(day, count=5):
    return document(count).replace("05-01", f"05-{day:02}")


def zipped(*members, method=zipfile.ZIP_DEFLATED):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", method) as archive, warnings.catch_warnings(action="ignore"):
        for name, data in members:
            archive.writestr(name, data)
    return stream.getvalue()


def read(data, **options):
    return tracklog.read(io.BytesIO(data.encode() if isinstance(data, str) else data), **options)


def codes(result):
    return [warning.code for warning in result.warnings]


def numbers(log):
    """The numbers of the points of a `document`, after checking that each is wholly itself."""
    points = log.points
    found = ((points["lat"] - 49) * 1e4).round().astype(int)
    assert ((points["lon"] - 18) * 1e4).round().eq(found).all()
    assert (points["elevation_m"].isna() | points["elevation_m"].eq(found + 100.5)).all()
    assert (points["time"].isna() | (points["time"] - START).dt.total_seconds().eq(found)).all()
    return found.tolist()


def on_plane(east, north, seconds, origin=(49.83, 18.16), **columns):
    """Points given in metres from `origin`."""
    east, north = np.broadcast_arrays(np.asarray(east, float), np.asarray(north, float))
    lon, lat, _ = GEOD.fwd(
        np.full(east.size, origin[1]),
        np.full(east.size, origin[0]),
        np.degrees(np.arctan2(east, north)),
        np.hypot(east, north),
    )
    time = START + pd.to_timedelta(np.asarray(seconds, float).round(6), "s")
    return pd.DataFrame({"lat": lat, "lon": lon, "time": time, **columns})


def straight(*stretches, interval=1, origin=(49.83, 18.16)):
    """Eastwards, by stretches of (seconds, speed) or (seconds, first speed, last speed)."""
    speeds = np.concatenate(
        [
            s[1] + (s[-1] - s[1]) * (np.arange(n := round(s[0] / interval)) + 0.5) / n
            for s in stretches
        ]
    )
    east = np.append(0, np.cumsum(speeds * interval))
    return on_plane(east, 0, np.arange(east.size) * interval, origin)


def frame_of(fixes):
    time = pd.to_datetime(fixes.time, utc=True)
    return pd.DataFrame({"lat": fixes.lat, "lon": fixes.lon, "time": time})


def save(frame, path, name="Drive", before=""):
    rows = "".join(
        f'<trkpt lat="{r.lat:.9f}" lon="{r.lon:.9f}"><time>{r.time.isoformat()}</time></trkpt>\n'
        for r in frame.itertuples()
    )
    path.write_text(
        HEAD.replace("<trk>", before + "<trk>").replace("Drive", name) + rows + FOOT, "utf-8"
    )
    return path


HOSTILE = [
    "</script><script>window.broken=1</script>",
    "<img src=x onerror=window.broken=1>",
    "${x} {{7*7}} $\\frac$",
    "[bold red]x[/nope]",
    "=1+1",
]


def hostile_files(folder):
    """A log of two trips and a places file, with every name one of `HOSTILE`."""
    frame = straight((200, 20), (1000, 0), (200, 25))
    spots = [frame.iloc[i] for i in (0, 60, 1300, 200, 1400)]
    waypoints = "".join(
        f'<wpt lat="{s.lat + 0.004}" lon="{s.lon}"><name>{escape(name)}</name></wpt>'
        for s, name in zip(spots, HOSTILE, strict=True)
    )
    places = "".join(
        f"[[place]]\nname='{name}'\ntag='{name}'\nposition=[{s.lat},{s.lon}]\n"
        for s, name in zip([spots[0], spots[3], spots[4]], [*HOSTILE[:2], HOSTILE[4]], strict=True)
    )
    (folder / "places.toml").write_text(places)
    return save(
        frame, folder / "hostile.gpx", escape(" ".join(HOSTILE)), waypoints
    ), folder / "places.toml"
