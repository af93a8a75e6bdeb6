"""Time zones, and wall-clock times brought to UTC."""

import re
import zoneinfo
from contextlib import suppress
from datetime import timedelta, timezone, tzinfo
from difflib import get_close_matches
from functools import cache
from pathlib import Path

import numpy as np

from ...arrays import NO_TIME, Columns, Ints
from ...errors import ArgumentError
from ...runs import runs_of
from ..sources.warning_codes import WarningCounter
from .times import stated_offset

_ABBREVIATIONS = {
    **dict.fromkeys(("CEST", "MESZ", "MEZ"), "Europe/Berlin"),
    "BST": "Europe/London",
    "WEST": "Europe/Lisbon",
    "EEST": "Europe/Athens",
    "EDT": "America/New_York",
    "CDT": "America/Chicago",
    "MDT": "America/Denver",
    **dict.fromkeys(("PST", "PDT"), "America/Los_Angeles"),
}
"""What people type for a zone, though it names only a season of one."""


@cache
def _use_newer_database() -> None:
    """Python prefers the system's zones. Where the package tzdata is newer, let it use that."""
    import tzdata

    for folder in zoneinfo.TZPATH:
        for name in "tzdata.zi", "+VERSION":
            with suppress(OSError), open(Path(folder, name), "rb") as file:
                version = re.search(rb"\d{4}[a-z]", file.readline())
                if version and version[0].decode() >= tzdata.IANA_VERSION:
                    return
    zoneinfo.reset_tzpath(to=[])


def _unknown_zone(name: str) -> ArgumentError:
    """With a suggestion only where one is near: by its whole name, or by its town."""
    known = sorted(zoneinfo.available_timezones())
    spellings = {zone.rpartition("/")[2].lower(): zone for zone in known if "/" in zone}
    spellings |= {zone.lower(): zone for zone in known}
    near = get_close_matches(name.lower().replace(" ", "_"), spellings, n=1, cutoff=0.87)
    meant = _ABBREVIATIONS.get(name.upper()) or (spellings[near[0]] if near else None)
    hint = f"Did you mean {meant!r}?" if meant else "Give a name such as Europe/Prague, or +02:00."
    return ArgumentError(f"unknown time zone {name!r}. {hint}")


def get_zone(name: str | tzinfo) -> tzinfo:
    """A time zone from its IANA name, or from an offset such as `+02:00`."""
    if isinstance(name, tzinfo):
        return name
    if (seconds := stated_offset(name)) is not None:
        return timezone(timedelta(seconds=seconds))
    _use_newer_database()
    try:
        return zoneinfo.ZoneInfo(name)
    except (zoneinfo.ZoneInfoNotFoundError, ValueError, OSError):
        raise _unknown_zone(name) from None


def from_local(times: Ints, zone: tzinfo, latest: int = NO_TIME) -> Ints:
    """Wall-clock times in `zone` as UTC. `latest` is the time before them, if one is known.

    In the hour that occurs twice, the second round begins where the clock steps back. Without
    such a step, a log that enters the hour is in the first, and one that leaves it in the second.
    """
    import pandas as pd

    local = pd.DatetimeIndex(times.view("datetime64[ns]"))
    early, late = np.sort(
        [
            local.tz_localize(zone, ambiguous=np.full(times.size, summer), nonexistent="NaT")
            .tz_convert(None)
            .to_numpy("datetime64[ns]")
            .view(np.int64)
            for summer in (True, False)
        ],
        axis=0,
    )
    for start, stop in zip(*runs_of(early != late).marked(), strict=True):
        half, change = (late[start] - early[start]) // 2, np.diff(early[start:stop])
        before = early[start - 1] if start else latest
        entered = before != NO_TIME and abs(early[start] - before) < 2 * half
        left = stop < times.size and 0 <= early[stop] - late[stop - 1] < 2 * half
        if change.size and change.min() < -half / 30:  # a minute: more than a slip of order
            start += change.argmin() + 1
        elif entered and early[start] < before - half / 30:
            pass
        elif entered and not left:
            continue
        elif entered or not left:
            late[start:stop] = NO_TIME
        early[start:stop] = late[start:stop]
    return np.asarray(early)


def place_in_zone(
    columns: Columns, zone: tzinfo | None, warnings: WarningCounter, latest: int = NO_TIME
) -> None:
    """Apply `zone` to the times that the column `no_zone` marks, and remove that column."""
    local = columns.pop("no_zone")
    if not local.any():
        return
    if zone is None:
        warnings.add("no-time-zone", int(np.count_nonzero(local)))
        return
    columns["time"][local] = placed = from_local(columns["time"][local], zone, latest)
    if lost := int(np.count_nonzero(placed == NO_TIME)):
        warnings.add("ambiguous-local-time", lost)
