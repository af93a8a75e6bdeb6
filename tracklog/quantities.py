"""Lengths, durations, speeds and positions as people type them."""

import math
import re

from .errors import ArgumentError

MILE, FOOT, NAUTICAL_MILE = 1609.344, 0.3048, 1852.0

_LENGTHS = {"m": 1, "km": 1000, "ft": FOOT, "yd": 3 * FOOT, "mi": MILE, "nmi": NAUTICAL_MILE}
_DURATIONS = {"s": 1, "min": 60, "h": 3600, "d": 86_400, "w": 604_800}
_SPEEDS = {"km/h": 1 / 3.6, "mph": MILE / 3600, "kn": NAUTICAL_MILE / 3600, "m/s": 1}
_SPELLINGS = {
    "nm": "nmi",
    "mile": "mi",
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


def parse_position(text: str) -> tuple[float, float]:
    """
    >>> parse_position("-33.4, -70.5")
    (-33.4, -70.5)
    """
    try:
        lat, lon = map(float, text.split(","))
    except ValueError:
        raise ArgumentError(f"{text!r} is not a position: write LAT,LON, as 49.83,18.16") from None
    if not abs(lat) <= 90:
        raise ArgumentError(f"latitude {lat:g} is beyond ±90° (latitude comes first)")
    if not abs(lon) <= 360:
        raise ArgumentError(f"longitude {lon:g} is beyond ±360°")
    return lat, lon


def check_circle(lat: float, lon: float, radius_m: float) -> None:
    parse_position(f"{lat},{lon}")
    if not 0 < radius_m <= 2e7:
        raise ArgumentError(f"the radius must be above 0 and at most 20000km, not {radius_m:g}m")
