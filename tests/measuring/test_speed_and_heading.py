"""Speed and heading, on tracks whose truth is known."""

import numpy as np
import pytest
from helpers import on_plane, straight
from pytest import approx

from tracklog import analyse


@pytest.mark.parametrize("interval", [1 / 18, 0.2, 1, 2])
def test_an_overtake_of_eight_seconds_is_the_top_speed(interval):
    frame = straight((100, 20), (4, 20, 30), (8, 30), (4, 30, 20), (100, 20), interval=interval)
    assert analyse(frame).summary.top_speed_m_s == approx(30, abs=0.1)


@pytest.mark.parametrize(
    ("rows", "reading", "source"),
    [
        (slice(0, 0), 20.5, "receiver"),
        (slice(100, 200), 0, "receiver"),
        (slice(100, 100), 90, "receiver"),
        (slice(100, 110), 90, "receiver"),
        (slice(None), 0, "positions"),
        (slice(None), 150, "positions"),
    ],
)
def test_the_receivers_speed_is_used_where_believable(cruise, rows, reading, source):
    cruise["receiver_speed_m_s"] = 20.5
    cruise.loc[rows, "receiver_speed_m_s"] = reading
    drive = analyse(cruise)
    assert (drive.summary.top_speed_source, drive.summary.stopped_s) == (source, 0)
    assert drive.points["speed_m_s"].between(19.9, 20.5).all()


def test_heading_is_averaged_on_the_circle():
    frame = on_plane(0.002 * (np.arange(400) % 2), 2 * np.arange(400), np.arange(400) / 10)
    assert (np.cos(np.radians(analyse(frame).points["heading_deg"])) > 0.999).all()
