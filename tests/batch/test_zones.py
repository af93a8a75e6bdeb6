"""The time zone of a position."""

import pytest
import tzfpy
from helpers import straight

import tracklog


def test_a_zone_at_sea_is_shown_as_an_offset():
    assert tracklog.trips(straight((100, 10), origin=(20, -135)))["time_zone"][0] == "UTC-09:00"


def test_an_unknown_zone_costs_a_notice(monkeypatch):
    monkeypatch.setattr(tzfpy, "get_tz", lambda *_: "America/Newly_Founded")
    with pytest.warns(tracklog.Notice, match="Newly_Founded"):
        assert tracklog.trips(straight((100, 10)))["time_zone"][0] == "UTC"
