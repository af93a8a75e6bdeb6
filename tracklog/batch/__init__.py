"""Many logs as one.

In: whatever a caller passes as logs, and the `Options`. Out: each log measured, related logs
measured together, and the totals of all.
"""

from .batch import BatchResult, MeasuredBatch, measure_batch
from .inputs import Inputs, joint_name, load
from .local_zone import zone_at
from .log_figures import MeasuredLog
from .log_runner import Progress
from .totals import Totals, holes_before, numbers_by_start

__all__ = [
    "BatchResult",
    "Inputs",
    "MeasuredBatch",
    "MeasuredLog",
    "Progress",
    "Totals",
    "holes_before",
    "joint_name",
    "load",
    "measure_batch",
    "numbers_by_start",
    "zone_at",
]
