"""The receiver's own speed and course: unknown values, and the unit of a speed that names none."""

import numpy as np
import pytest
from helpers import FOOT, HEAD, codes, point, read, straight
from pandas.testing import assert_frame_equal
from pytest import approx

import tracklog
from tracklog.drives import visible
from tracklog.privacy import HiddenAreas
from tracklog.reading import read_dataframe, with_speed_unit_found_anew


def with_speed(form, value=20):
    rows = [
        f'<trkpt lat="{r.lat}" lon="{r.lon}"><time>{r.time.isoformat()}</time>'
        f"{form.format(value)}</trkpt>"
        for r in straight((30, 20)).itertuples()
    ]
    return HEAD + "\n".join(rows) + FOOT


@pytest.mark.parametrize(
    "form",
    [
        "<speed>{}</speed>",
        "<extensions><speed>{}</speed></extensions>",
        "<extensions><n:TrackPointExtension><n:speed>{}</n:speed>"
        "</n:TrackPointExtension></extensions>",
        "<extensions><osmand:speed>{}</osmand:speed></extensions>",
        "<extensions><cb:spd>{}</cb:spd></extensions>",
        '<extensions><geotracker:meta c="0.6" s="{}"/></extensions>',
    ],
)
@pytest.mark.parametrize("value", [20, 72, 44.7387, 38.8769], ids=["m/s", "km/h", "mph", "knots"])
def test_the_receivers_speed_is_found_in_its_real_unit(form, value):
    log = read(with_speed(form, value))
    assert log.points["receiver_speed_m_s"].tolist() == pytest.approx([20] * 31, abs=1e-3)
    assert codes(log) == ["speed-unit"] * (value != 20)


@pytest.mark.parametrize("name", ["course", "bearing", "cog", "crs", "heading", "compass"])
def test_course(name):
    points = read(with_speed(f"<extensions><x:{name}>90</x:{name}></extensions>")).points
    assert ("receiver_course_deg" in points) == (name not in ("heading", "compass"))


@pytest.mark.parametrize(("name", "absent"), [("speed", np.nan), ("osmand:speed", 0)])
def test_negative_is_unknown_and_osmand_omits_zero(name, absent):
    body = point(0, f"<{name}>3</{name}>") + point(1, f"<{name}>-1</{name}>") + point(2, "")
    speeds = read(HEAD + body + FOOT).points["receiver_speed_m_s"]
    np.testing.assert_array_equal(speeds, [3, np.nan, absent])


def is_converted(frame, recorded):
    log, _ = read_dataframe(frame.assign(receiver_speed_m_s=recorded), None)
    return codes(log) == ["speed-unit"]


@pytest.mark.parametrize(
    ("recorded", "converted"), [(69, True), (76, True), (66, False), (79, False)]
)
def test_a_speed_is_converted_only_if_it_is_near_a_unit(recorded, converted):
    """20 m/s is 72 km/h."""
    assert is_converted(straight((30, 20)), recorded) == converted


@pytest.mark.parametrize(("interval", "converted"), [(120, True), (121, False)])
def test_fixes_over_two_minutes_apart_do_not_show_the_unit(interval, converted):
    assert is_converted(straight((10 * interval, 20), interval=interval), 72) == converted


@pytest.mark.parametrize(
    ("interval", "speed", "converted"), [(10, 1.1, True), (10, 0.9, False), (1, 1.1, True)]
)
def test_a_drift_under_1_m_s_does_not_show_the_unit(interval, speed, converted):
    assert is_converted(straight((200, speed), interval=interval), 3.6 * speed) == converted


@pytest.mark.parametrize(("steps", "converted"), [(3, True), (2, False)])
def test_three_steps_show_the_unit_and_two_do_not(steps, converted):
    assert is_converted(straight((steps, 20)), 72) == converted


