"""The roads of a drive, as tables."""

import pandas as pd

from ...roads import ROAD_CLASSES
from ...units import Units
from ..terminal import Table

_MOST_ROADS = 10
_OFF_ROAD = "not on a mapped road"


def shares_table(metres: "pd.Series[float]", total_m: float, heading: str, units: Units) -> Table:
    """A row for each name that has a length, with its share.

    Args:
        metres: Lengths by name, in the order of the rows.
        total_m: The length that makes 100 %.
        heading: That of the names.
        units: Those to show.

    >>> from tracklog.units import get_units
    >>> shares_table(pd.Series({"A1": 1500, "A2": 0}), 2000, "Road", get_units("metric")).rows
    [['A1', '1.5', '75']]
    """
    rows = [
        [str(name), units.far.value(length_m, 1), f"{100 * length_m / total_m:.0f}"]
        for name, length_m in metres[metres > 0].items()
    ]
    return Table([heading, f"Length\n{units.far.name}", "Share\n%"], "wrr", rows)


def road_tables(way: pd.DataFrame, units: Units) -> dict[str, Table]:
    """The length of a `way` by class of road and by road, under titles. Empty without roads."""
    if "road" not in way or way["road_class"].isna().all():
        return {}
    step_m = way["step_m"]
    total_m = step_m.sum()
    by_class = step_m.groupby(way["road_class"].fillna(_OFF_ROAD)).sum()
    by_class = by_class.reindex([*ROAD_CLASSES, _OFF_ROAD])
    by_road = step_m.groupby(way["road"]).sum().nlargest(_MOST_ROADS)
    tables = {
        "Distance by class of road": shares_table(by_class, total_m, "Class", units),
        "Main roads": shares_table(by_road, total_m, "Road", units),
    }
    return {title: table for title, table in tables.items() if table.rows}
