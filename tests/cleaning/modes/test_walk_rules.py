"""What tells a walk from a queue, on either side of each threshold."""

from dataclasses import replace

import numpy as np
import pytest

from tracklog.cleaning.modes.cells import example
from tracklog.cleaning.modes.walks import find_walks

DRIVE, PARKED = (100, 15), (200, 0)


def heading(cells, degrees):
    """The same cells, each leading in the given direction."""
    way = np.append(0, np.cumsum(cells.metres * np.exp(1j * np.radians(degrees))))
    return replace(cells, xyz=np.array([way.real, way.imag, 0 * way.real]))


def aside(*plan, degrees=90):
    """The slow parts of the plan lead off the road."""
    cells = example(*plan)
    return heading(cells, np.where(cells.pace < 8, degrees, 0))


def walked_m(cells):
    return round(cells.metres[find_walks(cells)[0]].sum())


@pytest.mark.parametrize(
    ("pace", "is_walk"), [(0.4, False), (0.6, True), (2.1, True), (2.3, False)]
)
def test_a_walk_averages_2_to_8_km_h(pace, is_walk):
    assert bool(walked_m(example((600, pace)))) == is_walk


@pytest.mark.parametrize(
    ("plan", "expected_m"),
    [
        ([(60, 1)], 60),
        ([(50, 0.9)], 0),
        ([(40, 2)], 0),
        ([DRIVE, (210, 1)], 210),
        ([DRIVE, (190, 1)], 0),
    ],
)
def test_a_walk_beside_a_drive_must_be_longer_than_one_by_itself(plan, expected_m):
    assert walked_m(aside(*plan)) == expected_m


@pytest.mark.parametrize(("seconds", "is_walk"), [(230, False), (250, True)])
def test_changing_from_one_vehicle_to_the_next_takes_four_minutes(seconds, is_walk):
    assert bool(walked_m(aside(DRIVE, (seconds, 1.4), DRIVE))) == is_walk


@pytest.mark.parametrize(("degrees", "is_walk"), [(50, False), (70, True)])
def test_a_slow_spell_in_line_with_the_road_is_a_queue(degrees, is_walk):
    assert bool(walked_m(aside(DRIVE, (400, 1.4), DRIVE, degrees=degrees))) == is_walk


def test_after_a_stop_a_steady_walk_may_lead_on_along_the_road():
    assert walked_m(example(DRIVE, PARKED, (400, 1.4), DRIVE)) == 560


@pytest.mark.parametrize(("halt_s", "is_walk"), [(10, True), (30, False)])
def test_stop_and_go_between_two_drives_is_a_queue(halt_s, is_walk):
    assert bool(walked_m(aside(DRIVE, *[(50, 1.4), (halt_s, 0)] * 6, DRIVE))) == is_walk


@pytest.mark.parametrize(("halt_s", "is_walk"), [(80, True), (160, False)])
def test_a_stroll_has_many_pauses(halt_s, is_walk):
    assert bool(walked_m(aside(DRIVE, PARKED, *[(50, 1.2), (halt_s, 0)] * 6))) == is_walk


def test_stop_and_go_along_the_road_is_no_stroll():
    plan = [(50, 1.2), (80, 0)] * 6
    assert walked_m(example(DRIVE, *plan)) == walked_m(example(*plan, DRIVE)) == 0


@pytest.mark.parametrize(("turn_deg", "is_walk"), [(180, True), (110, False)])
def test_a_stroll_between_two_drives_returns_to_the_car(turn_deg, is_walk):
    cells = example(DRIVE, *[(50, 1.2), (50, 0)] * 8, DRIVE)
    degrees = np.where((np.arange(100) >= 50) & (np.arange(100) < 90), turn_deg, 0)
    assert bool(walked_m(heading(cells, degrees))) == is_walk


@pytest.mark.parametrize(("rolling_s", "expected_m"), [(30, 420), (50, 490)])
def test_a_few_metres_before_parking_are_still_driven(rolling_s, expected_m):
    assert walked_m(aside(DRIVE, (rolling_s, 1.4), PARKED, (300, 1.4))) == expected_m


@pytest.mark.parametrize(("burst_s", "is_walk"), [(20, True), (80, False)])
def test_bursts_on_a_straight_way_are_a_queues(burst_s, is_walk):
    assert bool(walked_m(example((300, 1), (burst_s, 3), (100, 0.6)))) == is_walk


@pytest.mark.parametrize(
    ("pace", "zigzag_deg", "is_walk"), [(2.6, 55, True), (2.4, 30, False), (3.5, 65, False)]
)
def test_a_zigzag_at_a_walkers_progress_is_a_phone_in_a_pocket(pace, zigzag_deg, is_walk):
    cells = heading(example((600, pace)), zigzag_deg * (-1) ** np.arange(60))
    assert bool(walked_m(cells)) == is_walk


@pytest.mark.parametrize(
    ("wait", "is_wait"), [((250, 0.3), True), ((230, 0.3), False), ((700, 0.3), False)]
)
def test_four_minutes_on_the_spot_between_two_rides_may_be_a_change(wait, is_wait):
    assert find_walks(example(DRIVE, wait, DRIVE))[1].any() == is_wait
