"""Single trips, cut out of a track that is cleaned already, so that their figures stay the same."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arrays import Ints, Mask
from ..cleaning import Evidence, Track
from ..measuring import Motion
from ..runs import runs_of


def order_of_travel(track: Track) -> tuple[Ints, Mask]:
    """The log's rows in order, and which of those are kept.

    A point that was set aside follows the last one before it in the file that was kept.
    """
    count = track.reason.size
    place = np.full(count, -1)
    place[track.row] = np.arange(track.row.size)
    set_aside = place < 0
    last_kept_row = np.maximum.accumulate(np.where(set_aside, 0, np.arange(count)))
    rows = np.argsort(place[last_kept_row], kind="stable")
    return rows, ~set_aside[rows]


def cut_out(motion: Motion, numbers: Ints) -> Iterator[tuple[Ints, Track]]:
    """For each trip of these `numbers`, its rows in the log, and its track among those rows."""
    if not numbers.size:
        return
    track = motion.cleaned
    order, kept = order_of_travel(track)
    place_in_order = np.flatnonzero(kept)
    trips = runs_of(motion.way.largest_between_fixes(motion.trip))
    wanted = np.isin(trips.value, numbers)
    for first, last in zip(trips.start[wanted].tolist(), trips.stop[wanted].tolist(), strict=True):
        rows = np.sort(order[place_in_order[first] : place_in_order[last] + 1])
        yield rows, _between(track, first, last, rows)


def _between(track: Track, first: int, last: int, rows: Ints) -> Track:
    """From the point `first` to the point `last`, for a log that has only these `rows`."""
    points, steps = slice(first, last + 1), slice(first, last)
    evidence = None
    if track.evidence is not None:
        evidence = Evidence(*(values[steps] for values in track.evidence))
    return replace(
        track,
        row=rows.searchsorted(track.row[points]),
        time=track.time[points],
        clock=track.clock[points],
        lat=track.lat[points],
        lon=track.lon[points],
        kind=track.kind[steps],
        mode=track.mode[steps],
        doubtful=track.doubtful[steps],
        stay_s=track.stay_s[steps],
        reason=track.reason[rows],
        evidence=evidence,
    )
