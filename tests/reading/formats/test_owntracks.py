"""OwnTracks: the Recorder's lines and its JSON."""

import json

import pytest
from helpers import read
from pytest import approx

FIX = {"_type": "location", "lat": 1, "lon": 9, "tst": 1735689600}


def test_a_location_has_the_time_of_its_fix_and_its_speed_in_m_s():
    message = FIX | {"alt": 250, "vel": 36, "cog": 90, "acc": 5}
    point = read(f"2025-01-01T09:30:00Z\t*\t{json.dumps(message)}\n").points.iloc[0]
    names = ["elevation_m", "receiver_speed_m_s", "receiver_course_deg", "accuracy_m"]
    assert point[names].tolist() == approx([250, 10, 90, 5])
    assert point["time"].isoformat() == "2025-01-01T00:00:00+00:00"


def test_other_messages_are_no_points_even_with_a_position():
    messages = [FIX | {"_type": "transition", "lat": 2}, FIX]
    assert read(json.dumps({"data": messages})).points["lat"].tolist() == [1]


@pytest.mark.parametrize("vel", [2e6, 10**400, "fast"], ids=["large", "beyond floats", "text"])
def test_a_vel_that_is_no_speed_is_missing(vel):
    assert "receiver_speed_m_s" not in read(json.dumps(FIX | {"vel": vel})).points
