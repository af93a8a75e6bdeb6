"""A way laid onto the roads of a map."""

from dataclasses import replace

import numpy as np

from ..arrays import NO_TIME, Ints, indices
from ..roads import Match
from .way import Way


def way_on_roads(way: Way, match: Match) -> tuple[Way, Ints]:
    """Also the new place of each point. The time of a step is spread evenly along its road."""
    track, step, added = way.track, match.step, match.share < 1
    places = indices(np.append(True, ~added))
    before = np.append(0, step + ~added)  # the point itself, or the one before it
    seconds = np.append(0, match.share * track.seconds[step] * added)
    time = track.time[before]
    shaped = replace(
        track,
        row=track.row[before],
        time=time + (time != NO_TIME) * (seconds * 1e3).round().astype(np.int64) * 10**6,
        clock=track.clock[before] + seconds,
        lat=np.append(track.lat[0], match.lat),
        lon=np.append(track.lon[0], match.lon),
        kind=track.kind[step],
        on_foot=track.on_foot[step],
        stay_s=track.stay_s[step],
    )
    return Way(shaped, way.at_fixes(places)), places
