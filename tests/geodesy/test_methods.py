"""The distance methods against reference figures, geographiclib and their definitions."""

import mpmath as mp
import numpy as np
import pytest
from geographiclib.geodesic import Geodesic
from hypothesis import given, strategies as st

from tracklog.errors import TracklogError
from tracklog.geodesy import (
    METHODS,
    WGS84,
    Ellipsoid,
    bearing,
    destination,
    distance,
    get_ellipsoid,
)
from tracklog.geodesy.pair import Pair

SHORT, LONG = (49.83, 18.16, 49.8303, 18.1604), (49.83, 18.16, 50.08, 14.42)

# Computed independently of this package from each method's definition.
REFERENCE = {
    "ellipsoid": (44.06414, 269800.06926),
    "plane": (44.13504, 269836.96831),
    "plane-mn": (44.06414, 269828.96269),
    "flat": (44.04876, 269998.12293),
    "flat-ab": (43.96393, 269988.52119),
    "sphere": (43.99947, 268977.34957),
    "sphere-equatorial": (44.04870, 269278.29595),
    "sphere-navigation": (43.96976, 268795.73409),
    "sphere-gaussian": (44.07329, 269432.50650),
    "chord": (44.06414, 269780.03211),
    "arc-normal": (44.06414, 269800.06986),
    "arc-geocentric": (44.06401, 269800.20963),
    "andoyer": (44.06429, 269799.41961),
    "great-ellipse": (44.06414, 269800.06947),
    "rhumb": (44.06414, 269828.14770),
    "rhumb-sphere": (43.96976, 268823.70799),
    "gauss": (44.06414, 269800.06925),
    "gauss-minimax": (44.06414, 269800.06925),
    "vincenty": (44.06414, 269800.06926),
}
every_method = pytest.mark.parametrize("method", METHODS)


def steps(count, shortest, longest, reach=90, seed=1, earth=Geodesic.WGS84):
    """Columns lat1, lon1, lat2, lon2, true length and true bearing, made by geographiclib."""
    rng = np.random.default_rng(seed)
    lat = rng.uniform(-reach, reach, count)
    if reach == 90:
        lat[::4] = np.copysign(90 - 10 ** rng.uniform(-7, 0, len(lat[::4])), lat[::4])
    metres = np.exp(rng.uniform(np.log(shortest), np.log(longest), count))
    starts = zip(
        lat, rng.uniform(-180, 180, count), rng.uniform(0, 360, count), metres, strict=True
    )
    keys = ("lat1", "lon1", "lat2", "lon2", "s12", "azi1")
    return np.array([[earth.Direct(*start)[key] for key in keys] for start in starts]).T


def turn(a, b):
    return np.abs((a - b + 180) % 360 - 180)


@every_method
def test_reference_figures(method):
    got = distance(*SHORT, method), distance(*LONG, method)
    assert got == pytest.approx(REFERENCE[method], abs=6e-6, rel=0)


@pytest.mark.parametrize("f", [0, WGS84.f, 0.01])
def test_closed_form_is_within_a_micrometre_at_every_latitude(f):
    *ends, metres, azimuth = steps(3000, 0.1, 2500, earth=Geodesic(WGS84.a, f))
    earth = Ellipsoid(WGS84.a, f)
    assert np.abs(distance(*ends, ellipsoid=earth) - metres).max() < 1e-6
    assert (np.radians(turn(bearing(*ends, ellipsoid=earth), azimuth)) * metres).max() < 1e-6


@pytest.mark.parametrize(("method", "tolerance"), [("ellipsoid", 1e-6), ("vincenty", 1e-4)])
def test_geodesics_up_to_the_antipode(method, tolerance):
    for span in (0.1, 19e6), (19.8e6, 19.96e6):
        *ends, metres, _ = steps(500, *span)
        assert np.abs(distance(*ends, method) - metres).max() < tolerance
    for lon in 179.4, 179.7, 180:
        true = Geodesic.WGS84.Inverse(0, 0, 0.3, lon)["s12"]
        assert distance(0, 0, 0.3, lon, method) == pytest.approx(true, abs=tolerance, rel=0)


