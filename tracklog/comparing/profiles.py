"""The differences between methods along the drive and round the compass, for charts."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..arrays import Floats, Ints, Mask
from ..privacy import HiddenAreas
from ..threads import over_blocks
from .steps import PPM, MethodSteps

_SECTOR_DEG = 5
"""Headings are averaged in sectors this wide, which is fine enough for a smooth curve."""

_SECTORS = 360 // _SECTOR_DEG


def profile_tables(
    steps: MethodSteps, methods: Sequence[str], areas: HiddenAreas, points: int
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables of `Comparison.profiles`. A step with either end in `areas` adds nothing."""
    hidden = areas.covers(steps.drive.line["lat"], steps.drive.line["lon"])
    shown = ~(hidden[steps.rows] | hidden[steps.rows - 1])
    metres = np.where(shown, steps.metres, 0)
    headings = np.nan_to_num(steps.headings)
    sector = (headings / _SECTOR_DEG).astype(np.int8)
    samples = _evenly_spread(shown, points)

    def sums_in(block: slice) -> tuple[Floats, Floats]:
        """A row per method: its differences in each sector, and from one sample to the next."""
        next_sample = samples.searchsorted(np.arange(block.start, block.stop))
        by_sector, by_sample = [], []
        for differences in steps.differences_in(block, methods):
            differences = np.where(metres[block] > 0, differences, 0)
            by_sector.append(np.bincount(sector[block], differences, _SECTORS))
            by_sample.append(np.bincount(next_sample, differences, samples.size + 1)[:-1])
        return np.array(by_sector), np.array(by_sample)

    sector_sums = np.zeros((len(methods), _SECTORS))
    sample_sums = np.zeros((len(methods), samples.size))
    for _, (by_sector, by_sample) in over_blocks(sums_in, shown.size):
        sector_sums += by_sector
        sample_sums += by_sample

    along = pd.DataFrame(
        sample_sums.cumsum(axis=1).T, index=np.cumsum(metres)[samples], columns=list(methods)
    )
    sector_m = np.bincount(sector, metres, _SECTORS)
    driven = np.flatnonzero(sector_m)
    mean_headings = np.bincount(sector, headings * metres, _SECTORS)[driven] / sector_m[driven]
    ppm = PPM * (sector_sums[:, driven] / sector_m[driven])
    return along, pd.DataFrame(ppm.T, index=mean_headings, columns=list(methods))


def _evenly_spread(shown: Mask, count: int) -> Ints:
    """Up to `count` of the steps that are `shown`, from the first to the last."""
    steps = np.flatnonzero(shown)
    places = np.linspace(0, steps.size - 1, min(steps.size, count)).astype(int)
    return np.asarray(steps[np.unique(places)])
