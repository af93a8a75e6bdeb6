"""What columns are called, and what some writers do differently.

Names are compared in lower case, without their unit and without anything but letters and digits.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from ....errors import ArgumentError, unknown_name

COLUMN_NAMES = {
    "lat": "lat latitude gpslatitude gpslat latitudens positionlat locationlatitude",
    "lon": "lon lng longitude longtitude long gpslongitude gpslon gpslng "
    "longitudeew positionlong locationlongitude",
    "north_south": "ns",
    "east_west": "ew",
    "time": "fixtime gpstime utctime timeutc timestamp datetime time utc gpsdatetime "
    "unixtime epoch tst date recordedat localtime millis timestampms "
    "devicetime seconds elapsedmsec elapsedms elapsedtime elapsed",
    "date": "utcdate gpsdate date localdate",
    "elevation": "elevation ele gpsaltitude altitude alt height",
    "speed": "receiverspeed gpsspeed speedgps speed velocity",
    "course": "receivercourse course gpsbearing bearing heading",
    "accuracy": "accuracy horizontalaccuracy gpsaccuracy hacc",
    "hdop": "hdop horizontaldilutionofprecision",
    "valid": "valid fix fixtype fixmode gpsfix",
    "vehicle": "vehicleid deviceid",
    "track": "",
    "segment": "segment",
}
"""For each role, the names that it goes by, best first."""

NO_FIX = ("no fix", "nofix", "v", "false", "0", "0.0", "invalid", "void")

COLUMN_UNITS: dict[str, dict[str, float]] = {
    "speed": {
        **dict.fromkeys(("ms", "mps", "meterssecond", "metrespersecond", "meterspersecond"), 1),
        **dict.fromkeys(("kmh", "kph", "kmhr"), 1 / 3.6),
        **dict.fromkeys(("kn", "kt", "kts", "knots"), 1852 / 3600),
        "mph": 0.44704,
        "cms": 0.01,
    },
    "elevation": {"m": 1, "ft": 0.3048, "feet": 0.3048},
    "accuracy": {"m": 1, "ft": 0.3048},
    "course": {"deg": 1, "cdeg": 0.01},
    "lat": {"deg": 1},
    "lon": {"deg": 1},
    "time": {"s": 1, "ms": 0.001, "msec": 0.001},
}
"""What one of each unit is in SI. A unit may stand in a name, in a row under it, or in a cell."""


@dataclass(frozen=True)
class Dialect:
    """It applies where the header has all the names in `sign`, or a line matches `first_line`."""

    name: str
    sign: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)  # an empty name turns a role off
    speed_unit: str = ""
    utc: bool = False  # times name no zone, but are known to be UTC
    date_order: str = ""
    behind_utc_s: float = 0
    row_per_reading: bool = False  # a position is repeated for each other value that is logged
    own: bool = False
    first_line: str = ""
    header: str = ""  # for a writer that has none
    new_segment: str = ""  # a line that begins a recording


GENERAL = Dialect("any other table")
DIALECTS = (
    Dialect(
        "tracklog's export",
        "cleanlat stepm",
        {"track": "track", "speed": "receiverspeed", "course": "receivercourse"},
        own=True,
    ),
    Dialect("tracklog's steps", "fromlat stepm", own=True),
    Dialect("tracklog's stops", "stop durations startlocal", own=True),
    Dialect("Torque", "gpstime devicetime", {"accuracy": "gpsaccuracy"}),
    Dialect("Car Scanner", "seconds pid", {"speed": ""}, row_per_reading=True),
    Dialect("Car Scanner (wide)", "time longtitude", row_per_reading=True),
    Dialect("GPSLogger", "time lat lon elevation provider", speed_unit="ms"),
    Dialect("Columbus", "index tag date time", speed_unit="kmh", utc=True, date_order="ymd"),
    Dialect("Qstarz", "index rcr", speed_unit="kmh", utc=True),
    Dialect("RaceChrono", "timestamp fragmentid lapnumber", speed_unit="ms"),
    Dialect("RaceBox", "record time latitude", {"speed": "speed kph mph"}, utc=True),
    Dialect("Traccar", "deviceid fixtime", speed_unit="kn"),
    Dialect("TeslaFi", "dataid date", {"time": "gpsasof", "date": ""}, speed_unit="mph"),
    Dialect(
        "70mai",
        first_line=r"\$V0\d\s*$|\d{10},[AV],-?\d+\.\d+,",
        header="timestamp,valid,lat,lon,course (cdeg),speed (cm/s),x,y,z,video,a,b,c",
        new_segment="$V0",
        behind_utc_s=8 * 3600,
    ),
)


def named_columns(given: str | Mapping[str, str] | None) -> dict[str, str]:
    """
    >>> named_columns("lat=Breite, time=Zeit (UTC)")
    {'lat': 'Breite', 'time': 'Zeit (UTC)'}
    """
    if isinstance(given, str):
        pairs = [part.partition("=") for part in re.split(r",(?=\s*\w+\s*=)", given)]
        if not all(sign for _, sign, _ in pairs):
            raise ArgumentError(f"{given!r} names no columns: write lat=Breite,time=Zeit")
        given = {role: name for role, _, name in pairs}
    named = {role.strip().lower(): name.strip() for role, name in (given or {}).items()}
    for role in named.keys() - COLUMN_NAMES.keys():
        raise unknown_name("kind of column", role, COLUMN_NAMES)
    return named
