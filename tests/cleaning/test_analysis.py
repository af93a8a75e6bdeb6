"""Cleaning, gaps, stops, trips, speed and climb, on tracks whose truth is known."""

import numpy as np
import pandas as pd
import pytest
from helpers import START, codes, frame_of, on_plane, straight
from hypothesis import given, settings, strategies as st
from pytest import approx

import simulator
from tracklog import Settings, analyse

GO, HALT = (10, 0, 20), (10, 20, 0)  # 100 m each
WEEKS = pd.Timedelta(weeks=1024)


def later(frame, seconds, start=0):
    frame.loc[start:, "time"] += pd.Timedelta(seconds=seconds)
    return frame


def is_the_cruise(drive):
    summary = drive.summary
    assert (summary.length_m, summary.trips) == (approx(6000, abs=0.5), 1)
    assert summary.top_speed_m_s == approx(20, abs=0.2)
    return True


def test_a_clean_log_stays_as_it_is(cruise):
    drive = analyse(cruise)
    assert is_the_cruise(drive) and not drive.warnings
    assert drive.points["clean_lat"].equals(cruise["lat"])
    assert drive.points["heading_deg"].tolist() == approx([90] * 301, abs=0.1)
    assert drive.points["distance_m"].tolist() == approx(np.arange(301) * 20, abs=1e-3)


def test_a_sharp_corner_in_a_clean_log_is_not_cut():
    along = np.arange(201) * 15.0
    square = on_plane(np.minimum(along, 1500), np.maximum(along - 1500, 0), np.arange(201))
    assert analyse(square).summary.length_m == approx(3000, abs=0.01)


@pytest.mark.parametrize(
    "rows", [[150], [1], [299], range(100, 106), range(100, 160), [50, 52, 54]]
)
@pytest.mark.parametrize("degrees", [0.004, 0.5])
def test_fixes_that_leave_and_return_are_set_aside(cruise, rows, degrees):
    rows = list(rows)
    cruise.loc[rows, ["lat", "lon"]] = cruise["lat"][rows[0]] + degrees, cruise["lon"][rows[0]]
    drive = analyse(cruise)
    assert is_the_cruise(drive)
    assert drive.points.index[drive.points["dropped"] == "spike"].tolist() == rows
    assert drive.points["lat"].equals(cruise["lat"])


def test_a_stale_first_fix_and_zeros(cruise):
    cruise.loc[0, "lat"] += 0.1
    cruise.loc[[40, 41], ["lat", "lon"]] = 0
    drive = analyse(cruise)
    assert drive.points["dropped"].dropna().to_dict() == {0: "spike", 40: "zero", 41: "zero"}
    assert drive.summary.length_m == approx(5980, abs=0.01)


def test_a_track_may_really_pass_through_zero():
    assert (
        analyse(on_plane(np.arange(-50, 51) * 20, 0, np.arange(101), (0, 0))).summary.points_dropped
        == 0
    )


def test_a_position_frozen_in_a_tunnel_is_bridged(cruise):
    cruise.loc[101:160, ["lat", "lon"]] = cruise.loc[100, ["lat", "lon"]].tolist()
    drive = analyse(cruise)
    assert is_the_cruise(drive)
    assert (drive.summary.bridged_m, drive.summary.stopped_s) == (approx(1220), 0)


def test_a_lasting_leap_is_no_distance(cruise):
    cruise.loc[151:, "lat"] += 1
    summary = analyse(cruise).summary
    assert (summary.points_dropped, summary.trips, summary.unrecorded_s) == (0, 2, 1)
    assert summary.length_m == approx(5980, rel=0.02)


@pytest.mark.parametrize("speed", [1.2, 70, 250])
def test_slow_and_fast_are_real(speed):
    summary = analyse(straight((300, speed))).summary
    assert (summary.length_m, summary.points_dropped) == (approx(300 * speed), 0)


def test_a_reversed_log(cruise):
    drive = analyse(cruise[::-1])
    assert is_the_cruise(drive) and codes(drive) == ["reversed"]
    assert drive.summary.heading_deg == approx(90)


