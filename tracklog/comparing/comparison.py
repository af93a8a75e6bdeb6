"""The same steps measured by several methods, and what their differences mean."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Unpack

import pandas as pd

from ..batch import Inputs, joint_name
from ..drives import Drive, as_drive, visible
from ..errors import LogWarning, counted, listing
from ..geodesy import METHODS, get_method
from ..measuring import Keywords
from ..privacy import HiddenAreas, Hide
from ..reading import Places
from ..units import get_units
from .explanation import explain
from .steps import GPXPY, MethodSteps
from .tables import class_table, method_table, profile_tables, step_table


def _named(name: str) -> str:
    return GPXPY if name.strip().lower() == GPXPY else get_method(name).name


@dataclass(frozen=True, eq=False)
class Comparison:
    """The steps that make up a drive's length, by each method. A difference is method − reference.

    `methods` defaults to all, and `gpxpy`: the length that library gives for the same points.
    """

    drive: Drive
    methods: Iterable[str] | str | None = None
    reference: str = "ellipsoid"

    def __post_init__(self) -> None:
        given = self.methods.split(",") if isinstance(self.methods, str) else self.methods
        chosen = {_named(name) for name in given or (*METHODS, GPXPY)}
        object.__setattr__(self, "methods", tuple(n for n in (*METHODS, GPXPY) if n in chosen))
        object.__setattr__(self, "reference", get_method(self.reference).name)

    @cached_property
    def _steps(self) -> MethodSteps:
        return MethodSteps(self.drive, tuple(self.methods or ()), self.reference)

    def table(self, timing: bool = False) -> pd.DataFrame:
        """A row per method, in families. `timing` adds `cost_ns_per_step`."""
        return method_table(self._steps, timing)

    def steps(self) -> pd.DataFrame:
        """A row per step, with a column `<method>_difference_m` per method."""
        return step_table(self._steps)

    def profiles(
        self, methods: Sequence[str], areas: HiddenAreas, points: int
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """A column per method: its lead in metres by distance driven, and its ppm by heading."""
        return profile_tables(self._steps, methods, areas, points)

    def breakdown(self, by: str) -> pd.DataFrame:
        """A row per method and class of `heading`, `latitude` or `step` length."""
        return class_table(self._steps, by)

    def explanation(self, units: str = "metric") -> list[str]:
        """A few plain sentences about this drive."""
        return explain(self._steps, get_units(units))

    @cached_property
    def warnings(self) -> list[LogWarning]:
        """One warning, if any method had to measure steps beyond its range."""
        if not (beyond := self._steps.beyond_range()):
            return []
        most = max(beyond.values())
        message = (
            f"{counted(most, 'step')} too long or too near a pole for {listing(list(beyond))}: "
            "the errors that `tracklog methods` states do not hold there"
        )
        return [LogWarning(joint_name(self.drive.sources), "beyond-range", message, most)]


def compare(
    source: Drive | Inputs,
    methods: Iterable[str] | str | None = None,
    reference: str = "ellipsoid",
    *,
    by: str | None = None,
    timing: bool = False,
    hide: Hide = (),
    places: Places = None,
    true_totals: bool = False,
    **keywords: Unpack[Keywords],
) -> pd.DataFrame:
    """Length by each method and its difference from `reference`, or their breakdown `by` a class.

    `Comparison` gives more: each step's differences, an explanation, and warnings. `hide`,
    `places` and `true_totals` are as in `export`.
    """
    areas = HiddenAreas(hide, places)
    drive = visible(as_drive(source, keywords), areas, true_totals).drive
    comparison = Comparison(drive, methods, reference)
    return comparison.breakdown(by) if by else comparison.table(timing)
