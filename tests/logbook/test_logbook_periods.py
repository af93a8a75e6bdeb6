"""Local times, periods and totals."""

import pandas as pd
import pytest
from helpers import straight
from logbook.trip_builders import measured, place
from pytest import approx

import tracklog


@pytest.fixture(scope="module")
def new_year():
    """Drives of 2 km. The second ends in 2025, and the third starts in 2024 by UTC."""
    return measured(
        (0, 2, "2024-12-29 12:00"),
        (2, 4, "2024-12-31 23:59", 10),
        (4, 6, "2025-01-01 00:30"),
        (6, 8, "2025-07-01 08:00"),
    )


def test_times_are_those_of_the_local_clock_in_winter_and_summer(new_year):
    book = tracklog.trips(new_year)
    assert [f"{time:%H:%M%z}" for time in book["start_local"][2:]] == ["00:30+0100", "08:00+0200"]
    assert set(book["time_zone"]) == {"Europe/Prague"}


def test_each_end_has_its_own_zone_unless_one_is_chosen():
    from_portugal_to_spain = tracklog.stats(straight((900, 20), interval=5, origin=(38.88, -7.16)))
    zones = ["time_zone", "end_time_zone"]
    local = tracklog.trips(from_portugal_to_spain).iloc[0]
    assert local[zones].tolist() == ["Europe/Lisbon", "Europe/Madrid"]
    assert (f"{local['start_local']:%H:%M}", f"{local['end_local']:%H:%M}") == ("07:00", "08:15")
    chosen = tracklog.trips(from_portugal_to_spain, tz="Asia/Tokyo").iloc[0]
    assert chosen[zones].tolist() == ["Asia/Tokyo", "Asia/Tokyo"]


@pytest.mark.parametrize(
    ("period", "trips"),
    [
        ({"until": "2024"}, [1, 2]),
        ({"until": "2024", "tz": "UTC"}, [1, 2, 3]),
        ({"since": "2024-12-31", "until": "2025-01-01"}, [2, 3]),
        ({"since": "2024-12-30", "until": "2024-12-30"}, []),
        ({"since": "2025-01", "until": "2025-06"}, [3]),
        ({"since": "2025-02", "until": "2025-07"}, [4]),
    ],
)
def test_a_period_includes_both_its_ends_by_the_local_start(new_year, period, trips):
    assert tracklog.trips(new_year, **period)["trip"].tolist() == trips


def test_a_stop_belongs_to_the_local_date_of_its_start(new_year):
    stops = tracklog.stops(new_year, since="2024-12-30", until="2025-01-01")
    assert [f"{time:%m-%d %H}" for time in stops["start_local"]] == ["01-01 00", "01-01 00"]


def test_a_trip_without_times_is_in_no_period():
    route = tracklog.stats(pd.DataFrame({"lat": [0, 0], "lon": [-140, -139.99]}))
    assert len(tracklog.trips(route)) == 1 and tracklog.trips(route, since="1900").empty


@pytest.mark.parametrize(
    ("by", "counts"),
    [
        ("day", {"2024-12-29": 1, "2024-12-31": 1, "2025-01-01": 1, "2025-07-01": 1}),
        ("week", {"2024-W52": 1, "2025-W01": 2, "2025-W27": 1}),
        ("month", {"2024-12": 2, "2025-01": 1, "2025-07": 1}),
        ("year", {"2024": 2, "2025": 2}),
    ],
)
def test_totals_are_by_local_dates_and_iso_weeks(new_year, by, counts):
    assert tracklog.trips(new_year, by=by).set_index("period")["trips"].to_dict() == counts


def test_a_total_has_the_speed_of_the_whole_and_the_odometer_at_its_ends(new_year):
    year = tracklog.trips(new_year, by="year", odometer_m=1000).iloc[0]
    assert year[["length_m", "duration_s"]].tolist() == approx([4000, 300], rel=1e-3)
    assert year[["mean_speed_m_s", "top_speed_m_s"]].tolist() == approx([4000 / 300, 20], rel=0.01)
    assert year[["odometer_start_m", "odometer_end_m"]].tolist() == approx([1000, 5000], rel=1e-3)


def test_totals_by_tag_include_the_trips_without_one(new_year):
    totals = tracklog.trips(new_year, by="tag", places=[place("A", 0, tag="x")], odometer_m=0)
    assert totals["tag"].fillna("none").tolist() == ["x", "none"]
    assert totals["counted_m"].tolist() == approx([2000, 6000], abs=5)
    assert "odometer_end_m" not in totals


def test_an_unknown_grouping_is_refused(new_year):
    with pytest.raises(tracklog.ArgumentError, match="month"):
        tracklog.trips(new_year, by="months")


def test_a_refused_log_is_not_left_out_in_silence(tmp_path):
    (tmp_path / "broken.gpx").write_text("no log")
    with pytest.raises(tracklog.InputError, match=r"broken\.gpx"):
        tracklog.trips([straight((60, 20)), tmp_path / "broken.gpx"])
