"""Drives on made-up maps, whose lengths are known by construction."""

import json
import re
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest
from helpers import SAMPLES, codes, on_plane, save
from made_up_maps import feature

import tracklog
from simulator.streets import write_extract
from tracklog.cleaning import raw_track
from tracklog.roads import match_track, open_road_map

pytest.importorskip("valhalla")

# A staircase of 12 blocks of 300 m: east, north, east, ...
CORNERS = np.cumsum([0, *[300, 300j] * 6])
MOTORWAY = -5000j + np.array([0, 2000, 12_000 - 4000j, 23_000, 30_000])
# A one-way street eastwards, and a way round the block from its far end back to its start.
BLOCK_STREET = 5000j + np.array([0, 400, 800])
ROUND_THE_BLOCK = 5000j + np.array([800, 800 + 100j, 400 + 100j, 400])
# Six bends on a mountainside, whose straights are 600 m long and 60 m apart.
HAIRPINS = 8000j + np.cumsum([0, *[600, 60j, -600, 60j] * 3, 600])
LONG_WAY_ROUND = -20_000j + np.array([0, 3000, 3000 + 3000j, 15_000 + 3000j, 15_000, 18_000])
RAILWAY = -10_000 + np.array([0, 6000j, 12_000j])
HOSTILE = "<script>alert(1)</script> $x^$ Road"


FEATURES = [
    feature(CORNERS[:5], highway="primary", name="Low Street", maxspeed="30"),
    feature(CORNERS[4:9][::-1], highway="primary", name=HOSTILE, maxspeed_backward="DE:rural"),
    feature(CORNERS[8:], highway="residential", name="High Street"),
    feature([15j], addr_street="Low Street", addr_housenumber="12", addr_city="Lowton"),
    feature([100, 100 - 80j, 180 - 80j], highway="residential", name="Secret Lane"),
    feature(HAIRPINS, highway="secondary"),
    feature(LONG_WAY_ROUND, highway="secondary"),
    feature(RAILWAY, railway="rail"),
    feature(RAILWAY[1:] + 20, highway="secondary"),
    feature(MOTORWAY, highway="motorway"),
    feature(BLOCK_STREET, highway="residential", oneway="yes"),
    feature(ROUND_THE_BLOCK, highway="residential", oneway="yes"),
]


@pytest.fixture(scope="module")
def roads(tmp_path_factory):
    return write_extract(tmp_path_factory.mktemp("map") / "stairs.osm.pbf", FEATURES)


def drive(interval, corners=CORNERS, speed=10):
    along = np.append(0, np.cumsum(np.abs(np.diff(corners))))
    at = np.append(np.arange(0, along[-1], interval * speed), along[-1])
    return on_plane(*(np.interp(at, along, x) for x in (corners.real, corners.imag)), at / speed)


@pytest.mark.parametrize("interval", [11, 25, 47, 80])
def test_sparse_steps_take_the_length_of_the_road(roads, interval):
    plain, matched = (tracklog.analyse(drive(interval), roads=r) for r in (None, roads))
    assert plain.summary.length_m < 3500 and plain.summary.matched_m is None
    s = matched.summary
    assert s.length_m == pytest.approx(3600, rel=0.003) == s.matched_m
    assert s.length_low_m < 3600 < s.length_high_m
    assert (
        s.length_high_m - s.length_low_m < plain.summary.length_high_m - plain.summary.length_low_m
    )
    assert s.top_speed_m_s == pytest.approx(10, rel=0.03)
    assert matched.points["step_m"].sum() == pytest.approx(s.length_m)
    assert len(matched.points) == len(plain.points) and not matched.warnings
    assert tracklog.compare(matched).equals(tracklog.compare(plain))


