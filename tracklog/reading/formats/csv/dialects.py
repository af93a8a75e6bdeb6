"""What columns are called, and what some writers do differently.

Names are compared in lower case, without their unit and without anything but letters and digits.
"""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ....errors import ArgumentError, unknown_name
from ....unit_sizes import FOOT, HOUR_S, KM_H, KNOT, MPH
from ...values.devices import ID_COLUMNS, VEHICLE_COLUMNS

COMMENT_MARKS = "#%"
"""A line that starts with one of these is no row, but it may be the header."""

Form = Literal["", "ddmm", "hhmmss", "spreadsheet days", "seconds of week", "unknown unit"]
"""How a column's numbers are to be read, where each by itself does not show it."""

COLUMN_NAMES = {
    "lat": "lat latitude gpslatitude gpslat latitudens positionlat locationlatitude",
    "lon": "lon lng longitude longtitude long gpslongitude gpslon gpslng "
    "longitudeew positionlong locationlongitude",
    "north_south": "ns",
    "east_west": "ew",
    "time": "fixtime gpstime utctime timeutc timestamp datetime time utc gpsdatetime "
    "unixtime epoch tst date recordedat localtime millis timestampms unixtimemillis "
    "utctimeinms timeinms gpst "
    "devicetime seconds elapsedmsec elapsedms elapsedtime elapsed",
    "date": "utcdate gpsdate date localdate",
    "elevation": "elevation ele gpsaltitude altitude alt height",
    "speed": "receiverspeed gpsspeed speedgps speed velocity",
    "course": "receivercourse course gpsbearing bearing heading",
    "accuracy": "accuracy horizontalaccuracy gpsaccuracy hacc",
    "hdop": "hdop horizontaldilutionofprecision",
    "valid": "valid fix fixtype fixmode gpsfix",
    "vehicle": f"{VEHICLE_COLUMNS} {ID_COLUMNS}",
    "mode": "statedmode transportmode transportationmode travelmode activitytype",
    "track": "routeid recordingid tripid sessionid rideid trackfid route recording trip session",
    "segment": "segment tracksegid",
    "new_segment": "",
    "provider": "",
}
"""For each role, the names that it goes by, best first."""

POINT_COLUMN_OF_ROLE = {
    "elevation": "elevation_m",
    "speed": "receiver_speed_m_s",
    "course": "receiver_course_deg",
    "accuracy": "accuracy_m",
    "hdop": "hdop",
}
"""For the roles of a number beside the position, the column of a `Log` that it goes to."""

NO_FIX = ("no fix", "nofix", "v", "false", "0", "0.0", "invalid", "void")
"""What the column `valid` says in a row that is to be left out."""

PROVIDERS = ("gps", "flp", "fused", "nlp", "network")
"""Android's sources of positions, best first."""

_ANGLE_UNITS = {
    **dict.fromkeys(("deg", "degree", "degrees"), 1),
    **dict.fromkeys(("rad", "radians"), math.degrees(1)),
    "arcmin": 1 / 60,
    "e6": 1e-6,
    "e7": 1e-7,
    "semicircles": 180 / 2**31,
}

COLUMN_UNITS: dict[str, dict[str, float]] = {
    "speed": {
        **dict.fromkeys(("ms", "mps", "meterssecond", "metrespersecond", "meterspersecond"), 1),
        **dict.fromkeys(("kmh", "kph", "kmhr"), KM_H),
        **dict.fromkeys(("kn", "kt", "kts", "knots"), KNOT),
        "mph": MPH,
        "cms": 0.01,
    },
    "elevation": {"m": 1, "meters": 1, "ft": FOOT, "feet": FOOT},
    "accuracy": {"m": 1, "meters": 1, "ft": FOOT},
    "course": {"deg": 1, "degrees": 1, "cdeg": 0.01},
    "lat": _ANGLE_UNITS,
    "lon": _ANGLE_UNITS | {"arcminwest": -1 / 60},
    "time": {
        **dict.fromkeys(("s", "sec", "seconds"), 1),
        **dict.fromkeys(("ms", "msec", "millis", "milliseconds"), 0.001),
    },
}
"""What one of each unit is in SI. A unit may stand in a name, in a row under it, or in a cell."""


