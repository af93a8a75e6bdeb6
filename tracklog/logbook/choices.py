"""What the user asks of a logbook."""

import math
import os
from collections.abc import Mapping
from dataclasses import dataclass, field

from ..errors import ArgumentError
from ..modes import MODES, mode_code
from ..privacy import Hide
from ..quantities import Day, days_between
from ..reading import Places
from .local_times import Zone


@dataclass(frozen=True)
class Choices:
    """The arguments of `trips`, which explains them. They are checked before any log is read."""

    tz: Zone = None
    places: Places = None
    since: Day = None
    until: Day = None
    odometer_m: float | None = None
    hide: Hide = ()
    notes: str | os.PathLike[str] | None = None
    rates: Mapping[str, float] = field(default_factory=dict)
    mode: str | None = None

    def __post_init__(self) -> None:
        if self.odometer_m is not None and not self.odometer_m >= 0:  # NaN is refused too
            raise ArgumentError("an odometer reading cannot be negative")
        if self.mode is not None:
            object.__setattr__(self, "mode", MODES[mode_code(self.mode)])
        for tag, rate in self.rates.items():
            if not (isinstance(rate, int | float) and 0 <= rate < math.inf):
                raise ArgumentError(f"the rate for {tag!r} must be a number of zero or more")
        days_between(self.since, self.until)  # refuses what is no period
