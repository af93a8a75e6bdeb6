"""Which points of a long drive are drawn."""

import numpy as np
import pandas as pd
import pytest

from tracklog.output.maps import Projection
from tracklog.output.report.speeding import Speeding
from tracklog.output.report.thinning import BREAK, DASHED, SOLID, rows_worth_drawing

COUNT = 20_000
ROW = 10_007  # in the middle of a bucket


def drawn(count=COUNT, limit=None, link_at_row=SOLID, aside_m=0, mode_at_row=0, **at_row):
    """A straight road, driven ever faster and higher, with something special at `ROW`."""
    rising = np.linspace(10, 30, count)
    points = pd.DataFrame({"speed_m_s": rising, "elevation_m": rising, "trip": 1, "step_s": 1.0})
    points = points.assign(step_kind="recorded", added=False, mode="drive")
    is_row = np.arange(count) == ROW
    for name, value in at_row.items():
        points.loc[is_row, name] = value
    xy = np.arange(count) * 1e-4, np.where(is_row, aside_m / 111_195, 0)
    link = np.where(is_row, link_at_row, SOLID)
    modes = np.where(is_row, mode_at_row, 0)
    return set(rows_worth_drawing(points, xy, Projection(), link, Speeding(points, limit), modes))


def test_a_short_drive_is_drawn_whole_and_a_long_one_is_thinned():
    assert len(drawn(3000)) == 3000 > len(drawn(3001))
    assert len(drawn()) < COUNT / 4 and {0, COUNT - 1} <= drawn()
    assert not {ROW - 1, ROW} & drawn()


@pytest.mark.parametrize(("aside_m", "stays"), [(1, False), (2, True)])
def test_a_bend_stays_unless_it_is_smaller_than_a_receivers_error(aside_m, stays):
    assert (ROW in drawn(aside_m=aside_m)) == stays


@pytest.mark.parametrize("peak", [{"speed_m_s": 50}, {"speed_m_s": 0}, {"elevation_m": 99}])
def test_a_peak_of_one_point_stays(peak):
    assert ROW in drawn(**peak)


@pytest.mark.parametrize(
    "special",
    [
        {"link_at_row": BREAK},
        {"link_at_row": DASHED},
        {"trip": 2},
        {"mode_at_row": 1},
        {"limit": 10 + 20 * (ROW - 0.5) / (COUNT - 1)},
    ],
    ids=["a break", "a bridged gap", "a new trip", "another means", "crossing the limit"],
)
def test_both_ends_of_a_special_step_stay(special):
    assert {ROW - 1, ROW} <= drawn(**special)
