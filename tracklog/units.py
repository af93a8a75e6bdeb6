"""SI values as text for people. Every calculation stays in SI, and what is unknown is a dash."""

import math
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any

from .errors import unknown_name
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
)

UNKNOWN = "–"
COMPASS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")

_LEAST_FAR = 1000
"""From so many metres or feet on, a length is shown in kilometres or miles."""

_LEAST_DAYS = 2
"""From so many days on, a duration is shown in days. A drive of 30 hours reads better in hours."""


def missing(value: Any) -> bool:
    """Whether `value` is None, NaN, NaT or pandas' NA.

    >>> missing(math.nan), missing(0)
    (True, False)
    """
    if value is None or type(value).__name__ == "NAType":  # by name, so as not to load pandas
        return True
    return bool(value != value)  # only NaN and NaT differ from themselves


def number(value: float | None, decimals: int = 0, sign: str = "") -> str:
    """`value` rounded to `decimals`. With `sign="+"` it has its sign, unless it rounds to zero.

    >>> number(1234.56, 1, "+"), number(-0.01, 1), number(None)
    ('+1,234.6', '0.0', '–')
    """
    if value is None or missing(value):
        return UNKNOWN
    rounded = round(value, decimals)
    if rounded == 0:
        return f"{0:.{decimals}f}"
    return f"{rounded:{sign},.{decimals}f}"


@dataclass(frozen=True)
class Unit:
    """A unit to show values in. `decimals` and `sign` are as in `number`.

    >>> km = Unit("km", KILOMETRE)
    >>> km.value(1500, 1), km.text(1500, 1)
    ('1.5', '1.5 km')
    """

    name: str
    size: float  # in SI

    def value(self, si: float | None, decimals: int = 0, sign: str = "") -> str:
        """The number alone, for a column whose header names the unit."""
        return UNKNOWN if si is None else number(si / self.size, decimals, sign)

    def text(self, si: float | None, decimals: int = 0, sign: str = "") -> str:
        """The number and the name of the unit."""
        return UNKNOWN if missing(si) else f"{self.value(si, decimals, sign)} {self.name}"


@dataclass(frozen=True)
class Units:
    """What `--units` chooses: `far` is for trips, and `near` for heights and short lengths."""

    name: str
    far: Unit
    near: Unit
    speed: Unit

    def length(self, metres: float | None) -> str:
        """A length in the unit that suits its size.

        >>> get_units("metric").length(12_345), get_units("imperial").length(30)
        ('12.35 km', '98 ft')
        """
        if metres is not None and abs(metres) < _LEAST_FAR * self.near.size:
            return self.near.text(metres)
        return self.far.text(metres, 2)


UNITS = {
    "metric": Units("metric", Unit("km", KILOMETRE), Unit("m", 1), Unit("km/h", KM_H)),
    "imperial": Units("imperial", Unit("mi", MILE), Unit("ft", FOOT), Unit("mph", MPH)),
    "nautical": Units("nautical", Unit("nmi", NAUTICAL_MILE), Unit("m", 1), Unit("kn", KNOT)),
}

_OTHER_NAMES = {
    "metric": ("km", "kilometres", "kilometers", "km/h", "si"),
    "imperial": ("mi", "mile", "miles", "mph", "us"),
    "nautical": ("nmi", "knots", "kn"),
}


def get_units(name: str) -> Units:
    """The units called `name`: metric, imperial or nautical, or one of their units.

    >>> get_units("Miles").name
    'imperial'
    """
    wanted = str(name).strip().lower()
    for units in UNITS.values():
        if wanted == units.name or wanted in _OTHER_NAMES[units.name]:
            return units
    raise unknown_name("units", name, UNITS)


def _rounded_parts(seconds: float, large_s: int, small_s: int) -> tuple[int, int]:
    """`seconds` as a count of a large unit and of a small one, rounded to the small one."""
    return divmod(round(seconds / small_s), large_s // small_s)


def duration(seconds: float | None) -> str:
    """A duration in its two largest units.

    >>> [duration(s) for s in (45, 200, 4000, 200_000)]
    ['45 s', '3 min 20 s', '1 h 07 min', '2 d 8 h']
    """
    if seconds is None or missing(seconds):
        return UNKNOWN
    if round(seconds) < MINUTE_S:
        return f"{round(seconds)} s"
    if round(seconds) < HOUR_S:
        minutes, rest_s = _rounded_parts(seconds, MINUTE_S, 1)
        return f"{minutes} min {rest_s:02} s"
    whole_hours, minutes = _rounded_parts(seconds, HOUR_S, MINUTE_S)
    if whole_hours * HOUR_S < _LEAST_DAYS * DAY_S:
        return f"{whole_hours} h {minutes:02} min"
    days, whole_hours = _rounded_parts(seconds, DAY_S, HOUR_S)
    return f"{days:,} d {whole_hours} h"


def hours(seconds: float | None) -> str:
    """A duration as hours and minutes, for a narrow column.

    >>> hours(4000)
    '1:07'
    """
    if seconds is None or missing(seconds):
        return UNKNOWN
    whole_hours, minutes = _rounded_parts(seconds, HOUR_S, MINUTE_S)
    return f"{whole_hours}:{minutes:02}"


def heading(degrees: float | None) -> str:
    """A heading with the nearest point of the compass.

    >>> heading(100), heading(359.7)
    ('100° (E)', '0° (N)')
    """
    if degrees is None or missing(degrees):
        return UNKNOWN
    sector_deg = 360 / len(COMPASS)
    nearest = math.floor(degrees / sector_deg + 0.5) % len(COMPASS)
    return f"{round(degrees) % 360}° ({COMPASS[nearest]})"


def moment(time: datetime | None, pattern: str) -> str:
    """`time` in the `pattern` of `strftime`.

    >>> moment(datetime(2025, 5, 14, 8, 30), "%H:%M"), moment(None, "%H:%M")
    ('08:30', '–')
    """
    return UNKNOWN if time is None or missing(time) else time.strftime(pattern)


def round_step(span: float, count: int) -> float:
    """The least of 1, 2 or 5 times a power of ten that covers `span` in `count` steps.

    >>> round_step(130, 8)
    20.0
    """
    power = 10.0 ** math.floor(math.log10(span / count))
    steps = [power * multiple for multiple in (1, 2, 5, 10)]
    return next(step for step in steps if step * count >= span)


def days_text(first: date, last: date) -> str:
    """The days from `first` to `last`. A month or year that they share is written once.

    >>> days_text(date(2025, 5, 14), date(2025, 5, 16))
    '14–16 May 2025'
    """
    end = f"{last.day} {last:%B %Y}"
    if first.year != last.year:
        return f"{first.day} {first:%B %Y} – {end}"
    if first.month != last.month:
        return f"{first.day} {first:%B} – {end}"
    return end if first == last else f"{first.day}–{end}"
