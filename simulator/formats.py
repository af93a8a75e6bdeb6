"""The same fixes as other loggers and services write them. Times are whole seconds."""

import io
import json
import struct
from collections.abc import Callable, Iterator
from datetime import UTC, datetime
from functools import reduce
from operator import xor
from typing import NamedTuple

import numpy as np

from .receiver import Fixes, to_gpx


class Fix(NamedTuple):
    time: datetime
    lat: float
    lon: float
    height_m: float
    speed_m_s: float

    @property
    def iso(self) -> str:
        return f"{self.time:%Y-%m-%dT%H:%M:%SZ}"


def each_fix(fixes: Fixes) -> Iterator[Fix]:
    times = (time.replace(tzinfo=UTC) for time in fixes.time.astype("M8[s]").tolist())
    numbers = (
        fixes.lat.round(7),
        fixes.lon.round(7),
        fixes.height_m.round(1),
        fixes.speed_m_s.round(2),
    )
    return map(Fix, times, *(column.tolist() for column in numbers))


def sentence(body: str) -> str:
    return f"${body}*{reduce(xor, body.encode()):02X}\r\n"


def _nmea_angle(degrees: float, width: int, sides: str) -> str:
    whole, minutes = divmod(round(abs(degrees) * 60, 6), 60)
    return f"{whole:0{width}.0f}{minutes:09.6f},{sides[degrees < 0]}"


def nmea(fixes: Fixes) -> bytes:
    lines = []
    for fix in each_fix(fixes):
        clock = f"{fix.time:%H%M%S}.00"
        place = f"{_nmea_angle(fix.lat, 2, 'NS')},{_nmea_angle(fix.lon, 3, 'EW')}"
        knots = fix.speed_m_s * 3600 / 1852
        lines.append(sentence(f"GNGGA,{clock},{place},1,09,0.9,{fix.height_m},M,42.0,M,,"))
        lines.append(sentence(f"GNRMC,{clock},A,{place},{knots:.2f},,{fix.time:%d%m%y},,,A"))
    return "".join(lines).encode()


def csv(fixes: Fixes) -> bytes:
    rows = (f"{f.iso},{f.lat},{f.lon},{f.height_m},{f.speed_m_s}\n" for f in each_fix(fixes))
    return ("time,lat,lon,elevation,speed\n" + "".join(rows)).encode()


def xlsx(fixes: Fixes) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet()
    sheet.append(["time (UTC)", "lat", "lon"])
    for fix in each_fix(fixes):
        sheet.append([fix.time.replace(tzinfo=None), fix.lat, fix.lon])
    workbook.save(file := io.BytesIO())
    return file.getvalue()


def parquet(fixes: Fixes) -> bytes:
    import pandas as pd

    return pd.DataFrame(each_fix(fixes)).to_parquet()


def tcx(fixes: Fixes) -> bytes:
    points = "".join(
        f"<Trackpoint><Time>{f.iso}</Time><Position><LatitudeDegrees>{f.lat}</LatitudeDegrees>"
        f"<LongitudeDegrees>{f.lon}</LongitudeDegrees></Position><AltitudeMeters>{f.height_m}"
        f"</AltitudeMeters><Extensions><x:TPX><x:Speed>{f.speed_m_s}</x:Speed></x:TPX>"
        "</Extensions></Trackpoint>\n"
        for f in each_fix(fixes)
    )
    return (
        f"<TrainingCenterDatabase><Activities><Activity><Lap><Track>\n{points}"
        "</Track></Lap></Activity></Activities></TrainingCenterDatabase>\n"
    ).encode()


def kml(fixes: Fixes) -> bytes:
    points = "".join(
        f"<when>{f.iso}</when><gx:coord>{f.lon} {f.lat} {f.height_m}</gx:coord>\n"
        for f in each_fix(fixes)
    )
    return f"<kml><Placemark><gx:Track>\n{points}</gx:Track></Placemark></kml>\n".encode()


def geojson(fixes: Fixes) -> bytes:
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [f.lon, f.lat, f.height_m]},
            "properties": {"time": f.iso, "speed": f.speed_m_s},
        }
        for f in each_fix(fixes)
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()