@pytest.mark.parametrize(("scatter", "converted"), [(0.1, True), (0.25, False)])
def test_a_speed_that_scatters_widely_about_the_positions_is_left_alone(scatter, converted):
    frame = straight((100, 20 * (1 - scatter)), (100, 20), (100, 20 * (1 + scatter)), interval=10)
    assert is_converted(frame, 72) == converted


def test_slow_and_standing_fixes_do_not_hide_the_unit():
    """The receiver gives twice the speed while creeping, and zero where it has lost the signal."""
    frame = straight((400, 3), (600, 20), interval=10)
    recorded = np.where(frame.index < 40, 21.6, 72.0)
    recorded[41::2] = 0
    recorded[1:40:2] = 0
    assert is_converted(frame, recorded)


def test_a_course_beyond_the_compass_is_unknown_and_360_is_north():
    frame = straight((4, 20)).assign(receiver_course_deg=[-1, 0, 359, 360, 361])
    log, _ = read_dataframe(frame, None)
    assert log.points["receiver_course_deg"].tolist() == approx(
        [np.nan, 0, 359, 0, np.nan], nan_ok=True
    )


def test_a_column_that_is_wholly_unknown_is_dropped():
    log, _ = read_dataframe(straight((4, 20)).assign(hdop=-1, accuracy_m=5), None)
    assert ("hdop" in log.points, "accuracy_m" in log.points) == (False, True)


def test_fixes_that_share_one_time_do_not_show_the_unit():
    frame = straight((200, 20))
    assert not is_converted(frame.assign(time=frame["time"][0]), 72)


@pytest.mark.parametrize("held_s", [5, 15])
def test_the_unit_is_found_where_positions_are_held_and_come_late(held_s):
    frame = straight((600, 20))
    renewed = frame.index // held_s * held_s
    late = np.maximum(renewed - np.random.default_rng(1).integers(0, 4, 601)[renewed], 0)
    frame[["lat", "lon"]] = frame[["lat", "lon"]].to_numpy()[late]
    assert is_converted(frame, 72)
    assert not is_converted(frame, 20)


@pytest.mark.parametrize(("outside", "inside"), [(20.3, 72), (72.3, 20), (72.3, 44.7)])
def test_hidden_points_have_no_say_in_the_unit(outside, inside):
    frame = straight((2000, 20))
    centre = frame.loc[0, ["lat", "lon"]].tolist()
    areas = HiddenAreas([(*centre, 6000)])
    covered = areas.covers(frame["lat"], frame["lon"])
    frame = frame[: covered.sum() + 60]  # most of it is hidden, wherever the secret puts the cut
    hidden = covered[: len(frame)]

    def shown(speed_inside):
        speed = np.where(hidden, speed_inside, outside)
        drive = tracklog.analyse(frame.assign(receiver_speed_m_s=speed))
        return visible(drive, areas).points

    assert_frame_equal(shown(inside), shown(outside), check_exact=True)
    assert shown(inside)["receiver_speed_m_s"].tolist() == approx([20] * (~hidden).sum(), rel=0.02)


def test_the_unit_is_found_on_a_drive_due_east():
    frame = straight((30, 20))
    assert is_converted(frame.assign(lat=0.0, lon=frame.index * 20 / 111_320), 72)


def test_the_unit_is_found_on_a_winding_road():
    """Bends with a radius of 100 m, at 20 m/s."""
    frame = straight((200, 20))
    angle = frame.index.to_numpy() * 20 / 100
    radius_deg = 100 / 111_200
    circling = frame.assign(lat=radius_deg * np.sin(angle), lon=radius_deg * np.cos(angle))
    assert is_converted(circling, 72)


def test_a_speed_that_only_hidden_points_show_to_be_in_km_h_stays_as_recorded():
    log = read(with_speed("<speed>{}</speed>", 72))
    two_fixes = {name: column[:2] for name, column in log.arrays.items()}
    columns = with_speed_unit_found_anew(two_fixes, log.guessed_speed_unit_m_s)
    assert columns["receiver_speed_m_s"].tolist() == [72, 72]
