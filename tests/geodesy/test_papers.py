"""Figures published by Homola, Earle, Ahn et al. and the paper on minimax Gauss mappings."""

import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from pytest import approx

from tracklog import geodesy
from tracklog.geodesy import Ellipsoid, distance, gauss_constants, gauss_minimax_constants


@pytest.mark.parametrize("arc", [geodesy.meridian_arc, geodesy.meridian_arc_agm])
def test_meridian_arc(arc):
    lat, second = np.array([0, 50, 89]), 1 / 3600
    assert arc(lat + second) - arc(lat - second) == approx([61.43015, 61.79392, 62.05202], abs=6e-6)
    assert arc(-90) == approx(-10_001_965.729, abs=6e-4)
    for lat in range(0, 91, 10):
        assert arc(lat) == approx(Geodesic.WGS84.Inverse(0, 0, lat, 0)["s12"], abs=2e-8)
    # A quarter of the perimeter of the ellipse with semi-axes 2 and 1, 9.688448220547675.
    assert arc(90, Ellipsoid(2, 0.5)) == approx(9.688448220547675 / 4, abs=1e-13)


def test_one_second_of_arc():
    meridian, parallel = geodesy.arc_second_lengths(50)
    assert 2 * meridian == approx(61.79392, abs=6e-6)
    assert parallel == approx(Geodesic.WGS84.Inverse(50, 0, 50, 1 / 3600)["s12"], abs=1e-7)


@pytest.mark.parametrize(("lat", "per_cent"), [(0, 0.674), (50, 0.278), (89.99, 0)])
def test_homolas_plane_is_long_northwards(lat, per_cent):
    step = (lat, 0, lat + 1e-3, 0)
    assert 100 * (distance(*step, "plane") / distance(*step) - 1) == approx(per_cent, abs=6e-4)


@pytest.mark.parametrize(
    ("step", "per_cent"),
    [((0, 0, 0, 0.01), 0.179), ((0, 0, 0.01, 0), -0.494), ((89.99, 0, 90, 0), 0.514)],
)
def test_earles_extremes(step, per_cent):
    error = 1 - distance(*step, "sphere-navigation") / distance(*step, "great-ellipse")
    assert 100 * error == approx(per_cent, abs=6e-4)


def test_gauss_constants():
    band = np.linspace(40, 50, 1001)
    standard, best = gauss_constants(45, "GRS80"), gauss_minimax_constants(40, 50, "GRS80")
    assert [standard.c1, standard.c2, standard.k] == approx(
        [1.0008420825454, 2.81185202532e-3, -5.6395622675e-6], abs=1e-13, rel=0
    )
    assert [best.c1, best.c2, best.k] == approx(
        [1.00083613843, 2.80741067e-3, -6.528227e-6], abs=1e-10, rel=0
    )
    assert np.abs(standard.log_scale(band)).max() == approx(1.5175e-6, abs=6e-11)
    assert np.abs(best.log_scale(band)).max() == approx(0.3707e-6, abs=6e-11)


@pytest.mark.parametrize(
    "band",
    [(40, 42), (-5, 5), (-4, 5), (-1, 8), (-1, 1.1), (0, 9), (-70, 20), (80, 89), (81, 89.9999)],
)
def test_minimax_error_alternates_at_four_latitudes(band):
    """That is Chebyshev's criterion for the best approximation with three constants."""
    lat = band[0] + (band[1] - band[0]) * np.linspace(0, 1, 20001)
    error = gauss_minimax_constants(*band).log_scale(lat)
    signs = np.sign(error[np.abs(error) > np.abs(error).max() * (1 - 1e-5) - 2e-14])
    assert np.count_nonzero(np.diff(signs)) >= 3


