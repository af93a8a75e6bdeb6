"""Time zones, and wall-clock times brought to UTC."""

from datetime import timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError, available_timezones

import numpy as np

from ..arrays import NO_TIME, Columns, Ints
from ..errors import unknown_name
from .times import stated_offset
from .warning_codes import WarningCounter


def get_zone(name: str | tzinfo) -> tzinfo:
    """A time zone from its IANA name, or from an offset such as `+02:00`."""
    if isinstance(name, tzinfo):
        return name
    if (seconds := stated_offset(name)) is not None:
        return timezone(timedelta(seconds=seconds))
    try:
        return ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise unknown_name("time zone", name, sorted(available_timezones())) from None


def from_local(times: Ints, zone: tzinfo) -> Ints:
    """Wall-clock times in `zone` as UTC. An hour that occurs twice is told by the log's order."""
    import pandas as pd

    local = pd.DatetimeIndex(times.view("datetime64[ns]"))
    try:
        placed = local.tz_localize(zone, ambiguous="infer", nonexistent="NaT")
    except Exception:  # the type differs between versions of pandas
        placed = local.tz_localize(zone, ambiguous="NaT", nonexistent="NaT")
    return placed.tz_convert(None).to_numpy("datetime64[ns]").view(np.int64)


def place_in_zone(columns: Columns, zone: tzinfo | None, warnings: WarningCounter) -> None:
    """Apply `zone` to the times that the column `no_zone` marks, and remove that column."""
    local = columns.pop("no_zone")
    if not local.any():
        return
    if zone is None:
        warnings.add("no-time-zone", int(np.count_nonzero(local)))
        return
    columns["time"][local] = placed = from_local(columns["time"][local], zone)
    if lost := int(np.count_nonzero(placed == NO_TIME)):
        warnings.add("ambiguous-local-time", lost)
