"""What the analysis repaired or set aside, as warnings."""

from collections import Counter
from collections.abc import Mapping

from ...errors import LogWarning, counted

REASONS = ("spike", "zero", "frozen", "repeated")
"""Why a point is set aside. Its code is 1 + its place here; 0 is for a point that is kept."""

SPIKE, ZERO, FROZEN, REPEATED = range(1, 5)

_MESSAGES = {
    "spike": ("fix", "{count} set aside for jumping further than a vehicle can"),
    "zero": ("fix", "{count} at 0,0 set aside"),
    "frozen": ("fix", "{count} set aside for repeating a position while the vehicle went on"),
    "repeated": ("point", "{count} set aside for repeating a part of the drive"),
    "reversed": ("segment", "{count} had the newest point first and was turned round"),
    "out-of-order": ("point", "{count} put in order of time"),
    "stray-times": ("time", "{count} far from the times around corrected or ignored"),
    "equal-times": ("point", "{count} with the time of the one before spread over the interval"),
    "invented-times": ("time", "{count} ignored, since nothing travels this way at that pace"),
    "duplicate": ("point", "{count} in more than one of these files counted once"),
    "overlap": ("part", "{count} recorded elsewhere at the same time measured separately"),
    "jump": ("jump", "{count} that no vehicle could make left out of the length"),
    "shift": ("sudden shift", "{count} of the positions taken out"),
    "week-rollover": (
        "",
        "some dates may be 1,024 weeks early, a fault of old receivers: the others are that "
        "much later",
    ),
}
CODES = tuple(_MESSAGES)

WarningCounts = Counter[str]


def warnings_of(source: str, counts: Mapping[str, int]) -> list[LogWarning]:
    return [
        LogWarning(source, code, text.format(count=counted(counts[code], noun)), counts[code])
        for code, (noun, text) in _MESSAGES.items()
        if counts.get(code)
    ]
