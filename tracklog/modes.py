"""The means of travel, by name and by the code that columns hold."""

from .errors import unknown_name

MODES = ("drive", "foot", "bicycle", "rail", "boat", "flight")
DRIVE, FOOT, BICYCLE, RAIL, BOAT, FLIGHT = range(6)


def mode_code(name: str) -> int:
    """The code of a mode's `name`, in any letter case. An unknown one raises `ArgumentError`.

    >>> mode_code("Rail") == RAIL
    True
    """
    wanted = str(name).strip().lower()
    if wanted not in MODES:
        raise unknown_name("mode", name, MODES)
    return MODES.index(wanted)
