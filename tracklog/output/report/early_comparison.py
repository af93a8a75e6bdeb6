"""Compare the methods on a long drive while the rest of its report is being made.

Every method on every step takes about as long as all the rest of a page, and NumPy lets another
thread run meanwhile.
"""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module

from ...comparing import Comparison
from ...drives import Drive

_LEAST_POINTS = 100_000
"""Fewer are compared in a tenth of a second or so, which is not worth a thread."""

_LOADED_ON_FIRST_USE = ("gpxpy.geo", "numpy.polynomial", "pyproj")
"""By the methods. Two threads that import at once may be handed a module that is half loaded."""


def start_comparison(drive: Drive) -> Callable[[], Comparison]:
    """Start to compare all methods on the `drive`.

    Returns:
        A function that waits for the comparison, and raises what that raised. It is the only way
        to it, so the two threads never work on it at once.
    """
    comparison = Comparison(drive)
    if drive.line["lat"].size < _LEAST_POINTS:
        return lambda: comparison
    for name in _LOADED_ON_FIRST_USE:
        import_module(name)
    worker = ThreadPoolExecutor(max_workers=1)
    future = worker.submit(_worked_out, comparison)
    worker.shutdown(wait=False)
    return future.result


def _worked_out(comparison: Comparison) -> Comparison:
    comparison.table()  # which keeps its sums for whatever is asked next
    return comparison
