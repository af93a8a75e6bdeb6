"""The speed limit that a road's tags state. What they do not state is unknown."""

import math
import re
from collections.abc import Mapping
from functools import cache

_KM_H, _MPH = 1 / 3.6, 0.44704

_ZONES_KM_H: dict[str, float] = {
    **{
        f"{country}:urban": 50 for country in ("AT", "CH", "CZ", "DE", "DK", "FR", "IT", "RO", "SK")
    },
    "AT:rural": 100,
    "CH:rural": 80,
    "CZ:rural": 90,
    "DE:rural": 100,
    "DK:rural": 80,
    "IT:rural": 90,
    "RO:rural": 90,
    "RU:rural": 90,
    "SK:rural": 90,
    "RU:urban": 60,
    **{f"{country}:motorway": 130 for country in ("AT", "CZ", "DK", "FR", "IT", "RO")},
    "CH:motorway": 120,
    "DE:motorway": math.inf,
    "RU:motorway": 110,
    "none": math.inf,
    "GB:nsl_single": 96.56064,
    "GB:nsl_dual": 112.65408,
    "GB:motorway": 112.65408,
}
"""What a tag that names a legal zone means for cars."""


@cache
def _value(text: str) -> float:
    if match := re.fullmatch(r"(?:[A-Z]{2}:zone:?)?(\d{1,3}(?:\.\d+)?) ?(mph|km/h|kmh)?", text):
        return float(match[1]) * (_MPH if match[2] == "mph" else _KM_H) or math.nan
    return _ZONES_KM_H.get(text, math.nan) * _KM_H


def posted_limit(tags: Mapping[str, str], direction: str) -> float:
    """In m/s, `forward` or `backward`. Where the limit depends on conditions, the highest.

    >>> tags = {"maxspeed": "90", "maxspeed:conditional": "126 @ (19:00-6:00)"}
    >>> round(3.6 * posted_limit(tags, "forward"), 9)
    126.0
    """
    limit = _value(tags.get(f"maxspeed:{direction}", tags.get("maxspeed", "")).strip())
    rules = tags.get(f"maxspeed:{direction}:conditional", tags.get("maxspeed:conditional", ""))
    others = [_value(value.strip()) for value in re.findall(r"(?:^|;)([^@;()]*)@", rules)]
    return math.nan if any(map(math.isnan, [limit, *others])) else max([limit, *others])
