"""What may be shown of a drive. What is hidden is taken out before anything is measured.

So no figure can depend on it: two logs that differ only inside the cut give the same output.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ..arrays import NO_TIME, Floats, Ints, rows_of
from ..errors import ArgumentError, LogWarning, counted, discreet, notify, without_folders
from ..measuring import Summary
from ..privacy import HiddenAreas
from ..reading import Log, Waypoint, with_speed_unit_found_anew, without_empty_columns
from ..runs import running_total
from ..unit_sizes import SECOND_NS
from .drive import Drive


@dataclass(frozen=True)
class VisibleDrive:
    """A drive as a report, plot or export shows it. `visible` makes one.

    `drive` gives the figures. With `true_totals`, they cover what lies in the `hidden_areas` too.
    With a `trip` number, `points` and `way` hold that trip alone.
    """

    drive: Drive
    hidden_areas: HiddenAreas
    true_totals: bool = False
    trip: int | None = None

    def __post_init__(self) -> None:
        if self.trip is not None:
            self._check_trip(self.trip)

    def _check_trip(self, number: int) -> None:
        count = self.drive.summary.trips
        first = self.drive.options.trips_before + 1
        if first <= number < first + count:
            return
        part = "visible part" if self.hidden_areas and not self.true_totals else "drive"
        message = f"there is no trip {number}: the {part} has {counted(count, 'trip')}"
        if first > 1:
            message += f", from number {first}"
        raise ArgumentError(message)

    def of_trip(self, number: int | None) -> "VisibleDrive":
        """With the figures of trip `number` alone. None keeps all trips."""
        if number is None:
            return self
        self._check_trip(number)
        return replace(self, drive=self.drive.of_trip(number))

    def _shown(self, points: pd.DataFrame) -> pd.DataFrame:
        if not self.drive.sources:  # all is hidden, and the one row only stands in for a log
            points = points[:0]
        points = self.hidden_areas.points(points)
        if self.hidden_areas and "source" in points:
            points = points.assign(source=points["source"].astype(str).map(without_folders))
        if self.trip is None:
            return points
        return _points_of_trip(points, self.trip)

    @cached_property
    def points(self) -> pd.DataFrame:
        """The rows of `Drive.points` that may be shown."""
        return self._shown(self.drive.points)

    @cached_property
    def way(self) -> pd.DataFrame:
        """The rows of `Drive.way` that may be shown."""
        return self._shown(self.drive.way)

    @cached_property
    def waypoints(self) -> list[Waypoint]:
        """Those outside the cuts."""
        return list(_visible_waypoints(self.drive.waypoints, self.hidden_areas))

    @property
    def summary(self) -> Summary:
        """The figures. True totals have no heading, which would point at a hidden end."""
        summary = self.drive.summary
        return replace(summary, heading_deg=None) if self.true_totals else summary

    @property
    def warnings(self) -> list[LogWarning]:
        """If anything is hidden, they name no folder and quote no value from the log."""
        if self.hidden_areas:
            return [discreet(warning) for warning in self.drive.warnings]
        return list(self.drive.warnings)

    @property
    def privacy_note(self) -> str:
        """What a reader must know about the figures. Empty if nothing is hidden."""
        if not self.hidden_areas:
            return ""
        if self.true_totals:
            return "Parts of the drive are hidden for privacy. The totals include them."
        return "Places are hidden for privacy. All figures cover the visible part only."


def _points_of_trip(points: pd.DataFrame, number: int) -> pd.DataFrame:
    """The rows of one trip, without the step that leads to its first point."""
    points = points[points["trip"].isin([number])].reset_index(drop=True)
    is_first = points.index == 0
    points.loc[is_first, ["step_s", "step_kind"]] = np.nan
    points.loc[is_first, "step_m"] = 0
    return points.assign(distance_m=points["step_m"].fillna(0).cumsum())


def _visible_waypoints(waypoints: Sequence[Waypoint], areas: HiddenAreas) -> tuple[Waypoint, ...]:
    hidden = areas.covers([w.lat for w in waypoints], [w.lon for w in waypoints])
    return tuple(w for w, covered in zip(waypoints, hidden, strict=True) if not covered)


def _step_seconds(time_ns: Ints) -> Floats:
    """The duration of each step, or 0 where an end has no time."""
    timed = time_ns != NO_TIME
    return np.where(timed[:-1] & timed[1:], np.diff(time_ns), 0) / SECOND_NS


def _visible_log(log: Log, areas: HiddenAreas, fix_error_m: float) -> Log | None:
    """The log without what lies in the cuts, or None if no point is left.

    Nothing in it tells of the rest. Tracks and segments are numbered anew. Columns and names that
    only hidden points had are left out, and so are the reader's warnings. The unit of a speed that
    names none is settled again.
    """
    columns = rows_of(log.arrays, ~areas.covers(log.arrays["lat"], log.arrays["lon"]))
    if not columns["lat"].size:
        return None
    columns = with_speed_unit_found_anew(columns, log.guessed_speed_unit_m_s)
    columns.pop("stated_step_m", None)  # shares of a distance that may include hidden steps
    seconds = _step_seconds(columns["time"])
    through_cut = areas.breaks(columns["lat"], columns["lon"], seconds, fix_error_m)

    # A step through a cut always starts a segment and never a track, whatever the logger did there.
    starts_track = (np.diff(columns["track"]) != 0) & ~through_cut
    starts_segment = (np.diff(columns["segment"]) != 0) | through_cut
    kept_tracks = columns["track"][np.append(True, starts_track)].tolist()
    track_names = [log.track_names[i] for i in kept_tracks if i < len(log.track_names)]
    columns["track"] = running_total(starts_track).astype(np.int32)
    columns["segment"] = running_total(starts_segment).astype(np.int32)

    return Log(
        without_folders(log.source),
        without_empty_columns(columns),
        name=log.name,
        track_names=tuple(track_names),
        waypoints=_visible_waypoints(log.waypoints, areas),
        found=log.found,
        devices=log.devices,
    )


def _all_positions(drive: Drive) -> tuple[Floats, Floats]:
    """Latitude and longitude of every waypoint and fix."""
    lat = [np.array([waypoint.lat for waypoint in drive.waypoints])]
    lon = [np.array([waypoint.lon for waypoint in drive.waypoints])]
    for log in drive.logs:
        lat.append(log.arrays["lat"])
        lon.append(log.arrays["lon"])
    return np.concatenate(lat), np.concatenate(lon)


def _without_holes_from(areas: HiddenAreas, drive: Drive) -> Drive:
    """A hole that is measured from a hidden end would tell how far away that is.

    It starts at the end of the same device's last trip, which need not be the row before.
    """
    trips = drive.trips
    ends = pd.Series(areas.covers(trips["end_lat"], trips["end_lon"]), dtype=bool)
    follows_hidden = ends.groupby(trips["device"].fillna("")).shift(fill_value=False).to_numpy(bool)
    holes_m = np.where(follows_hidden, np.nan, trips["unrecorded_before_m"])
    totals = replace(drive._totals, trips=drive._totals.trips | {"unrecorded_before_m": holes_m})
    return replace(drive, _totals=totals)


def visible(drive: Drive, areas: HiddenAreas, true_totals: bool = False) -> VisibleDrive:
    """What may be shown of `drive`: its logs without the hidden `areas`, measured again.

    With `true_totals`, the figures of the whole drive are kept and only its line is cut.

        shown = visible(analyse("drive.gpx"), HiddenAreas([(49.83, 18.16, 300)]))
        shown.summary.length_m  # of the part outside the cut
    """
    if not areas:
        return VisibleDrive(drive, areas)
    areas.check_use(*_all_positions(drive))
    if true_totals:
        notify(
            "true totals can give a hidden place away: less the visible line, they tell how far "
            "it lies from each end"
        )
        return VisibleDrive(_without_holes_from(areas, drive), areas, true_totals)
    fix_error_m = drive.options.settings.fix_error_m
    parts = [_visible_log(log, areas, fix_error_m) for log in drive.logs]
    logs = [part for part in parts if part is not None]
    return VisibleDrive(drive.of_logs(logs, areas), areas)
