"""The methods, and comparisons of them, for people."""

import math
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple, TypedDict

from ...geodesy import METHODS, Ellipsoid, bearing, distance
from ...units import UNKNOWN, Unit, Units, missing, number
from .table import Table

if TYPE_CHECKING:
    import pandas as pd

COMPARISON_KEY = (
    "Worst and RMS are over the differences of single steps; Head. is the worst difference of "
    "heading."
)
METHODS_KEY = (
    "Error is the most that a method differs from the geodesic on WGS84, for steps within its "
    "range that start below 70° of latitude. σ is the great-circle angle, φm the mid latitude, "
    "and N and M are the radii of curvature east-west and north-south."
)

_FAMILY_HEADINGS = {
    "geodesic": "Geodesics",
    "plane": "Planes",
    "sphere": "Spheres",
    "section": "Plane sections",
    "rhumb": "Rhumb lines",
    "conformal": "Conformal spheres",
    "library": "Other tools",
}

_LEAST_PERCENT = 0.1
"""A smaller error is shown in parts per million."""


class MethodRecord(TypedDict):
    """A method as JSON and CSV show it. `methods` explains the keys."""

    method: str
    family: str
    model: str
    range_m: float
    error: float
    source: str


class DistanceRecord(TypedDict):
    """One distance by one method. `difference_m` is what it has more than the geodesic."""

    method: str
    distance_m: float
    bearing_deg: float
    difference_m: float
    in_range: bool


class _MethodRow(NamedTuple):
    family: str
    name: str
    cells: list[str]


def method_records() -> list[MethodRecord]:
    """The rows of `methods`, without pandas."""
    return [
        MethodRecord(
            method=method.name,
            family=method.family,
            model=method.model,
            range_m=method.range_m,
            error=method.error,
            source=method.source,
        )
        for method in METHODS.values()
    ]


def methods() -> "pd.DataFrame":
    """The ways in which a step can be measured, a row for each.

    Columns:
        method: The name to give as `method=` or `--method`.
        family: The kind of model, such as "geodesic", "plane" or "sphere".
        model: What is calculated, in a few words.
        range_m: The longest step that the method is meant for. It is infinite if any will do.
        error: The most that it differs from the geodesic on WGS84, as a share of the length, for
            steps within its range that start below 70° of latitude.
        source: Whose method it is.

    Example:
        >>> table = methods()
        >>> table.loc[table["family"] == "rhumb", "method"].tolist()
        ['rhumb', 'rhumb-sphere']
    """
    import pandas as pd

    return pd.DataFrame(method_records())


def _under_headings(rows: list[_MethodRow]) -> list[list[str]]:
    """The rows of a table in which each family has a heading, and its methods are indented."""
    table_rows = []
    for family, members in groupby(rows, key=lambda row: row.family):
        table_rows.append([_FAMILY_HEADINGS.get(family, family)])
        table_rows += [[f" {member.name}", *member.cells] for member in members]
    return table_rows


def _error_text(share: float) -> str:
    if share == 0:
        return "reference"
    percent = 100 * share
    return f"{percent:.2g} %" if percent >= _LEAST_PERCENT else f"{1e6 * share:.2g} ppm"


def methods_table(units: Units) -> Table:
    """Every method, with its range in `units`. `METHODS_KEY` explains the table."""
    rows = []
    for method in METHODS.values():
        reach = "any" if math.isinf(method.range_m) else units.far.text(method.range_m)
        cells = [method.model, reach, _error_text(method.error), method.source]
        rows.append(_MethodRow(method.family, method.name, cells))
    return Table(("Method", "Model", "Range", "Error", "Source"), "lwrrw", _under_headings(rows))


def distance_record(
    start: tuple[float, float], end: tuple[float, float], method: str, earth: Ellipsoid
) -> DistanceRecord:
    """From `start` to `end`, each a latitude and longitude, by `method` on `earth`."""
    distance_m = float(distance(*start, *end, method, earth))
    geodesic_m = float(distance(*start, *end, ellipsoid=earth))
    return DistanceRecord(
        method=method,
        distance_m=distance_m,
        bearing_deg=float(bearing(*start, *end, method, earth)),
        difference_m=distance_m - geodesic_m,
        in_range=geodesic_m <= METHODS[method].range_m,
    )


def distance_table(records: list[DistanceRecord], units: Units) -> Table:
    """A row for each of the `records`, with the distance in both the large and the small unit."""
    headers = [
        "Method",
        f"Distance\n{units.far.name}",
        f"\n{units.near.name}",
        f"Off geodesic\n{units.near.name}",
        "Bearing\n°",
    ]
    rows = [
        [
            record["method"],
            units.far.value(record["distance_m"], 3),
            units.near.value(record["distance_m"], 3),
            units.near.value(record["difference_m"], 3, "+"),
            number(record["bearing_deg"], 4),
        ]
        for record in records
    ]
    return Table(headers, "lrrrr", rows)


def comparison_table(table: "pd.DataFrame", units: Units) -> Table:
    """The `table` of `compare`. Steps differ by millimetres, whatever the `units`."""
    millimetre = Unit("mm", 0.001)
    is_timed = "cost_ns_per_step" in table
    headers = [
        "Method",
        f"Length\n{units.far.name}",
        f"Diff.\n{units.near.name}",
        "\nppm",
        f"Worst\n{millimetre.name}",
        f"RMS\n{millimetre.name}",
        "Head.\n°",
    ]
    if is_timed:
        headers.append("Cost\nns")
    rows = []
    for row in table.to_dict("records"):
        cells = [
            units.far.value(row["length_m"], 3),
            units.near.value(row["difference_m"], 2, "+"),
            number(row["difference_ppm"], 1, "+"),
            millimetre.value(row["max_step_difference_m"], 1),
            millimetre.value(row["rms_step_difference_m"], 1),
            number(row["max_heading_difference_deg"], 2),
        ]
        if is_timed:
            cells.append(number(row["cost_ns_per_step"]))
        rows.append(_MethodRow(row["family"], row["method"], cells))
    return Table(headers, "w" + "r" * (len(headers) - 1), _under_headings(rows))


def _whole_ppm(ppm: float) -> str:
    """Without the commas of `number`, for which eight columns leave no room."""
    if missing(ppm):
        return UNKNOWN
    return f"{round(ppm):+}" if round(ppm) else "0"


def _on_two_lines(label: str) -> str:
    """A class such as "45° to 50°" or "over 10 km", as a narrow header."""
    return label.replace(" to ", "\nto ").replace("under ", "under\n").replace("over ", "over\n")


def breakdown_table(table: "pd.DataFrame", by: str, units: Units) -> Table:
    """The `table` of `Comparison.breakdown(by)`, in ppm: methods down, and classes across.

    The last row has the length that was driven in each class.
    """
    classes = table.drop_duplicates(by)
    headers = ["Difference, ppm", *map(_on_two_lines, classes[by])]
    rows = [
        [str(method), *map(_whole_ppm, part["difference_ppm"])]
        for method, part in table.groupby("method", sort=False)
    ]
    reference_m = classes["length_m"] - classes["difference_m"]
    driven = [f"Driven, {units.far.name}", *(units.far.value(metres, 1) for metres in reference_m)]
    return Table(headers, "w" + "r" * len(classes), rows, driven)
