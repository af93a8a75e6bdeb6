"""Which steps of a track lie on which road, and the road's shape across the sparse ones."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ..arrays import Columns, Floats, Ints, Mask, concatenated, rows_of
from ..cleaning import BRIDGED, STOPPED, Settings, Track
from ..geodesy.cartesian import from_cartesian, norm, step_lengths, to_cartesian
from ..progress import tell_progress
from ..runs import at_points, running_total, runs_of, spans
from .engine import LONGEST_STEP_M
from .road_map import RoadMap
from .routes import Route, routes_through

SPARSE_S = 5
"""Shorter steps follow a bend as well as the map does, and keep their measured length."""

_SPACING_M = 50
"""Of the dense points that are matched. More take longer and tell no more."""

_POINTS_PER_CALL = 2000
_FASTEST_M_S = 55
"""A road that needs a higher speed between two fixes is a detour of the engine's."""

_OFF_ROAD_M = 30
"""A fix farther from its road is not on it: over twice the error of a poor receiver."""

_WRONG_MAP_M = 10
"""The median offset. It was up to 9 m on the right maps, and from 13 m on shifted ones."""

_LOOP = 1.8
"""Where a car turns round, the engine may send it round the block. Such a way is this many times
longer than the straight line, and as many times faster than the steps beside it. A hairpin is not
faster."""

_MISMATCH = 0.25
"""A share by which a road may be shorter than the steps on it, or longer than dense ones."""


class Match(NamedTuple):
    """A row for each step that results. `step` is the track's step that it is a part of.

    `share` is how much of that step is done at its end, `lat` and `lon`. `line` is its road in
    the map, or −1. A `shaped` step follows its road.
    """

    step: Ints
    share: Floats
    lat: Floats
    lon: Floats
    line: Ints
    backward: Mask
    shaped: Mask


def _stretches(
    track: Track, metres: Floats, driven: Mask, sparse: Mask, settings: Settings
) -> Iterator[Ints]:
    """The points to match, in groups that were driven without a break."""
    standstills = runs_of(track.kind == STOPPED)
    parked = standstills.spread(standstills.sum(track.seconds) >= settings.trip_stop_s)
    halted = (track.kind == STOPPED) & ~parked
    chosen = at_points(sparse) | (at_points(driven) & at_points(~driven))
    chosen[1:] |= np.diff(running_total(metres * driven) // _SPACING_M) > 0
    chosen[[0, -1]] |= driven[[0, -1]]
    for start, stop in zip(*runs_of(driven | halted).marked(), strict=True):
        points = start + np.flatnonzero(chosen[start : stop + 1])
        for first in range(0, points.size - 1, _POINTS_PER_CALL):
            yield points[first : first + _POINTS_PER_CALL + 1]


def _sound_legs(route: Route, measured: Floats, seconds: Floats, sparse: Mask) -> Mask:
    """The guards, for the way from each matched point to the next."""
    along, close = route.point_along, norm(route.point_offset) <= _OFF_ROAD_M
    road = np.diff(along)
    faults = np.searchsorted(route.faults, along[1:] - 1e-3) - np.searchsorted(
        route.faults, along[:-1] + 1e-3
    )
    slack = _MISMATCH * measured + _OFF_ROAD_M
    longest = np.where(sparse & (seconds > 0), _FASTEST_M_S * seconds, measured + slack)
    longest = np.where(sparse & (seconds == 0), measured * (1 + _MISMATCH) + slack, longest)
    fits = (road >= np.maximum(measured - slack, 0)) & (road <= longest)
    pace = np.where(seconds > 0, np.fmax(road, measured) / np.maximum(seconds, 1e-3), np.inf)
    beside = np.fmax(np.append(np.nan, pace[:-1]), np.append(pace[1:], np.nan))
    loop = (road > _LOOP * measured + _OFF_ROAD_M) & (pace > _LOOP * beside)
    return np.asarray(close[1:] & close[:-1] & (faults <= 0) & fits & ~loop)


def _segments_at(route: Route, along: Floats) -> Ints:
    return (np.searchsorted(route.along, along) - 1).clip(0, route.line.size - 1)


def _corners(route: Route, legs: Ints, steps: Ints) -> Columns:
    """The road's vertices within these legs. They are shifted by the offsets of the fixes at either
    end, so that the line meets those fixes without a detour."""
    start, end = route.point_along[legs], route.point_along[legs + 1]
    first = np.searchsorted(route.along, start + 0.5)
    vertices, each = spans(first, np.maximum(np.searchsorted(route.along, end - 0.5), first))
    distinct = route.along[vertices] > route.along[vertices - 1]
    vertices, own = vertices[distinct], each.spread(np.arange(legs.size))[distinct]
    share = (route.along[vertices] - start[own]) / (end - start)[own]
    before, after = route.point_offset[:, legs[own]], route.point_offset[:, legs[own] + 1]
    lat, lon = from_cartesian(route.xyz[:, vertices] + before + share * (after - before))
    road = {"line": route.line[vertices - 1], "backward": route.backward[vertices - 1]}
    return {"step": steps[own], "share": share, "lat": lat, "lon": lon} | road


def match_track(track: Track, road_map: RoadMap, settings: Settings) -> Match | None:
    """None if the track was driven, but not on the roads of this map."""
    metres, count = step_lengths(to_cartesian(track.lat, track.lon)), track.kind.size
    driven = (track.kind < STOPPED) & ~track.on_foot & (metres < LONGEST_STEP_M)
    untimed = (track.seconds == 0) & (metres > 2 * _SPACING_M)
    sparse = driven & ((track.seconds > SPARSE_S) | (track.kind == BRIDGED) | untimed)
    travelled = running_total(metres * driven)
    own: Columns = {"step": np.arange(count), "share": np.ones(count)}
    own |= {"lat": track.lat[1:], "lon": track.lon[1:]}
    own |= {"line": np.full(count, -1), "backward": np.zeros(count, bool)}
    shaped, parts, offsets = np.zeros(count, bool), [own], []
    for stretch in _stretches(track, metres, driven, sparse, settings) if count else ():
        tell_progress("Matching to roads", int(stretch[0]), count)
        for points, route in routes_through(road_map, track.lat, track.lon, stretch):
            offsets.append(norm(route.point_offset)[~np.isnan(route.point_along)])
            first = points[:-1]
            sound = _sound_legs(
                route, np.diff(travelled[points]), np.diff(track.clock[points]), sparse[first]
            )
            steps, each = spans(first[sound], points[1:][sound])
            legs = each.spread(np.flatnonzero(sound))
            # A dense step is placed by its middle, and what is left of a sparse one by its end.
            reached = travelled[steps + 1] - metres[steps] / 2 * ~sparse[steps]
            start, end = travelled[points[legs]], travelled[points[legs + 1]]
            share = np.clip((reached - start) / np.maximum(end - start, 1e-9), 0, 1)
            along = route.point_along[legs] + share * np.diff(route.point_along)[legs]
            segments = _segments_at(route, along - 0.5 * sparse[steps])
            own["line"][steps], own["backward"][steps] = (
                route.line[segments],
                route.backward[segments],
            )
            legs = np.flatnonzero(sound & sparse[first])
            shaped[first[legs]] = True
            parts.append(_corners(route, legs, first[legs]))
    offset = np.concatenate([*offsets, []])
    unmatched = not (own["line"] >= 0).any() or np.median(offset) > _WRONG_MAP_M
    if unmatched and driven.any():
        return None
    table = concatenated(parts)
    table = rows_of(table, np.lexsort((table["share"], table["step"])))
    return Match(**table, shaped=shaped[table["step"]])