def definition(method, lat1, lon1, lat2, lon2, earth):
    """The textbook form of a method, at 40 digits, where cancellation does no harm."""
    a, f = mp.mpf(earth.a), mp.mpf(earth.f)
    b, e2 = a * (1 - f), f * (2 - f)
    e = mp.sqrt(e2)
    p1, p2 = mp.radians(lat1), mp.radians(lat2)
    dl = mp.radians((mp.mpf(lon2) - lon1 + 180) % 360 - 180)
    pm, dp, navigation = (p1 + p2) / 2, p2 - p1, 1852 * 10800 / mp.pi

    def n(p):
        return a / mp.sqrt(1 - e2 * mp.sin(p) ** 2)

    def m(p):
        return n(p) ** 3 * (1 - e2) / a**2

    def q(p, e=e):
        return mp.atanh(mp.sin(p)) - e * mp.atanh(e * mp.sin(p))

    def point(p, lam):
        flat = mp.cos(p)
        return n(p) * mp.matrix([flat * mp.cos(lam), flat * mp.sin(lam), (1 - e2) * mp.sin(p)])

    def angle(u, v):
        return mp.acos(mp.fdot(u, v) / mp.norm(u) / mp.norm(v))

    def circle(p1, p2, dl):
        return mp.acos(mp.sin(p1) * mp.sin(p2) + mp.cos(p1) * mp.cos(p2) * mp.cos(dl))

    def great_ellipse():
        u = one / mp.norm(one)
        v = two - mp.fdot(two, u) * u
        v /= mp.norm(v)

        def r(t):
            return b / mp.sqrt(1 - e2 + e2 * (u[2] * mp.cos(t) + v[2] * mp.sin(t)) ** 2)

        span = [0, angle(one, two)]
        return mp.quad(lambda t: mp.hypot(r(t), mp.diff(r, t)), span, method="gauss-legendre")

    def gauss():
        c1 = mp.sqrt(1 + e2 / (1 - e2) * mp.cos(pm) ** 4)
        c2 = mp.atanh(mp.sin(pm) / c1) - c1 * q(pm)
        images = [mp.asin(mp.tanh(c1 * q(p) + c2)) for p in (p1, p2)]
        return mp.sqrt(m(pm) * n(pm)) * circle(*images, c1 * dl)

    def andoyer():
        first = (s + 3 * mp.sin(s)) / (2 * mp.sin(s / 2) ** 2) * (mp.sin(p1) - mp.sin(p2)) ** 2
        second = (s - 3 * mp.sin(s)) / (1 + mp.cos(s)) * (mp.sin(p1) + mp.sin(p2)) ** 2
        return a * (s - f / 4 * (first + second))

    s, one, two = circle(p1, p2, dl), point(p1, 0), point(p2, dl)
    foot = mp.matrix([0, 0, -e2 * n(pm) * mp.sin(pm)])
    return {
        "plane": lambda: n(pm) * mp.hypot(dp, mp.cos(pm) * dl),
        "plane-mn": lambda: mp.hypot(m(pm) * dp, n(pm) * mp.cos(pm) * dl),
        "flat": lambda: a * mp.hypot(dp, mp.cos(p1) * dl),
        "flat-ab": lambda: mp.hypot(b * dp, a * mp.cos(p1) * dl),
        "sphere": lambda: s * (2 * a + b) / 3,
        "sphere-equatorial": lambda: s * a,
        "sphere-navigation": lambda: s * navigation,
        "sphere-gaussian": lambda: s * mp.sqrt(m(pm) * n(pm)),
        "chord": lambda: mp.norm(two - one),
        "arc-normal": lambda: n(pm) * angle(one - foot, two - foot),
        "arc-geocentric": lambda: mp.norm(point(pm, 0)) * angle(one, two),
        "andoyer": andoyer,
        "great-ellipse": great_ellipse,
        "rhumb": lambda: abs(mp.quad(m, [p1, p2])) * mp.hypot(1, dl / (q(p2) - q(p1))),
        "rhumb-sphere": lambda: navigation * abs(dp) * mp.hypot(1, dl / (q(p2, 0) - q(p1, 0))),
        "gauss": gauss,
    }[method]()


