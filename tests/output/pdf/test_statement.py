"""The logbook to sign, of trips whose lengths are known by construction."""

import re
import shutil
import subprocess

import numpy as np
import pandas as pd
import pytest
from helpers import on_plane

import tracklog
from tracklog import Place

pytestmark = pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler")


def trip(from_km, to_km, hour):
    east = np.linspace(1000 * from_km, 1000 * to_km, 10 * abs(to_km - from_km) + 1)
    return on_plane(east, 0, 3600 * hour + 5 * np.arange(east.size))


def place(name, km, **more):
    spot = on_plane([1000 * km], 0, [0]).iloc[0]
    return Place(name, spot.lat, spot.lon, **more)


PLACES = [place("Client", 6, tag="Business", purpose="Boiler"), place("Home", 0), place("Gym", 20)]
WITH_HOLE = pd.concat([trip(0, 6, hour=0), trip(18, 20, hour=24)], ignore_index=True)


@pytest.fixture
def statement(tmp_path):
    def write(points=WITH_HOLE, **options):
        path = tracklog.write_logbook(points, tmp_path / "a.pdf", places=PLACES, **options)
        return " ".join(
            subprocess.check_output(["pdftotext", "-layout", path, "-"]).decode().split()
        )

    return write


def test_it_has_the_trips_the_totals_the_business_share_and_a_line_to_sign(statement):
    text = statement(rates={"business": 0.3}, vehicle="1T2 3456", odometer_m=100_000)
    assert "Vehicle 1T2 3456 Driver ___" in text and "Period 1–2 May 2024" in text
    assert "2024-05-01 08:00–08:05 Home → Client Boiler Business 6.0 6.0 106.0 1.80" in text
    assert "Business 1 6.0 75.0 0.3 1.80 no tag 1 2.0 25.0 – – Total 2 8.0 1.80" in text
    assert "Business share: 75.0 %" in text and "Signature ___" in text
    assert re.search(r"1\.80 … 12\.0 km not recorded 2024-05-02", text)


def test_it_claims_no_money_odometer_hole_or_business_share_where_there_is_none(statement):
    text = statement(trip(18, 20, hour=0))
    before_totals = text.partition("Totals")[0]
    assert [
        word for word in ("Amount", "Odometer", "km not recorded") if word in before_totals
    ] == []
    assert "Business share" not in text and "Total 1 2.0 –" in text


def test_in_miles_the_rate_is_per_mile_and_the_amount_is_the_same(statement):
    text = statement(rates={"business": 0.3}, units="imperial")
    assert "per mi Business 1 3.7 75.0 0.4828 1.80" in text
