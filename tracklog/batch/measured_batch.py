"""The result of measuring many logs."""

from dataclasses import dataclass
from itertools import groupby
from pathlib import Path

from ..errors import LogWarning
from ..measuring import Options
from ..reading import PassedOver
from ..roads import RoadMap
from .measured_log import MeasuredLog
from .totals import Totals


@dataclass(frozen=True)
class MeasuredBatch:
    """Many logs, measured by themselves and as one."""

    alone: list[MeasuredLog]
    """Each log that was used, by itself, in the order of the inputs. Each device has its own."""

    parts: list[MeasuredLog]
    """The same logs with the related ones joined, by device and time. No drive is in two parts."""

    totals: Totals | None
    """The sum of the parts, if there are any."""

    warnings: list[LogWarning]
    passed_over: list[PassedOver]
    options: Options
    input_paths: tuple[Path | int, ...] = ()

    def by_input(self) -> list[list[MeasuredLog]]:
        """The logs of `alone`, in a list for each input."""
        return [list(logs) for _, logs in groupby(self.alone, lambda log: log.input_number)]


class BatchResult:
    """What a `Drive` and `Stats` both tell of their inputs."""

    _batch: MeasuredBatch

    @property
    def input_paths(self) -> tuple[Path | int, ...]:
        """The files that were given, which no output may replace."""
        return self._batch.input_paths

    @property
    def passed_over(self) -> list[PassedOver]:
        """The files in folders and archives that were not used, each with the reason."""
        return self._batch.passed_over

    @property
    def options(self) -> Options:
        """The keywords that the logs were analysed with, and the defaults of the others."""
        return self._batch.options

    @property
    def road_map(self) -> RoadMap | None:
        """The map that `roads` gave."""
        return self.options.road_map()

    @property
    def receivers_cover_all(self) -> bool:
        """Whether every log that has any length has the receiver's speed."""
        moving = [log.summary for log in self._batch.alone if log.summary.length_m]
        return all(summary.receiver_length_m is not None for summary in moving)
