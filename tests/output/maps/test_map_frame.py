"""The scale and the names on a matplotlib map."""

import io

import numpy as np
import pytest
from helpers import GEOD
from matplotlib.figure import Figure

from tracklog.output.maps import MapView, PlaceLabel, Polylines, Projection, draw_labels, frame_map
from tracklog.units import get_units


def framed(lat=60, units="metric"):
    axes = Figure((5, 4), dpi=72, layout="constrained").add_subplot()
    track = Polylines(np.array([[10, lat], [10.4, lat + 0.1]]), np.zeros(2, int))
    frame_map(axes, MapView(Projection(10), track), get_units(units))
    return axes


@pytest.mark.parametrize(("lat", "units", "unit_m"), [(0, "metric", 1000), (60, "miles", 1609.344)])
def test_the_scale_is_true_in_both_directions_on_the_saved_figure(lat, units, unit_m):
    axes = framed(lat, units)
    axes.figure.savefig(io.BytesIO(), format="svg")
    (bar,), (label,) = axes.lines, axes.texts
    bar_pixels = np.ptp(bar.get_xdata()) * axes.bbox.width
    start = (10.2, lat + 0.05)
    for direction in (1, 0), (0, 1):
        pixel = axes.transData.transform(start) + bar_pixels * np.array(direction)
        metres = GEOD.inv(*start, *axes.transData.inverted().transform(pixel))[2]
        assert metres == pytest.approx(float(label.get_text().split()[0]) * unit_m, rel=0.01)


def test_a_name_is_left_out_where_it_would_cover_another_or_leave_the_map():
    axes = framed()
    places = [(10.2, 60.05, "First"), (10.199, 60.05, "Covered"), (10.3, 60.1, "Clear")]
    places.append((10.42, 60.02, "Too long for the edge"))
    draw_labels(axes, [PlaceLabel(*place, "black") for place in places], [])
    assert [text.get_text() for text in axes.texts[1:]] == ["First", "Clear"]
