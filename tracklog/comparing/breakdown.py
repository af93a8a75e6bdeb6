"""The differences between methods for each class of step: by heading, latitude or length."""

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import unknown_name
from ..threads import over_blocks
from ..units import COMPASS
from .steps import PPM, MethodSteps

_Classes = tuple[Floats, dict[float, str]]
"""The number of each step's class, and the label of each number."""

_BAND_WIDTHS_DEG = (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30)

_BANDS = 5
"""The narrowest bands of latitude are taken of which so many are wider than the drive."""

_LENGTH_LIMITS_M = (1, 10, 100, 1000, 10_000)
_LENGTH_LABELS = ("under 1 m", "1-10 m", "10-100 m", "0.1-1 km", "1-10 km", "over 10 km")


def _by_heading(steps: MethodSteps) -> _Classes:
    sector_deg = 360 / len(COMPASS)
    nearest = np.floor(steps.headings / sector_deg + 0.5) % len(COMPASS)
    return nearest, dict(enumerate(COMPASS))


def _by_latitude(steps: MethodSteps) -> _Classes:
    lat = steps.drive.line["lat"][steps.rows]
    span_deg = np.ptp(lat) if lat.size else 0
    wide_enough = [width for width in _BAND_WIDTHS_DEG if span_deg < _BANDS * width]
    width = min(wide_enough, default=_BAND_WIDTHS_DEG[-1])
    bands = np.floor(lat / width)
    labels = {band: f"{band * width:g}° to {(band + 1) * width:g}°" for band in np.unique(bands)}
    return bands, labels


def _by_length(steps: MethodSteps) -> _Classes:
    classes = np.digitize(steps.metres, _LENGTH_LIMITS_M).astype(float)
    return classes, dict(enumerate(_LENGTH_LABELS))


_CLASSIFIERS = {"heading": _by_heading, "latitude": _by_latitude, "step": _by_length}


def breakdown_table(steps: MethodSteps, by: str) -> pd.DataFrame:
    """A row per method and class that has any steps. A step without length is in no class."""
    if by not in _CLASSIFIERS:
        raise unknown_name("breakdown", by, _CLASSIFIERS)
    classes, labels = _CLASSIFIERS[by](steps)
    place, present = pd.factorize(np.where(steps.metres > 0, classes, np.nan), sort=True)

    def sum_by_class(values: Floats | None, block: slice) -> Floats:
        """Without `values`, the number of steps. The place −1, of no class, is counted apart."""
        return np.bincount(place[block] + 1, values, present.size + 1)[1:].astype(float)

    def sums_in(block: slice) -> Floats:
        """A row each for the number of steps, their metres, and every method's differences."""
        columns = [None, steps.metres[block], *steps.differences_in(block, steps.methods)]
        return np.array([sum_by_class(values, block) for values in columns])

    sums = np.zeros((2 + len(steps.methods), present.size))
    for _, part in over_blocks(sums_in, place.size):
        sums += part
    count, metres, *differences = sums

    tables = [
        pd.DataFrame(
            {
                "method": method,
                by: pd.Index(present).map(labels),
                "steps": count.astype(np.int64),
                "length_m": metres + difference,
                "difference_m": difference,
                "difference_ppm": PPM * difference / metres,
            }
        )
        for method, difference in zip(steps.methods, differences, strict=True)
    ]
    return pd.concat(tables, ignore_index=True)
