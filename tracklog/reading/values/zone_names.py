"""Zones as they are written beside a time: offsets, and the one table of abbreviations."""

import re
from typing import NamedTuple

from ...unit_sizes import HOUR_S, MINUTE_S


class Abbreviation(NamedTuple):
    """An abbreviation names an offset, and so only one season of the zones that use it."""

    hours: int  # east of Greenwich
    zone: str  # to suggest to someone who gives the abbreviation for a whole zone


ABBREVIATIONS = {
    "WET": Abbreviation(0, "Europe/Lisbon"),
    "WEST": Abbreviation(1, "Europe/Lisbon"),
    "BST": Abbreviation(1, "Europe/London"),
    "CET": Abbreviation(1, "Europe/Berlin"),
    "CEST": Abbreviation(2, "Europe/Berlin"),
    "MEZ": Abbreviation(1, "Europe/Berlin"),
    "MESZ": Abbreviation(2, "Europe/Berlin"),
    "EET": Abbreviation(2, "Europe/Athens"),
    "EEST": Abbreviation(3, "Europe/Athens"),
    "OEZ": Abbreviation(2, "Europe/Athens"),
    "OESZ": Abbreviation(3, "Europe/Athens"),
    "MSK": Abbreviation(3, "Europe/Moscow"),
    "EST": Abbreviation(-5, "America/New_York"),
    "EDT": Abbreviation(-4, "America/New_York"),
    "CDT": Abbreviation(-5, "America/Chicago"),
    "MST": Abbreviation(-7, "America/Denver"),
    "MDT": Abbreviation(-6, "America/Denver"),
    "PST": Abbreviation(-8, "America/Los_Angeles"),
    "PDT": Abbreviation(-7, "America/Los_Angeles"),
    "JST": Abbreviation(9, "Asia/Tokyo"),
    "KST": Abbreviation(9, "Asia/Seoul"),
    "AEST": Abbreviation(10, "Australia/Sydney"),
    "AEDT": Abbreviation(11, "Australia/Sydney"),
    "NZST": Abbreviation(12, "Pacific/Auckland"),
    "NZDT": Abbreviation(13, "Pacific/Auckland"),
}
"""CST and IST are left out, since each is in wide use for several offsets."""

_OFFSET = re.compile(
    r"(?:Z|UTC|GMT)?(?:(?P<sign>[+-])(?P<hours>\d\d?)(?::?(?P<minutes>[0-5]\d))?)?Z?",
    re.ASCII | re.IGNORECASE,
)


def stated_offset(text: str) -> int | None:
    """Seconds east of Greenwich, or None if `text` is neither an offset nor a name of UTC.

    >>> [stated_offset(text) for text in ("Z", "+02:00", "GMT-0130", "CEST", "")]
    [0, 7200, -5400, None, None]
    """
    match = _OFFSET.fullmatch(text.strip())
    if not match or not match[0]:
        return None
    hours = int(match["hours"] or 0)
    if hours > 23:
        return None
    seconds = hours * HOUR_S + int(match["minutes"] or 0) * MINUTE_S
    return -seconds if match["sign"] == "-" else seconds


def named_offset(word: str) -> int | None:
    """Seconds east of Greenwich, or None if `word` is no known abbreviation and no name of UTC.

    >>> [named_offset(word) for word in ("CEST", "utc", "IST")]
    [7200, 0, None]
    """
    if word in ABBREVIATIONS:
        return ABBREVIATIONS[word].hours * HOUR_S
    return stated_offset(word)
