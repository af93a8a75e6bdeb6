import os
import subprocess
import sys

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


@pytest.mark.parametrize(("version", "hours"), [("2001a", "9:00:00"), ("2999a", "0:00:00")])
def test_the_newer_database_is_used(tmp_path, version, hours):
    """The system's database here has a Tokyo on UTC."""
    from importlib.resources import files

    (tmp_path / "Asia").mkdir()
    (tmp_path / "Asia/Tokyo").write_bytes((files("tzdata") / "zoneinfo/UTC").read_bytes())
    (tmp_path / "tzdata.zi").write_text(f"# version {version}\n")
    code = (
        "from datetime import datetime; from tracklog.reading import get_zone;"
        "print(get_zone('Asia/Tokyo').utcoffset(datetime(2025, 1, 1)))"
    )
    variables = os.environ | {"PYTHONTZPATH": str(tmp_path)}
    assert (
        subprocess.check_output([sys.executable, "-c", code], env=variables, text=True).strip()
        == hours
    )