@pytest.mark.parametrize("earth", [WGS84, Ellipsoid(6e6, 0), Ellipsoid(6e6, 0.3)], ids=str)
@pytest.mark.parametrize(
    "method", [name for name in METHODS if name not in ("ellipsoid", "vincenty", "gauss-minimax")]
)
def test_each_method_keeps_to_its_definition(method, earth):
    near_parallel = [[50, 89.9], [0, 0], [50 + 1e-12, 89.9 + 1e-11], [10, 170]]
    ends = np.hstack([steps(24, 0.1, 1e6)[:4], near_parallel])
    with mp.workdps(40):
        true = [float(definition(method, *row, earth)) for row in ends.T.tolist()]
    np.testing.assert_allclose(distance(*ends, method, earth), true, atol=2e-6, rtol=1e-10)


def test_geodesic_on_a_strongly_flattened_spheroid():
    """Against Runge-Kutta steps along the geodesic's differential equations."""
    earth, length, count = Ellipsoid(20, 0.5), 9.0, 1500
    start = np.radians([[-40, 0, 30, 55], [0, 0, 0, 0], [25, 60, 90, 200]])

    def rates(y):
        lat = np.degrees(y[0])
        east = np.sin(y[2]) / earth.parallel_radius(lat)
        return np.array([np.cos(y[2]) / earth.meridian_radius(lat), east, east * np.sin(y[0])])

    y, h = start, length / count
    for _ in range(count):
        k1 = rates(y)
        k2 = rates(y + h / 2 * k1)
        k3 = rates(y + h / 2 * k2)
        y = y + h / 6 * (k1 + 2 * k2 + 2 * k3 + rates(y + h * k3))
    (lat1, _, azimuth), (lat2, lon2, _) = np.degrees(start), np.degrees(y)
    np.testing.assert_allclose(
        destination(lat1, 0, azimuth, length, earth), [lat2, lon2], atol=1e-8
    )
    np.testing.assert_allclose(distance(lat1, 0, lat2, lon2, ellipsoid=earth), length, atol=1e-9)
    np.testing.assert_allclose(bearing(lat1, 0, lat2, lon2, ellipsoid=earth), azimuth, atol=1e-7)


@every_method
def test_the_stated_error_holds_over_the_stated_range(method):
    row = METHODS[method]
    longest = min(row.range_m, 19e6)
    for shortest in 100, longest * 0.99:
        *ends, metres, _ = steps(600, shortest, longest, reach=70)
        assert np.abs(distance(*ends, method) / metres - 1).max() <= row.error + 2e-10


@every_method
def test_bearings_agree_on_short_steps(method):
    *ends, _, azimuth = steps(200, 1, 100, reach=80)
    assert turn(bearing(*ends, method), azimuth).max() < 0.2


@every_method
@pytest.mark.parametrize("earth", [WGS84, Ellipsoid(6e6, 0), Ellipsoid(20, 0.5)], ids=str)
def test_defined_at_poles_antimeridian_and_antipodes(method, earth):
    lat, lon = [-90, -45, 0, 30, 89.9999999, 90], [-180, 0, 0.001, 179.999, 180]
    ends = np.meshgrid(lat, lon, lat, lon)
    metres, degrees = distance(*ends, method, earth), bearing(*ends, method, earth)
    assert (metres >= 0).all() and np.isfinite(metres).all()
    assert ((degrees >= 0) & (degrees < 360))[metres > 0].all()


