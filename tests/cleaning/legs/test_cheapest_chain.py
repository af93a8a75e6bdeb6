from itertools import combinations, pairwise

import numpy as np
import pytest

from tracklog.cleaning.legs.cheapest_chain import cheapest_chain


def left_out(places, worth, most_lost_at_an_end=0):
    """Of runs at these `places`, where a link costs the distance between two."""
    places = np.asarray(places, float)
    total = np.append(0, np.cumsum(np.broadcast_to(worth, places.size)))
    kept = cheapest_chain(lambda a, b: abs(places[a] - places[b]), total, most_lost_at_an_end)
    return np.flatnonzero(~kept).tolist()


@pytest.mark.parametrize(("worth", "expected"), [(990, [1]), (1010, [])])
def test_a_run_is_left_out_if_that_saves_more_than_it_is_worth(worth, expected):
    assert left_out([0, 500, 0], worth) == expected


@pytest.mark.parametrize(("most_lost", "expected"), [(11, [0, 2]), (9, [])])
def test_only_so_much_is_lost_at_either_end(most_lost, expected):
    assert left_out([500, 0, 500], [10, 2000, 10], most_lost) == expected


def test_the_way_is_found_again_after_many_false_runs():
    assert left_out([0, *[500] * 40, 0], 1) == list(range(1, 41))


def test_false_runs_are_found_all_through_a_long_log():
    assert left_out([0, 500] * 900 + [0], 1) == list(range(1, 1800, 2))


@pytest.mark.parametrize("seed", range(5))
def test_no_other_chain_is_cheaper(seed):
    places, worth = np.random.default_rng(seed).uniform(0, 100, (2, 8))

    def cost(lost):
        kept = np.delete(places, list(lost))
        return sum(abs(a - b) for a, b in pairwise(kept)) + worth[list(lost)].sum()

    choices = (lost for count in range(7) for lost in combinations(range(1, 7), count))
    assert cost(left_out(places, worth)) == pytest.approx(min(map(cost, choices)))
