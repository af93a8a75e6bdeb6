"""Lengths, durations, speeds and positions as people type them."""

import math
import re
from calendar import monthrange
from datetime import date, datetime
from numbers import Real

from .errors import ArgumentError
from .unit_sizes import FOOT, MILE, NAUTICAL_MILE

_LENGTHS = {"m": 1, "km": 1000, "ft": FOOT, "yd": 3 * FOOT, "mi": MILE, "nmi": NAUTICAL_MILE}
_DURATIONS = {"s": 1, "min": 60, "h": 3600, "d": 86_400, "w": 604_800}
_SPEEDS = {"km/h": 1 / 3.6, "mph": MILE / 3600, "kn": NAUTICAL_MILE / 3600, "m/s": 1}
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
_TERM = re.compile(r"\s*(\d+\.?\d*(?:e[+-]?\d+)?|\.\d+)\s*([a-z/]*)\s*", re.ASCII)


def _parse(text: str, units: dict[str, float], bare: float, what: str) -> float:
    rest = text.strip().lower()
    sign, rest = (-1, rest[1:]) if rest.startswith("-") else (1, rest.removeprefix("+"))
    terms = _TERM.findall(rest)
    factors = [
        units.get(_SPELLINGS.get(unit.removesuffix("s"), unit)) if unit else bare
        for _, unit in terms
    ]
    mixed = len(terms) > 1 and not all(unit for _, unit in terms)
    if terms and None not in factors and not mixed and not _TERM.sub("", rest):
        total = sum(float(term[0]) * (f or 0) for term, f in zip(terms, factors, strict=True))
        if math.isfinite(total):
            return sign * total
    raise ArgumentError(f"{text!r} is not a {what}: give a number with one of {', '.join(units)}")


def parse_length(text: str, bare: float = 1) -> float:
    """Metres. A number without a unit counts `bare` metres each.

    >>> parse_length("2km"), parse_length("500")
    (2000.0, 500.0)
    """
    return _parse(text, _LENGTHS, bare, "length")


def parse_duration(text: str) -> float:
    """Seconds.

    >>> parse_duration("1h30min"), parse_duration("-2 days")
    (5400.0, -172800.0)
    """
    return _parse(text, {**_DURATIONS, "m": 60}, 1, "duration")


def parse_speed(text: str, bare: float = 1) -> float:
    """Metres a second.

    >>> parse_speed("90km/h")
    25.0
    """
    return _parse(text, _SPEEDS, bare, "speed")


_NUMBER = r"(\d+(?:\.\d*)?)"
_SEXAGESIMAL = rf"{_NUMBER}\s*[°º]?\s*(?:{_NUMBER}\s*['′’]\s*)?(?:{_NUMBER}\s*(?:[\"″”]|'')\s*)?"
_LETTER_LAST, _LETTER_FIRST, _SIGNED = (
    re.compile(rf"{angle}[\s,;]*{angle}", re.IGNORECASE)
    for angle in (
        f"{_SEXAGESIMAL}([NSEW])",
        rf"([NSEW])\s*{_SEXAGESIMAL}",
        f"([+-]?){_SEXAGESIMAL}",
    )
)


def _written_angles(text: str) -> tuple[float, float]:
    """From degrees, minutes and seconds, with signs or with the letters of the hemispheres."""
    match = _LETTER_LAST.fullmatch(text) or _LETTER_FIRST.fullmatch(text)
    if not (match := match or (_SIGNED.fullmatch(text) if text.count("°") == 2 else None)):
        raise ValueError(text)
    angles = {}
    for axis, parts in zip("NE", (match.groups()[:4], match.groups()[4:]), strict=True):
        side, *numbers = parts[-1:] + parts[:-1] if match.re is _LETTER_LAST else parts
        degrees, minutes, seconds = (float(number or 0) for number in numbers)
        if max(minutes, seconds) >= 60:
            raise ValueError(text)
        side = side.upper()
        size = degrees + minutes / 60 + seconds / 3600
        angles[{"S": "N", "W": "E"}.get(side, side if side.isalpha() else axis)] = (
            -size if side in ("S", "W", "-") else size
        )
    if len(angles) < 2:
        raise ValueError(text)
    return angles["N"], angles["E"]


def parse_position(text: str) -> tuple[float, float]:
    """
    >>> parse_position("-33.4, -70.5"), parse_position("49°30'N 18°15'W")
    ((-33.4, -70.5), (49.5, -18.25))
    """
    try:
        if re.search("[°ºNSEWnsw]", text) and not re.search(r"\dE[+-]\d", text):
            lat, lon = _written_angles(text.strip())
        else:
            lat, lon = map(float, text.split("," if "," in text else None))
    except ValueError:
        raise ArgumentError(
            f"{text!r} is not a position: write LAT,LON, as 49.83,18.16 or 49°50'N 18°10'E"
        ) from None
    if not abs(lat) <= 90:
        raise ArgumentError(f"latitude {lat:g} is beyond ±90° (latitude comes first)")
    if not abs(lon) <= 360:
        raise ArgumentError(f"longitude {lon:g} is beyond ±360°")
    return lat, lon


def check_circle(lat: float, lon: float, radius_m: float) -> None:
    parse_position(f"{lat},{lon}")
    if not 0 < radius_m <= 2e7:
        raise ArgumentError(f"the radius must be above 0 and at most 20000km, not {radius_m:g}m")


Day = str | date | None


def _days_of(period: str | date) -> tuple[date, date]:
    if isinstance(period, date):
        day = period.date() if isinstance(period, datetime) else period
        return day, day
    text = str(period).strip()
    try:
        if not (match := re.fullmatch(r"(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?", text)):
            return date.fromisoformat(text), date.fromisoformat(text)
        year, month, day_of_month = (int(part) if part else None for part in match.groups())
        assert year is not None
        first = date(
            year, 1 if month is None else month, 1 if day_of_month is None else day_of_month
        )
        last_month = month or 12
        return first, date(year, last_month, day_of_month or monthrange(year, last_month)[1])
    except ValueError:
        raise ArgumentError(
            f"{period!r} is not a date: write 2025-05-14, 2025-05 or 2025"
        ) from None


def days_between(since: Day, until: Day) -> tuple[date, date]:
    """The first day of `since` and the last of `until`. Each is a day, a month or a year.

    >>> [str(day) for day in days_between("2024", "2024-02")]
    ['2024-01-01', '2024-02-29']
    """
    first, last = (
        _days_of(date.min if since is None else since)[0],
        _days_of(date.max if until is None else until)[1],
    )
    if first > last:
        raise ArgumentError(f"since ({first}) is after until ({last})")
    return first, last


POSTED = "posted"
SpeedLimit = float | str | None
"""In m/s, or `POSTED` for the limit of each road."""


def check_speed_limit(limit: SpeedLimit) -> None:
    if limit not in (None, POSTED) and not (isinstance(limit, Real) and float(limit) > 0):
        raise ArgumentError(f"the speed limit must be above zero, or {POSTED!r}")
