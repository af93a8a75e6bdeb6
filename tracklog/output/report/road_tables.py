"""The roads of a drive, as tables."""

import pandas as pd

from ...roads import ROAD_CLASSES
from ...units import Units
from ..terminal import Table

_MAIN_ROADS = 10


def shares_table(metres: "pd.Series[float]", total: float, heading: str, units: Units) -> Table:
    rows = [
        [str(name), units.far.value(length, 1), f"{100 * length / (total or 1):.0f}"]
        for name, length in metres[metres > 0].items()
    ]
    return Table([heading, f"Length\n{units.far.name}", "Share\n%"], "wrr", rows)


def road_tables(way: pd.DataFrame, units: Units) -> dict[str, Table]:
    """By title. Empty without roads."""
    if "road" not in way or way["road_class"].isna().all():
        return {}
    metres, total, off = way["step_m"], way["step_m"].sum(), "not on a mapped road"
    classes = metres.groupby(way["road_class"].fillna(off)).sum().reindex([*ROAD_CLASSES, off])
    tables = {
        "Distance by class of road": shares_table(classes, total, "Class", units),
        "Main roads": shares_table(
            metres.groupby(way["road"]).sum().nlargest(_MAIN_ROADS), total, "Road", units
        ),
    }
    return {title: table for title, table in tables.items() if table.rows}
