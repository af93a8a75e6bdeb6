"""What a tag that names a legal zone, such as `AT:rural` or `GB:zone20`, means for cars."""

import re

ZONES: dict[str, dict[str, int | str]] = {
    "AT": {"urban": 50, "rural": 100, "trunk": 100, "motorway": 130, "bicycle_road": 30},
    "BE": {"urban": 50, "trunk": 120, "motorway": 120, "living_street": 20, "cyclestreet": 30},
    "BE-BRU": {"urban": 30, "rural": 70},
    "BE-VLG": {"rural": 70},
    "BE-WAL": {"rural": 90},
    "BG": {"urban": 50, "rural": 90, "trunk": 120, "motorway": 140, "living_street": 20},
    "BY": {"urban": 60, "rural": 90, "motorway": 110, "living_street": 20},
    "CH": {"urban": 50, "rural": 80, "trunk": 100, "motorway": 120},
    "CZ": {
        "urban": 50,
        "rural": 90,
        "trunk": 110,
        "motorway": 130,
        "urban_trunk": 80,
        "urban_motorway": 80,
        "living_street": 20,
    },
    "DE": {"urban": 50, "rural": 100, "motorway": "none", "bicycle_road": 30},
    "DK": {"urban": 50, "rural": 80, "motorway": 130},
    "EE": {"urban": 50, "rural": 90},
    "ES": {"urban": 50, "rural": 90, "trunk": 90, "motorway": 120, "living_street": 20},
    "FI": {"urban": 50, "rural": 80, "trunk": 100, "motorway": 120},
    "FR": {"urban": 50, "rural": 80, "motorway": 130},
    "GB": {"nsl_restricted": 30, "nsl_single": 60, "nsl_dual": 70, "motorway": 70},
    "GB-WLS": {"nsl_restricted": 20},
    "GR": {"urban": 50, "rural": 90, "trunk": 110, "motorway": 130},
    "HR": {"urban": 50, "rural": 90, "trunk": 110, "motorway": 130},
    "HU": {"urban": 50, "rural": 90, "trunk": 110, "motorway": 130, "living_street": 20},
    "IT": {"urban": 50, "rural": 90, "trunk": 110, "motorway": 130},
    "LI": {"urban": 50, "rural": 80},
    "LT": {"urban": 50, "rural": 90},
    "LU": {"urban": 50, "rural": 90, "motorway": 130},
    "NL": {"urban": 50, "rural": 80, "trunk": 100},
    "NO": {"urban": 50, "rural": 80},
    "PL": {"urban": 50, "rural": 100, "trunk": 120, "motorway": 140},
    "PT": {"urban": 50, "rural": 90, "trunk": 100, "motorway": 120},
    "RO": {"urban": 50, "rural": 90, "trunk": 100, "motorway": 130},
    "RS": {"urban": 50, "rural": 80, "trunk": 100, "motorway": 130, "living_street": 10},
    "RU": {"urban": 60, "rural": 90, "motorway": 110, "living_street": 20},
    "SE": {"urban": 50, "rural": 70},
    "SI": {"urban": 50, "rural": 90, "trunk": 110, "motorway": 130},
    "SK": {"urban": 50, "rural": 90, "trunk": 90, "motorway": 130, "living_street": 20},
    "UA": {"urban": 50, "rural": 90, "trunk": 110, "motorway": 130, "living_street": 20},
    "UZ": {"urban": 70, "rural": 100, "motorway": 110, "living_street": 30},
    "ZA": {"urban": 60, "rural": 100},
}
"""In the unit of the country's signs. A region has only what differs from its country.

These are the implicit values of OpenStreetMap's key `maxspeed`. Where the limit within a zone
depends on the road, as in `ES:urban` and `PL:rural`, the highest stands here. Walking pace is no
number, so `DE:living_street` is left out.
"""

_SIGNS_IN_MPH = ("GB", "GG", "IM", "JE", "US")

_ZONE = re.compile(r"(?P<country>[A-Z]{2})(?P<region>-[A-Z]{2,3})?:(?P<name>.+)")

_NUMBERED_ZONE = re.compile(r"(?:zone:?)?(?P<number>\d{1,3})(?P<mph> ?mph)?")
"""The name in `GB:zone20`, `DE:zone:30`, `DE:30` and `GB:20 mph`."""


def limit_of_zone(text: str) -> str | None:
    """The limit in the zone that `text` names, as `maxspeed` would state it. None if unknown.

    >>> limit_of_zone("FR:rural"), limit_of_zone("GB:zone20"), limit_of_zone("sign")
    ('80', '20 mph', None)
    """
    zone = _ZONE.fullmatch(text)
    if not zone:
        return None
    country = "GB" if zone["country"] == "UK" else zone["country"]
    unit = " mph" if country in _SIGNS_IN_MPH else ""
    if numbered := _NUMBERED_ZONE.fullmatch(zone["name"]):
        return numbered["number"] + (numbered["mph"] or unit)
    for area in country + (zone["region"] or ""), country:
        if limit := ZONES.get(area, {}).get(zone["name"]):
            return f"{limit}{unit}"
    return None
