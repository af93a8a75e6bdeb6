"""What other means of travel do to the car's logbook."""

import pandas as pd
import pytest
from logbook.trip_builders import entry, leg, logbook, measured, position
from pytest import approx

import tracklog
from tracklog.logbook import car_holes, group_trips
from tracklog.measuring import Options

KM_PER_DEGREE = 111.3195  # along the equator


def holes_km(*trips, gap_s=36_000.0, **arguments):
    """The holes before trips along the equator at 10 m/s, each as mode, start and end in km."""
    table = pd.DataFrame(trips, columns=["mode", "start_lon", "end_lon"])
    table[["start_lon", "end_lon"]] /= KM_PER_DEGREE
    table = table.assign(start_lat=0.0, end_lat=0.0, gap_s=gap_s, moving_speed_m_s=10.0)
    return (car_holes(table, Options(), **arguments) / 1000).round(1).tolist()


@pytest.mark.parametrize(
    ("between", "restart_km", "listed", "of_the_drive"),
    [
        ([("rail", 10, 60), ("rail", 62, 10)], 10, [0, 0, 0], 0),  # to the parked car
        ([("flight", 10, 760)], 10, [0, 0], 0),  # the flight back was not recorded
        ([("bicycle", 10, 15)], 10, [0, 0], 0),
        ([("boat", 10, 30)], 30, [0, 0], 0),
        ([("boat", 10.15, 29.85)], 30, [0.15, 0.15], 0),
        ([("boat", 10, 30)], 37, [0, 7], 7),  # the drive from the far port is missing
        ([("boat", 14, 30)], 30, [4, 0], 4),
        ([("rail", 15, 60), ("rail", 60, 15)], 15, [5, 0, 0], 5),  # so is that to the station
        ([("flight", 10, 760)], 3, [0, 7], 7),  # and that from the airport
        ([("foot", 40, 41)], 10, [30, 31], 0),  # a walk does not tell how one got there
    ],
)
def test_only_what_the_car_may_have_driven_is_a_hole(between, restart_km, listed, of_the_drive):
    trips = [("drive", 0, 10), *between, ("drive", restart_km, 0)]
    assert holes_km(*trips)[1:] == approx(listed, abs=0.06)
    assert holes_km(*trips, only_drives=True)[-1] == of_the_drive


@pytest.mark.parametrize(
    ("km", "km_h", "is_hole"),
    [(700, 190, False), (700, 170, True), (110, 400, False), (90, 400, True), (700, 1500, True)],
)
@pytest.mark.parametrize("only_drives", [False, True])
def test_a_long_gap_at_a_speed_that_only_aircraft_have_is_no_hole(km, km_h, is_hole, only_drives):
    drives = [("drive", -5, 0), ("drive", km, km + 5)]
    holes = holes_km(*drives, gap_s=3600 * km / km_h, only_drives=only_drives)
    assert holes == [0, km if is_hole else 0]


@pytest.mark.parametrize(
    ("modes", "gap_s", "hole_km"),
    [
        (("boat", "boat"), 1100, 0),
        (("boat", "boat"), 1300, 6),
        (("boat", "boat"), 250, 6),
        (("boat", "rail"), 600, 6),
        (("bicycle", "bicycle"), 600, 6),
    ],
)
def test_a_gap_in_mid_crossing_is_no_hole(modes, gap_s, hole_km):
    assert holes_km((modes[0], 0, 10), (modes[1], 16, 20), gap_s=gap_s) == [0, hole_km]


def test_before_the_first_drive_and_after_the_last_only_the_way_next_to_it_is_a_hole():
    before = [("rail", 90, 50), ("foot", 4, 3)]
    after = [("rail", 12, 50), ("foot", 70, 71)]
    assert holes_km(*before, ("drive", 0, 10), *after) == [0, 0, 3, 2, 0]


def test_the_time_spent_at_the_airport_does_not_slow_the_flight():
    to_airport, onwards = leg(0, 2, "2025-05-02 06:00"), leg(300, 302, "2025-05-02 12:00")
    minutes = pd.to_timedelta(range(1, 300), "min")
    waiting = to_airport.iloc[[-1] * len(minutes)].assign(time=to_airport["time"].max() + minutes)
    assert tracklog.trips([to_airport, onwards])["unrecorded_before_m"][1] > 290_000
    waited = pd.concat([to_airport, waiting])
    assert tracklog.trips([waited, onwards])["unrecorded_before_m"][1] == 0


