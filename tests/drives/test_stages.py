"""The pipeline, one stage at a time."""

import numpy as np
import pandas as pd
import pytest
from helpers import GEOD, SAMPLES, straight
from pandas.testing import assert_frame_equal
from pytest import approx

import tracklog
from tracklog import InputError, Settings, add_heading, add_speed, add_steps, add_trips, clean


def piped(points, method=None, **cleaning):
    cleaned = points.pipe(clean, **cleaning)
    return cleaned.pipe(add_steps, method).pipe(add_speed).pipe(add_heading).pipe(add_trips)


def faulty():
    """A spike, missing and repeated times, a stop, and the halves in the wrong order."""
    frame = straight((200, 20), (300, 0), (200, 15))
    frame.loc[50, "lat"] += 0.1
    frame.loc[[0, 80, 81], "time"] = pd.NaT
    frame.loc[120, "time"] = frame["time"][119]
    return pd.concat([frame[600:].assign(segment=0), frame[:600].assign(segment=1)])


@pytest.mark.parametrize(
    "keywords", [{}, {"method": "plane"}, {"raw": True}, {"settings": Settings(trip_stop_s=100)}]
)
@pytest.mark.parametrize("name", ["town", "day", "motorway", "faulty", "one point"])
def test_the_stages_in_order_equal_analyse(name, keywords):
    made = {"faulty": faulty(), "one point": faulty()[:1]}
    points = made[name] if name in made else tracklog.read(SAMPLES / f"{name}.gpx").points
    before = points.copy()
    expected = tracklog.analyse(points, **keywords).points
    assert_frame_equal(piped(points, **keywords), expected, check_exact=True)
    assert_frame_equal(points, before)


def test_own_columns_follow_their_rows():
    frame = straight((50, 20)).assign(rpm=np.arange(51), gear=pd.Categorical(["D"] * 51))
    frame.loc[7, "lat"] = np.nan
    points = piped(frame.rename_axis("id")[::-1])
    assert points["rpm"].tolist() == points["id"].tolist() == [*range(7), *range(8, 51)]
    assert points["gear"].dtype == "category"
    assert [warning["code"] for warning in points.attrs["warnings"]] == ["bad-position", "reversed"]


def test_points_that_were_not_cleaned_are_measured_as_recorded():
    points = tracklog.read(SAMPLES / "town.gpx").points
    steps = add_steps(points)
    assert list(steps.columns) == [*points.columns, "step_m", "distance_m", "step_s"]
    assert steps["step_m"][1:].tolist() == approx(
        GEOD.line_lengths(points["lon"], points["lat"]).tolist(), abs=1e-6
    )
    speed = add_speed(steps)["speed_m_s"]
    assert speed[1:].tolist() == approx((steps["step_m"] / steps["step_s"])[1:].tolist())


def test_a_filter_and_an_own_step_between_stages():
    cleaned = clean(straight((100, 20)))
    steps = add_steps(cleaned[10:91:2])
    assert (steps.index[0], steps["distance_m"].iloc[-1]) == (10, approx(1600))
    doubled = add_speed(steps.assign(step_m=2 * steps["step_m"]))
    assert doubled["speed_m_s"].tolist() == approx([40] * 41)


def test_cleaning_again_drops_what_is_out_of_date():
    assert "speed_m_s" not in clean(piped(straight((100, 20))))


def test_a_stage_can_be_saved_and_taken_up_again(tmp_path):
    steps = add_steps(clean(faulty()), "flat", "GRS80")
    steps.to_parquet(tmp_path / "steps.parquet")
    again = add_heading(pd.read_parquet(tmp_path / "steps.parquet"))
    assert again["heading_deg"].equals(add_heading(steps, "flat", "GRS80")["heading_deg"])


@pytest.mark.parametrize(
    ("stage", "column"),
    [(clean, "lon"), (add_steps, "clean_lon"), (add_speed, "step_m"), (add_trips, "step_kind")],
)
def test_a_missing_column_is_named(stage, column):
    with pytest.raises(InputError, match=f"no column {column}"):
        stage(piped(straight((10, 20))).drop(columns=column))


def test_the_method_travels_on_until_another_is_given():
    northwards = pd.DataFrame({"lat": [0, 0.01], "lon": 10})
    by_sphere = add_steps(northwards, "sphere")
    assert add_steps(by_sphere)["step_m"][1] == approx(1111.95, abs=0.01)
    assert add_steps(by_sphere, "ellipsoid")["step_m"][1] == approx(1105.74, abs=0.01)


def test_the_settings_travel_on_until_others_are_given():
    cleaned = clean(straight((50, 20), (300, 0), (50, 20)), settings=Settings(trip_stop_s=200))
    assert add_trips(cleaned)["trip"].max() == 2
    assert add_trips(cleaned, settings=Settings())["trip"].max() == 1


def test_a_warning_is_told_once_and_strict_raises_it():
    frame = straight((20, 20))
    frame.loc[7, "lat"] = np.nan
    assert len(add_heading(add_steps(frame)).attrs["warnings"]) == 1
    with pytest.raises(InputError, match="bad-position"):
        clean(frame, strict=True)


def test_a_point_can_be_moved_or_set_aside_between_stages():
    cleaned = clean(straight((10, 20)))
    cleaned.loc[5, "clean_lat"] += 0.01
    assert add_steps(cleaned)["distance_m"].iloc[-1] > 2000
    cleaned.loc[5, "dropped"] = "spike"
    assert add_steps(cleaned)["distance_m"].iloc[-1] == approx(200)


def test_a_step_can_be_taken_out_of_the_length_between_stages():
    cleaned = clean(straight((10, 20)))
    cleaned.loc[5, "step_kind"] = "unrecorded"
    assert add_steps(cleaned)["distance_m"].iloc[-1] == approx(180)


@pytest.mark.parametrize(("stay_s", "trips"), [(950, 2), (1050, 1)])
def test_a_stay_counts_only_if_it_fits_in_its_step(stay_s, trips):
    cleaned = clean(straight((3000, 20), interval=1000), raw=True)
    cleaned.loc[2, ["step_kind", "stay_s"]] = "bridged", stay_s
    assert add_trips(cleaned)["trip"].max() == trips


def test_cleaned_drives_can_be_put_one_after_the_other():
    cleaned = clean(straight((10, 20)))
    both = add_trips(add_steps(pd.concat([cleaned, cleaned], ignore_index=True)))
    assert (both["distance_m"].iloc[-1], both["trip"].max()) == (approx(400), 2)


@pytest.mark.parametrize(
    "names",
    [
        ("Latitude", "LONGITUDE", "timestamp", "elevation"),
        ("lat", "lng", "DateTime", "ele"),
        ("lat", "long", "date_time", "altitude_m"),
        ("lat", "lon", "time_utc", "altitude"),
        ("lat", "lon", "utc", "alt"),
    ],
)
def test_columns_are_found_by_their_usual_names(names):
    frame = straight((5, 20)).assign(elevation_m=300.0)
    renamed = frame.astype({"time": str}).set_axis(names, axis=1)
    assert_frame_equal(clean(renamed)[frame.columns], clean(frame)[frame.columns])


def test_times_are_found_in_the_index_or_in_the_only_column_of_times():
    frame = straight((5, 20))
    for given in frame.set_index("time").rename_axis(None), frame.rename(columns={"time": "when"}):
        assert clean(given)["time"].tolist() == frame["time"].tolist()


def test_bare_numbers_are_no_times():
    with pytest.raises(InputError, match="time"):
        clean(straight((5, 20)).assign(time=range(6)))
