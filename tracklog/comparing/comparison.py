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
from .breakdown import breakdown_table
from .explanation import explain
from .gpxpy_length import GPXPY
from .profiles import profile_tables
from .steps import MethodSteps
from .tables import method_table, step_table


def _method_names(given: Iterable[str] | str | None) -> tuple[str, ...]:
    """The methods by their own names, each once and in the order of the table of methods.

    >>> _method_names("GPXPY,haversine,sphere")
    ('sphere', 'gpxpy')
    """
    every = (*METHODS, GPXPY)
    names = given.split(",") if isinstance(given, str) else given
    chosen = {
        GPXPY if name.strip().lower() == GPXPY else get_method(name).name for name in names or every
    }
    return tuple(name for name in every if name in chosen)


@dataclass(frozen=True, eq=False)
class Comparison:
    """The steps that make up a drive's length, by each method. A difference is method − reference.

    Args:
        drive: What `analyse` returned.
        methods: Their names, in a list or between commas. The default is all, and `gpxpy`: the
            length that this library gives for the same points.
        reference: The method that the others are measured against.

    A degree of the meridian at the equator is 621 m shorter than on the mean sphere:

    >>> from tracklog import analyse
    >>> drive = analyse(pd.DataFrame({"lat": [0, 1], "lon": [10, 10]}), raw=True)
    >>> comparison = Comparison(drive, "sphere")
    >>> comparison.table()[["method", "length_m", "difference_m"]].round()
       method  length_m  difference_m
    0  sphere  111195.0         621.0
    >>> comparison.explanation()
    ['Furthest off is sphere, by +620.7 m (+0.561%).']
    """

    drive: Drive
    methods: Iterable[str] | str | None = None
    reference: str = "ellipsoid"

    def __post_init__(self) -> None:
        object.__setattr__(self, "methods", _method_names(self.methods))
        object.__setattr__(self, "reference", get_method(self.reference).name)

    @cached_property
    def _steps(self) -> MethodSteps:
        return MethodSteps(self.drive, tuple(self.methods or ()), self.reference)

    def table(self, timing: bool = False) -> pd.DataFrame:
        """A row per method, in families. `timing` measures and adds `cost_ns_per_step`."""
        return method_table(self._steps, timing)

    def steps(self) -> pd.DataFrame:
        """A row per step, with a column `<method>_difference_m` per method."""
        return step_table(self._steps)

    def breakdown(self, by: str) -> pd.DataFrame:
        """A row per method and class of step: `by` "heading", "latitude" or "step" length."""
        return breakdown_table(self._steps, by)

    def profiles(
        self, methods: Sequence[str], areas: HiddenAreas, points: int
    ) -> tuple[pd.DataFrame, pd.DataFrame]:
        """Two tables for charts, each with a column for each of `methods`.

        The first has the difference so far in metres, by distance driven, in at most `points`
        rows. The second has the difference in ppm by heading. Steps in `areas` are left out.
        """
        return profile_tables(self._steps, methods, areas, points)

    def explanation(self, units: str = "metric") -> list[str]:
        """A few plain sentences about this drive, with lengths in `units` such as "imperial"."""
        return explain(self._steps, get_units(units))

    @cached_property
    def warnings(self) -> list[LogWarning]:
        """One warning, if any method had to measure steps beyond its range."""
        beyond = self._steps.beyond_range()
        if not beyond:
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
    """A row per method, with the length that it gives and its difference from `reference`.

    `Comparison` gives more: each step's differences, an explanation, and warnings.

    Args:
        source: A `Drive`, or the logs as in `analyse`.
        methods: Their names, in a list or between commas. The default is all, and `gpxpy`.
        reference: The method that the others are measured against.
        by: "heading", "latitude" or "step", for a row per method and class of step.
        timing: Add `cost_ns_per_step` to the table without `by`.
        hide: Circles (lat, lon, radius_m) whose steps are left out.
        places: A places file or a list of `Place`. The hidden ones are left out too.
        true_totals: Measure what is hidden as well, which can give it away.
        **keywords: Those of `analyse`, unless `source` is a `Drive`.

    The sphere is too long northwards at the equator, and too short eastwards:

    >>> points = pd.DataFrame({"lat": [0, 0, 0.01], "lon": [10, 10.01, 10.01]})
    >>> compare(points, "sphere", by="heading", raw=True)[["heading", "difference_ppm"]].round()
      heading  difference_ppm
    0       N          5614.0
    1       E         -1118.0
    """
    areas = HiddenAreas(hide, places)
    drive = visible(as_drive(source, keywords), areas, true_totals).drive
    comparison = Comparison(drive, methods, reference)
    return comparison.breakdown(by) if by else comparison.table(timing)
