"""The differences between methods, as a table of the methods and as one of the steps."""

import math

import numpy as np
import pandas as pd

from ..arrays import Columns
from ..frames import to_frame
from ..geodesy import METHODS
from .gpxpy_length import GPXPY
from .steps import PPM, MethodSteps


def method_table(steps: MethodSteps, timing: bool) -> pd.DataFrame:
    """A row per method. `timing` adds what a step costs."""
    length_m = float(steps.metres.sum())
    count = steps.rows.size
    table = pd.DataFrame(
        {
            "method": method,
            "family": "library" if method == GPXPY else METHODS[method].family,
            "length_m": length_m + total.metres,
            "difference_m": total.metres,
            "difference_ppm": PPM * total.metres / length_m if length_m else math.nan,
            "max_step_difference_m": total.largest_m,
            "rms_step_difference_m": (
                math.sqrt(total.sum_of_squares_m2 / count) if count else math.nan
            ),
            "max_heading_difference_deg": total.largest_turn_deg,
        }
        for method, total in steps.totals.items()
    )
    if timing:
        table["cost_ns_per_step"] = [steps.cost_ns(method) for method in steps.totals]
    return table


def step_table(steps: MethodSteps) -> pd.DataFrame:
    """A row per step: where it is, its length by the reference, and each method's difference."""
    from_lat, from_lon, lat, lon = steps.ends()
    columns: Columns = {
        "time": steps.drive.line["time"][steps.rows],
        "from_lat": from_lat,
        "from_lon": from_lon,
        "lat": lat,
        "lon": lon,
        "step_m": steps.metres.copy(),
        "distance_m": np.cumsum(steps.metres),
        "heading_deg": steps.headings.copy(),
    }
    for method, differences in steps.differences().items():
        columns[f"{method}_difference_m"] = differences
    return to_frame(columns, copy=False)
