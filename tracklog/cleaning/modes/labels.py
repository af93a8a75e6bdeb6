"""The mode that a log states, if the motion allows it. People record drives in sports apps."""

import numpy as np

from ...arrays import Ints, Mask
from ...modes import BICYCLE, FLIGHT, FOOT
from ...runs import runs_of
from .bicycles import pedalled_pace
from .cells import NO_LABEL, Cells

_SHORTEST_LABEL_S = 120
"""A phone's guess that changes again sooner is a flicker, as "walking" in a queue."""

_FASTEST_M_S = {FOOT: 6, BICYCLE: 12.5}
_TOO_FAST_SHARE = 0.15
"""A runner passes 22 km/h, and a cyclist 45 km/h on the flat, on at most this share of the way."""

_SHORTEST_FLIGHT_M = 5000
"""A shorter flight is a phone's fault."""


def stated_modes(cells: Cells) -> tuple[Ints, Mask]:
    """For each cell the label that holds, or `NO_LABEL`; and the cells whose label was refused.

    >>> from dataclasses import replace
    >>> from tracklog.cleaning.modes.cells import example
    >>> cells = replace(example((30, 25)), label=np.full(3, BICYCLE))
    >>> stated_modes(cells)
    (array([-1, -1, -1]), array([ True,  True,  True]))
    """
    if (cells.label == NO_LABEL).all():
        return cells.label, np.zeros(cells.label.size, bool)
    journey = np.cumsum(cells.between_trips)
    changes = (cells.label[1:] != cells.label[:-1]) | (journey[1:] != journey[:-1])
    runs = runs_of(np.append(0, changes.cumsum()))
    label = cells.label[runs.start]

    refused = (label == FLIGHT) & (runs.sum(cells.straight_m) < _SHORTEST_FLIGHT_M)
    pace = pedalled_pace(cells)
    for mode, fastest in _FASTEST_M_S.items():
        too_fast = cells.share_of_metres(runs, pace > fastest) > _TOO_FAST_SHARE
        refused[(label == mode) & too_fast] = True
    amid_others = np.append(False, label[:-1] != NO_LABEL) & np.append(label[1:] != NO_LABEL, False)
    flickers = amid_others & (runs.sum(cells.seconds) < _SHORTEST_LABEL_S)
    holding = np.where(refused | flickers, NO_LABEL, label)
    return runs.spread(holding), runs.spread(refused & ~flickers)
