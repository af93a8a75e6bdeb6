import math
import subprocess
import sys

import numpy as np
import pytest
from helpers import SAMPLES

import tracklog
from simulator.streets import Feature, write_extract
from tracklog.roads import engine, road_map
from tracklog.roads.posted_limits import posted_limit

LOG, EXTRACT = SAMPLES / "town-timeline.json", SAMPLES / "made-up.osm.pbf"


@pytest.fixture
def cache(tmp_path, monkeypatch):
    pytest.importorskip("valhalla")
    monkeypatch.setenv("TRACKLOG_CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache/roads"


def test_without_the_extra_it_says_what_to_install(cli, monkeypatch):
    monkeypatch.setattr(engine, "find_spec", lambda name: None)
    assert "tracklog[roads]" in cli("trips sample_tracks --roads a.osm.pbf", status=2).stderr


@pytest.mark.parametrize(
    "cause", ["empty", "cut off", "no roads", "not an Open", "cannot be read", "for cars"]
)
def test_a_bad_extract_gets_one_line_and_leaves_nothing(cli, cache, tmp_path, cause):
    path, whole = tmp_path / "bad.osm.pbf", EXTRACT.read_bytes()
    if cause in ("no roads", "for cars"):
        tags = (
            {"highway": "footway"}
            if cause == "no roads"
            else {"highway": "service", "access": "no"}
        )
        write_extract(path, [Feature(np.array([49, 49.01]), np.array([17, 17.0]), tags)])
    elif cause != "cannot be read":
        path.write_bytes({"empty": b"", "cut off": whole[:-500], "not an Open": b"<html>"}[cause])
    (line,) = cli(f"stats {LOG} --roads bad.osm.pbf", status=1).stderr.splitlines()
    assert "bad.osm.pbf" in line and cause in line and not list(cache.glob("*"))


def test_an_interrupted_build_leaves_nothing(cache, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(engine, "tell_progress", interrupt)
    with pytest.raises(KeyboardInterrupt):
        tracklog.analyse(LOG, roads=EXTRACT)
    assert not list(cache.iterdir())


def test_two_runs_at_once_share_one_map_which_is_kept_and_repaired(cache, monkeypatch):
    command = [sys.executable, "-m", "tracklog", "stats", LOG, "--roads", EXTRACT]
    runs = [subprocess.Popen(command, stdout=subprocess.PIPE) for _ in range(2)]
    first, second = (run.communicate()[0] for run in runs)
    assert first == second and b"On roads" in first and len(list(cache.iterdir())) == 1
    next(cache.rglob("*.gph")).write_bytes(b"")
    assert subprocess.check_output(command) == first
    monkeypatch.setattr(road_map, "build_tiles", None)
    assert tracklog.analyse(LOG, roads=EXTRACT).summary.matched_m > 13_000


@pytest.mark.parametrize(
    ("text", "km_h"),
    [("50", 50), ("30 mph", 48.28032), ("none", math.inf), ("DE:zone:30", 30), ("AT:urban", 50),
     ("signals", math.nan), ("walk", math.nan), ("50;30", math.nan), ("0", math.nan)],
)  # fmt: skip
def test_posted_limits(text, km_h):
    assert 3.6 * posted_limit({"maxspeed": text}, "forward") == pytest.approx(km_h, nan_ok=True)