def owntracks(fixes: Fixes) -> bytes:
    lines = (
        f'{f.iso}\t*\t{{"_type":"location","lat":{f.lat},"lon":{f.lon},"acc":5,'
        f'"tst":{f.time.timestamp():.0f},"vel":{round(3.6 * f.speed_m_s)}}}\n'
        for f in each_fix(fixes)
    )
    return "".join(lines).encode()


def records(fixes: Fixes) -> bytes:
    """Google Takeout's Records.json."""
    locations = [
        {
            "latitudeE7": round(f.lat * 1e7),
            "longitudeE7": round(f.lon * 1e7),
            "accuracy": 5,
            "activity": [
                {"activity": [{"type": "IN_VEHICLE"}], "timestamp": "2001-01-01T00:00:00Z"}
            ],
            "timestamp": f.iso,
        }
        for f in each_fix(fixes)
    ]
    return json.dumps({"locations": locations}, indent=1).encode()


def timeline(fixes: Fixes) -> bytes:
    """The export of an Android phone, in paths of ten points."""
    points = [{"point": f"{f.lat}°, {f.lon}°", "time": f.iso} for f in each_fix(fixes)]
    paths = (points[start : start + 10] for start in range(0, len(points), 10))
    segments = [
        {"startTime": path[0]["time"], "endTime": path[-1]["time"], "timelinePath": path}
        for path in paths
    ]
    text = json.dumps({"semanticSegments": segments}, indent=1, ensure_ascii=False)
    return f"{text}\n".encode()


def _fit_checksum(data: bytes) -> bytes:
    """CRC-16/ARC."""
    crc = 0
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = crc >> 1 ^ 0xA001 * (crc & 1)
    return struct.pack("<H", crc)


def fit_message(number: int, fields: dict[int, str], rows: list[tuple[int, ...]]) -> bytes:
    """A definition and its messages. `fields` gives each field's number and `struct` code."""
    types = {"B": 2, "H": 0x84, "i": 0x85, "I": 0x86}
    body = struct.pack("<BBBHB", 0x40, 0, 0, number, len(fields))
    body += b"".join(bytes([n, struct.calcsize(c), types[c]]) for n, c in fields.items())
    return body + b"".join(struct.pack("<B" + "".join(fields.values()), 0, *row) for row in rows)


def fit_file(body: bytes) -> bytes:
    data = struct.pack("<BBHI4s", 12, 16, 2100, len(body), b".FIT") + body
    return data + _fit_checksum(data)


def fit(fixes: Fixes) -> bytes:
    rows = [
        (
            round(f.time.timestamp()) - 631_065_600,
            *(round(degrees / 180 * 2**31) for degrees in (f.lat, f.lon)),
            round((f.height_m + 500) * 5),
            round(f.speed_m_s * 1000),
        )
        for f in each_fix(fixes)
    ]
    return fit_file(fit_message(20, {253: "I", 0: "i", 1: "i", 78: "I", 73: "I"}, rows))


def video(fixes: Fixes) -> bytes:
    """An MP4 file without pictures that holds NMEA, as a BlackVue camera stores it."""

    def box(kind: bytes, content: bytes) -> bytes:
        return struct.pack(">I4s", 8 + len(content), kind) + content

    stamps = np.repeat(fixes.time.astype("M8[ms]").astype(np.int64), 2).tolist()
    lines = zip(stamps, nmea(fixes).splitlines(True), strict=True)
    log = b"".join(b"[%d]%s" % line for line in lines)
    return box(b"ftyp", b"mp42\0\0\0\0mp42isom") + box(
        b"free", box(b"cprt", b"{}") + box(b"gps ", log)
    )


WRITERS: dict[str, Callable[[Fixes], bytes]] = {
    "gpx": lambda fixes: "".join(to_gpx(fixes, layout="speed")).encode(),
    **{
        w.__name__: w
        for w in (csv, nmea, tcx, kml, geojson, owntracks, records, timeline, fit, video)
    },
    "xlsx": xlsx,
    "parquet": parquet,
}
