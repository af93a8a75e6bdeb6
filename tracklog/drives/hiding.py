"""What may be shown of a drive. What is hidden is taken out before anything is measured.

So no figure can depend on it: two logs that differ only inside the cut give the same output.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ..arrays import NO_TIME, rows_of
from ..errors import ArgumentError, LogWarning, counted, discreet, notify, without_folders
from ..measuring import Summary
from ..privacy import HiddenAreas
from ..reading import POINT_COLUMNS, Log, Waypoint
from ..runs import running_total
from .drive import Drive


@dataclass(frozen=True)
class VisibleDrive:
    """`drive` gives the figures. With `true_totals`, they cover what is hidden too."""

    drive: Drive
    hidden_areas: HiddenAreas
    true_totals: bool = False
    trip: int | None = None

    def __post_init__(self) -> None:
        count, before = self.drive.summary.trips, self.drive.options.trips_before
        if self.trip is not None and not before < self.trip <= before + count:
            part = "visible part" if self.hidden_areas and not self.true_totals else "drive"
            raise ArgumentError(
                f"there is no trip {self.trip}: the {part} has {counted(count, 'trip')}"
                + f", from number {before + 1}" * bool(before)
            )

    def of_trip(self, number: int | None) -> "VisibleDrive":
        """With the figures of that trip alone."""
        if number is None:
            return self
        replace(self, trip=number)  # refuses a number that there is not
        return replace(self, drive=self.drive.of_trip(number))

    def _shown(self, points: pd.DataFrame) -> pd.DataFrame:
        points = self.hidden_areas.points(points[: len(points) * bool(self.drive.sources)])
        if self.hidden_areas and "source" in points:
            points = points.assign(source=points["source"].astype(str).map(without_folders))
        if self.trip is None:
            return points
        points = points[points["trip"].isin([self.trip])].reset_index(drop=True)
        points.loc[:0, ["step_s", "step_kind"]] = np.nan
        points.loc[:0, "step_m"] = 0
        return points.assign(distance_m=points["step_m"].fillna(0).cumsum())

    @cached_property
    def points(self) -> pd.DataFrame:
        return self._shown(self.drive.points)

    @cached_property
    def way(self) -> pd.DataFrame:
        return self._shown(self.drive.way)

    @cached_property
    def waypoints(self) -> list[Waypoint]:
        return list(_visible_waypoints(self.drive.waypoints, self.hidden_areas))

    @property
    def summary(self) -> Summary:
        """The bearing from the true start to the true end would point at a hidden one."""
        summary = self.drive.summary
        return replace(summary, heading_deg=None) if self.true_totals else summary

    @property
    def warnings(self) -> list[LogWarning]:
        return [discreet(w) if self.hidden_areas else w for w in self.drive.warnings]

    @property
    def privacy_note(self) -> str:
        if not self.hidden_areas:
            return ""
        if self.true_totals:
            return "Parts of the drive are hidden for privacy. The totals include them."
        return "Places are hidden for privacy. All figures cover the visible part only."


def _visible_waypoints(waypoints: Sequence[Waypoint], areas: HiddenAreas) -> tuple[Waypoint, ...]:
    hidden = areas.covers([w.lat for w in waypoints], [w.lon for w in waypoints])
    return tuple(w for w, covered in zip(waypoints, hidden, strict=True) if not covered)


def _visible_log(log: Log, areas: HiddenAreas, fix_error_m: float) -> Log | None:
    """Nothing in it tells of the rest: no numbering, column, name, or warning of the reader's."""
    columns = rows_of(log.arrays, ~areas.covers(log.arrays["lat"], log.arrays["lon"]))
    if not columns["lat"].size:
        return None
    time = columns["time"]
    seconds = np.where((time[1:] == NO_TIME) | (time[:-1] == NO_TIME), 0, np.diff(time)) / 1e9
    broken = areas.breaks(columns["lat"], columns["lon"], seconds, fix_error_m)
    new_track = (np.diff(columns["track"]) != 0) & ~broken
    tracks = columns["track"][np.append(True, new_track)].tolist()
    columns["track"] = running_total(new_track).astype(np.int32)
    columns["segment"] = running_total((np.diff(columns["segment"]) != 0) | broken).astype(np.int32)
    optional = POINT_COLUMNS[POINT_COLUMNS.index("elevation_m") + 1 :]
    arrays = {k: v for k, v in columns.items() if k not in optional or not np.isnan(v).all()}
    names = tuple(log.track_names[i] for i in tracks if i < len(log.track_names))
    waypoints = _visible_waypoints(log.waypoints, areas)
    return Log(without_folders(log.source), arrays, [], log.name, names, waypoints, found=log.found)


def visible(drive: Drive, areas: HiddenAreas, true_totals: bool = False) -> VisibleDrive:
    if not areas:
        return VisibleDrive(drive, areas)
    lat, lon = (
        np.concatenate(
            [[getattr(w, k) for w in drive.waypoints], *(g.arrays[k] for g in drive.logs)]
        )
        for k in ("lat", "lon")
    )
    areas.check_use(lat, lon)
    if true_totals:
        notify(
            "true totals can give a hidden place away: less the visible line, they tell how far "
            "it lies from each end"
        )
        return VisibleDrive(drive, areas, true_totals)
    fix_error_m = drive.options.settings.fix_error_m
    logs = [part for log in drive.logs if (part := _visible_log(log, areas, fix_error_m))]
    return VisibleDrive(drive.of_logs(logs, areas), areas)
