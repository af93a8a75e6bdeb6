"""How a drive's time is spread over speeds, and its length over headings."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Floats, Ints
from ...units import Unit, round_step
from ..colours import SPEED_COLOURS

ROSE_SECTORS = 16

_ROWS_AT_ONCE = 100_000
"""Temporary columns of all points would set the peak of memory."""

_ROUNDING_SLACK = 1e-9
"""In bands. A speed on the border belongs to the lower band, also after a change of units."""


class Band(NamedTuple):
    """A range of speeds, and the time spent moving in it."""

    label: str
    colour: str
    seconds: float


class SpeedBands(NamedTuple):
    """Equal bands from standing to the top speed. There are none if no speed is known."""

    width: float  # in the user's unit
    bands: list[Band]


def band_width(top_speed: float) -> float:
    """The narrowest round width at which the colours reach up to `top_speed`.

    >>> band_width(62), band_width(94), band_width(130)
    (10.0, 15.0, 20.0)
    """
    count = len(SPEED_COLOURS)
    round_width = round_step(top_speed, count)
    for share in 0.5, 0.6, 0.75:  # gives 15, 25 and 30
        width = share * round_width
        if width % 5 == 0 and width * count >= top_speed:
            return width
    return round_width


def band_numbers(speeds: Floats, width: float) -> Ints:
    """The band of each speed, from 0. An unknown speed is in the first.

    >>> band_numbers(np.array([0, 15, 15.1]), width=15)
    array([0, 0, 1])
    """
    upper_ends = np.ceil(np.nan_to_num(speeds / width) - _ROUNDING_SLACK).astype(int)
    return np.asarray(np.maximum(upper_ends - 1, 0))


def speed_bands(points: pd.DataFrame, unit: Unit) -> SpeedBands:
    """The moving time of the `points` of a way, by their speed in this `unit`."""
    top_speed = points["speed_m_s"].max() / unit.size
    if not top_speed > 0:
        return SpeedBands(np.nan, [])
    width = band_width(top_speed)
    count = int(band_numbers(np.array([top_speed]), width)[0]) + 1
    seconds = np.zeros(count)
    for block in _blocks(points):
        numbers = band_numbers(block["speed_m_s"].to_numpy() / unit.size, width)
        moving_s = np.where(block["moving"], block["step_s"].fillna(0), 0)
        seconds += np.bincount(numbers, moving_s, count)

    shades = np.linspace(0, len(SPEED_COLOURS) - 1, count).round().astype(int)
    bands = [
        Band(f"{i * width:g}–{(i + 1) * width:g}", SPEED_COLOURS[shades[i]], float(seconds[i]))
        for i in range(count)
    ]
    return SpeedBands(width, bands)


def heading_shares(points: pd.DataFrame) -> Floats:
    """The share of a way's length in each sector, clockwise from the one around north.

    >>> shares = heading_shares(pd.DataFrame({"heading_deg": [355, 90], "step_m": [30, 10]}))
    >>> float(shares[0]), float(shares[4])
    (0.75, 0.25)
    """
    metres = np.zeros(ROSE_SECTORS)
    for block in _blocks(points):
        heading_deg, step_m = block[["heading_deg", "step_m"]].dropna().to_numpy().T
        sectors = np.floor(heading_deg * ROSE_SECTORS / 360 + 0.5).astype(int) % ROSE_SECTORS
        metres += np.bincount(sectors, step_m, ROSE_SECTORS)
    return metres / metres.sum() if metres.any() else metres


def _blocks(points: pd.DataFrame) -> Iterator[pd.DataFrame]:
    for start in range(0, len(points), _ROWS_AT_ONCE):
        yield points[start : start + _ROWS_AT_ONCE]
