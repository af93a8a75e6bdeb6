"""The column `mode`: which means of travel a cell names, and whether the driver typed it."""

from ...modes import MODES
from .checksums import checksum, mode_as_checked

_EVERYDAY_WORDS = {
    "car": "drive",
    "walk": "foot",
    "bike": "bicycle",
    "train": "rail",
    "ferry": "boat",
    "plane": "flight",
}

_NOT_MARKED = ("", "no", "false", "0")

_MOST_DRIVEN_IN_A_WALK_M = 100
"""Version 2 called a trip a walk if less than this was driven, and more was walked."""


def mode_named(text: str) -> str:
    """The mode that a cell names, or "" if it is empty. Any other text raises ValueError.

    >>> mode_named("Train"), mode_named("boat")
    ('rail', 'boat')
    """
    word = text.lower()
    mode = _EVERYDAY_WORDS.get(word, word)
    if mode and mode not in MODES:
        raise ValueError(f"not one of {', '.join(MODES)}")
    return mode


def differs_from_checksum(mode: str, doubtful_cell: str | None, written: str) -> bool:
    """Whether the driver changed the `mode`, or confirmed it by clearing the mark of doubt.

    `doubtful_cell` is None if the sheet lacks that column. `written` is the mode's checksum.
    """
    if written == checksum(mode_as_checked(mode, doubtful=True)):
        return doubtful_cell is not None and doubtful_cell.lower() in _NOT_MARKED
    return written != checksum(mode)


def differs_from_version_2(mode: str, distance_m: float | None, on_foot_m: float | None) -> bool:
    """Whether a `mode` without a checksum was typed: version 2's follows from the two lengths.

    >>> differs_from_version_2("drive", 9000, 0), differs_from_version_2("foot", 9000, 0)
    (False, True)
    """
    if distance_m is None or on_foot_m is None:
        return mode != "drive"
    was_walk = distance_m - on_foot_m < min(on_foot_m, _MOST_DRIVEN_IN_A_WALK_M)
    return mode != ("foot" if was_walk else "drive")