def test_dense_steps_keep_their_length_and_a_gap_takes_the_road(roads):
    whole = drive(1)
    lengths = [tracklog.analyse(whole, roads=r).summary.length_m for r in (None, roads)]
    assert lengths[0] == pytest.approx(lengths[1], abs=1e-6)
    summary = tracklog.analyse(whole.drop(range(136, 225)), roads=roads).summary
    assert summary.bridged_m == pytest.approx(900, rel=0.01)


def fixes_at(offsets, seconds):
    offsets = np.asarray(offsets, complex)
    return on_plane(offsets.real, offsets.imag, seconds)


def match_of(points, roads):
    """The match of the points as they stand, so that no rule of cleaning has a say."""
    track = raw_track(tracklog.analyse(points, raw=True).logs[0].arrays)
    return match_track(track, open_road_map((roads,)), tracklog.Settings())


@pytest.mark.parametrize(("seconds", "corners"), [(5, 0), (5.1, 1)])
def test_only_a_step_of_over_5_s_takes_the_corner(roads, seconds, corners):
    match = match_of(fixes_at([180, 260, 300 + 40j, 300 + 120j], np.arange(4) * seconds), roads)
    assert np.count_nonzero(match.share < 1) == corners and (match.line >= 0).all()


@pytest.mark.parametrize(("past_m", "corners"), [(0.2, 0), (1.2, 1)])
def test_a_corner_at_a_fix_is_not_added_again(roads, past_m, corners):
    match = match_of(fixes_at([200, 300 + past_m * 1j, 300 + 100j], [0, 10, 20]), roads)
    assert np.count_nonzero(match.share < 1) == corners


@pytest.mark.parametrize(("end", "shaped"), [(18_600 - 1600j, True), (23_000, False)])
def test_a_step_of_20_km_keeps_its_own_length(roads, end, shaped):
    points = fixes_at(-5000j + np.array([500, 1500, end]), [0, 30, 730])
    match = match_of(points, roads)
    assert match.shaped[0] and match.shaped[-1] == shaped


@pytest.mark.parametrize(("off_m", "shaped"), [(28, True), (32, False)])
def test_a_fix_over_30_m_from_the_road_leaves_its_steps_alone(roads, off_m, shaped):
    points = fixes_at(
        -5000j + np.array([100, 400, 700, 1000 + off_m * 1j, 1300, 1600]), np.arange(6) * 15
    )
    assert match_of(points, roads).shaped.tolist() == [True, True, shaped, shaped, True]


@pytest.mark.parametrize(("off_m", "used"), [(9, True), (11, False)])
def test_a_map_that_lies_over_10_m_off_is_not_used(roads, off_m, used):
    points = fixes_at((off_m - 5000) * 1j + np.arange(100, 1700, 300), np.arange(6) * 15)
    assert (match_of(points, roads) is not None) == used


@pytest.mark.parametrize(("seconds", "shaped"), [(20, False), (80, True)])
def test_a_loop_round_the_block_counts_only_if_there_was_time_for_it(roads, seconds, shaped):
    """At 10 m/s on a one-way street, one fix lies 200 m behind the last: 800 m by road."""
    clock = [0, 20, 40, 40 + seconds, 60 + seconds]
    match = match_of(fixes_at(5000j + np.array([300, 500, 700, 500, 700]), clock), roads)
    assert match.shaped[0] and match.shaped[match.step == 2].all() == shaped


def test_hairpins_between_two_fixes_are_found(roads):
    """The fixes lie one above the other: 120 m apart, and 1,320 m by road."""
    points = fixes_at(8000j + 300 + 120j * np.arange(4), 120 * np.arange(4))
    match = match_of(points, roads)
    assert match.shaped.all() and np.count_nonzero(match.share < 1) == 12


@pytest.mark.parametrize(("east_m", "found"), [(200, True), (160, False)])
def test_a_road_is_found_up_to_15_times_the_straight_line(roads, east_m, found):
    """Across one bend: 60 m apart, and 860 or 940 m by road."""
    match = match_of(fixes_at(8000j + east_m + np.array([0, 60j]), [0, 90]), roads)
    assert match.shaped.all() == found


