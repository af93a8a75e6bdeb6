"""Building a map, and keeping it in the cache."""

import os
import shutil
import time

import pytest
from helpers import SAMPLES
from made_up_maps import feature

import tracklog
from simulator.streets import write_extract
from tracklog.roads import engine, map_cache, open_road_map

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
        write_extract(path, [feature([0, 1000], **tags)])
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


@pytest.fixture
def builds(monkeypatch):
    """The folders in which a graph was built, by a builder that takes no time."""
    folders = []

    def build_tiles(extract, tiles):
        folders.append(tiles)
        tiles.mkdir()
        (tiles / "0.gph").write_text(f"build {len(folders)}")
        return True

    monkeypatch.setattr(map_cache, "build_tiles", build_tiles)
    return folders


@pytest.fixture
def extract(tmp_path):
    return write_extract(tmp_path / "a.osm.pbf", [feature([0, 100], highway="primary")])


def graph_in_a_new_run(extract):
    map_cache._opened.cache_clear()
    return (open_road_map((extract,)).tiles / "0.gph").read_text()


def test_a_map_is_built_once_for_each_content_and_engine(cache, builds, extract, monkeypatch):
    assert graph_in_a_new_run(extract) == "build 1"
    assert graph_in_a_new_run(extract.rename(extract.with_stem("moved"))) == "build 1"
    write_extract(extract, [feature([0, 200], highway="primary")])
    assert graph_in_a_new_run(extract) == "build 2"
    monkeypatch.setattr(map_cache, "engine_version", lambda: "another")
    assert graph_in_a_new_run(extract) == "build 3"


def test_a_damaged_map_is_built_again(cache, builds, extract):
    graph_in_a_new_run(extract)
    next(cache.rglob("*.gph")).write_bytes(b"")
    assert graph_in_a_new_run(extract) == "build 2"
    next(cache.rglob("lines.npy")).unlink()
    assert graph_in_a_new_run(extract) == "build 3"


def test_the_cache_may_be_deleted_while_a_program_runs(cache, builds, extract):
    open_road_map((extract,))
    shutil.rmtree(cache)
    assert open_road_map((extract,)).lines.size == 1


def test_of_two_runs_at_once_both_use_the_map_that_is_ready_first(
    cache, builds, extract, monkeypatch
):
    build_tiles = map_cache.build_tiles

    def build_while_another_run_finishes(*arguments):
        monkeypatch.setattr(map_cache, "build_tiles", build_tiles)
        graph_in_a_new_run(extract)
        return build_tiles(*arguments)

    monkeypatch.setattr(map_cache, "build_tiles", build_while_another_run_finishes)
    assert graph_in_a_new_run(extract) == "build 1"
    assert len(builds) == 2 and len(list(cache.iterdir())) == 1


@pytest.mark.parametrize(("hours", "kept"), [(23, True), (25, False)])
def test_a_build_that_is_unfinished_after_a_day_is_removed(cache, builds, extract, hours, kept):
    other = cache / "unfinished-other"
    other.mkdir(parents=True)
    started = time.time() - hours * 3600
    os.utime(other, (started, started))
    open_road_map((extract,))
    assert other.exists() == kept


def test_a_cache_that_cannot_be_written_says_what_to_set(cache, extract):
    cache.parent.touch()
    with pytest.raises(tracklog.OutputError, match="TRACKLOG_CACHE_DIR"):
        open_road_map((extract,))


@pytest.mark.parametrize("roads", [[""], [EXTRACT, 7]])
def test_what_is_no_path_is_refused(roads):
    with pytest.raises(tracklog.ArgumentError, match="takes the path"):
        tracklog.analyse(LOG, roads=roads)


def test_a_change_of_the_legal_zones_renews_the_map(cache, builds, monkeypatch):
    open_road_map((EXTRACT,))
    monkeypatch.setitem(map_cache.ZONES, "XX", {"urban": 40})
    open_road_map((EXTRACT,))
    assert len(builds) == 2
