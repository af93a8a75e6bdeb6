"""The differences between methods as tables."""

import math
from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd

from ..arrays import Floats
from ..errors import unknown_name
from ..frames import to_frame
from ..geodesy import METHODS
from ..privacy import HiddenAreas
from ..threads import over_blocks
from ..units import COMPASS
from .steps import GPXPY, MethodSteps

_SECTOR_DEG = 5
_SECTORS = 360 // _SECTOR_DEG
BREAKDOWNS = ("heading", "latitude", "step")


def method_table(steps: MethodSteps, timing: bool) -> pd.DataFrame:
    length, count = float(steps.metres.sum()), steps.rows.size or math.nan
    return pd.DataFrame(
        {
            "method": method,
            "family": "library" if method == GPXPY else METHODS[method].family,
            "length_m": length + change.metres,
            "difference_m": change.metres,
            "difference_ppm": 1e6 * change.metres / (length or math.nan),
            "max_step_difference_m": change.largest_m,
            "rms_step_difference_m": math.sqrt(change.squares / count),
            "max_heading_difference_deg": change.largest_turn_deg,
        }
        | ({"cost_ns_per_step": steps.cost_ns(method)} if timing else {})
        for method, change in steps.totals.items()
    )


def step_table(steps: MethodSteps) -> pd.DataFrame:
    return to_frame(
        {
            "time": steps.drive.line["time"][steps.rows],
            **dict(zip(("from_lat", "from_lon", "lat", "lon"), steps.ends, strict=True)),
            "step_m": steps.metres.copy(),
            "distance_m": np.cumsum(steps.metres),
            "heading_deg": steps.headings.copy(),
        }
        | {f"{method}_difference_m": change for method, change in steps.differences().items()},
        copy=False,
    )


def _classes(steps: MethodSteps, by: str) -> tuple[Floats, dict[float, str]]:
    """A number for each step's class, and the label of each number."""
    if by == "heading":
        return np.floor(steps.headings / 45 + 0.5) % 8, dict(enumerate(COMPASS))
    if by == "latitude":
        lat = steps.drive.line["lat"][steps.rows]
        span = np.ptp(lat) if lat.size else 0
        width = next(
            (w for w in (0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10) if span < 5 * w), 30
        )
        bands = np.floor(lat / width)
        return bands, {k: f"{k * width:g}° to {(k + 1) * width:g}°" for k in np.unique(bands)}
    if by == "step":
        sizes = ("under 1 m", "1-10 m", "10-100 m", "0.1-1 km", "1-10 km", "over 10 km")
        return np.floor(np.log10(np.clip(steps.metres, 0.5, 2e4))) + 1, dict(enumerate(sizes))
    raise unknown_name("breakdown", by, BREAKDOWNS)


def _added_up(sums: Callable[[slice], Floats], count: int, shape: tuple[int, int]) -> Floats:
    """Over all blocks, so that no method's steps are held."""
    total = np.zeros(shape)
    for _, part in over_blocks(sums, count):
        total += part
    return total


def class_table(steps: MethodSteps, by: str) -> pd.DataFrame:
    classes, labels = _classes(steps, by)
    which, found = pd.factorize(np.where(steps.metres > 0, classes, np.nan), sort=True)

    def sums(block: slice) -> Floats:
        """A row each for the number of steps, their metres, and every method's differences."""
        columns = None, steps.metres[block], *steps.changes(block, steps.methods)
        return np.array([np.bincount(which[block] + 1, c, found.size + 1)[1:] for c in columns])

    count, metres, *changes = _added_up(sums, which.size, (len(steps.methods) + 2, found.size))
    tables = (
        pd.DataFrame(
            {
                "method": method,
                by: pd.Index(found).map(labels),
                "steps": count.astype(np.int64),
                "length_m": metres + change,
                "difference_m": change,
                "difference_ppm": 1e6 * change / metres,
            }
        )
        for method, change in zip(steps.methods, changes, strict=True)
    )
    return pd.concat(tables, ignore_index=True)


def profile_tables(
    steps: MethodSteps, methods: Sequence[str], areas: HiddenAreas, points: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Of the steps in the open. The first table has at most `points` rows."""
    hidden = areas.covers(steps.drive.line["lat"], steps.drive.line["lon"])
    shown = ~(hidden[steps.rows] | hidden[steps.rows - 1])
    metres, headings = steps.metres * shown, np.nan_to_num(steps.headings)
    rows = np.flatnonzero(shown)
    rows = rows[np.unique(np.linspace(0, rows.size - 1, min(rows.size, points)).astype(int))]
    sector = (headings / _SECTOR_DEG).astype(np.int8)
    lengths = np.bincount(sector, metres, _SECTORS)

    def sums(block: slice) -> Floats:
        """A row per method: its differences in each sector, then up to each of `rows`."""
        stretch = np.searchsorted(rows, np.arange(block.start, block.stop))
        return np.array(
            [
                np.append(
                    np.bincount(sector[block], change * (metres[block] > 0), _SECTORS),
                    np.bincount(stretch, change * shown[block], rows.size + 1),
                )
                for change in steps.changes(block, methods)
            ]
        )

    total = _added_up(sums, shown.size, (len(methods), _SECTORS + rows.size + 1))
    used, names = np.flatnonzero(lengths), list(methods)
    middles = np.bincount(sector, headings * metres, _SECTORS)[used] / lengths[used]
    return (
        pd.DataFrame(total[:, _SECTORS:-1].cumsum(axis=1).T, np.cumsum(metres)[rows], names),
        pd.DataFrame(1e6 * (total[:, used] / lengths[used]).T, middles, names),
    )
