"""Where a cut lies, and what it takes out of a line, a log or a table."""

import hmac
import warnings

import numpy as np
import pandas as pd
import pytest
from helpers import FOOT, GEOD, HEAD, on_plane

import tracklog
from tracklog.drives.hiding import visible
from tracklog.privacy import HiddenAreas, secret_path

HOME = (49.83, 18.16, 300)
EDGE_M = 600  # of the cut around HOME, from the cut's centre


@pytest.fixture(autouse=True)
def known_secret(private_configuration):
    """Puts each cut in the same place on every run."""
    secret_path().write_text("0123456789abcdef" * 4 + "\n")


def documented_centre(lat, lon, message, added_m):
    """The centre of a cut, by the recipe in docs/privacy.md."""
    digest = hmac.digest(secret_path().read_bytes().strip(), message.encode(), "sha256")
    u = int.from_bytes(digest[:8], "big") / 2**64
    v = int.from_bytes(digest[8:16], "big") / 2**64
    lon, lat, _ = GEOD.fwd(lon, lat, 360 * u, added_m * v**0.5)
    return lat, lon


def from_centre(east, north=0, seconds=None):
    """Points in metres from the centre of the cut around HOME."""
    seconds = np.arange(len(east)) if seconds is None else seconds
    return on_plane(east, north, seconds, documented_centre(49.83, 18.16, "49.830,18.160,300", 300))


def lat_lon(points):
    return points["lat"].to_numpy(), points["lon"].to_numpy()


def ring(lat, lon, radius_m):
    lons, lats, _ = GEOD.fwd([lon] * 12, [lat] * 12, list(range(0, 360, 30)), [radius_m] * 12)
    return lats, lons


@pytest.fixture
def areas():
    return HiddenAreas([HOME])


@pytest.mark.parametrize(
    ("circle", "message", "added_m"),
    [
        (HOME, "49.830,18.160,300", 300),
        ((49.83, 18.16, 10), "49.830,18.160,10", 200),
        ((49.83, 18.16, 199), "49.830,18.160,199", 200),
        ((49.83, 18.16, 201), "49.830,18.160,201", 201),
        ((-0.1806, -78.4678, 5000.4), "-0.181,281.532,5000", 5000.4),  # where degrees are shortest
    ],
)
def test_the_cut_lies_where_version_1_of_the_secret_puts_it(circle, message, added_m):
    lat, lon, radius_m = circle
    centre = documented_centre(lat, lon, message, added_m)
    areas = HiddenAreas([circle])
    assert areas.covers(*ring(*centre, radius_m + added_m - 0.01)).all()
    assert not areas.covers(*ring(*centre, radius_m + added_m + 0.01)).any()


def test_each_secret_cuts_elsewhere_and_hides_the_whole_circle():
    east, north = np.meshgrid(np.arange(-900, 901, 50), np.arange(-900, 901, 50))
    grid = lat_lon(on_plane(east.ravel(), north.ravel(), np.arange(east.size)))
    cuts = set()
    for letter in "abcdef":
        secret_path().write_text(letter * 64)
        areas = HiddenAreas([HOME])
        assert areas.covers(*ring(*HOME)).all()
        cuts.add(areas.covers(*grid).tobytes())
    assert len(cuts) == 6


def test_only_places_marked_as_hidden_are_cut():
    places = [tracklog.Place("Home", 49, 18, hide=True), tracklog.Place("Office", 50, 18)]
    areas = HiddenAreas([(51, 18, 100)], places)
    assert areas.covers([49, 50, 51], [18, 18, 18]).tolist() == [True, False, True]
    assert not HiddenAreas(places=places[1:])


def test_one_circle_without_a_list_is_refused():
    with pytest.raises(tracklog.ArgumentError, match="a list of"):
        HiddenAreas(HOME)


def test_a_margin_widens_the_cut(areas):
    points = from_centre([EDGE_M + 99, EDGE_M + 101])
    assert areas.covers(*lat_lon(points), margin_m=100).tolist() == [True, False]


@pytest.mark.parametrize(
    ("circle", "told"),
    [
        (HOME, None),
        ((18.16, 49.83, 300), "its latitude and longitude are swapped"),
        ((48, 17, 300), "latitude comes first"),
        ((48, 120, 300), "latitude comes first"),
    ],
)
def test_a_circle_that_hides_nothing_is_told_of(circle, told):
    with warnings.catch_warnings(record=True, action="always") as notices:
        HiddenAreas([circle]).check_use([49.83], [18.16])
    expected = [f"the circle at {circle[0]},{circle[1]} hides nothing here ({told})"]
    assert [str(notice.message) for notice in notices] == (expected if told else [])


@pytest.mark.parametrize(("north", "crosses"), [(EDGE_M - 5, True), (EDGE_M + 5, False)])
def test_a_step_between_visible_points_breaks_if_it_crosses_the_cut(areas, north, crosses):
    points = from_centre([-3000, -1000, 1000, 3000], north)
    broken = areas.breaks(*lat_lon(points), np.full(3, 100), 15)
    assert broken.tolist() == [False, crosses, False]


@pytest.mark.parametrize(
    ("outside_m", "pause_s", "fix_error_m", "is_visit"),
    [
        (50, 16, 15, True),
        (50, 14, 15, False),
        (160, 60, 15, True),
        (170, 60, 15, False),
        (170, 60, 25, True),
    ],
)
def test_a_pause_about_a_step_from_the_edge_is_a_visit(
    areas, outside_m, pause_s, fix_error_m, is_visit
):
    """The car comes and goes in steps of 100 m and 10 s."""
    points = from_centre(EDGE_M + outside_m + np.array([200, 100, 0, 90, 190, 290]))
    broken = areas.breaks(*lat_lon(points), np.array([10, 10, pause_s, 10, 10]), fix_error_m)
    assert broken.tolist() == [False, False, is_visit, False, False]


