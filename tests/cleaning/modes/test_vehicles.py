"""Each rule for flights, trains, boats, bicycles and labels, on either side of its threshold."""

from dataclasses import replace

import numpy as np
import pytest

from tracklog.cleaning.modes.bicycles import find_slow_rides
from tracklog.cleaning.modes.boats import find_boats
from tracklog.cleaning.modes.cells import LOST, NO_LABEL, example
from tracklog.cleaning.modes.flights import find_flights
from tracklog.cleaning.modes.labels import stated_modes
from tracklog.cleaning.modes.trains import find_trains
from tracklog.modes import BICYCLE, DRIVE, FLIGHT, FOOT, RAIL


def metres(cells, found):
    return round(cells.metres[found].sum())


def flown_m(cells):
    return metres(cells, find_flights(cells, cells.stretches(cells.halted)))


def with_gap(cells, place, seconds):
    """The cell at `place` takes so long, and is unrecorded."""
    later = np.arange(cells.clock.size) > place
    here = np.arange(cells.metres.size) == place
    return replace(
        cells,
        clock=cells.clock + later * (seconds - 10),
        metres=np.where(here, 0, cells.metres),
        state=np.where(here, LOST, cells.state),
    )


def turning(cells, places, degrees=90):
    """The way turns at each of these edges, to the left and to the right in turn."""
    heading = np.zeros(cells.metres.size)
    for number, place in enumerate(places):
        heading[place:] += np.radians(degrees) * (-1) ** number
    way = np.append(0, np.cumsum(cells.metres * np.exp(1j * heading)))
    return replace(cells, xyz=np.array([way.real, way.imag, 0 * way.real]))


@pytest.mark.parametrize(
    ("seconds", "speed", "flown"), [(130, 105, True), (130, 95, False), (100, 105, False)]
)
def test_two_minutes_at_360_km_h_are_a_flight(seconds, speed, flown):
    assert bool(flown_m(example((seconds, speed)))) == flown


@pytest.mark.parametrize(
    ("height_m", "speed", "flown"), [(6100, 50, True), (5900, 50, False), (6100, 40, False)]
)
def test_a_slower_aircraft_is_known_by_its_height(height_m, speed, flown):
    cells = example((300, speed), (10, 46))
    assert bool(flown_m(replace(cells, height_m=np.full(32, height_m)))) == flown


@pytest.mark.parametrize(
    ("taxiing", "wait_s", "belongs"),
    [
        ((500, 18), 60, True),
        ((400, 22), 60, False),
        ((600, 18), 60, False),
        ((500, 11), 800, True),
        ((500, 13), 800, False),
        ((500, 11), 900, False),
    ],
)
def test_taxiing_belongs_to_the_flight_but_a_drive_to_the_airfield_does_not(
    taxiing, wait_s, belongs
):
    assert (flown_m(example(taxiing, (wait_s, 0), (300, 200))) > 60_000) == belongs


@pytest.mark.parametrize(
    ("speed", "gap_km", "gap_s", "flown"),
    [
        (50, 150, 2000, True),
        (40, 150, 2000, False),
        (50, 150, 2500, False),
        (50, 90, 1000, False),
        (50, 150, 300, False),
    ],
)
def test_a_take_off_into_a_long_fast_gap_is_a_flight(speed, gap_km, gap_s, flown):
    cells = with_gap(example((60, speed), (10, gap_km * 100), (60, 10)), 6, gap_s)
    assert flown_m(cells) == (60 * speed if flown else 0)


def trains(cells):
    by_train, doubtful = find_trains(
        cells, cells.stretches(cells.halted), cells.stretches(cells.parked)
    )
    return metres(cells, by_train), bool(doubtful.any())


@pytest.mark.parametrize(
    ("seconds", "speed", "by_train"), [(320, 68, True), (280, 68, False), (900, 64, False)]
)
def test_five_minutes_at_240_km_h_are_a_train(seconds, speed, by_train):
    assert trains(example((seconds, speed))) == (seconds * speed * by_train, False)


def hops(count, speed, seconds=60):
    return [(seconds, speed), (30, 0)] * count


@pytest.mark.parametrize(
    ("plan", "by_train"),
    [
        (hops(10, 19), True),
        (hops(9, 19), False),
        (hops(12, 17), False),
        (hops(10, 19, 50), False),
        (hops(10, 19) + hops(4, 8), True),
        (hops(10, 19) + hops(5, 8), False),
        (hops(10, 19) + hops(9, 4), True),
    ],
    ids=["ten", "nine", "slow", "short", "some slow", "many slow", "creeping"],
)
def test_a_stopping_train_is_fast_on_most_of_ten_hops(plan, by_train):
    found_m, doubtful = trains(example(*plan))
    assert (found_m > 0, doubtful) == (by_train, by_train)


@pytest.mark.parametrize(
    ("count", "bends", "by_train"), [(10, 1, True), (10, 2, False), (26, 2, True), (26, 3, False)]
)
def test_a_stopping_train_has_a_sharp_bend_at_most_every_30_km(count, bends, by_train):
    cells = turning(example(*hops(count, 20)), [18, 36, 54][:bends])
    assert (trains(cells)[0] > 0) == by_train


def express(top=30, run_up_s=100):
    return [(run_up_s, 0, top), (400, top), (100, top, 1)]