@pytest.mark.parametrize(
    ("lon", "metres", "minimax_mm", "standard_mm"),
    [
        (0, 1_111_318.011, 1.17, 7.81),
        (5.75, 1_199_329.220, 0, 13.58),
        (8, 1_276_137.450, -1.25, 19.60),
        (10, 1_359_994.883, -2.87, 27.29),
    ],
)
def test_gauss_table_3(lon, metres, minimax_mm, standard_mm):
    true, best, standard = (
        distance(40, 0, 50, lon, method, "GRS80")
        for method in ("ellipsoid", "gauss-minimax", "gauss")
    )
    assert true == approx(metres, abs=6e-4)
    assert [1e3 * (true - best), 1e3 * (true - standard)] == approx(
        [minimax_mm, standard_mm], abs=6e-3
    )


def test_gauss_table_4():
    standard, best = gauss_constants(45, "GRS80"), gauss_minimax_constants(40, 50, "GRS80")
    for mapping, lat1, lat2, error in [
        (standard, 40, 40, 1.1851),
        (best, 42.5, 42.5, 0.3043),
        (standard, 40, 50, 0.0273),
        (best, 40, 50, 0.0029),
    ]:
        true = distance(lat1, 0, lat2, 10, ellipsoid="GRS80")
        assert abs(true - mapping.distance(lat1, 0, lat2, 10)) == approx(error, abs=6e-5)


def ahn(earth, beta, radius):
    lat = np.degrees(np.arctan(np.tan(np.radians(beta)) / (1 - earth.f)))
    return geodesy.ahn_circle(lat, 0, radius, earth)


def to_three_digits(value):
    return approx(value, abs=1.5 * 10 ** (np.floor(np.log10(value)) - 2))


@pytest.mark.parametrize(
    ("beta", "radius", "thickness", "coefficients", "error"),
    [
        (0, 2, 2.84e-1, (5.57, 25.10, 0), 1.59e-3),
        (30, 2, 9.90e-2, (11.22, 21.69, 25.17), 4.55e-4),
        (60, 2, 1.30e-2, (17.70, 12.51, 43.40), 8.56e-6),
        (80, 2, 1.18e-3, (19.89, 4.34, 49.33), 1.34e-7),
        (0, 1, 7.39e-2, (5.15, 25.03, 0), 2.25e-4),
        (30, 1, 2.44e-2, (10.98, 21.66, 25.04), 3.90e-5),
        (60, 1, 3.21e-3, (17.55, 12.50, 43.33), 7.26e-7),
        (80, 1, 2.93e-4, (19.76, 4.34, 49.26), 9.86e-9),
        (0, 0.5, 1.87e-2, (5.04, 25.01, 0), 2.90e-5),
        (30, 0.5, 6.08e-3, (10.92, 21.65, 25.01), 3.93e-6),
        (60, 0.5, 8.01e-4, (17.51, 12.50, 43.31), 7.14e-8),
        (80, 0.5, 7.32e-5, (19.73, 4.34, 49.25), 8.29e-10),
    ],
)
def test_ahn_tables_1_to_3(beta, radius, thickness, coefficients, error):
    got = ahn(Ellipsoid(20, 0.5), beta, radius)
    assert got.thickness_m == to_three_digits(thickness)
    assert (got.r / 20, got.rho1, got.z1) == approx(coefficients, abs=0.015)
    assert got.error_m == to_three_digits(error)


@pytest.mark.parametrize(
    ("beta", "km", "thickness", "error"),
    [
        (0, 1000, 522, 1.13e-2),
        (0, 500, 132, 1.44e-3),
        (0, 250, 33.0, 1.81e-4),
        (0, 125, 8.25, 2.27e-5),
        (45, 1000, 260, 5.40e-3),
        (45, 500, 65.5, 5.20e-4),
        (45, 250, 16.4, 5.50e-5),
        (45, 125, 4.11, 6.25e-6),
    ],
)
def test_ahn_tables_4_and_5(beta, km, thickness, error):
    got = ahn(geodesy.WGS84, beta, km * 1000)
    assert got.thickness_m == to_three_digits(thickness)
    assert got.error_m == to_three_digits(error)