def test_a_road_of_over_20_km_between_two_fixes_is_found(roads):
    result = tracklog.analyse(fixes_at(LONG_WAY_ROUND[[0, -1]], [0, 800]), roads=roads)
    assert result.summary.length_m == pytest.approx(24_000, rel=0.003) and not result.warnings


def test_fixes_on_roads_that_do_not_join_are_no_wrong_extract(roads):
    match = match_of(fixes_at([100, 100 + 5000j], [0, 300]), roads)
    assert match.line.tolist() == [-1]


def test_a_log_that_is_all_by_train_is_a_ride_and_no_wrong_extract(roads):
    result = tracklog.analyse(drive(10, RAILWAY[:2], 25), roads=roads)
    assert list(result.trips["mode"]) == ["rail"] and not result.trips["mode_doubtful"].any()
    assert set(result.points["mode"]) == {"rail"}
    assert result.summary.driven_m == result.summary.matched_m == 0 and not result.warnings


def test_a_train_that_leaves_the_map_is_no_wrong_extract(roads):
    result = tracklog.analyse(
        drive(10, np.array([-10_000 + 3000j, -10_000 - 9000j]), 25), roads=roads
    )
    assert "rail" in set(result.points["mode"]) and not result.warnings


def test_a_train_beside_a_road_stays_a_drive_and_is_no_wrong_extract(roads):
    result = tracklog.analyse(drive(10, RAILWAY[1:], 25), roads=roads)
    assert list(result.trips["mode"]) == ["drive"] and not result.warnings


def test_the_map_does_not_overrule_an_assumed_mode(roads):
    result = tracklog.analyse(drive(10, RAILWAY[:2], 25), roads=roads, assume_mode="drive")
    assert result.summary.driven_m == pytest.approx(6000, rel=0.003) and not result.warnings


def test_a_log_of_one_fix_has_nothing_to_match(roads):
    assert match_of(fixes_at([100], [0]), roads).step.size == 0


def test_a_drive_that_leaves_the_map_keeps_its_own_steps_there(roads):
    longer = np.append(CORNERS, CORNERS[-1] + 60_000j)
    summary = tracklog.analyse(drive(20, longer, 12), roads=roads).summary
    assert summary.length_m == pytest.approx(63_600, rel=0.001)
    assert summary.matched_m == pytest.approx(3600, abs=5)


@pytest.mark.parametrize("shift", [20 - 20j, 50_000])
def test_a_wrong_extract_is_said_and_not_used(roads, shift):
    points = drive(25, CORNERS + shift)
    result = tracklog.analyse(points, roads=roads)
    assert codes(result) == ["wrong-extract"] and result.summary.matched_m == 0
    assert result.summary.length_m == tracklog.analyse(points).summary.length_m


def test_a_walk_is_not_matched(roads):
    summary = tracklog.analyse(drive(20, CORNERS[:4], 1.3), roads=roads).summary
    assert summary.on_foot_m == summary.length_m > 800 and summary.matched_m == 0


def test_turning_round_is_not_charged_the_whole_street(roads):
    summary = tracklog.analyse(
        drive(10, np.array([0, 300, 300 + 150j, 300, 0]), 5), roads=roads
    ).summary
    assert summary.length_m == pytest.approx(900, rel=0.03)


def test_points_know_their_road_and_its_limit_in_their_direction(roads):
    there, back = (
        tracklog.analyse(drive(1, c), roads=roads).points for c in (CORNERS, CORNERS[::-1])
    )
    assert list(there["road"][[60, 180, 300]]) == ["Low Street", HOSTILE, "High Street"]
    assert list(there["road_class"][[60, 300]]) == ["primary", "residential"]
    limits = 3.6 * pd.concat(
        [there["speed_limit_m_s"][[60, 180, 300]], back["speed_limit_m_s"][[180]]]
    )
    np.testing.assert_allclose(limits, [30, 100, np.nan, np.nan])


