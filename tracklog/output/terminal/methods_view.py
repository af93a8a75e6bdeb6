"""The methods, and comparisons of them, for people."""

import math
from typing import TYPE_CHECKING, Any

from ...geodesy import METHODS, Ellipsoid, bearing, distance
from ...units import UNKNOWN, Units, missing, number
from .table import Table

if TYPE_CHECKING:
    import pandas as pd

_FAMILIES = {
    "geodesic": "Geodesics",
    "plane": "Planes",
    "sphere": "Spheres",
    "section": "Plane sections",
    "rhumb": "Rhumb lines",
    "conformal": "Conformal spheres",
    "library": "Other tools",
}


def method_records() -> list[dict[str, Any]]:
    names = ("family", "model", "range_m", "error", "source")
    return [
        {"method": m.name} | {name: getattr(m, name) for name in names} for m in METHODS.values()
    ]


def methods() -> "pd.DataFrame":
    """A row per method. `error` bounds its relative error on steps up to `range_m`."""
    import pandas as pd

    return pd.DataFrame(method_records())


def _in_families(rows: list[tuple[str, list[str]]]) -> list[list[str]]:
    """A heading before each family's rows."""
    result = []
    for i, (family, row) in enumerate(rows):
        if i == 0 or family != rows[i - 1][0]:
            result.append([_FAMILIES.get(family, family)])
        result.append([f" {row[0]}", *row[1:]])
    return result


def relative(error: float) -> str:
    if error == 0:
        return "reference"
    return f"{100 * error:.2g} %" if error >= 1e-3 else f"{1e6 * error:.2g} ppm"


def methods_table(units: Units) -> Table:
    rows = []
    for m in METHODS.values():
        reach = "any" if math.isinf(m.range_m) else units.far.text(m.range_m)
        rows.append((m.family, [m.name, m.model, reach, relative(m.error), m.source]))
    return Table(("Method", "Model", "Range", "Error", "Source"), "lwrrw", _in_families(rows))


def distance_record(ends: tuple[float, ...], method: str, earth: Ellipsoid) -> dict[str, Any]:
    lat1, lon1, lat2, lon2 = ends
    metres = float(distance(lat1, lon1, lat2, lon2, method, earth))
    true = float(distance(lat1, lon1, lat2, lon2, ellipsoid=earth))
    return {
        "method": method,
        "distance_m": metres,
        "bearing_deg": float(bearing(lat1, lon1, lat2, lon2, method, earth)),
        "difference_m": metres - true,
        "in_range": true <= METHODS[method].range_m,
    }


def distance_table(records: list[dict[str, Any]], units: Units) -> Table:
    near = units.near
    rows = [
        [
            r["method"],
            units.far.value(r["distance_m"], 3),
            near.value(r["distance_m"], 3),
            near.value(r["difference_m"], 3, "+"),
            number(r["bearing_deg"], 4),
        ]
        for r in records
    ]
    headers = ["Method", f"Distance\n{units.far.name}", f"\n{near.name}"]
    return Table([*headers, f"Off geodesic\n{near.name}", "Bearing\n°"], "lrrrr", rows)


def comparison_table(table: "pd.DataFrame", units: Units) -> Table:
    """Steps differ by millimetres, so those columns stay metric."""
    timing = "cost_ns_per_step" in table
    rows = []
    for r in table.to_dict("records"):
        cells = [
            r["method"],
            units.far.value(r["length_m"], 3),
            units.near.value(r["difference_m"], 2, "+"),
            number(r["difference_ppm"], 1, "+"),
            number(1000 * r["max_step_difference_m"], 1),
            number(1000 * r["rms_step_difference_m"], 1),
            number(r["max_heading_difference_deg"], 2),
        ]
        rows.append((r["family"], cells + ([number(r["cost_ns_per_step"])] if timing else [])))
    headers = ["Method", f"Length\n{units.far.name}", f"Diff.\n{units.near.name}", "\nppm"]
    headers += ["Worst\nmm", "RMS\nmm", "Head.\n°"] + ["Cost\nns"] * timing
    return Table(headers, "w" + "r" * (len(headers) - 1), _in_families(rows))


COMPARISON_KEY = (
    "Worst and RMS are over the differences of single steps; Head. is the worst difference of "
    "heading."
)


def breakdown_table(table: "pd.DataFrame", by: str, units: Units) -> Table:
    """The difference in ppm: methods down, classes across."""
    classes = table.drop_duplicates(by)
    labels = [label.replace(" to ", "\nto ").replace("r 1", "r\n1") for label in classes[by]]
    lengths = classes["length_m"] - classes["difference_m"]
    rows = [
        [
            str(method),
            *(
                UNKNOWN if missing(x) else f"{round(x):+}" if round(x) else "0"
                for x in part["difference_ppm"]
            ),
        ]
        for method, part in table.groupby("method", sort=False)
    ]
    driven = [f"Driven, {units.far.name}", *(units.far.value(m, 1) for m in lengths)]
    return Table(["Difference, ppm", *labels], "w" + "r" * len(labels), rows, driven)
