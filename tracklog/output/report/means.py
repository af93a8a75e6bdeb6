"""Which parts of a way were driven, and how the other means of travel are drawn."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...arrays import Ints
from ...modes import BICYCLE, BOAT, FLIGHT, FOOT, MODES, RAIL
from ..colours import GREEN, INK, MUTED, OCHRE, PINK
from ..mode_words import MODE_WORDS

NO_TRAVEL = -1
"""In place of a mode, where the traveller only stood between two gaps."""


class MeansLook(NamedTuple):
    """How a means other than driving is drawn. Its `dashes` tell it apart without colour."""

    code: int
    colour: str
    dashes: tuple[float, ...]  # line and space by turns, in widths of the line

    @property
    def label(self) -> str:
        return MODE_WORDS[MODES[self.code]]


MEANS_LOOKS = (
    MeansLook(FOOT, OCHRE, (1, 1.5)),
    MeansLook(BICYCLE, GREEN, (2, 1)),
    MeansLook(RAIL, INK, (5, 1, 1, 1)),
    MeansLook(BOAT, PINK, (2, 3)),
    MeansLook(FLIGHT, MUTED, (7, 4)),
)


def modes_along(way: pd.DataFrame) -> Ints:
    """For each point of a `way`, the code of the means by which the traveller came there.

    A standstill belongs to the travel before it, or after a gap to the travel that follows.

    >>> way = pd.DataFrame({"step_kind": [None, "recorded", "stopped", "unrecorded", "stopped"]})
    >>> modes_along(way.assign(mode=["drive", "rail", "drive", "drive", "drive"])).tolist()
    [3, 3, 3, -1, -1]
    """
    travelled = way["step_kind"].isin(["recorded", "bridged"])
    line = (~travelled & (way["step_kind"] != "stopped")).cumsum()
    codes = pd.Categorical(way["mode"], categories=MODES).codes
    known = pd.Series(codes, way.index, np.float32).where(travelled)
    filled = known.groupby(line).ffill().groupby(line).bfill()
    return filled.fillna(NO_TRAVEL).to_numpy(np.int8)
