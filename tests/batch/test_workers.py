"""Sharing out the work: the same results however it is done, and a failure costs one log."""

import os
import signal
import subprocess
import sys
from concurrent.futures import BrokenExecutor, Executor, Future

import pytest
from helpers import ROOT, save, straight

import tracklog
from tracklog.batch import batch, pool, workers
from tracklog.batch.pool import run_in_pool
from tracklog.reading import Source


@pytest.fixture
def files(tmp_path):
    """Two halves of a drive, a file that is no log, and another drive."""
    drive = straight((100, 20))
    (tmp_path / "bad.gpx").write_text("<html>")
    return [
        save(drive[:50], tmp_path / "a.gpx"),
        save(drive[50:], tmp_path / "b.gpx"),
        tmp_path / "bad.gpx",
        save(straight((50, 20), origin=(48, 16)), tmp_path / "c.gpx"),
    ]


class AtOnce(Executor):
    """Runs what it is sent in this process, and notes how many tasks came at a time."""

    def __init__(self):
        self.bundles = []

    def submit(self, function, work, tasks):
        self.bundles.append(len(tasks))
        future = Future()
        future.set_result(function(work, tasks))
        return future


def figures(stats):
    return stats.files, stats.total, stats.warnings, [str(error) for error in stats.errors]


def test_processes_and_an_executor_give_the_same_results_in_the_same_order(files):
    expected = figures(tracklog.stats(files))
    assert figures(tracklog.stats(files, jobs=2)) == expected
    assert figures(tracklog.stats(files, executor=AtOnce())) == expected


def test_a_refused_file_costs_only_itself(files):
    found = tracklog.stats(files)
    assert found.total.length_m == pytest.approx(3000)
    assert [str(error).split(": ")[0] for error in found.errors] == [str(files[2])]


def test_progress_counts_the_files_and_then_the_groups_that_are_joined(files):
    seen = []
    tracklog.stats(files, progress=lambda *done: seen.append(done))
    assert seen == [(1, 4), (2, 4), (3, 4), (4, 4), (1, 1)]


def test_only_files_that_touch_are_read_a_second_time(files, monkeypatch):
    names, read = [], tracklog.batch.inputs.read

    def noting(source, **options):
        names.append(source.path.stem)
        return read(source, **options)

    monkeypatch.setattr(tracklog.batch.inputs, "read", noting)
    tracklog.stats(files)
    assert names == ["a", "b", "bad", "c", "a", "b"]
    names.clear()
    tracklog.analyse(files[:2])  # which keeps the points
    assert names == ["a", "b"]


@pytest.mark.parametrize("keep_points", [False, True])
def test_points_are_held_only_if_they_are_asked_for(files, keep_points):
    options = tracklog.analyse(files[0]).options
    measured = batch.measure_batch(files[:2], options, keep_points=keep_points, on_error=print)
    logs = [*measured.alone, *measured.parts]
    assert [(bool(log.log), bool(log.motion)) for log in logs] == [(keep_points, keep_points)] * 3


def test_a_log_too_large_for_memory_is_refused_by_name(files, monkeypatch):
    measure = batch.measure_log

    def short_of_memory(log, *more):
        if log.source.endswith("c.gpx"):
            raise MemoryError
        return measure(log, *more)

    monkeypatch.setattr(batch, "measure_log", short_of_memory)
    found = tracklog.stats([files[0], files[3]])
    assert str(found.errors[0]) == f"{files[3]}: its points need more memory than there is"
    assert len(found.files) == 1


def test_a_file_that_vanishes_before_it_is_joined_costs_its_group_only(files):
    def remove(done, total):
        if done == total:
            files[1].unlink(missing_ok=True)

    found = tracklog.stats([files[0], files[1], files[3]], progress=remove)
    assert [str(error) for error in found.errors] == [f"{files[1]}: no such file"]
    assert found.total.length_m == pytest.approx(1000)


@pytest.mark.parametrize(
    ("count", "size_bytes", "jobs"),
    [(2, 1_500_000, 1), (2, 2_500_000, 2), (30, 100, 1), (50, 100, 8), (1, 9_000_000, 1)],
)
def test_every_core_is_used_for_a_few_megabytes_or_for_many_files(
    tmp_path, monkeypatch, count, size_bytes, jobs
):
    monkeypatch.setattr(workers, "available_cores", lambda: 8)
    with (tmp_path / "log").open("wb") as file:
        file.truncate(size_bytes)
    assert workers.choose_jobs(None, [Source("log", tmp_path / "log")] * count) == jobs


def test_jobs_overrides_that(files):
    assert workers.choose_jobs(3, [Source("log", files[0])] * 5) == 3
    with pytest.raises(tracklog.ArgumentError, match="jobs must be 1 or more"):
        tracklog.stats(files, jobs=0)


def test_work_is_bundled_but_every_worker_gets_several_bundles():
    few, many = AtOnce(), AtOnce()
    assert run_in_pool(abs, range(32), 2, few, lambda _: None) == list(range(32))
    assert min(few.bundles) > 1 and len(few.bundles) > 2 * 2
    run_in_pool(abs, range(2000), 2, many, lambda _: None)
    assert 100 < len(many.bundles) < 200  # so that progress moves on by less than 1 %


def square_or_die(number):
    if number in (3, 20):
        os._exit(1)
    return number**2


def test_a_dead_worker_costs_only_its_own_task():
    results = run_in_pool(square_or_die, range(24), 2, None, lambda _: None)
    assert [i for i, result in enumerate(results) if result != i**2] == [3, 20]


def test_an_executor_that_has_broken_gives_an_error_for_each_file(files):
    class Broken(Executor):
        def submit(self, *_):
            raise BrokenExecutor("gone")

    errors = tracklog.stats(files, executor=Broken()).errors
    expected = [f"{path}: its worker failed (BrokenExecutor: gone)" for path in files]
    assert [str(error) for error in errors] == expected


def test_more_jobs_than_windows_allows_are_no_error(monkeypatch):
    from concurrent.futures import ProcessPoolExecutor

    ProcessPoolExecutor(1).shutdown()  # loads its modules for the true platform
    monkeypatch.setattr(sys, "platform", "win32")
    with pytest.raises(ValueError, match="max_workers"):
        ProcessPoolExecutor(200)
    with pool._pool(None, 200) as started:
        assert isinstance(started, ProcessPoolExecutor)


INTERRUPTED = """
import os, sys, time
from tracklog.batch.pool import run_in_pool
from tracklog.output.files import replacing

def wait(_):
    os.write(1, b"working\\n")
    time.sleep(600)

if __name__ == "__main__":
    with replacing(sys.argv[1]) as temporary:
        temporary.write_text("half")
        run_in_pool(wait, range(4), 2, None, print)
"""


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_stops_the_workers_and_leaves_nothing(tmp_path):
    (script := tmp_path / "script.py").write_text(INTERRUPTED)
    with subprocess.Popen(
        [sys.executable, script, tmp_path / "out.csv"],
        env=os.environ | {"PYTHONPATH": str(ROOT)},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == b"working\n"
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=60)  # returns once no worker holds the pipes
    assert list(tmp_path.iterdir()) == [script]
