"""Time zones by name, from the newer of the system's database and the package tzdata."""

import re
import zoneinfo
from contextlib import suppress
from datetime import timedelta, timezone, tzinfo
from difflib import get_close_matches
from functools import cache
from pathlib import Path
from typing import Any, SupportsIndex

from ...errors import ArgumentError
from .zone_names import ABBREVIATIONS, stated_offset

_VERSION_FILES = ("tzdata.zi", "+VERSION")
"""Where Linux and macOS state the version of their database, such as 2025b."""

_LEAST_LIKENESS = 0.87
"""Of a mistyped name to the zone that is suggested: about one wrong letter in eight."""


class _PackagedZone(zoneinfo.ZoneInfo):
    """A zone that was read from the package tzdata, although the system may have one of its name.

    `ZoneInfo(name)` prefers the system, and the only switch for that, `zoneinfo.TZPATH`, belongs to
    the program that uses us.
    """

    def __reduce_ex__(self, protocol: SupportsIndex) -> tuple[Any, ...]:
        """Pickle and copy it by name, which a zone from a file otherwise refuses.

        `__reduce__` has to go on refusing. pandas tells by it that the zone is from a file, and
        would otherwise apply the system's rules of the same name.
        """
        return get_zone, (self.key,)


@cache
def _system_is_current(folders: tuple[str, ...]) -> bool:
    """Whether the database in one of these `folders` is at least as new as the package's."""
    import tzdata

    for folder in folders:
        for name in _VERSION_FILES:
            with suppress(OSError), open(Path(folder, name), "rb") as file:
                version = re.search(rb"\d{4}[a-z]", file.readline())
                if version and version[0].decode() >= tzdata.IANA_VERSION:
                    return True
    return False


@cache
def _packaged_names() -> frozenset[str]:
    from importlib.resources import files

    return frozenset(files("tzdata").joinpath("zones").read_text("utf-8").split())


@cache
def _packaged_zone(name: str) -> tzinfo:
    """One object for each name, since zones are equal only if they are identical."""
    from importlib.resources import files

    with files("tzdata").joinpath(f"zoneinfo/{name}").open("rb") as file:
        return _PackagedZone.from_file(file, key=name)


def _nearest_zone(name: str) -> str | None:
    """The zone that may be meant: by an abbreviation, by its whole name, or by its town."""
    if name.upper() in ABBREVIATIONS:
        return ABBREVIATIONS[name.upper()].zone
    known = sorted(_packaged_names())
    spellings = {zone.rpartition("/")[2].lower(): zone for zone in known if "/" in zone}
    spellings |= {zone.lower(): zone for zone in known}
    typed = name.lower().replace(" ", "_")
    near = get_close_matches(typed, spellings, n=1, cutoff=_LEAST_LIKENESS)
    return spellings[near[0]] if near else None


def get_zone(name: str | tzinfo) -> tzinfo:
    """The time zone of a `name`: an IANA name, or an offset such as `+02:00`.

    A `tzinfo` is returned as it is. An unknown name raises `ArgumentError`, with a suggestion.

    >>> print(get_zone("Europe/Prague"), get_zone("+02:00"))
    Europe/Prague UTC+02:00
    """
    if isinstance(name, tzinfo):
        return name
    if (seconds := stated_offset(name)) is not None:
        return timezone(timedelta(seconds=seconds))
    if name in _packaged_names() and not _system_is_current(tuple(zoneinfo.TZPATH)):
        return _packaged_zone(name)
    try:
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        meant = _nearest_zone(name)
    hint = f"Did you mean {meant!r}?" if meant else "Give a name such as Europe/Prague, or +02:00."
    raise ArgumentError(f"unknown time zone {name!r}. {hint}")
