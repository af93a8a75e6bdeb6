"""Trips along a line to the east of Ostrava, and entries about them."""

from datetime import datetime

import numpy as np
import pandas as pd
from helpers import on_plane

import tracklog
from tracklog.logbook import Choices, Entries, Entry, Gazetteer, make_logbook, trip_book
from tracklog.privacy import HiddenAreas

WALKING = 1.25


def leg(start_km, end_km, start, speed=20):
    """The fixes of one trip, which begins at a local time in Prague."""
    east = np.linspace(start_km, end_km, round(abs(end_km - start_km) * 200 / speed) + 1) * 1000
    frame = on_plane(east, 0 * east, 5 * np.arange(east.size))
    return frame.assign(
        time=frame["time"] - frame["time"][0] + pd.Timestamp(start, tz="Europe/Prague")
    )


def position(east_km, north_km=0):
    point = on_plane([1000 * east_km], [1000 * north_km], [0]).iloc[0]
    return point["lat"], point["lon"]


def place(name, east_km, north_km=0, **more):
    return tracklog.Place(name, *position(east_km, north_km), **more)


def measured(*legs):
    """The `Stats` of trips that are given as the arguments of `leg`."""
    return tracklog.stats([leg(*arguments) for arguments in legs])


def entry(start, end=None, **more):
    """An entry with local times. `start` may be a date alone, and `end` is a time of that day."""
    first = datetime.fromisoformat(start)
    if ":" in start:
        more["start"] = first
        more["end"] = datetime.fromisoformat(f"{first.date()} {end}") if end else first
    return Entry(label="an entry", day=first.date(), **more)


def logbook(found, *entries, modes=(), **choices):
    """The logbook of `found`, with entries that come from no spreadsheet.

    `modes` stand in for those that were measured. A question mark makes one doubtful.
    """
    choices = Choices(**choices)
    hidden = HiddenAreas(choices.hide, choices.places)
    trips = trip_book(found, choices.tz, Gazetteer(choices.places or [], None, hidden))
    if modes:
        trips["mode"] = pd.Series([mode.rstrip("?") for mode in modes], dtype=object)
        trips["mode_doubtful"] = [mode.endswith("?") for mode in modes]
        trips["on_foot_m"] = trips["length_m"].where(trips["mode"] == "foot", 0)
        trips["driven_m"] = trips["length_m"].where(trips["mode"] == "drive", 0)
    return make_logbook(trips, Entries("test", entries), choices, hidden, found.options)
