"""SI values as text for people. Every calculation stays in SI."""

import math
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from .errors import unknown_name
from .unit_sizes import FOOT, MILE, NAUTICAL_MILE

UNKNOWN = "–"
COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


def missing(value: Any) -> bool:
    """Whether `value` is None, NaN, NaT or pandas' NA."""
    return value is None or type(value).__name__ == "NAType" or bool(value != value)


def number(value: float | None, decimals: int = 0, sign: str = "") -> str:
    if value is None or missing(value):
        return UNKNOWN
    rounded = round(value, decimals)
    return f"{rounded:{sign},.{decimals}f}" if rounded else f"{0:.{decimals}f}"


@dataclass(frozen=True)
class Unit:
    name: str
    size: float  # in SI

    def value(self, si: float | None, decimals: int = 0, sign: str = "") -> str:
        return UNKNOWN if si is None else number(si / self.size, decimals, sign)

    def text(self, si: float | None, decimals: int = 0, sign: str = "") -> str:
        return UNKNOWN if missing(si) else f"{self.value(si, decimals, sign)} {self.name}"


@dataclass(frozen=True)
class Units:
    name: str
    far: Unit
    near: Unit
    speed: Unit

    def length(self, metres: float | None) -> str:
        """
        >>> get_units("metric").length(12_345), get_units("imperial").length(30)
        ('12.35 km', '98 ft')
        """
        if metres is not None and abs(metres) < 1000 * self.near.size:
            return self.near.text(metres)
        return self.far.text(metres, 2)


UNITS = {
    "metric": Units("metric", Unit("km", 1000), Unit("m", 1), Unit("km/h", 1 / 3.6)),
    "imperial": Units("imperial", Unit("mi", MILE), Unit("ft", FOOT), Unit("mph", MILE / 3600)),
    "nautical": Units(
        "nautical", Unit("nmi", NAUTICAL_MILE), Unit("m", 1), Unit("kn", NAUTICAL_MILE / 3600)
    ),
}


_SPELLINGS = {
    **dict.fromkeys(("km", "kilometres", "kilometers", "km/h", "si"), "metric"),
    **dict.fromkeys(("mi", "mile", "miles", "mph", "us"), "imperial"),
    **dict.fromkeys(("nmi", "knots", "kn"), "nautical"),
}


def get_units(name: str) -> Units:
    wanted = str(name).strip().lower()
    if (wanted := _SPELLINGS.get(wanted, wanted)) not in UNITS:
        raise unknown_name("units", name, UNITS)
    return UNITS[wanted]


def duration(seconds: float | None) -> str:
    """
    >>> [duration(s) for s in (45, 200, 4000, 200_000)]
    ['45 s', '3 min 20 s', '1 h 07 min', '2 d 8 h']
    """
    if seconds is None or missing(seconds):
        return UNKNOWN
    if (whole := round(seconds)) < 60:
        return f"{whole} s"
    if whole < 3600:
        return f"{whole // 60} min {whole % 60:02} s"
    if (minutes := round(seconds / 60)) < 48 * 60:
        return f"{minutes // 60} h {minutes % 60:02} min"
    days, hours = divmod(round(seconds / 3600), 24)
    return f"{days:,} d {hours} h"


def hours(seconds: float | None) -> str:
    """As h:mm, for a narrow column."""
    if seconds is None or missing(seconds):
        return UNKNOWN
    return "{}:{:02}".format(*divmod(round(seconds / 60), 60))


def heading(degrees: float | None) -> str:
    if degrees is None or missing(degrees):
        return UNKNOWN
    point = COMPASS[math.floor(degrees / 45 + 0.5) % 8]
    return f"{round(degrees) % 360}° ({point})"


def moment(time: datetime | None, pattern: str) -> str:
    return UNKNOWN if time is None or missing(time) else time.strftime(pattern)


def round_step(span: float, count: int) -> float:
    """The least of 1, 2 or 5 times a power of ten that covers `span` in `count` steps."""
    power = 10.0 ** math.floor(math.log10(span / count))
    return next(power * m for m in (1, 2, 5, 10) if power * m * count >= span)


def days_text(first: date, last: date) -> str:
    """
    >>> days_text(date(2025, 5, 14), date(2025, 5, 16))
    '14–16 May 2025'
    """
    end = f"{last.day} {last:%B %Y}"
    if first.year != last.year:
        return f"{first.day} {first:%B %Y} – {end}"
    if first.month != last.month:
        return f"{first.day} {first:%B} – {end}"
    return end if first == last else f"{first.day}–{end}"
