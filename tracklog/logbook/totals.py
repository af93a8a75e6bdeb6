"""Totals of a logbook's trips, by period, tag or device."""

import pandas as pd

from ..errors import unknown_name
from .devices import has_several_devices

_PERIOD_FORMATS = {"day": "%Y-%m-%d", "week": "%G-W%V", "month": "%Y-%m", "year": "%Y"}
_GROUPINGS = (*_PERIOD_FORMATS, "tag", "device")


def group_trips(trips: pd.DataFrame, by: str) -> pd.DataFrame:
    """A row of totals for each period, tag or device. Trips without one come last, as one row.

    Args:
        trips: The table of a logbook, or one from `trip_book`.
        by: "tag", "device", or the local "day", ISO "week", "month" or "year" of each trip's start.
    """
    if by not in _GROUPINGS:
        raise unknown_name("grouping", by, _GROUPINGS)
    if by not in _PERIOD_FORMATS:
        keyed = trips.assign(key=trips[by])
    else:
        pattern = _PERIOD_FORMATS[by]
        periods = [day.strftime(pattern) if day else None for day in trips["date"]]
        keyed = trips.assign(key=pd.Series(periods, trips.index))
    # Speeds rest on the metres whose time is known, which may be fewer than `length_m`.
    keyed["timed_m"] = trips["moving_speed_m_s"] * trips["moving_s"]
    keyed["driven_top_speed_m_s"] = trips["top_speed_m_s"].where(trips["mode"] == "drive")
    groups = keyed.groupby("key", dropna=False)

    totals = groups[["length_m", "duration_s", "moving_s"]].sum(min_count=1)
    totals.insert(0, "trips", groups.size())
    timed_m = groups["timed_m"].sum(min_count=1)
    totals["mean_speed_m_s"] = timed_m / totals["duration_s"]
    totals["moving_speed_m_s"] = timed_m / totals["moving_s"]
    totals["top_speed_m_s"] = groups["top_speed_m_s"].max()
    has_one_odometer = by == "device" or (by != "tag" and not has_several_devices(trips))
    if "odometer_end_m" in trips and has_one_odometer:
        totals["odometer_start_m"] = groups["odometer_start_m"].min()
        totals["odometer_end_m"] = groups["odometer_end_m"].max()
    totals["time_zone"] = [", ".join(zones.dropna().unique()) for _, zones in groups["time_zone"]]
    if "counted_m" in trips:
        for name in "counted_m", "amount", "unrecorded_before_m":
            totals[name] = groups[name].sum(min_count=1)
    totals["driven_m"] = groups["driven_m"].sum(min_count=1)
    totals["driven_top_speed_m_s"] = groups["driven_top_speed_m_s"].max()
    return totals.rename_axis("period" if by in _PERIOD_FORMATS else by).reset_index()