def test_the_logbook_names_addresses_but_no_hidden_one(roads):
    points = drive(5)
    home = points["lat"][0], points["lon"][0]
    book = tracklog.trips(points, roads=roads)
    assert book["from"][0] == "Low Street 12, Lowton" and book["to"][0].startswith("High Street, ")
    assert (
        tracklog.trips(points, roads=roads, places=[tracklog.Place("Home", *home)])["from"][0]
        == "Home"
    )
    assert "Low" not in tracklog.trips(points, roads=roads, hide=[(*home, 100)])["from"][0]


def test_exports_follow_the_road(roads, tmp_path):
    result = tracklog.analyse(drive(47), roads=roads)
    back = tracklog.analyse(tracklog.export(result, tmp_path / "a.gpx"), raw=True)
    assert back.summary.length_m == pytest.approx(3600, rel=0.003)
    shape = json.loads(tracklog.export(result, tmp_path / "a.geojson").read_text())["features"][0]
    assert len(shape["geometry"]["coordinates"]) >= len(result.points) + 10


def test_the_report_tells_of_roads_and_posted_limits(roads, tmp_path):
    page = tracklog.report(
        drive(1), tmp_path / "a.html", roads=roads, speed_limit_m_s="posted"
    ).read_text()
    assert "no limit for 33 % of the way" in page and "OpenStreetMap contributors" in page
    assert "<script>alert" not in page and "Secret Lane" in page and "Lowton" in page
    speeding = page[page.index('id="speeding"') :].partition("</table>")[0]
    assert (
        re.findall(r">([\d.]+) km<", speeding)[0] in ("1.19", "1.20") and speeding.count("<tr") == 2
    )
    assert re.search(r"primary</td><td[^>]*>2.4<", page)
    for name in "a.pdf", "a.svg":
        write = tracklog.report if name == "a.pdf" else tracklog.plot
        assert (
            write(drive(25), tmp_path / name, roads=roads, speed_limit_m_s="posted").stat().st_size
        )
    assert "High Street" in (tmp_path / "a.svg").read_text()
    with pytest.raises(tracklog.ArgumentError, match="--roads"):
        tracklog.report(drive(25), tmp_path / "b.html", speed_limit_m_s="posted")


@pytest.mark.parametrize("true_totals", [False, True])
def test_hidden_streets_and_addresses_stay_out(roads, tmp_path, true_totals):
    points = drive(1)
    hide = [(points["lat"][0], points["lon"][0], 250)]
    page = tracklog.report(
        points, tmp_path / "a.html", roads=roads, hide=hide, true_totals=true_totals
    ).read_text()
    assert "High Street" in page and not re.search("Secret Lane|Low Street 12|Lowton", page)


def test_workers_and_several_extracts_give_the_same(roads, tmp_path):
    halves = [write_extract(tmp_path / f"{i}.osm.pbf", FEATURES[i : i + 2]) for i in (0, 1)]
    for day in range(3):
        points = drive(25)
        save(points.assign(time=points["time"] + pd.Timedelta(days=day)), tmp_path / f"{day}.gpx")
    logs = sorted(tmp_path.glob("*.gpx"))
    with ThreadPoolExecutor(2) as threads:
        for more in {"jobs": 2, "roads": roads}, {"executor": threads, "roads": halves}:
            assert tracklog.stats(logs, **more).total.matched_m == pytest.approx(10_800, rel=0.003)


def test_the_sample_comes_out_at_its_true_length(cli, capfd):
    result = cli(
        "stats sample_tracks/town-timeline.json --roads sample_tracks/made-up.osm.pbf --format json"
    )
    stated = re.search(r"timeline.json` \| ([\d,]+)", (SAMPLES / "README.md").read_text())[1]
    assert json.loads(result.stdout)["total"]["length_m"] == pytest.approx(
        int(stated.replace(",", "")), rel=0.005
    )
    assert capfd.readouterr() == ("", "")
