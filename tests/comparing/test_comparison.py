import gpxpy
import numpy as np
from helpers import SAMPLES, codes, on_plane, straight
from pytest import approx

import tracklog
from tracklog import Comparison, analyse
from tracklog.privacy import HiddenAreas


def north_then_east():
    """3 km and 1 km on the equator, where N/M − 1 is 0.674 %."""
    along = np.arange(201) * 20
    return on_plane(np.maximum(along - 3000, 0), np.minimum(along, 3000), along / 20, (0, 10))


def test_the_table_and_its_explanation():
    comparison = Comparison(analyse(north_then_east()))
    plane = comparison.table().set_index("method").loc["plane"]
    assert plane["difference_m"] == approx(3000 * 0.00674, abs=0.01)
    assert plane["difference_ppm"] == approx(0.75 * 6740, abs=1)
    assert plane["max_step_difference_m"] == approx(20 * 0.00674, abs=1e-4)
    assert plane["rms_step_difference_m"] == approx(20 * 0.00674 * 0.75**0.5, abs=1e-4)
    text = " ".join(comparison.explanation())
    assert "75% of this drive ran north-south, and N/M − 1 is 0.674%" in text
    assert comparison.warnings == []


def test_breakdown_by_heading():
    table = tracklog.compare(north_then_east(), "plane", by="heading").set_index("heading")
    assert table["difference_ppm"].to_dict() == approx({"N": 6740, "E": 0}, abs=1)
    assert table["steps"].tolist() == [150, 50]


def test_every_row_is_the_length_that_the_method_gives():
    table = tracklog.compare(SAMPLES / "town.gpx").set_index("method")
    for method in tracklog.methods()["method"]:
        length = analyse(SAMPLES / "town.gpx", method).summary.length_m
        assert table.loc[method, "length_m"] == approx(length, abs=1e-6)


def test_the_gpxpy_row_is_gpxpys_own_length():
    theirs = gpxpy.parse((SAMPLES / "day.gpx").read_text()).length_2d()
    assert tracklog.compare(SAMPLES / "day.gpx", "gpxpy", raw=True)["length_m"][0] == approx(
        theirs, abs=1e-6
    )


def test_a_step_beyond_a_methods_range_is_warned_of():
    drive = analyse(straight((3600, 30), interval=1800))
    assert codes(Comparison(drive, "plane,sphere")) == ["beyond-range"]
    assert codes(Comparison(drive, "sphere")) == []


def test_the_explanation_follows_the_units(cli):
    text = " ".join(Comparison(analyse(north_then_east())).explanation("imperial"))
    assert "plane is 66.33 ft long" in text  # 3,000 m × 0.6739 %
    assert " m " not in text
    assert (
        " ft " in cli("compare sample_tracks/town.gpx --units imperial").stdout.split("plane is")[1]
    )


def test_the_profiles_of_a_drive_of_several_blocks():
    along = np.arange(80_001) * 2.0
    points = on_plane(np.maximum(along - 1e5, 0), np.minimum(along, 1e5), along / 20, (-0.5, 10))
    lead, ppm = Comparison(analyse(points, raw=True)).profiles(["plane"], HiddenAreas(), 9)
    assert lead.index.tolist() == approx(np.linspace(2, 160_000, 9), abs=10)
    assert lead["plane"].tolist() == approx(np.minimum(lead.index, 1e5) * 0.006739, abs=0.1)
    by_heading = ppm["plane"].groupby(np.round(ppm.index / 90) % 4).mean()
    assert by_heading.to_dict() == approx({0: 6739, 1: 0}, abs=1)


def test_the_explanation_is_against_the_geodesic_whatever_the_reference():
    text = " ".join(Comparison(analyse(north_then_east()), reference="sphere").explanation())
    assert "plane is 20.22 m long against the geodesic" in text  # 3,000 m × 0.6739 %
