"""The speed limit that a road's tags state. What they do not state is unknown."""

import math
import re
from collections.abc import Mapping
from functools import cache

from ..unit_sizes import KM_H, MPH

_ZONES = {
    "AT": {"urban": "50", "rural": "100", "motorway": "130"},
    "CH": {"urban": "50", "rural": "80", "motorway": "120"},
    "CZ": {"urban": "50", "rural": "90", "motorway": "130"},
    "DE": {"urban": "50", "rural": "100", "motorway": "none"},
    "DK": {"urban": "50", "rural": "80", "motorway": "130"},
    "FR": {"urban": "50", "motorway": "130"},
    "GB": {"nsl_single": "60 mph", "nsl_dual": "70 mph", "motorway": "70 mph"},
    "IT": {"urban": "50", "rural": "90", "motorway": "130"},
    "RO": {"urban": "50", "rural": "90", "motorway": "130"},
    "RU": {"urban": "60", "rural": "90", "motorway": "110"},
    "SK": {"urban": "50", "rural": "90"},
}
"""What a tag that names a legal zone, such as `AT:rural`, means for cars."""

_NUMBER = re.compile(r"(?:[A-Z]{2}:zone:?)?(?P<number>\d{1,3}(?:\.\d+)?) ?(?P<unit>mph|km/h|kmh)?")
"""As in `50`, `30 mph` and `DE:zone:30`."""

_CONDITIONAL_LIMIT = re.compile(r"(?:^|;)([^@;()]*)@")
"""The part before each @ in `100 @ (22:00-6:00); 60 @ wet`."""


@cache
def _limit_m_s(text: str) -> float:
    country, _, zone = text.partition(":")
    text = _ZONES.get(country, {}).get(zone, text)
    if text == "none":
        return math.inf
    match = _NUMBER.fullmatch(text)
    if not match or float(match["number"]) == 0:
        return math.nan
    unit = MPH if match["unit"] == "mph" else KM_H
    return float(match["number"]) * unit


def posted_limit(tags: Mapping[str, str], direction: str) -> float:
    """The limit in m/s that a way's `tags` state for the `direction` "forward" or "backward".

    Where it depends on conditions, the highest counts. It is infinite on a road that has no limit,
    and NaN if any of the limits is unknown.

    >>> tags = {"maxspeed": "90", "maxspeed:conditional": "126 @ (19:00-6:00)"}
    >>> round(posted_limit(tags, "forward") / KM_H)
    126
    """
    usual = tags.get(f"maxspeed:{direction}", tags.get("maxspeed", ""))
    rules = tags.get(f"maxspeed:{direction}:conditional", tags.get("maxspeed:conditional", ""))
    limits = [_limit_m_s(text.strip()) for text in [usual, *_CONDITIONAL_LIMIT.findall(rules)]]
    if any(map(math.isnan, limits)):
        return math.nan
    return max(limits)
