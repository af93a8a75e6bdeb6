"""Many logs as one.

In: whatever a caller passes as logs, and the `Options`. Out: a `MeasuredBatch`, which has each log
measured, related logs measured together, and the totals of all.

    Source -> Log -> MeasuredLog -> Totals

`batch.measure_batch` takes these steps:

1. `inputs` lists and reads the logs. `found_logs` passes over what a search should not have found.
2. `measured_log` measures each log by itself, and keeps a `coarse_track` of it. `devices` does so
   for each device of a log that has several.
3. `related` finds the logs that belong together, by their coarse tracks.
4. `joining` measures those again as one. A long chain of them is cut into `pieces` first.
   What a person's device travelled with one of its `companions` is left out here.
5. `totals` adds everything up.
6. If a `period` was asked for, the logs are cut to it, and steps 3 to 5 are repeated.
7. If `one_mode` was asked for, its `single_trips` are added up in place of the logs.

`workers` shares out the measuring. Pieces and periods are both `windows` of time.
"""

from .batch import measure_batch, summary_of_input
from .inputs import Inputs, joint_name, load
from .local_zone import zone_at
from .measured_batch import BatchResult, MeasuredBatch
from .measured_log import MeasuredLog
from .single_trips import order_of_travel
from .totals import Totals, holes_before, numbers_by_start
from .workers import Progress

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
    "order_of_travel",
    "summary_of_input",
    "zone_at",
]