@pytest.fixture(scope="module")
def day():
    """Trips of 2, 6 and 3 km, each from where the one before ended."""
    return measured(
        (0, 2, "2025-05-02 08:00"), (2, 8, "2025-05-02 10:00", 30), (8, 11, "2025-05-02 12:00")
    )


@pytest.mark.parametrize("mode", ["foot", "bicycle", "rail", "boat", "flight"])
def test_another_means_is_listed_by_itself_and_does_not_count(day, mode):
    modes = ["drive", mode, "drive"]
    book = logbook(day, modes=modes, odometer_m=0).table
    assert book["odometer_end_m"].tolist() == approx([2000, 2000, 5000], abs=5)
    assert logbook(day, modes=modes, mode=mode).table["trip"].tolist() == [2]


@pytest.mark.parametrize("mode", [None, "drive"])
def test_no_hole_tells_how_far_away_a_hidden_car_park_is(mode):
    found = measured(
        (0, 2, "2025-05-02 08:00"), (9, 12, "2025-05-02 10:00"), (5, 8, "2025-05-02 12:00")
    )
    choices = {"modes": ["drive", "rail", "drive"], "mode": mode}
    shown = logbook(found, **choices).table.iloc[-1]
    assert shown["unrecorded_before_m"] == approx(3000, abs=5)
    hidden = logbook(found, **choices, hide=[(*position(2), 200)]).table.iloc[-1]
    assert pd.isna(hidden["unrecorded_before_m"])


def test_totals_have_what_was_driven_and_its_top_speed(day):
    totals = group_trips(logbook(day, modes=["drive", "rail", "drive"]).table, "day").iloc[0]
    assert totals[["length_m", "driven_m"]].tolist() == approx([11_000, 5000], abs=5)
    assert totals[["top_speed_m_s", "driven_top_speed_m_s"]].tolist() == approx([30, 20], abs=1)


@pytest.mark.parametrize(
    ("ours", "typed", "counted_m", "on_foot_m"),
    [
        ("drive?", "rail", 0, 0),
        ("drive?", "drive", 6000, 0),
        ("drive", "foot", 0, 6000),
        ("rail", "drive", 6000, 0),
        ("foot", "drive", 6000, 0),
    ],
)
def test_the_drivers_mode_goes_before_ours(day, ours, typed, counted_m, on_foot_m):
    said = entry("2025-05-02 10:01", typed={"mode": typed})
    trip = logbook(day, said, modes=["drive", ours, "drive"]).table.iloc[1]
    assert (trip["mode"], trip["mode_doubtful"]) == (typed, False)
    figures = trip[["counted_m", "driven_m", "on_foot_m"]].tolist()
    assert figures == approx([counted_m, counted_m, on_foot_m], abs=5)


def test_a_mode_for_the_lesser_part_of_a_trip_is_reported_and_takes_no_drive_away(day):
    lesser = entry("2025-05-02 10:00", distance_m=1000, typed={"mode": "rail"})
    greater = entry("2025-05-02 10:01", "10:03", distance_m=5000)
    with pytest.warns(tracklog.Notice, match="rail"):
        book = logbook(day, lesser, greater, modes=["drive"] * 3)
    assert (book.table["mode"][1], book.unmatched["mode"][0]) == ("drive", "rail")


def test_an_entered_ferry_fills_its_hole_and_does_not_count():
    drives = measured((0, 2, "2025-05-02 08:00"), (20, 22, "2025-05-02 12:00"))
    ferry = entry("2025-05-02 09:00", by_hand=True, distance_m=19_000, typed={"mode": "boat"})
    for mode in None, "drive":
        book = logbook(drives, ferry, mode=mode).table
        assert book["unrecorded_before_m"].sum() == 0
        assert book["counted_m"].sum() == approx(4000, abs=5)


def test_an_entered_train_that_turns_out_to_be_recorded_does_not_count(day):
    train = entry("2025-05-02 10:01", by_hand=True, distance_m=6500, typed={"mode": "rail"})
    assert logbook(day, train).table["counted_m"][1] == 0


def test_only_the_drives_share_the_correction_of_a_trip_that_was_split(day):
    whole = entry("2025-05-02 08:00", "12:03", corrected_m=10_000)
    with pytest.warns(tracklog.Notice, match="share its correction"):
        book = logbook(day, whole, modes=["drive", "boat", "drive"]).table
    assert book["counted_m"].tolist() == approx([4000, 0, 6000], abs=5)