@pytest.mark.parametrize("rows", [[100], [100, 101, 102], [1], [299], [0], [300]])
@pytest.mark.parametrize(
    "shift", [WEEKS, -WEEKS, pd.Timedelta(days=-4000), pd.Timedelta(days=4000)]
)
def test_stray_stamps(cruise, rows, shift):
    cruise.loc[rows, "time"] += shift
    drive = analyse(cruise)
    assert is_the_cruise(drive) and codes(drive) == ["stray-times"]
    assert drive.summary.elapsed_s == approx(300, abs=1)
    assert drive.points["recorded_time"].tolist() == cruise["time"].tolist()


@pytest.mark.parametrize(
    "order",
    [
        [*range(100), 101, 100, *range(102, 301)],
        [*range(150, 301), *range(150)],
        [*range(200), *range(120, 301)],
        np.random.default_rng(0).permutation(301),
    ],
    ids=["swapped", "halves", "repeated", "shuffled"],
)
def test_points_out_of_order(cruise, order):
    drive = analyse(cruise.iloc[order])
    assert is_the_cruise(drive) and drive.warnings
    assert drive.summary.elapsed_s == 300


def test_of_two_records_of_one_drive_the_denser_is_kept(cruise):
    sparse = cruise[::10].assign(segment=0, lat=lambda f: f["lat"] + 5e-5)
    drive = analyse(pd.concat([sparse, cruise.assign(segment=1)]))
    assert is_the_cruise(drive) and drive.summary.points_dropped == len(sparse)


def test_a_clock_set_back_loses_no_distance(cruise):
    summary = analyse(later(cruise, -3600, 150)).summary
    assert (summary.length_m, summary.moving_s) == (approx(6000, abs=21), approx(300, abs=1))
    assert summary.elapsed_s == approx(300, abs=1)


def test_ten_hertz_stamped_to_whole_seconds():
    frame = straight((300, 20), interval=0.1)
    drive = analyse(frame.assign(time=frame["time"].dt.floor("s")))
    assert is_the_cruise(drive) and codes(drive) == ["equal-times"]


@pytest.mark.parametrize("raw", [False, True])
def test_a_clock_that_stands_still_gives_a_length_and_no_speed(cruise, raw):
    summary = analyse(cruise.assign(time=START), raw=raw).summary
    assert (summary.length_m, summary.top_speed_m_s, summary.elapsed_s) == (approx(6000), None, 0)


def test_an_early_log_gets_no_warning_for_its_age_and_can_be_shifted(cruise):
    early = cruise.assign(time=cruise["time"] - WEEKS)
    assert (analyse(early).summary.start, analyse(early).warnings) == (START - WEEKS, [])
    assert analyse(early, shift_time_s=WEEKS.total_seconds()).summary.start == START
    both = pd.concat([early.assign(segment=0), later(cruise, 86_400).assign(segment=1)])
    assert codes(analyse(both)) == ["week-rollover"]


def test_missing_times(cruise):
    assert analyse(cruise.drop(columns="time")).summary.elapsed_s is None
    cruise.loc[[0, 100, 101, 300], "time"] = pd.NaT
    drive = analyse(cruise)
    assert is_the_cruise(drive)
    assert (drive.summary.elapsed_s, drive.summary.moving_speed_m_s) == (298, approx(20))
    assert drive.points["time"].isna().sum() == 4


@pytest.mark.parametrize(("wait", "stops", "trips"), [(60, 0, 1), (200, 1, 1), (1000, 1, 2)])
@pytest.mark.parametrize("recorded", [True, False])
def test_standing_is_stopped_time_then_a_stop_then_the_end_of_a_trip(wait, stops, trips, recorded):
    frame = straight(GO, (50, 20), HALT, (wait, 0), GO, (50, 20))
    drive = analyse(frame if recorded else frame.drop(range(71, 70 + wait)))
    summary = drive.summary
    assert (summary.stopped_s, summary.stops, summary.trips) == (wait, stops, trips)
    assert summary.length_m == approx(2300)
    assert drive.stops["duration_s"].tolist() == [wait] * stops
    assert drive.points["heading_deg"].isna().equals(~drive.points["moving"])


