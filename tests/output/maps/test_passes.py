import numpy as np
import pytest

from tracklog.output.maps import PASS_CLASSES, count_passes, pass_class

DEGREE_M = 111_195


def passes_on_first_road(roads_east_m, trips):
    """Each road is driven 2 km northwards from the equator, and nothing is recorded between."""
    x = np.repeat(roads_east_m, 2) / DEGREE_M
    y = np.tile([0, 2000], len(trips)) / DEGREE_M
    distance_m = np.cumsum(np.tile([0, 2000], len(trips)))
    middle = np.array([[x[0], 1000 / DEGREE_M]])
    return count_passes(x, y, distance_m, np.repeat(trips, 2), middle)[0]


@pytest.mark.parametrize("east_m", [10, 40, 90])
def test_two_lanes_are_one_road_and_a_parallel_street_is_another(east_m):
    assert passes_on_first_road([east_m, east_m + 20], trips=[1, 2]) == 2
    assert passes_on_first_road([east_m, east_m + 150], trips=[1, 2]) == 1


def test_a_trip_that_passes_twice_counts_once():
    assert passes_on_first_road([0, 0, 0], trips=[1, 1, 2]) == 2


def test_each_count_gets_the_key_that_names_it():
    counts = np.array([1, 2, 4, 5, 19, 20, 99, 100])
    assert [PASS_CLASSES[i].label for i in pass_class(counts)] == [
        "once",
        *["2–4 times"] * 2,
        *["5–19 times"] * 2,
        *["20–99 times"] * 2,
        "100 times or more",
    ]
