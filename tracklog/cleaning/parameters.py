"""The parameters that several models share. Those that a caller can set are in `settings`."""

import numpy as np

WALKING_M_S = 2.5
"""Nobody walks faster than 9 km/h."""

TOWN_M_S = 9
"""A car covers about 32 km an hour in a town, and more on any longer way. A ferry covers less."""

MANOEUVRE_S = 60
"""Turning round, parking and finding the first fix each take less than this."""

CLEARLY = 1.5
"""One pace is clearly above another at this ratio: halfway to a step that was counted twice."""

FAR = 3
"""One amount far outweighs another at this ratio, which ordinary driving and noise stay under."""

MOSTLY = 0.8
"""The share that makes a rule hold for a whole stretch. The rest may be the stretch's faults."""

FEW = 10
"""Fixes: enough to show what is usual at a place, and few enough to be a slip of the logger."""

NEARBY = np.arange(-FEW, FEW + 1)
BESIDE = np.arange(1, 4)
"""The steps on one side that give a pace: the fewest whose median ignores one bad step."""

TINY = 1e-3
"""A millimetre or a millisecond: below what any log resolves, and safe to divide by."""
