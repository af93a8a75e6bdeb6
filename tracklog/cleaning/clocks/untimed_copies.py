"""A way without times that is in two files. It is known by its steps, to the centimetre."""

import numpy as np

from ...arrays import NO_TIME, Columns, Ints, differences, indices
from ...runs import runs_of
from ..model.timeline import Timeline
from ..model.warning_codes import REPEATED

_HASH_FACTOR = 0x2545F4914F6CDD1D
"""Any large odd number."""


def untimed_step_keys(columns: Columns) -> tuple[Ints, Ints]:
    """The rows that end a step between two untimed points, and a hash of each such step.

    >>> lon = np.array([7.0, 7.1, 7.0, 7.1])
    >>> log = {"time": np.full(4, NO_TIME), "lat": np.ones(4), "lon": lon, "segment": np.zeros(4)}
    >>> rows, keys = untimed_step_keys(log)
    >>> rows, keys == keys[0]
    (array([1, 2, 3]), array([ True, False,  True]))
    """
    untimed = columns["time"] == NO_TIME
    rows = indices(untimed[1:] & untimed[:-1] & (differences(columns["segment"]) == 0)) + 1
    key = np.zeros(rows.size, np.int64)
    for name in "lat", "lon":
        for end in rows - 1, rows:
            # Rounded in two stages, so that a value of eight decimals ending in 5 always goes up.
            nanodegrees = (columns[name][end] * 1e9).round().astype(np.int64)
            key = key * _HASH_FACTOR + (nanodegrees + 50) // 100
    return rows, key


def without_untimed_copies(line: Timeline) -> Timeline:
    """Set aside each segment without times of which another file holds every step.

    >>> from tracklog.cleaning.model.timeline import example
    >>> files = [0, 0, 1, 1, 1]
    >>> line = example([0, 9, 0, 9, 18], segment=files, source=files, time=[NO_TIME] * 5)
    >>> without_untimed_copies(line).row
    array([2, 3, 4])
    """
    log = line.log
    if "source" not in log or log["time"].min() != NO_TIME:
        return line
    rows, keys = untimed_step_keys(log)
    segments, source = runs_of(log["segment"][rows]), log["source"][rows]
    kept = np.zeros(rows.size, bool)
    longest_first = np.argsort(segments.start - segments.stop, kind="stable")
    for number in longest_first.tolist():
        own = slice(segments.start[number], segments.stop[number])
        elsewhere = keys[kept & (source != source[own.start])]
        kept[own] = not np.isin(keys[own], elsewhere).all()
    copies = np.zeros(log["time"].size, bool)
    copies[rows[~kept]] = True
    copies[rows[~kept] - 1] = True
    return line.setting_aside(copies[line.row], REPEATED)
