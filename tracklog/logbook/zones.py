"""The time zone of a position, without a network."""

from datetime import UTC, tzinfo

import numpy as np

from ..geodesy.angles import wrap
from ..reading import get_zone


def zone_at(lat: float, lon: float, chosen: str | tzinfo | None = None) -> tzinfo:
    """The `chosen` zone if there is one, else that of the position."""
    if chosen not in (None, "auto"):
        return get_zone(chosen)
    from tzfpy import get_tz

    name = get_tz(float(wrap(np.asarray(lon))), float(lat))
    return get_zone(name) if name else UTC
