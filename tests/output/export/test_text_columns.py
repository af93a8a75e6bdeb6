"""Columns of numbers as text, against Python's own formatting."""

import numpy as np
import pytest
from hypothesis import given, strategies as st

from tracklog.output.export.text_columns import decimals, joined_cells, literal, shortest


def lines(cells):
    return joined_cells(cells, literal("\n", len(cells))).decode().splitlines()


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0.5, "0.5"),
        (-100.0, "-100"),
        (10.01, "10.01"),
        (9.9996, "10"),
        (-0.001, "-0.001"),
        (-0.0001, "0"),
        (np.nan, ""),
        (1e300, ""),
    ],
)
def test_decimals_have_no_exponent_no_needless_zero_and_no_minus_zero(value, text):
    assert lines(decimals(np.array([value, 12345.678]), 3)) == [text, "12345.678"]


@given(st.lists(st.floats(), min_size=1, max_size=5))
def test_the_shortest_text_reads_back_as_the_same_number(values):
    back = [float(text) if text else None for text in lines(shortest(np.array(values)))]
    assert back == [value if np.isfinite(value) else None for value in values]
