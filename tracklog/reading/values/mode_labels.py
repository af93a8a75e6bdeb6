"""The words by which logs name a means of travel."""

import re
from functools import lru_cache

import numpy as np

from ...arrays import Floats, Ints
from ...modes import BICYCLE, BOAT, DRIVE, FLIGHT, FOOT, RAIL

_LABELS = {
    DRIVE: "drive driving car automotive automobile vehicle passengervehicle roadvehicle "
    "fourwheelervehicle twowheelervehicle bus coach taxi truck van motorcycle motorcycling "
    "motorbike drivinggeneral",
    FOOT: "foot walk walking nordicwalking walkingnordic casualwalking speedwalking run running "
    "trailrun trailrunning streetrunning jogging hike hiking mountaineering",
    BICYCLE: "bicycle bike biking cycling ride roadbiking roadcycling mountainbiking "
    "mountainbikeride gravelcycling gravelride ebiking ebikeride",
    RAIL: "rail railvehicle train tram subway metro funicular",
    BOAT: "boat boating ferry ship sail sailing rowing kayaking canoeing paddling",
    FLIGHT: "flight flying airplane aeroplane plane",
}
"""In lower case, with letters only, and without the `in` or `on` of Google's `IN_BUS`."""

_MODE_OF_LABEL = {label: mode for mode, labels in _LABELS.items() for label in labels.split()}


def mode_of_label(label: object) -> float:
    """The code of the mode that `label` names, or NaN if it names none.

    >>> mode_of_label("IN_TRAM") == RAIL, mode_of_label("STILL")
    (True, nan)
    """
    return _mode_of_text(label) if isinstance(label, str) else np.nan


@lru_cache(256)
def _mode_of_text(text: str) -> float:
    words = re.sub(r"^(?:in|on)[ _]", "", text.strip().lower())
    return _MODE_OF_LABEL.get(re.sub(r"[^a-z]", "", words), np.nan)


def modes_during(time: Ints, start: Ints, end: Ints, modes: Floats) -> Floats:
    """For the step to each `time`, the mode of the activity from `start` to `end` that it is in.

    Of activities that overlap, the one that began last counts. Outside any, the mode is NaN.

    >>> modes_during(np.array([10, 15, 20, 25]), np.array([10]), np.array([20]), np.array([3.0]))
    array([nan,  3.,  3., nan])
    """
    if not start.size:
        return np.full(time.size, np.nan)
    order = np.argsort(start, kind="stable")
    begun = start[order].searchsorted(time, "left")
    latest = order[begun - 1]
    return np.where((begun > 0) & (time <= end[latest]), modes[latest], np.nan)
