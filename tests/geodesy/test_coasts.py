import numpy as np
import pytest

from tracklog.geodesy.coasts import at_sea


@pytest.mark.parametrize(
    ("lat", "lon", "is_sea"),
    [
        (50.97, 1.6, True),  # the Strait of Dover
        (51.28, 1.08, False),  # Canterbury
        (0, 180, True),
        (67, -175, False),  # Chukotka, east of the antimeridian
        (67, 185, False),
        (-80, 30, False),  # Antarctica
        (47.6, 9.4, False),  # Lake Constance
    ],
)
def test_the_sea_is_told_from_land(lat, lon, is_sea):
    assert at_sea(np.array([lat]), np.array([lon]))[0] == is_sea
