"""Hide what lies near chosen places, without giving away where those are.

Cutting at the circle that was asked for would show its centre, since three ends of the track
fix a circle. So a larger one is cut, offset in a way that only the user's secret determines.
"""

import hmac
import math
import os
import secrets
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays import Mask
from ..errors import ArgumentError, OutputError
from ..geodesy import destination, distance
from ..measuring import Summary
from ..quantities import check_circle
from ..reading import Waypoint
from .drive import Drive

Hide = Iterable[tuple[float, float, float]]
"""Circles as latitude, longitude and radius in metres."""

_LEAST_OFFSET_M = 200
"""The true centre may be anywhere within this, or within the radius, of the cut's centre."""


@dataclass(frozen=True)
class _Circle:
    lat: float
    lon: float
    radius_m: float

    def __post_init__(self) -> None:
        check_circle(self.lat, self.lon, self.radius_m)


def _secret() -> bytes:
    from platformdirs import user_config_path

    folder = Path(os.environ.get("TRACKLOG_CONFIG_DIR") or user_config_path("tracklog"))
    path = folder / "privacy-secret"
    try:
        if not path.exists():
            folder.mkdir(parents=True, exist_ok=True)
            draft = folder / f".{secrets.token_hex(6)}.tmp"
            draft.touch(mode=0o600)
            draft.write_text(secrets.token_hex(32) + "\n")
            with suppress(FileExistsError):  # another run was first: its secret stands
                os.link(draft, path)
            draft.unlink()
        secret = path.read_bytes().strip()
    except OSError as error:
        raise OutputError(
            f"{path}: cannot keep the privacy secret: {error.strerror}; "
            "set TRACKLOG_CONFIG_DIR to a folder that can be written"
        ) from None
    if len(secret) < 32:
        raise OutputError(f"{path}: the privacy secret is damaged; restore it, or delete it")
    return secret


def _cover(place: _Circle, secret: bytes) -> _Circle:
    """A circle that contains the place's own. Its offset is uniform over a disc."""
    key = f"{place.lat:.3f},{place.lon % 360:.3f},{place.radius_m:.0f}".encode()
    digest = hmac.digest(secret, key, "sha256")
    turn, area = (int.from_bytes(digest[i : i + 8]) / 2**64 for i in (0, 8))
    reach = max(place.radius_m, _LEAST_OFFSET_M)
    lat, lon = destination(place.lat, place.lon, 360 * turn, reach * math.sqrt(area))
    return _Circle(float(lat), float(lon), place.radius_m + reach)


class HiddenAreas:
    """The circles that are cut out for those in `hide`."""

    def __init__(self, hide: Hide = ()) -> None:
        try:
            wanted = [_Circle(*circle) for circle in hide]
        except TypeError:
            raise ArgumentError("hide takes a list of (lat, lon, radius_m)") from None
        self._circles = [_cover(place, _secret()) for place in wanted]

    def __bool__(self) -> bool:
        return bool(self._circles)

    def covers(self, lat: ArrayLike, lon: ArrayLike) -> Mask:
        lat, lon = np.asarray(lat, float), np.asarray(lon, float)
        inside = np.zeros(lat.shape, bool)
        for circle in self._circles:
            near = np.abs(lat - circle.lat) * 110_000 <= circle.radius_m
            inside[near] |= (
                distance(lat[near], lon[near], circle.lat, circle.lon) <= circle.radius_m
            )
        return inside

    def points(self, points: pd.DataFrame) -> pd.DataFrame:
        """The visible points. Nothing is told of a step out of hiding, not even its length."""
        hidden = self.covers(points["lat"], points["lon"])
        hidden |= self.covers(points["clean_lat"], points["clean_lon"])
        if not hidden.any():
            return points
        kept = np.flatnonzero(points["clean_lat"].notna())
        emerging = np.zeros(hidden.size, bool)
        emerging[kept[1:]] = hidden[kept[:-1]]
        shown = points.copy()
        shown.loc[emerging, ["step_m", "step_s", "step_kind", "heading_deg"]] = np.nan
        shown = shown[~hidden].reset_index(drop=True)
        return shown.assign(distance_m=shown["step_m"].fillna(0).cumsum())

    def steps(self, steps: pd.DataFrame) -> pd.DataFrame:
        """The rows of `Comparison.steps` that lie in the open."""
        if not self:
            return steps
        hidden = self.covers(steps["lat"], steps["lon"])
        shown = steps[~(hidden | self.covers(steps["from_lat"], steps["from_lon"]))]
        return shown.assign(distance_m=shown["step_m"].cumsum())

    def trips(self, trips: pd.DataFrame) -> pd.DataFrame:
        """Without hidden ends, or the bearing between the ends, which would point at one."""
        trips = trips.copy()
        for end in "start", "end":
            hidden = self.covers(trips[f"{end}_lat"], trips[f"{end}_lon"])
            trips.loc[hidden, [f"{end}_lat", f"{end}_lon", "heading_deg"]] = np.nan
        return trips

    def stops(self, stops: pd.DataFrame) -> pd.DataFrame:
        return stops[~self.covers(stops["lat"], stops["lon"])]


@dataclass(frozen=True)
class VisibleDrive:
    """What may be shown of a drive. `cut` says whether any of it is hidden."""

    drive: Drive
    hidden_areas: HiddenAreas
    points: pd.DataFrame
    kept: pd.DataFrame
    waypoints: list[Waypoint]
    summary: Summary
    cut: bool


def visible(drive: Drive, hide: Hide) -> VisibleDrive:
    hidden_areas = HiddenAreas(hide)
    points = hidden_areas.points(drive.points)
    cut = len(points) < len(drive.points)
    hidden = hidden_areas.covers([w.lat for w in drive.waypoints], [w.lon for w in drive.waypoints])
    waypoints = [w for w, covered in zip(drive.waypoints, hidden, strict=True) if not covered]
    summary = replace(drive.summary, heading_deg=None) if cut else drive.summary
    return VisibleDrive(
        drive, hidden_areas, points, hidden_areas.points(drive.way), waypoints, summary, cut
    )
