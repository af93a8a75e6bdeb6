"""Zones by name, from the newer database, without touching the zones of the host program."""

import copy
import pickle
import zoneinfo
from datetime import datetime, timedelta
from importlib.resources import files

import pandas as pd
import pytest

import tracklog
from tracklog.reading import get_zone

NOON = pd.Timestamp("2025-01-01 12:00Z")


@pytest.fixture
def system_database(tmp_path):
    """Installs a database of some version as the system's. In it, Tokyo is on UTC."""

    def install(version):
        (tmp_path / "Asia").mkdir()
        (tmp_path / "Asia/Tokyo").write_bytes((files("tzdata") / "zoneinfo/UTC").read_bytes())
        (tmp_path / "tzdata.zi").write_text(f"# version {version}\n")
        zoneinfo.reset_tzpath([str(tmp_path)])
        zoneinfo.ZoneInfo.clear_cache(only_keys=["Asia/Tokyo"])

    before = zoneinfo.TZPATH
    yield install
    zoneinfo.reset_tzpath(before)
    zoneinfo.ZoneInfo.clear_cache(only_keys=["Asia/Tokyo"])


@pytest.mark.parametrize(("version", "hours"), [("2001a", 9), ("2999a", 0)])
def test_the_newer_database_gives_the_zone(system_database, version, hours):
    system_database(version)
    assert get_zone("Asia/Tokyo").utcoffset(datetime(2025, 1, 1)) == timedelta(hours=hours)


def test_the_host_program_keeps_its_own_zones(system_database, tmp_path):
    system_database("2001a")
    get_zone("Asia/Tokyo")
    assert zoneinfo.ZoneInfo("Asia/Tokyo").utcoffset(datetime(2025, 1, 1)) == timedelta(0)
    assert list(zoneinfo.TZPATH) == [str(tmp_path)]


def test_a_zone_from_the_package_keeps_its_rules_and_name_in_pandas(system_database):
    system_database("2001a")
    zone = get_zone("Asia/Tokyo")
    assert str(NOON.tz_convert(zone)) == "2025-01-01 21:00:00+09:00"
    assert pd.Series([NOON]).dt.tz_convert(zone).dt.hour.tolist() == [21]
    assert str(zone) == "Asia/Tokyo"


def test_a_zone_from_the_package_can_be_pickled_and_copied(system_database):
    system_database("2001a")
    local = NOON.tz_convert(get_zone("Asia/Tokyo"))
    for twin in pickle.loads(pickle.dumps(local)), copy.deepcopy(local):
        assert (twin.hour, twin.tzinfo) == (21, local.tzinfo)


@pytest.mark.parametrize(
    ("name", "hint"),
    [
        ("Europe/Prag", "Did you mean 'Europe/Prague'"),
        ("new york", "Did you mean 'America/New_York'"),
        ("cest", "Did you mean 'Europe/Berlin'"),
        ("Ostrava", "Give a name such as"),
        ("+24:00", "Give a name such as"),
        ("../zones", "Give a name such as"),
    ],
)
def test_an_unknown_zone_is_refused_with_a_suggestion_only_if_one_is_near(name, hint):
    with pytest.raises(tracklog.ArgumentError, match=hint):
        get_zone(name)
