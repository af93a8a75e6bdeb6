import numpy as np
import pytest
from helpers import on_plane

import tracklog


def test_a_sparse_log_keeps_two_real_turns_in_a_row():
    """Into a side street, back past its mouth, and on: all at 5 m/s, with a fix in 30 s."""
    places = np.cumsum([0, *[150] * 6, -120 + 90j, 150, *[150] * 6])
    summary = tracklog.analyse(on_plane(places.real, places.imag, 30 * np.arange(15))).summary
    assert summary.points_dropped == 0 and summary.length_m == pytest.approx(2100, rel=0.002)
