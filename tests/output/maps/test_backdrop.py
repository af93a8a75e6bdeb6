"""Coasts and borders, against what any atlas shows."""

import numpy as np
import pytest
from matplotlib.path import Path

from tracklog.output.maps import MapView, Polylines, Projection, backdrop_of
from tracklog.privacy import HiddenAreas


def view_north_from(lat, lon, degrees=1.1):
    lat, lon = np.array([lat, lat + degrees]), np.array([lon, lon], float)
    projection = Projection.for_track(lat, lon)
    xy = np.column_stack(projection.to_map(lat, lon))
    return MapView(projection, Polylines(xy, np.zeros(2, int)))


def backdrop_north_from(lat, lon, degrees=1.1):
    return backdrop_of(view_north_from(lat, lon, degrees), None, HiddenAreas())


@pytest.mark.parametrize(
    ("origin", "land", "sea"),
    [((27.5, -81.4), (-81.4, 28.5), (-79.5, 28)), ((66, -179.9), (-180.5, 67.5), (-179.5, 65.2))],
    ids=["Florida", "across the antimeridian in Chukotka"],
)
def test_land_is_told_from_sea(origin, land, sea):
    rings = [Path(ring) for ring in backdrop_north_from(*origin).layers[0].lines.split()]
    assert [sum(ring.contains_point(at) for ring in rings) for at in (land, sea)] == [1, 0]


def test_a_border_is_drawn_where_it_runs():
    """Canada and the United States meet along 49° north."""
    (border,) = (layer for layer in backdrop_north_from(48.5, -105).layers if layer.dashed)
    assert np.abs(border.lines.xy[:, 1] - 49).max() < 0.02


@pytest.mark.parametrize(("degrees", "filled"), [(0.25, False), (0.35, True)])
def test_the_sea_is_not_filled_on_a_map_so_small_that_it_could_cover_the_drive(degrees, filled):
    backdrop = backdrop_north_from(25.8, -80.13, degrees)  # along Miami Beach
    assert (backdrop.sea is not None) == filled
    assert any(layer.width == 0 for layer in backdrop.layers) == filled
    assert any(layer.width > 0 for layer in backdrop.layers)


@pytest.mark.parametrize(("lat", "polar"), [(83, False), (85, True), (-83, False), (-85, True)])
def test_near_a_pole_the_map_is_seen_from_above_it(lat, polar):
    x, y = view_north_from(lat, 90, degrees=0.01).track.xy[0]
    assert (x, y) == pytest.approx((5, 0) if polar else (90, lat))


def test_a_parked_car_gets_a_map_of_some_hundred_metres():
    bounds = view_north_from(49.8, 18.2, degrees=0).bounds
    assert 200 < 111_200 * (bounds.north - bounds.south) < 900


def test_towns_near_the_drive_are_named_and_far_ones_are_not():
    names = [town.name for town in view_north_from(49.59, 17.25, degrees=0.01).towns(100)]
    assert "Olomouc" in names and "Prostějov" not in names  # which is 17 km away