@pytest.mark.parametrize("method", ["ellipsoid", "vincenty", "great-ellipse"])
@pytest.mark.parametrize("lat", [0, 30, 90])
def test_antipodes_are_two_quadrants_apart(method, lat):
    assert distance(lat, 10, -lat, -170, method) == pytest.approx(2 * 10_001_965.729, abs=2e-3)


@every_method
def test_nan_spoils_its_own_element_only(method):
    for position in range(4):
        ends = [np.array([x, x]) for x in (40.0, 0.0, 50.0, 5.0)]
        ends[position][0] = np.nan
        for function in distance, bearing:
            got = function(*ends, method)
            assert np.isnan(got[0])
            assert got[1] == pytest.approx(function(40, 0, 50, 5, method), abs=1e-6)


def test_refusals_say_what_is_wrong():
    with pytest.raises(TracklogError, match="latitude 91"):
        distance([0, 91], 0, 0, 0)
    with pytest.raises(TracklogError, match="Did you mean 'vincenty'"):
        distance(0, 0, 1, 1, "vincente")
    with pytest.raises(TracklogError, match="Did you mean 'GRS80'"):
        distance(0, 0, 1, 1, ellipsoid="GRS08")
    with pytest.raises(TracklogError, match="flattening"):
        Ellipsoid(1, -0.1)


@pytest.mark.parametrize(
    ("typed", "name"), [("wgs 72", "WGS72"), ("Bessel", "Bessel1841"), ("airy-1830", "Airy1830")]
)
def test_an_ellipsoid_is_found_in_any_spelling_and_without_its_year(typed, name):
    assert get_ellipsoid(typed).name == name


@pytest.mark.parametrize("typed", ["WGS", "w", "Bessel18", ""])
def test_a_part_of_an_ellipsoids_name_is_refused(typed):
    with pytest.raises(TracklogError, match="ellipsoid"):
        get_ellipsoid(typed)


lats, lons = st.floats(-90, 90), st.floats(-180, 180)


@given(lats, lons, lats, lons, st.floats(-720, 720))
def test_symmetry_zero_and_shift(lat1, lon1, lat2, lon2, shift):
    for method in METHODS:
        there = distance(lat1, lon1, lat2, lon2, method)
        assert distance(lat1, lon1, lat1, lon1, method) == 0
        assert np.isnan(bearing(lat1, lon1, lat1, lon1, method))
        if there < 19.9e6:  # at the antipode the slightest change picks another path
            shifted = distance(lat1, lon1 + shift, lat2, lon2 + shift, method)
            assert shifted == pytest.approx(there, abs=1e-5, rel=0)
            if not method.startswith("flat"):
                back = distance(lat2, lon2, lat1, lon1, method)
                assert back == pytest.approx(there, abs=1e-5, rel=0)


@given(lats, lons, lats, lons)
def test_the_geodesic_is_the_shortest_way_on_the_surface(lat1, lon1, lat2, lon2):
    chord, geodesic, ellipse, rhumb = (
        distance(lat1, lon1, lat2, lon2, method)
        for method in ("chord", "ellipsoid", "great-ellipse", "rhumb")
    )
    assert chord - 1e-6 <= geodesic <= min(ellipse, rhumb) + 1e-6


def test_methods_that_share_a_pair_give_what_each_gives_alone():
    rng = np.random.default_rng(0)
    lat, lon = rng.uniform(-80, 80, 50), rng.uniform(-180, 180, 50)
    for reach in 0.001, np.geomspace(0.001, 9, 50):
        ends = lat, lon, lat + reach, lon - reach
        pair = Pair.checked(*ends)
        for name in [*METHODS, *reversed(METHODS)]:
            for earth in WGS84, Ellipsoid(6e6, 1 / 400):
                leg = METHODS[name].solve(pair, earth)
                assert np.array_equal(leg.metres, distance(*ends, name, earth))
                assert np.array_equal(leg.heading(), bearing(*ends, name, earth))
