"""Hide what lies near chosen places, without giving away where those are.

Cutting at the circle that was asked for would show its centre, since three ends of the track
fix a circle. So a larger one is cut, offset in a way that only the user's secret determines.
"""

import hmac
import math
from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Mask
from ..errors import ArgumentError, notify, without_folders
from ..geodesy import destination, distance
from ..geodesy.cartesian import against_chord, from_cartesian, step_lengths, to_cartesian, unit
from ..reading import Place, Places, as_places
from .secret import privacy_secret

if TYPE_CHECKING:
    import pandas as pd

Hide = Iterable[tuple[float, float, float]]
"""Circles as latitude, longitude and radius in metres."""

_LEAST_OFFSET_M = 200
"""The true centre may be anywhere within this, or within the radius, of the cut's centre."""

_PAUSE_RATIO = 1.5
"""A step that takes this many times as long as the steps beside it has lost a fix."""


def _cover(place: Place, secret: bytes) -> Place:
    """A circle that contains the place's own. Its offset is uniform over a disc."""
    key = f"{place.lat:.3f},{place.lon % 360:.3f},{place.radius_m:.0f}".encode()
    digest = hmac.digest(secret, key, "sha256")
    turn, area = (int.from_bytes(digest[i : i + 8]) / 2**64 for i in (0, 8))
    reach = max(place.radius_m, _LEAST_OFFSET_M)
    lat, lon = destination(place.lat, place.lon, 360 * turn, reach * math.sqrt(area))
    return Place(place.name, float(lat), float(lon), place.radius_m + reach)


def _within(circle: Place, lat: ArrayLike, lon: ArrayLike, margin_m: float = 0) -> Mask:
    lat, lon, radius = np.asarray(lat, float), np.asarray(lon, float), circle.radius_m + margin_m
    near = np.asarray(np.abs(lat - circle.lat) * 110_000 <= radius)
    near[near] = distance(lat[near], lon[near], circle.lat, circle.lon) <= radius
    return near


class HiddenAreas:
    """The circles that are cut out for `hide` and for the `places` marked to be hidden."""

    def __init__(self, hide: Hide = (), places: Places = None) -> None:
        try:
            self._wanted = [Place("", *circle) for circle in hide]
        except TypeError:
            raise ArgumentError("hide takes a list of (lat, lon, radius_m)") from None
        self._wanted += [place for place in as_places(places) if place.hide]
        secret = privacy_secret() if self._wanted else b""
        self._circles = [_cover(place, secret) for place in self._wanted]

    def __bool__(self) -> bool:
        return bool(self._circles)

    def covers(self, lat: ArrayLike, lon: ArrayLike, margin_m: float = 0) -> Mask:
        inside = np.zeros(np.shape(lat), bool)
        for circle in self._circles:
            inside |= _within(circle, lat, lon, margin_m)
        return inside

    def check_use(self, lat: ArrayLike, lon: ArrayLike) -> None:
        """Tell of each circle that hides none of these positions."""
        for place, circle in zip(self._wanted, self._circles, strict=True):
            if not _within(circle, lat, lon).any():
                swapped = (
                    abs(place.lon) <= 90
                    and _within(replace(circle, lat=place.lon, lon=place.lat), lat, lon).any()
                )
                which = repr(place.name) if place.name else f"at {place.lat:g},{place.lon:g}"
                cause = (
                    "its latitude and longitude are swapped" if swapped else "latitude comes first"
                )
                notify(f"the circle {which} hides nothing here ({cause})")

    def breaks(self, lat: Floats, lon: Floats, seconds: Floats, fix_error_m: float) -> Mask:
        """The steps between visible points that led through a cut, judged by those points alone.

        Such a step crosses the cut, or is a pause that begins or ends a step from its edge.
        """
        xyz = to_cartesian(lat, lon)
        metres, found = step_lengths(xyz), np.zeros(lat.size - 1, bool)
        reach_m, usual_s = (
            _PAUSE_RATIO * np.maximum(np.append(0, x[:-1]), np.append(x[1:], 0))[: x.size]
            for x in (metres, seconds)
        )
        for circle in self._circles:
            outside = distance(lat, lon, circle.lat, circle.lon, "andoyer") - circle.radius_m
            nearest = np.minimum(outside[1:], outside[:-1])
            found |= (seconds > usual_s) & (nearest < reach_m + fix_error_m)
        return found | self.crossed(lat, lon)

    def crossed(self, lat: Floats, lon: Floats) -> Mask:
        """The steps of which any part lies in a cut."""
        xyz = to_cartesian(lat, lon)
        metres, found = step_lengths(xyz), np.zeros(lat.size - 1, bool)
        for circle in self._circles:
            near = _within(circle, lat, lon, float(metres.max(initial=0)))
            steps = np.flatnonzero(near[1:])
            centre = to_cartesian(np.array([circle.lat]), np.array([circle.lon]))
            start = xyz[:, steps]
            along, _ = against_chord(centre - start, chord := xyz[:, steps + 1] - start)
            found[steps] |= _within(circle, *from_cartesian(start + along * unit(chord)))
        return found

    def points(self, points: "pd.DataFrame") -> "pd.DataFrame":
        """The visible points that were kept. Nothing is told of a step out of hiding."""
        if not self:
            return points
        points = points[points["clean_lat"].notna()].reset_index(drop=True)
        hidden = self.covers(points["lat"], points["lon"])
        hidden |= self.covers(points["clean_lat"], points["clean_lon"])
        if not hidden.any():
            return points
        of_step = ["step_m", "step_s", "step_kind", "heading_deg", "speed_m_s"]
        points.loc[np.append(False, hidden[:-1]), of_step] = np.nan
        shown = points[~hidden].reset_index(drop=True)
        return shown.assign(distance_m=shown["step_m"].fillna(0).cumsum())

    def steps(self, steps: "pd.DataFrame") -> "pd.DataFrame":
        """The rows of `Comparison.steps` that lie in the open."""
        if not self:
            return steps
        hidden = self.covers(steps["lat"], steps["lon"])
        shown = steps[~(hidden | self.covers(steps["from_lat"], steps["from_lon"]))]
        return shown.assign(distance_m=shown["step_m"].cumsum())

    def trips(self, trips: "pd.DataFrame") -> "pd.DataFrame":
        """Without hidden ends, or any bearing or distance that would point at one."""
        trips = trips.copy()
        if self:
            trips["source"] = trips["source"].map(without_folders)
        for end in "start", "end":
            hidden = self.covers(trips[f"{end}_lat"], trips[f"{end}_lon"])
            trips.loc[hidden, [f"{end}_lat", f"{end}_lon", "heading_deg"]] = np.nan
            beside = hidden if end == "start" else np.append(False, hidden)[:-1]
            trips.loc[beside, "unrecorded_before_m"] = np.nan
        return trips

    def stops(self, stops: "pd.DataFrame") -> "pd.DataFrame":
        return stops[~self.covers(stops["lat"], stops["lon"])]
