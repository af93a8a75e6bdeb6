import json

import numpy as np
import pytest
import shapely
from geographiclib.geodesic import Geodesic

from tracklog.errors import TracklogError
from tracklog.geodesy import circle


def metres(lat, lon, lats, lons):
    inverse = Geodesic.WGS84.Inverse
    return np.array([inverse(lat, lon, *there)["s12"] for there in zip(lats, lons, strict=True)])


@pytest.mark.parametrize("radius", [1, 500, 3e5, 4e6, 1.2e7, 1.9e7])
@pytest.mark.parametrize(
    "centre", [(49.83, 18.16), (0, 180), (-17, -179.9), (89, 10), (90, 0), (-90, 50), (5, 0)]
)
def test_the_geojson_is_valid_and_holds_what_is_within_the_radius(centre, radius):
    made = circle(*centre, radius, points=120)
    assert np.abs(metres(*centre, made.lat, made.lon) - radius).max() <= made.error_m * 1.02 + 1e-7
    shape = shapely.geometry.shape(json.loads(json.dumps(made.geojson(), allow_nan=False)))
    assert shape.is_valid
    assert shapely.box(-180, -90, 180, 90).covers(shape)
    for part in shapely.get_parts(shape):
        assert part.exterior.is_ccw and not any(hole.is_ccw for hole in part.interiors)
    for share in 0.5, 0.95, 1.04:
        for azimuth in range(7, 360, 40):
            there = Geodesic.WGS84.Direct(*centre, azimuth, share * radius)
            assert shape.covers(shapely.Point(there["lon2"], there["lat2"])) == (share < 1)


def test_a_breakdown_is_said_and_the_exact_circle_used():
    made = circle(90, 0, 1000)
    assert (made.method, made.error_m) == ("exact", 0)
    assert "exact circle" in made.note


@pytest.mark.parametrize("radius", [0, -1, 2.1e7, float("nan")])
def test_impossible_radii_are_refused(radius):
    with pytest.raises(TracklogError, match="radius"):
        circle(0, 0, radius)


def test_ahns_curve_is_used_only_while_it_errs_by_under_a_millionth_of_the_radius():
    used = []
    for radius in np.geomspace(0.5, 2, 9):
        made = circle(74, 0, radius, "20,0.5", points=4)
        used.append(made.method)
        assert (made.method == "ahn") == (made.approximation.error_m < radius / 1e6)
    assert set(used) == {"ahn", "exact"}


def test_the_exact_circle_can_be_asked_for():
    made = circle(49.83, 18.16, 5000, points=4, exact=True)
    assert (made.method, made.note) == ("exact", None)
    assert metres(49.83, 18.16, made.lat, made.lon) == pytest.approx([5000] * 4, abs=1e-7)


@pytest.mark.parametrize("points", [3, 1_000_001])
def test_too_few_or_too_many_vertices_are_refused(points):
    with pytest.raises(TracklogError, match="points"):
        circle(0, 0, 1000, points=points)
