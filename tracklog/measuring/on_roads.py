"""A way laid onto the roads of a map."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from ..arrays import Ints, indices
from .way import Way, later_by

if TYPE_CHECKING:
    from ..roads import Match

_TIME_DECIMALS = 3
"""The time of a road's corner is an estimate, so it is given to the millisecond."""


def way_on_roads(way: Way, match: "Match") -> tuple[Way, Ints]:
    """The way with the corners of its roads added, and the new place of each of its old points.

    The time of a step is spread evenly along its road.
    """
    track, step = way.track, match.step
    is_corner = match.share < 1
    places = indices(np.append(True, ~is_corner))
    # For each new point, the old one that it is or that it follows, and the seconds since then.
    old = np.append(0, np.where(is_corner, step, step + 1))
    since_s = np.append(0, np.where(is_corner, match.share * track.seconds[step], 0))
    shaped = replace(
        track,
        row=track.row[old],
        time=later_by(track.time[old], since_s.round(_TIME_DECIMALS)),
        clock=track.clock[old] + since_s,
        lat=np.append(track.lat[0], match.lat),
        lon=np.append(track.lon[0], match.lon),
        kind=track.kind[step],
        mode=track.mode[step],
        doubtful=track.doubtful[step],
        stay_s=track.stay_s[step],
    )
    return Way(shaped, way.at_fixes(places)), places
