"""All the cuts of one run: which positions and steps they hide, and tables without those."""

from collections.abc import Iterable
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import Floats, Mask
from ..errors import ArgumentError, notify, without_folders
from ..geodesy import distance
from ..geodesy.cartesian import against_chord, from_cartesian, step_lengths, to_cartesian, unit
from ..reading import Place, Places, as_places
from .cut import cut_around, within
from .secret import privacy_secret

if TYPE_CHECKING:
    import pandas as pd

Hide = Iterable[tuple[float, float, float]]
"""Circles as latitude, longitude and radius in metres."""

_PAUSE_RATIO = 1.5
"""A step that takes this many times as long as those beside it lacks a fix: one would double it."""

_EDGE_STEPS = 1.5
"""The last fix before a cut lies at most a step from its edge. The rest allows for speeding up."""

_STEP_COLUMNS = ["step_m", "step_s", "step_kind", "heading_deg", "speed_m_s"]
"""The columns of the points table that tell of the step from the point before."""


class HiddenAreas:
    """The circles that are cut out for `hide`, and for those `places` that are marked as hidden.

    It is false if nothing is hidden. Otherwise the user's secret is read, or made on first use.

        areas = HiddenAreas(hide=[(49.83, 18.16, 300)], places="places.toml")
        areas.covers([49.83, 50.0], [18.16, 18.16])  # True, False
        areas.trips(drive.trips)  # without the ends that lie in a cut
    """

    def __init__(self, hide: Hide = (), places: Places = None) -> None:
        try:
            self._places = [Place("", *circle) for circle in hide]
        except TypeError:
            raise ArgumentError("hide takes a list of (lat, lon, radius_m)") from None
        self._places += [place for place in as_places(places) if place.hide]
        self._cuts: list[Place] = []
        if self._places:
            secret = privacy_secret()
            self._cuts = [cut_around(place, secret) for place in self._places]

    def __bool__(self) -> bool:
        return bool(self._cuts)

    def covers(self, lat: ArrayLike, lon: ArrayLike, margin_m: float = 0) -> Mask:
        """Which positions lie in a cut, or at most `margin_m` outside one."""
        inside = np.zeros(np.shape(lat), bool)
        for cut in self._cuts:
            inside |= within(cut, lat, lon, margin_m)
        return inside

    def check_use(self, lat: ArrayLike, lon: ArrayLike) -> None:
        """Tell the user of each circle that hides none of these positions."""
        for place, cut in zip(self._places, self._cuts, strict=True):
            if within(cut, lat, lon).any():
                continue
            hint = "latitude comes first"
            if abs(place.lon) <= 90:
                swapped = replace(cut, lat=place.lon, lon=place.lat)
                if within(swapped, lat, lon).any():
                    hint = "its latitude and longitude are swapped"
            which = repr(place.name) if place.name else f"at {place.lat:g},{place.lon:g}"
            notify(f"the circle {which} hides nothing here ({hint})")

    def breaks(self, lat: Floats, lon: Floats, seconds: Floats, fix_error_m: float) -> Mask:
        """The steps between visible points that led through a cut, judged by those points alone.

        Such a step crosses a cut, or is a pause that begins or ends about a step from its edge.
        `seconds` has the duration of each step. Noise may put a fix `fix_error_m` farther out.
        """
        metres = step_lengths(to_cartesian(lat, lon))
        is_pause = seconds > _PAUSE_RATIO * _larger_neighbour(seconds)
        near_edge_m = _EDGE_STEPS * _larger_neighbour(metres) + fix_error_m
        broken = self.crossed(lat, lon)
        for cut in self._cuts:
            outside_m = distance(lat, lon, cut.lat, cut.lon, "andoyer") - cut.radius_m
            nearer_end_m = np.minimum(outside_m[:-1], outside_m[1:])
            broken |= is_pause & (nearer_end_m < near_edge_m)
        return broken

    def crossed(self, lat: Floats, lon: Floats) -> Mask:
        """The steps of the line through `lat` and `lon` of which any part lies in a cut."""
        xyz = to_cartesian(lat, lon)
        longest_step_m = float(step_lengths(xyz).max(initial=0))
        crossing = np.zeros(lat.size - 1, bool)
        for cut in self._cuts:
            steps = np.flatnonzero(within(cut, lat[1:], lon[1:], margin_m=longest_step_m))
            start = xyz[:, steps]
            chord = xyz[:, steps + 1] - start
            centre = to_cartesian(np.array([cut.lat]), np.array([cut.lon]))
            along_m, _ = against_chord(centre - start, chord)
            nearest_to_centre = start + along_m * unit(chord)
            crossing[steps] |= within(cut, *from_cartesian(nearest_to_centre))
        return crossing

    def points(self, points: "pd.DataFrame") -> "pd.DataFrame":
        """The rows of `Drive.points` that cleaning kept and that lie outside the cuts.

        The step out of a cut is left empty, since its length and heading point at a hidden fix.
        """
        if not self:
            return points
        points = points[points["clean_lat"].notna()].reset_index(drop=True)
        hidden = self.covers(points["lat"], points["lon"])
        hidden |= self.covers(points["clean_lat"], points["clean_lon"])
        if not hidden.any():
            return points
        points.loc[_follows(hidden), _STEP_COLUMNS] = np.nan
        shown = points[~hidden].reset_index(drop=True)
        return shown.assign(distance_m=shown["step_m"].fillna(0).cumsum())

    def steps(self, steps: "pd.DataFrame") -> "pd.DataFrame":
        """The rows of `Comparison.steps` of which both ends lie outside the cuts."""
        if not self:
            return steps
        start_hidden = self.covers(steps["from_lat"], steps["from_lon"])
        end_hidden = self.covers(steps["lat"], steps["lon"])
        shown = steps[~start_hidden & ~end_hidden]
        return shown.assign(distance_m=shown["step_m"].cumsum())

    def trips(self, trips: "pd.DataFrame") -> "pd.DataFrame":
        """`Drive.trips` without hidden ends, or any heading or distance that points at one."""
        trips = trips.copy()
        if self:
            trips["source"] = trips["source"].map(without_folders)
        start_hidden = self.covers(trips["start_lat"], trips["start_lon"])
        end_hidden = self.covers(trips["end_lat"], trips["end_lon"])
        trips.loc[start_hidden, ["start_lat", "start_lon"]] = np.nan
        trips.loc[end_hidden, ["end_lat", "end_lon"]] = np.nan
        trips.loc[start_hidden | end_hidden, "heading_deg"] = np.nan
        trips.loc[start_hidden | _follows(end_hidden), "unrecorded_before_m"] = np.nan
        return trips

    def stops(self, stops: "pd.DataFrame") -> "pd.DataFrame":
        """The rows of `Drive.stops` that lie outside the cuts."""
        return stops[~self.covers(stops["lat"], stops["lon"])]


def _larger_neighbour(values: Floats) -> Floats:
    """For each value, the larger of the two beside it. Beyond either end stands a zero.

    >>> _larger_neighbour(np.array([1, 9, 2])).tolist()
    [9, 2, 9]
    """
    padded = np.concatenate([[0], values, [0]])
    larger: Floats = np.maximum(padded[:-2], padded[2:])
    return larger


def _follows(marked: Mask) -> Mask:
    """The rows that come directly after a marked one."""
    return np.append(False, marked)[:-1]