@pytest.mark.parametrize(
    ("cells", "by_train", "doubtful"),
    [
        (example(*express()), True, True),
        (example(*express(top=25)), False, False),
        (example((10, 4), *express(run_up_s=30)), False, True),
        (example((100, 8, 30), (400, 30), (100, 30, 1)), False, False),
        (turning(example(*express()), [30]), False, False),
        (turning(example(*express()), [30], 30), True, True),
    ],
    ids=["train", "lorry", "brisk car", "under way", "corner", "bend"],
)
def test_an_express_is_fast_gentle_and_has_no_corner_from_rest_to_rest(cells, by_train, doubtful):
    found_m, is_doubtful = trains(cells)
    assert (found_m > 0, is_doubtful) == (by_train, doubtful)


@pytest.mark.parametrize(
    ("wait_s", "onward", "same_train"),
    [
        (300, [(100, 0, 25), (100, 25, 1)], True),
        (900, [(100, 0, 25), (100, 25, 1)], False),
        (300, [(10, 2), (100, 25)], False),
        (300, [(100, 0, 12), (100, 12, 1)], False),
    ],
)
def test_a_train_goes_on_after_a_short_stop_unless_a_car_takes_over(wait_s, onward, same_train):
    assert (trains(example((400, 70), (wait_s, 0), *onward))[0] > 28_000) == same_train


@pytest.mark.parametrize(
    ("plan", "by_boat"),
    [
        ([(400, 8)], True),
        ([(350, 8)], False),
        ([(100, 0, 18), (900, 18)], True),
        ([(100, 0, 22), (900, 22)], False),
        ([(10, 2), (900, 12)], False),
        ([(10, 2), (900, 9)], True),
        ([(600, 9), (600, 7)], True),
        ([(600, 9), (600, 4)], False),
    ],
)
def test_a_boat_crosses_open_water_at_a_ships_steady_pace(plan, by_boat):
    cells = example(*plan, lon=-20)
    assert find_boats(cells, cells.stretches(cells.halted)).any() == by_boat


@pytest.mark.parametrize(("share_at_sea", "by_boat"), [(0.9, True), (0.3, False)])
def test_most_of_a_crossing_is_on_open_water(share_at_sea, by_boat):
    coast_of_gabon = 9.32
    cells = example((20_000, 5), lon=coast_of_gabon - 0.9 * share_at_sea)
    assert find_boats(cells, cells.stretches(cells.halted)).any() == by_boat


def slow_rides(*plan, heights=None):
    cells = example(*plan)
    if heights is not None:
        cells = replace(cells, height_m=heights(cells.along_m))
    found = find_slow_rides(cells, cells.stretches(cells.parked))
    return {name: metres(cells, mask) for name, mask in found._asdict().items() if mask.any()}


@pytest.mark.parametrize(
    ("plan", "found"),
    [
        ([(600, 7.5)], {"cycled": 4500}),
        ([(600, 8.5)], {}),
        ([(800, 5), (80, 9)], {"cycled": 4720}),
        ([(800, 5), (200, 9)], {}),
        ([(800, 5), (60, 13)], {}),
        ([(500, 5)], {"cycled": 2500, "doubtful": 2500}),
        ([(70, 5)], {}),
        ([(1000, 3.3)], {"run": 3300}),
        ([(80, 5), (20, 0)] * 8, {"cycled": 3200}),
        ([(60, 5), (30, 0)] * 11, {"doubtful": 3300}),
    ],
)
def test_a_steady_ride_under_29_km_h_was_cycled(plan, found):
    assert slow_rides(*plan) == found


@pytest.mark.parametrize(("slope", "cycled"), [(0.05, True), (0.02, False)])
def test_a_cyclist_may_be_fast_downhill(slope, cycled):
    found = slow_rides((800, 5), (60, 13), heights=lambda along_m: -slope * along_m)
    assert ("cycled" in found) == cycled


def test_a_slow_ride_from_where_one_drive_ended_was_driven():
    drive, parked = (200, 20), (1000, 0)
    assert slow_rides(drive, parked, (800, 5), parked, drive) == {"doubtful": 4000}
    assert slow_rides(drive, parked, (800, 5)) == {"doubtful": 4000}


@pytest.mark.parametrize(("seconds", "cycled"), [(400, True), (200, False)])
def test_a_long_slow_round_trip_between_two_drives_did_not_move_the_car(seconds, cycled):
    cells = example(
        (200, 20), (1000, 0), (seconds, 5), (1000, 0), (seconds, 5), (1000, 0), (200, 20)
    )
    cells = turning(cells, [125 + seconds // 10], 180)
    assert find_slow_rides(cells, cells.stretches(cells.parked)).cycled.any() == cycled


def stated(label, *plan):
    cells = example(*plan)
    return stated_modes(replace(cells, label=np.broadcast_to(label, cells.metres.size)))


@pytest.mark.parametrize(
    ("label", "plan", "holds"),
    [
        (BICYCLE, [(600, 12)], True),
        (BICYCLE, [(600, 13)], False),
        (BICYCLE, [(1000, 8), (60, 15)], True),
        (BICYCLE, [(1000, 8), (200, 15)], False),
        (FOOT, [(600, 5.5)], True),
        (FOOT, [(600, 6.5)], False),
        (FLIGHT, [(600, 9)], True),
        (FLIGHT, [(600, 8)], False),
        (RAIL, [(60, 1)], True),
    ],
)
def test_a_label_holds_if_the_motion_allows_it(label, plan, holds):
    mode, refused = stated(label, *plan)
    assert (mode == (label if holds else NO_LABEL)).all() and (refused != holds).all()


@pytest.mark.parametrize(("seconds", "expected"), [(110, NO_LABEL), (130, BICYCLE)])
def test_a_label_that_flickers_is_passed_over(seconds, expected):
    label = np.array([DRIVE] * 30 + [BICYCLE] * (seconds // 10) + [DRIVE] * 30)
    mode, refused = stated(label, (600 + seconds, 8))
    assert mode[35] == expected and not refused.any()
