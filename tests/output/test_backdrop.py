import numpy as np
import pytest
from helpers import on_plane
from matplotlib.path import Path

import tracklog
from tracklog.drives import VisibleDrive
from tracklog.output.report.backdrop import Backdrop
from tracklog.output.report.chart_data import ChartData
from tracklog.privacy import HiddenAreas
from tracklog.units import get_units


def layers_around(origin):
    seconds = np.arange(0, 4000, 10)
    drive = tracklog.analyse(on_plane(0 * seconds, 30 * seconds, seconds, origin))
    return Backdrop(ChartData(VisibleDrive(drive, HiddenAreas()), get_units("metric"))).layers


@pytest.mark.parametrize(
    ("origin", "land", "sea"),
    [((27.5, -81.4), (-81.4, 28.5), (-79.5, 28)), ((66, -179.9), (-180.5, 67.5), (-179.5, 65.2))],
    ids=["Florida", "across the antimeridian in Chukotka"],
)
def test_land_is_told_from_sea(origin, land, sea):
    rings = [Path(ring) for ring in layers_around(origin)[0].lines.split()]
    assert [sum(ring.contains_point(at) for ring in rings) for at in (land, sea)] == [1, 0]


def test_a_border_is_drawn_where_it_runs():
    """Canada and the United States meet along 49° north."""
    (border,) = (layer for layer in layers_around((48.5, -105)) if layer.dashed)
    assert np.abs(border.lines.xy[:, 1] - 49).max() < 0.02
