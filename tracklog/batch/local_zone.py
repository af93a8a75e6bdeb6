"""The time zone of a position, without a network."""

import re
from datetime import UTC, timedelta, timezone, tzinfo

import numpy as np

from ..errors import ArgumentError, notify
from ..geodesy.angles import wrap
from ..reading import get_zone


def zone_at(lat: float, lon: float, chosen: str | tzinfo | None = None) -> tzinfo:
    """The zone at a position in degrees, unless one is `chosen`. "auto" chooses none.

    >>> print(zone_at(50.08, 14.42), zone_at(50.08, 14.42, "Asia/Tokyo"))
    Europe/Prague Asia/Tokyo
    """
    if chosen not in (None, "auto"):
        return get_zone(chosen)
    from tzfpy import get_tz

    name = get_tz(float(wrap(np.asarray(lon))), float(lat)) or "UTC"
    if at_sea := re.fullmatch(r"Etc/GMT([+-]\d+)?", name):  # such names have the opposite sign
        return timezone(-timedelta(hours=int(at_sea[1] or 0)))
    try:
        return get_zone(name)
    except ArgumentError:
        notify(
            f"the time zone {name} is not known here, so UTC is shown: update tzdata, or use --tz"
        )
        return UTC
