"""Dates as days since 1970, within the years that a log may have."""

from datetime import date
from typing import TypeVar

from ...arrays import Floats

YEARS = range(1900, 2190)
"""Any two times in these years differ by less than 2⁶³ ns, so differences cannot overflow."""

_FIRST_GPS_YEAR = 1980

_Year = TypeVar("_Year", int, Floats)


def with_century(year: _Year) -> _Year:
    """A year of two digits, as one of the hundred since GPS began.

    >>> with_century(80), with_century(79)
    (1980, 2079)
    """
    return _FIRST_GPS_YEAR + (year - _FIRST_GPS_YEAR) % 100


def day_number(year: int, month: int, day: int) -> int | None:
    """Days since 1970. None if there is no such date, or if its year is not among `YEARS`.

    >>> day_number(1970, 2, 1), day_number(2025, 2, 29)
    (31, None)
    """
    if year not in YEARS:
        return None
    try:
        return (date(year, month, day) - date(1970, 1, 1)).days
    except ValueError:
        return None