@pytest.mark.parametrize("raw", [False, True])
@pytest.mark.parametrize(("fix_error_m", "segments"), [(15, 1), (60, 2)])
def test_the_callers_fix_error_says_what_is_near_the_edge(areas, raw, fix_error_m, segments):
    """A pause of 8 s, at 10 m/s and 50 m outside the cut."""
    seconds = np.append(np.arange(-60, -3), np.arange(4, 61))
    points = from_centre(10 * seconds, EDGE_M + 50, seconds)
    drive = tracklog.analyse(points, raw=raw, settings=tracklog.Settings(fix_error_m=fix_error_m))
    shown = visible(drive, areas)
    assert shown.points["segment"].nunique() == segments
    assert shown.summary.length_m == pytest.approx(1200 if segments == 1 else 1120, abs=1)


def test_cleaning_breaks_the_line_by_the_callers_fix_error_too(areas):
    """A position that is held for 8 s becomes a pause only once cleaning has set it aside."""
    seconds = np.arange(-60, 61)
    east = np.where(np.abs(seconds) < 4, -40, 10 * seconds)
    points = from_centre(east, EDGE_M + 50, seconds)
    for fix_error_m, length_m in (15, 1200), (60, 1120):
        drive = tracklog.analyse(points, settings=tracklog.Settings(fix_error_m=fix_error_m))
        assert visible(drive, areas).summary.length_m == pytest.approx(length_m, abs=1)


def test_a_missing_time_beside_the_cut_is_no_pause(areas):
    points = from_centre(np.arange(-50, 51, 10), EDGE_M + 5, np.arange(11))
    points.loc[5, "time"] = pd.NaT
    assert visible(tracklog.analyse(points, raw=True), areas).points["segment"].nunique() == 1


@pytest.mark.parametrize(("north", "names"), [(0, ("Drive",)), (2000, ("Drive", "Second"))])
def test_a_track_that_starts_in_the_cut_leaves_no_trace(areas, tmp_path, north, names):
    points = from_centre(np.arange(-1000, 1001, 100), north, np.arange(21) * 5)
    rows = [
        f'<trkpt lat="{p.lat}" lon="{p.lon}"><time>{p.time.isoformat()}</time></trkpt>'
        for p in points.itertuples()
    ]
    rows.insert(10, "</trkseg></trk><trk><name>Second</name><trkseg>")
    path = tmp_path / "two.gpx"
    path.write_text(HEAD + "".join(rows) + FOOT)
    shown = visible(tracklog.analyse(path), areas)
    assert shown.drive.names == names
    assert shown.points["track"].nunique() == len(names)


def test_a_point_is_hidden_if_it_was_recorded_or_cleaned_into_the_cut(areas):
    points = tracklog.analyse(from_centre(1000 + 10 * np.arange(6)), raw=True).points
    points.loc[1, ["lat", "lon"]] = HOME[:2]
    points.loc[3, ["clean_lat", "clean_lon"]] = HOME[:2]
    shown = areas.points(points)
    assert shown["time"].tolist() == points["time"][[0, 2, 4, 5]].tolist()
    assert shown.loc[1:2, ["step_m", "step_s", "heading_deg", "speed_m_s"]].isna().all(axis=None)
    assert shown["distance_m"].tolist() == pytest.approx([0, 0, 0, 10], abs=0.01)


def test_a_compared_step_is_hidden_if_either_end_is(areas):
    lat = np.array([49, 49.1, 49.83, 49.9, 50])
    ends = {"from_lat": lat[:-1], "from_lon": 18.16, "lat": lat[1:], "lon": 18.16}
    shown = areas.steps(pd.DataFrame(ends | {"step_m": [1, 20, 300, 4000]}))
    assert shown["distance_m"].tolist() == [1, 4001]


def test_nothing_in_the_trips_points_at_a_hidden_end(areas):
    """Home to A, A to home, B to C, and C to A."""
    trips = pd.DataFrame({"start_lat": [49.83, 49, 48, 47], "end_lat": [49, 49.83, 47, 49]})
    trips = trips.assign(start_lon=18.16, end_lon=18.16, heading_deg=1.0, unrecorded_before_m=1.0)
    shown = areas.trips(trips.assign(source="home/a.gpx"))
    emptied = {name: np.flatnonzero(column.isna()).tolist() for name, column in shown.items()}
    assert emptied == {
        "start_lat": [0],
        "start_lon": [0],
        "end_lat": [1],
        "end_lon": [1],
        "heading_deg": [0, 1],
        "unrecorded_before_m": [0, 2],
        "source": [],
    }
    assert set(shown["source"]) == {"a.gpx"}


def test_a_drive_through_a_cut_becomes_two_trips(areas):
    drive = tracklog.analyse(from_centre(np.arange(-1990, 2000, 20)))
    shown = visible(drive, areas)
    assert shown.of_trip(2).summary.length_m == pytest.approx(1990 - 610, abs=1)
    with pytest.raises(tracklog.ArgumentError, match=r"the visible part has 2 trips$"):
        shown.of_trip(3)
    with pytest.raises(tracklog.ArgumentError, match=r"the drive has 1 trip$"):
        visible(drive, areas, true_totals=True).of_trip(2)
    with pytest.raises(tracklog.ArgumentError, match=r"has 1 trip, from number 2$"):
        shown.of_trip(2).of_trip(1)
