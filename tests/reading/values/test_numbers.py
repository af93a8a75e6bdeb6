"""Numbers and positions as logs spell them."""

import numpy as np
import pytest
from helpers import FOOT, HEAD, codes, point, read


@pytest.mark.parametrize(
    ("text", "value", "code"),
    [
        ("-0.5", -0.5, None),
        (".5", 0.5, None),
        ("2.5E2", 250, None),
        ("12,5", 12.5, "decimal-comma"),
        ("", np.nan, None),
        ("NaN", np.nan, None),
        *((word, np.nan, None) for word in ("null", "None", "n/a")),
        ("\u22123", -3, None),
        ("0.12345678901234567890", 0.12345678901234567890, None),
        ("1e999", np.nan, "bad-number"),
        ("1,234.5", np.nan, "bad-number"),
        ("12 m", np.nan, "bad-number"),
        ("1_0", np.nan, "bad-number"),
        ("-", np.nan, "bad-number"),
    ],
)
def test_numbers(text, value, code):
    log = read(HEAD + point(0, f"<ele>{text}</ele>") + FOOT)
    np.testing.assert_equal(log.points["elevation_m"][0], value)
    assert codes(log) == [code] * bool(code)


@pytest.mark.parametrize(
    ("lat", "lon", "read_as", "said"),
    [
        (90, -180, [[90, -180]], []),
        (1, 180.5, [[1, -179.5]], ["longitude-wrapped"]),
        (1, -360, [[1, 0]], ["longitude-wrapped"]),
        (90.1, 1, [], ["bad-position"]),
        (1, 360.1, [], ["bad-position"]),
    ],
)
def test_a_longitude_is_wrapped_from_180_to_360_and_left_out_beyond(lat, lon, read_as, said):
    log = read(HEAD + point(0) + f'<trkpt lat="{lat}" lon="{lon}"/>' + FOOT)
    assert (log.points[["lat", "lon"]][1:].to_numpy().tolist(), codes(log)) == (read_as, said)
