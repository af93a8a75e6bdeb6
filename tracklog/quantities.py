"""Lengths, durations, speeds, positions and days as people type them.

Text goes in, and SI values, degrees or dates come out. What cannot be read is an `ArgumentError`
that says how to write it.
"""

import math
import re
from calendar import monthrange
from collections.abc import Mapping
from datetime import date, datetime
from numbers import Real

from .errors import ArgumentError
from .unit_sizes import (
    DAY_S,
    FOOT,
    HOUR_S,
    KILOMETRE,
    KM_H,
    KNOT,
    MILE,
    MINUTE_S,
    MPH,
    NAUTICAL_MILE,
    WEEK_S,
    YARD,
)

_LENGTHS = {"m": 1, "km": KILOMETRE, "ft": FOOT, "yd": YARD, "mi": MILE, "nmi": NAUTICAL_MILE}
_DURATIONS = {"s": 1, "min": MINUTE_S, "h": HOUR_S, "d": DAY_S, "w": WEEK_S, "m": MINUTE_S}
_SPEEDS = {"km/h": KM_H, "mph": MPH, "kn": KNOT, "m/s": 1}

_SPELLINGS = {
    "nm": "nmi",
    "mile": "mi",
    "meter": "m",
    "metre": "m",
    "kilometer": "km",
    "kilometre": "km",
    "feet": "ft",
    "yard": "yd",
    "min": "min",
    "hr": "h",
    "sec": "s",
    "second": "s",
    "minute": "min",
    "hour": "h",
    "day": "d",
    "week": "w",
    "kmh": "km/h",
    "kph": "km/h",
    "kt": "kn",
    "knot": "kn",
}
"""Other names of the units. Each of these may also have an s at its end."""

_TERM = re.compile(r"\s*(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)\s*([a-z/]*)\s*", re.ASCII)
"""A number and perhaps a unit. "1h30min" has two terms."""


def _sum_of_terms(text: str, units: Mapping[str, float], bare: float) -> float:
    """The value of `text`, which has no sign. NaN if it cannot be read."""
    terms = _TERM.findall(text)
    if not terms or _TERM.sub("", text):
        return math.nan
    total = 0.0
    for number, unit in terms:
        if unit:
            size = units.get(_SPELLINGS.get(unit.removesuffix("s"), unit), math.nan)
        elif len(terms) == 1:
            size = bare
        else:
            return math.nan  # the 30 of "1h30" might be minutes or seconds
        total += float(number) * size
    return total


def _parse(text: str, units: Mapping[str, float], bare: float, quantity: str) -> float:
    typed = text.strip().lower()
    if typed.startswith("-"):
        value = -_sum_of_terms(typed.removeprefix("-"), units, bare)
    else:
        value = _sum_of_terms(typed.removeprefix("+"), units, bare)
    if not math.isfinite(value):
        raise ArgumentError(
            f"{text!r} is not a {quantity}: give a number with one of {', '.join(units)}"
        )
    return value


def parse_length(text: str, bare: float = 1) -> float:
    """The length in `text`, in metres. `bare` is the unit of a number without one, in metres.

    >>> parse_length("2km"), parse_length("500")
    (2000.0, 500.0)
    """
    return _parse(text, _LENGTHS, bare, "length")


def parse_duration(text: str) -> float:
    """The duration in `text`, in seconds. A number without a unit is seconds.

    >>> parse_duration("1h30min"), parse_duration("-2 days")
    (5400.0, -172800.0)
    """
    return _parse(text, _DURATIONS, 1, "duration")


def parse_speed(text: str, bare: float = 1) -> float:
    """The speed in `text`, in m/s. `bare` is the unit of a number without one, in m/s.

    >>> parse_speed("90km/h"), parse_speed("90", bare=KM_H)
    (25.0, 25.0)
    """
    return _parse(text, _SPEEDS, bare, "speed")


_NUMBER = r"(\d+(?:\.\d*)?)"
_ANGLE = rf"{_NUMBER}\s*[°º]?\s*(?:{_NUMBER}\s*['′’]\s*)?(?:{_NUMBER}\s*(?:[\"″”]|'')\s*)?"
"""Degrees, then perhaps minutes, then perhaps seconds."""


def _two_of(angle: str) -> re.Pattern[str]:
    return re.compile(rf"{angle}[\s,;]*{angle}")


_LETTER_LAST = _two_of(rf"{_ANGLE}([NSEW])")  # 49°30'N 18°15'W
_LETTER_FIRST = _two_of(rf"([NSEW])\s*{_ANGLE}")  # N49°30' W18°15'
_SIGNED = _two_of(rf"([+-]?){_ANGLE}")  # 49°30' -18°15'


def _angle(side: str, degrees: str, minutes: str | None, seconds: str | None) -> float:
    """In degrees. `side` is the letter of a hemisphere, a sign, or empty."""
    arc_minutes = float(minutes or 0)
    arc_seconds = float(seconds or 0)
    if arc_minutes >= 60 or arc_seconds >= 60:
        raise ValueError("minutes and seconds of arc are below 60")
    size = float(degrees) + arc_minutes / 60 + arc_seconds / 3600
    return -size if side in ("S", "W", "-") else size


