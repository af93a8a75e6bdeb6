"""The speed limit that a road's tags state. What they do not state is unknown."""

import math
import re
from collections.abc import Mapping
from functools import cache

from ..unit_sizes import KM_H, MPH
from .legal_zones import limit_of_zone

_NUMBER = re.compile(r"(?P<number>\d{1,3}(?:\.\d+)?) ?(?P<unit>mph|km/h|kmh)?")
"""As in `50` and `30 mph`."""

_ZONE_TAGS = ("maxspeed:type", "source:maxspeed", "zone:maxspeed", "zone:traffic")
"""These may name the legal zone of a road that has no `maxspeed`."""

_CONDITIONAL_LIMIT = re.compile(r"(?:^|;)([^@;()]*)@")
"""The part before each @ in `100 @ (22:00-6:00); 60 @ wet`."""


@cache
def _limit_m_s(text: str) -> float:
    text = limit_of_zone(text) or text
    if text == "none":
        return math.inf
    match = _NUMBER.fullmatch(text)
    if not match or float(match["number"]) == 0:
        return math.nan
    unit = MPH if match["unit"] == "mph" else KM_H
    return float(match["number"]) * unit


def _usual_limit(tags: Mapping[str, str], direction: str) -> str:
    """The limit that holds on no condition, as a tag writes it. Empty if there is none."""
    if stated := tags.get(f"maxspeed:{direction}") or tags.get("maxspeed"):
        return stated
    for key in _ZONE_TAGS:
        if limit := limit_of_zone(tags.get(key, "")):
            return limit
    return ""


def posted_limit(tags: Mapping[str, str], direction: str) -> float:
    """The limit in m/s that a way's `tags` state for the `direction` "forward" or "backward".

    Where it depends on conditions, the highest counts. It is infinite on a road that has no limit,
    and NaN if any of the limits is unknown.

    >>> tags = {"maxspeed": "90", "maxspeed:conditional": "126 @ (19:00-6:00)"}
    >>> round(posted_limit(tags, "forward") / KM_H)
    126
    """
    usual = _usual_limit(tags, direction)
    rules = tags.get(f"maxspeed:{direction}:conditional", tags.get("maxspeed:conditional", ""))
    limits = [_limit_m_s(text.strip()) for text in [usual, *_CONDITIONAL_LIMIT.findall(rules)]]
    if any(map(math.isnan, limits)):
        return math.nan
    return max(limits)