@pytest.mark.parametrize("seed", range(4))
def test_a_parked_receiver_goes_nowhere(seed):
    rng = np.random.default_rng(seed)
    east, north = rng.normal(0, 3, (2, 1200)) + np.cumsum(rng.normal(0, 0.3, (2, 1200)), axis=1)
    east[np.arange(1200) % 100 > 90] += 700  # a mast
    summary = analyse(on_plane(east, north, np.arange(1200))).summary
    assert (summary.length_m, summary.trips, summary.stops, summary.heading_deg) == (0, 0, 1, None)


@pytest.mark.parametrize("noise", [0, 0.3])
@pytest.mark.parametrize("hop", [[(4, 2.5)], [(2, 0, 4), (3, 4, 0)]])
def test_creeping_in_a_queue_is_distance(hop, noise):
    frame = straight(GO, HALT, *[(20, 0), *hop] * 20, (20, 0), GO, HALT)
    frame[["lat", "lon"]] += np.random.default_rng(0).normal(0, noise / 1e5, (len(frame), 2))
    assert analyse(frame).summary.length_m == approx(600, rel=0.05)


@pytest.mark.parametrize("segments", [1, 2])
def test_a_tunnel_is_bridged(cruise, segments):
    frame = cruise.assign(segment=(cruise.index > 100) * (segments - 1)).drop(range(101, 190))
    drive = analyse(frame)
    assert is_the_cruise(drive) and drive.summary.bridged_m == approx(1800)
    assert analyse(frame, raw=True).summary.length_m == approx(6000 if segments == 1 else 4200)
    assert analyse(frame, settings=Settings(max_bridge_s=60)).summary.trips == 2


def test_a_ferry_is_neither_distance_nor_driving_time():
    summary = analyse(straight((100, 20), (5400, 8), (100, 20)).drop(range(101, 5500))).summary
    assert (summary.trips, summary.unrecorded_s, summary.moving_s) == (2, 5400, 200)
    assert [summary.length_m, summary.unrecorded_m] == approx([4000, 43_200])
    assert summary.mean_speed_m_s == approx(20)


@pytest.mark.parametrize(("interval", "tolerance"), [(1 / 18, 0.5), (1, 0.5), (5, 0.7), (60, 8)])
def test_a_simulated_drive_at_any_rate(interval, tolerance):
    truth = simulator.town()
    summary = analyse(frame_of(simulator.record(truth, interval_s=interval))).summary
    assert summary.length_m == approx(truth.length_m, rel=tolerance / 100)
    assert summary.top_speed_m_s == approx(truth.speed_m_s.max(), rel=0.03 + interval / 600)


@pytest.mark.parametrize(("noise", "tolerance"), [(0, 1e-4), (0.3, 0.01), (1, 0.02)])
def test_smoothing_does_not_shrink_a_roundabout(noise, tolerance):
    turn = 0.4 * np.arange(300)
    east, north = np.random.default_rng(0).normal(
        20 * np.array([np.cos(turn), np.sin(turn)]), noise
    )
    chords = 299 * 40 * np.sin(0.2)
    assert analyse(on_plane(east, north, np.arange(300))).summary.length_m == approx(
        chords, rel=tolerance
    )


def test_the_ramp_of_a_car_park_is_travel():
    turn = 0.375 * np.arange(100)
    ramp = on_plane(8 * np.cos(turn), 8 * np.sin(turn), np.arange(100))
    assert analyse(ramp).summary.length_m == approx(99 * 16 * np.sin(0.1875), rel=1e-3)


def test_white_noise_adds_next_to_no_length():
    east, north = np.random.default_rng(0).normal(0, 3, (2, 40_001))
    summary = analyse(on_plane(east + 15 * np.arange(40_001), north, np.arange(40_001))).summary
    assert summary.raw_length_m > 1.03 * 600_000
    assert summary.length_m == approx(600_000, rel=0.002)