def _written_position(text: str) -> tuple[float, float]:
    """From degrees, minutes and seconds, with signs or with the letters of the hemispheres."""
    if match := _LETTER_LAST.fullmatch(text):
        first, second = match.group(4, 1, 2, 3), match.group(8, 5, 6, 7)  # each letter to the front
    elif match := _LETTER_FIRST.fullmatch(text):
        first, second = match.group(1, 2, 3, 4), match.group(5, 6, 7, 8)
    elif text.count("°") == 2 and (match := _SIGNED.fullmatch(text)):
        return _angle(*match.group(1, 2, 3, 4)), _angle(*match.group(5, 6, 7, 8))
    else:
        raise ValueError("not two angles")
    if first[0] in "NS" and second[0] in "EW":
        return _angle(*first), _angle(*second)
    if first[0] in "EW" and second[0] in "NS":
        return _angle(*second), _angle(*first)
    raise ValueError("two latitudes, or two longitudes")


def _decimal_position(text: str) -> tuple[float, float]:
    lat, lon = text.split(",") if "," in text else text.split()
    return float(lat), float(lon)


def _check_position(lat: float, lon: float) -> None:
    if not abs(lat) <= 90:
        raise ArgumentError(f"latitude {lat:g} is beyond ±90° (latitude comes first)")
    if not abs(lon) <= 360:
        raise ArgumentError(f"longitude {lon:g} is beyond ±360°")


def parse_position(text: str) -> tuple[float, float]:
    """The latitude and longitude in `text`. Latitude comes first, unless letters say otherwise.

    >>> parse_position("-33.4, -70.5"), parse_position("49°30'N 18°15'W")
    ((-33.4, -70.5), (49.5, -18.25))
    """
    has_marks = re.search("[°ºNSEWnsw]", text)  # a small e alone is an exponent
    has_exponent = re.search(r"\dE[+-]\d", text)
    try:
        if has_marks and not has_exponent:
            lat, lon = _written_position(text.strip().upper())
        else:
            lat, lon = _decimal_position(text)
    except ValueError:
        raise ArgumentError(
            f"{text!r} is not a position: write LAT,LON, as 49.83,18.16 or 49°50'N 18°10'E"
        ) from None
    _check_position(lat, lon)
    return lat, lon


_LARGEST_RADIUS_KM = 20_000
"""From pole to pole: a circle of this radius covers the whole earth."""


def check_circle(lat: float, lon: float, radius_m: float) -> None:
    """Refuse a circle whose centre or radius cannot be on the earth."""
    parse_position(f"{lat},{lon}")  # as text, so that what is no number gets a message too
    if not 0 < radius_m <= _LARGEST_RADIUS_KM * KILOMETRE:
        raise ArgumentError(
            f"the radius must be above 0 and at most {_LARGEST_RADIUS_KM}km, not {radius_m:g}m"
        )


Day = str | date | None
"""A date, or a day, month or year as text: "2025-05-14", "2025-05", "2025". None is no limit."""

_PERIOD = re.compile(r"(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?")


def _days_of_text(text: str) -> tuple[date, date]:
    match = _PERIOD.fullmatch(text)
    if not match:
        day = date.fromisoformat(text)  # 20250514 and 2025-W20-3
        return day, day
    year = int(match[1])
    if match[2] is None:
        return date(year, 1, 1), date(year, 12, 31)
    month = int(match[2])
    if match[3] is None:
        _, days_in_month = monthrange(year, month)
        return date(year, month, 1), date(year, month, days_in_month)
    day = date(year, month, int(match[3]))
    return day, day


def _days_of(period: str | date) -> tuple[date, date]:
    """The first and the last day of `period`."""
    if isinstance(period, datetime):
        return period.date(), period.date()
    if isinstance(period, date):
        return period, period
    try:
        return _days_of_text(str(period).strip())
    except ValueError:
        raise ArgumentError(
            f"{period!r} is not a date: write 2025-05-14, 2025-05 or 2025"
        ) from None


def days_between(since: Day, until: Day) -> tuple[date, date]:
    """The first day of `since` and the last of `until`. Each is a day, a month or a year.

    >>> [str(day) for day in days_between("2024", "2024-02")]
    ['2024-01-01', '2024-02-29']
    """
    first = date.min if since is None else _days_of(since)[0]
    last = date.max if until is None else _days_of(until)[1]
    if first > last:
        raise ArgumentError(f"since ({first}) is after until ({last})")
    return first, last


POSTED = "posted"
SpeedLimit = float | str | None
"""In m/s, or `POSTED` for the limit of each road."""


def check_speed_limit(limit: SpeedLimit) -> None:
    """Refuse a `limit` that is not a speed above zero, `POSTED` or None."""
    if limit in (None, POSTED):
        return
    if not (isinstance(limit, Real) and float(limit) > 0):
        raise ArgumentError(f"the speed limit must be above zero, or {POSTED!r}")
