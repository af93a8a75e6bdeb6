"""Which of the runs between jumps belong to the way, by Viterbi's algorithm.

The way is a chain of runs. A link between two costs the metres that the pace at its ends does not
explain. Leaving a run out costs its worth. The cheapest chain is taken.
"""

from collections.abc import Callable
from typing import Any

import numpy as np

from ...arrays import Floats, Mask

LinkCost = Callable[[Any, Any], Floats]
"""From the numbers of earlier and of later runs, which broadcast, to the cost of linking them."""

_RECENT_RUNS = 10
"""A run is linked to so many before it, and to the best of all earlier ones."""

_RUNS_AT_ONCE = 1600
"""The links of so many runs are worked out together."""


def cheapest_chain(cost_of: LinkCost, worth: Floats, most_lost_at_an_end: float) -> Mask:
    """For each run, whether it is in the cheapest chain.

    `worth` is the running total of the runs' worth, from 0. At an end of the log, no return speaks
    against a run, so only `most_lost_at_an_end` may be left out there.

    >>> place = np.array([0, 500, 0])
    >>> cheapest_chain(lambda a, b: abs(place[a] - place[b]), np.array([0, 90, 99, 189]), 50)
    array([ True, False,  True])
    """
    count = worth.size - 1
    # A run's score is the cost of the best chain that ends in it, less the worth of all runs so
    # far. So scores compare directly, whatever lies between. The first places are padding.
    padded = np.full(_RECENT_RUNS + count, np.inf)
    score = padded[_RECENT_RUNS:]
    previous = np.full(count, -1)
    best_old = 0
    for start in range(0, count, _RUNS_AT_ONCE):
        runs = np.arange(start, min(start + _RUNS_AT_ONCE, count))[:, None]
        recent = np.maximum(runs + np.arange(-_RECENT_RUNS, 0), 0)
        for run, link_costs in enumerate(cost_of(recent, runs), start):
            options = padded[run : run + _RECENT_RUNS] + link_costs
            choice = int(options.argmin())
            cost, source = options[choice], run - _RECENT_RUNS + choice
            if run > _RECENT_RUNS:
                if score[run - _RECENT_RUNS - 1] < score[best_old]:
                    best_old = run - _RECENT_RUNS - 1
                if score[best_old] < cost:
                    from_old = score[best_old] + cost_of(best_old, run)
                    if from_old < cost:
                        cost, source = from_old, best_old
            if cost > 0 and worth[run] <= most_lost_at_an_end:
                cost, source = 0, -1
            score[run] = cost - (worth[run + 1] - worth[run])
            previous[run] = source

    may_be_last = worth[-1] - worth[1:] <= most_lost_at_an_end
    run = int(np.where(may_be_last, score, np.inf).argmin())
    kept = np.zeros(count, bool)
    while run >= 0:
        kept[run] = True
        run = previous[run]
    return kept