@dataclass(frozen=True)
class Dialect:
    """What one writer does differently.

    It applies where the header has all the names in `sign`, or a line matches `first_line`.
    `columns` replaces the names of `COLUMN_NAMES` for some roles.
    """

    name: str
    sign: str = ""
    columns: Mapping[str, str] = field(default_factory=dict)  # an empty name turns a role off
    units: Mapping[str, str] = field(default_factory=dict)  # by role, where none is stated
    utc: bool = False  # times name no zone, but are known to be UTC
    date_order: str = ""  # "ymd", "dmy" or "mdy"
    behind_utc_s: float = 0  # added to every time
    row_per_reading: bool = False  # a position is repeated for each other value that is logged
    in_car: bool = False  # the writer is built into a car, or plugged into one
    own: bool = False  # tracklog wrote it
    no_log: bool = False  # it lists trips, not fixes
    marked_rows: bool = False  # each row starts with its kind, and so does the header
    split_time: bool = False  # the first name may stand over a week and its seconds
    title_date: str = ""  # a pattern for the first day, in the lines above the header
    no_height_m: float | None = None  # stands for a missing height
    first_line: str = ""
    title_lines: int = 0  # from the `first_line` on
    header: str = ""  # for a writer that has none
    time_form: Form = ""  # in that `header`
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
    Dialect("a logbook of trips", "trip date from to", own=True, no_log=True),
    Dialect("Torque", "gpstime devicetime", {"accuracy": "gpsaccuracy"}, in_car=True),
    Dialect("Car Scanner", "seconds pid", {"speed": ""}, row_per_reading=True, in_car=True),
    Dialect("Car Scanner (wide)", "time longtitude", row_per_reading=True, in_car=True),
    Dialect("GPSLogger", "time lat lon elevation provider", units={"speed": "ms"}),
    Dialect("Columbus", "index tag date time", units={"speed": "kmh"}, utc=True, date_order="ymd"),
    Dialect("Qstarz", "index rcr", units={"speed": "kmh"}, utc=True),
    Dialect("RaceChrono", "timestamp fragmentid lapnumber", units={"speed": "ms"}),
    Dialect("RaceBox", "record time latitude", {"speed": "speed kph mph"}, utc=True),
    Dialect("Traccar", "deviceid fixtime", units={"speed": "kn"}),
    Dialect(
        "TeslaFi",
        "dataid date",
        {"time": "gpsasof", "date": ""},
        units={"speed": "mph"},
        in_car=True,
    ),
    Dialect(
        "GnssLogger", "fix provider", {"provider": "provider"}, {"speed": "ms"}, marked_rows=True
    ),
    Dialect("RTKLIB", "q ns sdn sde", {"north_south": ""}, split_time=True),
    Dialect(
        "VBOX",
        "sats time lat long velocity",
        units={"lat": "arcmin", "lon": "arcminwest", "speed": "kmh"},
        utc=True,
        title_date=r"created on (?P<day>\d\d?)/(?P<month>\d\d?)/(?P<year>\d{4})",
    ),
    Dialect(
        "OziExplorer",
        columns={"new_segment": "break"},
        utc=True,
        no_height_m=-777 * FOOT,
        first_line="OziExplorer Track Point File|Geolife trajectory",
        title_lines=6,
        header="lat,lon,break,altitude (ft),time,,",
        time_form="spreadsheet days",
    ),
    Dialect(
        "70mai",
        first_line=r"\$V0\d\s*$|\d{10},[AV],-?\d+\.\d+,",
        header="timestamp,valid,lat,lon,course (cdeg),speed (cm/s),x,y,z,video,a,b,c",
        new_segment="$V0",
        behind_utc_s=8 * HOUR_S,
        in_car=True,
    ),
)


def named_columns(given: str | Mapping[str, str] | None) -> dict[str, str]:
    """The user's names of columns by role, from a mapping or from the text of `--columns`.

    >>> named_columns("lat=Breite, time=Zeit (UTC)")
    {'lat': 'Breite', 'time': 'Zeit (UTC)'}
    """
    pairs = _typed_pairs(given) if isinstance(given, str) else dict(given or {})
    named = {role.strip().lower(): name.strip() for role, name in pairs.items()}
    for role in named:
        if role not in COLUMN_NAMES:
            raise unknown_name("kind of column", role, COLUMN_NAMES)
    return named


def _typed_pairs(text: str) -> dict[str, str]:
    pairs = {}
    for part in re.split(r",(?=\s*\w+\s*=)", text):  # a name may hold a comma too
        role, sign, name = part.partition("=")
        if not sign:
            raise ArgumentError(f"{text!r} names no columns: write lat=Breite,time=Zeit")
        pairs[role] = name
    return pairs