@pytest.mark.parametrize("hill", [0, 120])
def test_climb(hill):
    frame = straight((1200, 20))
    heights = hill * np.sin(np.linspace(0, np.pi, 1201)) ** 2
    summary = analyse(frame.assign(elevation_m=np.random.default_rng(0).normal(heights, 3))).summary
    assert [summary.ascent_m, summary.descent_m] == approx([hill, hill], abs=6)


@pytest.mark.parametrize("origin", [(-16.5, 179.98), (89.98, 0)])
def test_the_antimeridian_and_the_pole_are_nothing_special(origin):
    along = np.arange(301) * 20
    assert is_the_cruise(
        analyse(on_plane(along * (origin[0] < 0), along * (origin[0] > 0), along / 20, origin))
    )


def holds_together(drive):
    s, points = drive.summary, drive.points
    assert len(points) == s.points and points["dropped"].count() == s.points_dropped
    assert [drive.trips["length_m"].sum(), points["step_m"].sum()] == approx([s.length_m] * 2)
    assert (len(drive.trips), len(drive.stops)) == (s.trips, s.stops)
    if s.elapsed_s is not None:
        assert s.moving_s + s.stopped_s + s.unrecorded_s == approx(s.elapsed_s, abs=1e-3)
        assert min(s.moving_s, s.stopped_s, s.unrecorded_s) >= 0
    if s.moving_speed_m_s is not None:
        assert s.mean_speed_m_s <= s.moving_speed_m_s <= s.top_speed_m_s
    return True


@settings(max_examples=15)
@given(
    st.integers(0, 999),
    st.sampled_from([0.5, 1, 5, 30]),
    st.floats(-180, 180),
    st.integers(0, 10**8),
)
def test_simulated_drives_add_up_and_do_not_depend_on_when_or_where(seed, interval, east, seconds):
    frame = frame_of(simulator.record(simulator.day(seed), interval_s=interval, seed=seed))
    drive = analyse(frame)
    assert holds_together(drive) and drive.summary.trips == 3
    moved = analyse(later(frame.assign(lon=(frame["lon"] + east + 180) % 360 - 180), seconds))
    for key in "length_m", "moving_s", "stopped_s", "top_speed_m_s", "heading_deg", "stops":
        assert moved.summary[key] == approx(drive.summary[key], rel=1e-5)


rows = st.tuples(
    st.sampled_from([0, 0, 0.3, 20, 20, 20, -20, 900, 3e6]),
    st.sampled_from([1, 1, 1, 1, 0, 0.1, -1, -50, 40, 2000, 4e7, -4e7, np.nan]),
    st.sampled_from([0] * 6 + [1]),
    st.integers(1, 8),
)


@settings(max_examples=300)
@given(st.lists(rows, min_size=1, max_size=12), st.booleans())
def test_any_mess_of_clocks_and_positions_adds_up(steps, raw):
    metres, seconds, segment, times = np.array(steps).T
    metres, seconds, segment = (np.repeat(x, times.astype(int)) for x in (metres, seconds, segment))
    clock = np.where(np.isnan(seconds), np.nan, np.nancumsum(seconds).clip(-1e9, 1e9))
    east = np.cumsum(metres)
    frame = on_plane(
        east, 0, clock, segment=np.cumsum(segment), receiver_speed_m_s=metres, elevation_m=east % 99
    )
    assert holds_together(analyse(frame, raw=raw))


def test_very_noisy_heights_on_the_flat_are_no_climb():
    rng = np.random.default_rng(0)
    noise = np.convolve(rng.standard_t(3, 1810), np.ones(10) / 3, "valid") * 12
    assert analyse(straight((1800, 8)).assign(elevation_m=50 + noise)).summary.ascent_m < 20


@pytest.mark.parametrize("days", [400, -400, 3, -3])
def test_one_stray_date_in_the_very_middle_does_not_move_the_others(cruise, days):
    cruise.loc[150, "time"] += pd.Timedelta(days=days)
    drive = analyse(cruise)
    assert (drive.summary.start, drive.warnings[0].count) == (START, 1)
