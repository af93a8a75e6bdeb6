"""What the tests of whole drives share."""

import pandas as pd
from pytest import approx


def later(frame, seconds, start=0):
    frame.loc[start:, "time"] += pd.Timedelta(seconds=seconds)
    return frame


def is_the_cruise(drive):
    summary = drive.summary
    assert (summary.length_m, summary.trips) == (approx(6000, abs=0.5), 1)
    assert summary.top_speed_m_s == approx(20, abs=0.2)
    return True
