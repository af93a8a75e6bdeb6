"""The text of an option as a value in SI, with a note where the user probably meant another."""

import re

from ..errors import ArgumentError
from ..quantities import (
    POSTED,
    SpeedLimit,
    check_speed_limit,
    parse_duration,
    parse_length,
    parse_position,
    parse_speed,
)
from ..unit_sizes import KILOMETRE
from ..units import get_units
from .console import tell

Circle = tuple[float, float, float]
"""Latitude, longitude, and the radius in metres."""

_MOST_DOUBTFUL_S = 60
"""A duration up to this, typed without a unit, was more likely meant in minutes or hours."""

_LEAST_LIKELY_RADIUS_M = 20
"""A smaller circle hides no house, so a radius without a unit was more likely meant in km."""


def _lacks_unit(text: str) -> bool:
    return re.fullmatch(r"\s*[+-]?[\d.]+\s*", text) is not None


def _note_if_few_seconds(option: str, text: str, seconds: float, likely_unit: str) -> None:
    if _lacks_unit(text) and 0 < abs(seconds) <= _MOST_DOUBTFUL_S:
        meant = text + likely_unit
        tell(
            "note",
            f"{option} {text} is read as {seconds:g} seconds; write {meant} if you meant that",
        )


def duration(option: str, text: str) -> float:
    """The seconds in `text`. `option` is named in messages.

    >>> duration("--min-stop", "5min")
    300.0
    """
    seconds = parse_duration(text)
    if seconds < 0:
        raise ArgumentError(f"{option} cannot be negative")
    _note_if_few_seconds(option, text, seconds, likely_unit="min")
    return seconds


def time_shift(text: str) -> float:
    """The seconds in the `text` of --shift-time, which may be negative."""
    seconds = parse_duration(text)
    _note_if_few_seconds("--shift-time", text, seconds, likely_unit="h")
    return seconds


def length(option: str, text: str) -> float:
    """The metres in `text`. `option` is named in messages."""
    metres = parse_length(text)
    if metres < 0:
        raise ArgumentError(f"{option} cannot be negative")
    return metres


def odometer_reading(text: str | None, units: str) -> float | None:
    """The metres in the `text` of --odometer. A plain number is in the user's `units`."""
    if text is None:
        return None
    unit = get_units(units).far
    metres = parse_length(text, unit.size)
    if metres < 0:
        raise ArgumentError("an odometer reading cannot be negative")
    # In much of Europe, 45.210 is forty-five thousand.
    if thousands := re.match(r"\s*(\d{1,3})\.(\d{3})(?!\d)", text):
        meant = thousands[1] + thousands[2]
        tell(
            "note",
            f"--odometer {text} is read as {unit.text(metres, 1)}; write {meant} if you meant that",
        )
    return metres


def _hidden_circle(text: str) -> Circle:
    centre, _, radius = text.rpartition(",")
    has_two_angles = re.search(r"[,\s]|[NS].", centre.strip())
    if not has_two_angles:
        raise ArgumentError(f"--hide takes LAT,LON,RADIUS, as 49.83,18.16,500m, not {text!r}")
    lat, lon = parse_position(centre)
    radius_m = length("the radius of --hide", radius)
    if _lacks_unit(radius) and 0 < radius_m < _LEAST_LIKELY_RADIUS_M:
        tell(
            "note",
            f"the radius of --hide is read as {radius_m:g} metres; "
            f"write {radius_m:g}km if you meant that",
        )
    return lat, lon, radius_m


def hidden_circles(texts: list[str] | None) -> list[Circle]:
    """The circle of each --hide.

    >>> hidden_circles(["49.83,18.16,2km"])
    [(49.83, 18.16, 2000.0)]
    """
    return [_hidden_circle(text) for text in texts or ()]


def speed_limit(text: str | None, units: str) -> SpeedLimit:
    """The `text` of --speed-limit in m/s, or `POSTED`. A plain number is in the user's `units`."""
    if text is None:
        return None
    if text.lower() == POSTED:
        return POSTED
    limit_m_s = parse_speed(text, get_units(units).speed.size)
    check_speed_limit(limit_m_s)
    return limit_m_s


def rates_per_km(texts: list[str] | None, units: str) -> dict[str, float]:
    """The money per kilometre for each tag. Each --rate gives it per km, mile or nautical mile.

    >>> rates_per_km(["business=0,25"], "metric")
    {'business': 0.25}
    """
    rates = {}
    for text in texts or ():
        match = re.fullmatch(r"\s*(?P<tag>\S.*?)\s*=\s*(?P<amount>\d*[.,]?\d+)\s*", text)
        if not match:
            raise ArgumentError(f"--rate takes TAG=AMOUNT, as business=0.30, not {text!r}")
        amount = float(match["amount"].replace(",", "."))
        rates[match["tag"]] = amount * KILOMETRE / get_units(units).far.size
    return rates
