import gpxpy
import numpy as np
import pandas as pd
import pytest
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


def recorded(lat, lon):
    return analyse(pd.DataFrame({"lat": lat, "lon": lon}), raw=True)


@pytest.mark.parametrize("step_deg", [0.19, 0.21])
def test_gpxpy_is_followed_on_either_side_of_its_change_of_formula(step_deg):
    theirs = gpxpy.geo.distance(60 + step_deg, 10 + step_deg, None, 60, 10, None)
    table = Comparison(recorded([60, 60 + step_deg], [10, 10 + step_deg]), "gpxpy").table()
    assert table["length_m"][0] == approx(theirs, abs=1e-6)


@pytest.mark.parametrize(
    ("lat", "turn_deg", "method", "warned"),
    [
        (89, 0.7, "plane", True),
        (89, 0.5, "plane", False),
        (89, 0.7, "sphere", False),
        (-89, 0.7, "rhumb", True),
        (-89, 0.5, "rhumb", False),
    ],
)
def test_a_turn_near_a_pole_is_beyond_planes_and_rhumb_lines(lat, turn_deg, method, warned):
    comparison = Comparison(recorded([lat, lat], [0, turn_deg]), method)
    assert codes(comparison) == (["beyond-range"] if warned else [])


@pytest.mark.parametrize(("step_m", "compared"), [(0.02, True), (0.005, False)])
def test_headings_are_compared_only_on_steps_of_a_centimetre(step_m, compared):
    table = tracklog.compare(on_plane([0, step_m], 0, [0, 1]), "sphere", raw=True)
    assert table["max_heading_difference_deg"].notna().tolist() == [compared]


@pytest.mark.parametrize(("north_m", "opening"), [(13, "Good enough"), (17, "Furthest off")])
def test_a_method_is_good_enough_within_a_centimetre_per_kilometre(north_m, opening):
    """The plane is 0.674 % too long northwards: by 9 or 11 cm on these 10 km."""
    points = on_plane([0, 0, 10_000], [0, north_m, north_m], [0, 1, 500], (0, 10))
    assert Comparison(analyse(points, raw=True), "plane").explanation()[0].startswith(opening)


@pytest.mark.parametrize(("gap_m", "told"), [(2, True), (0.5, False)])
def test_what_cleaning_changed_is_told_from_ten_centimetres_per_kilometre(gap_m, told):
    """The step between two segments is not in the raw length."""
    east = np.append(np.arange(0, 5001, 20), gap_m + np.arange(5000, 10_001, 20))
    points = on_plane(east, 0, east / 20, segment=np.arange(502) // 251)
    assert ("For scale" in " ".join(Comparison(analyse(points), "sphere").explanation())) == told


def test_methods_are_named_if_they_are_off_by_half_the_range_of_the_length():
    """That range is 0.2 % either way. The sphere is 0.11 % short eastwards, 0.56 % long north."""
    along = np.arange(101) * 20
    east, north = on_plane(along, 0, along / 20, (0, 10)), on_plane(0, along, along / 20, (0, 10))
    assert "The largest difference" in Comparison(analyse(east), "sphere").explanation()[-1]
    assert Comparison(analyse(north), "sphere").explanation()[-1].endswith("width off: sphere.")


def test_a_drive_that_stands_still_has_no_differences():
    comparison = Comparison(recorded([50], [14]), "sphere")
    assert comparison.explanation()[0].startswith("Nothing moved")
    row = comparison.table(timing=True).iloc[0]
    assert row["length_m"] == 0 and row[["difference_ppm", "cost_ns_per_step"]].isna().all()


def test_timing_adds_the_cost_of_a_step():
    drive = recorded([50, 50.001], [14, 14])
    assert (tracklog.compare(drive, "sphere,gpxpy", timing=True)["cost_ns_per_step"] > 0).all()
    assert "cost_ns_per_step" not in tracklog.compare(drive, "sphere")


@pytest.mark.parametrize(
    ("last", "labels"),
    [
        (50.045, ["50° to 50.01°", "50.04° to 50.05°"]),
        (50.059, ["50° to 50.02°", "50.04° to 50.06°"]),
    ],
)
def test_bands_of_latitude_widen_with_the_drive(last, labels):
    table = tracklog.compare(recorded([50.001, 50.002, last], 14), "sphere", by="latitude")
    assert table["latitude"].tolist() == labels


def test_breakdown_by_length_of_step():
    east = np.cumsum([0, 0, 0.9, 1.1, 9, 11, 999, 1001, 30_000])
    table = tracklog.compare(on_plane(east, 0, range(9)), "sphere", by="step", raw=True)
    assert table.set_index("step")["steps"].to_dict() == {
        "under 1 m": 1,
        "1-10 m": 2,
        "10-100 m": 1,
        "0.1-1 km": 1,
        "1-10 km": 1,
        "over 10 km": 1,
    }


def test_an_unknown_breakdown_gets_a_hint():
    with pytest.raises(tracklog.ArgumentError, match="Did you mean 'heading'"):
        tracklog.compare(recorded([50], [14]), by="headings")


def test_the_steps_add_up_to_the_table():
    steps = Comparison(analyse(north_then_east()), "plane").steps()
    assert (len(steps), steps["distance_m"].iloc[-1]) == (200, approx(4000))
    assert steps["plane_difference_m"].sum() == approx(3000 * 0.00674, abs=0.01)


def test_the_profile_by_heading_tells_headings_a_few_degrees_apart():
    turn = np.radians([1, 3, 8])
    east, north = np.cumsum([[0, *100 * np.sin(turn)], [0, *100 * np.cos(turn)]], axis=1)
    comparison = Comparison(analyse(on_plane(east, north, range(4), (0, 10)), raw=True))
    _, ppm = comparison.profiles(["plane"], HiddenAreas(), 9)
    assert ppm.index.tolist() == approx([2, 8], abs=0.01)


def test_hidden_steps_are_in_no_profile():
    points = north_then_east()
    around_the_end = HiddenAreas([(points["lat"][200], points["lon"][200], 1001)])
    lead, ppm = Comparison(analyse(points)).profiles(["plane"], around_the_end, 9)
    assert lead.index.max() < 3000 and (np.round(ppm.index / 90) % 4 == 0).all()
