"""Several files: what is joined, what is kept apart, and the workers."""

import os
import re
import shutil
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pandas as pd
import pytest
from helpers import SAMPLES, codes, save, straight
from pytest import approx

import tracklog
from tracklog.batch import batch, log_runner
from tracklog.batch.workers import run_all


@pytest.fixture(params=["stats", "analyse"])
def total_of(request, tmp_path):
    """Both ways to add up files must agree with what is expected."""

    def run(*frames):
        paths = [save(frame, tmp_path / f"{i}.gpx") for i, frame in enumerate(frames)]
        result = getattr(tracklog, request.param)(paths)
        total = result.total if request.param == "stats" else result.summary
        assert total.moving_s + total.stopped_s + total.unrecorded_s == approx(total.elapsed_s)
        assert result.trips["length_m"].sum() == approx(total.length_m)
        return total, result

    return run


def hours_later(frame, hours):
    return frame.assign(time=frame["time"] + pd.Timedelta(hours=hours))


DRIVE = straight((600, 20))


@pytest.mark.parametrize(
    "copy", [DRIVE, DRIVE[200:210], DRIVE[3::7].assign(lat=lambda f: f["lat"] + 1e-4)]
)
def test_a_drive_in_two_files_counts_once(total_of, copy):
    total, result = total_of(copy, DRIVE)
    assert (total.length_m, total.trips, codes(result)) == (approx(12_000), 1, ["duplicate"])


@pytest.mark.parametrize("resume", [250, 300, 301, 420])
def test_a_trip_that_runs_on_is_one_trip(total_of, resume):
    total, _ = total_of(DRIVE[resume:], DRIVE[:301])
    assert (total.length_m, total.trips, total.elapsed_s) == (approx(12_000), 1, 600)


@pytest.mark.parametrize("origin", [(48.2, 16.4), (49.85, 18.16)])
def test_files_that_share_only_a_time_are_different_vehicles(total_of, origin):
    total, result = total_of(DRIVE, straight((600, 10), origin=origin))
    assert (total.length_m, total.trips, result.warnings) == (approx(18_000), 2, [])


def test_vehicles_that_leave_one_depot_together_stay_apart(total_of):
    total, _ = total_of(DRIVE, straight((600, -20)))
    assert (total.length_m, total.trips) == (approx(24_000), 2)


def test_time_between_files_is_a_stop_only_on_the_spot(total_of):
    back = hours_later(
        DRIVE.assign(lat=DRIVE["lat"].values[::-1], lon=DRIVE["lon"].values[::-1]), 8
    )
    total, result = total_of(DRIVE, back, hours_later(back, 8))
    assert (total.stopped_s, total.unrecorded_s, total.trips) == (28_200, 28_200, 3)
    assert result.stops["duration_s"].tolist() == [28_200]


@pytest.mark.parametrize("command", ["stats", "trips", "compare", "export -o out.csv"])
def test_strict_refuses_a_copy_once_and_reports_the_rest(cli, command):
    shutil.copy("sample_tracks/town.gpx", "copy.gpx")
    files = "sample_tracks/town.gpx copy.gpx sample_tracks/motorway.gpx"
    result = cli(f"{command} {files} --strict", status=1)
    assert result.stderr.count("[duplicate]") == result.stderr.count("error:") == 1
    if command.startswith("export"):
        assert pd.read_csv("out.csv")["step_m"].sum() == approx(23_512, rel=0.005)
    else:
        assert re.search(r"\b23\.[45]", result.stdout) and "town.gpx" not in result.stdout


def figures(stats):
    return stats.files, stats.total, stats.warnings, [str(error) for error in stats.errors]


def test_workers_give_the_same_results_in_the_same_order(tmp_path):
    from distributed import Client, LocalCluster

    (tmp_path / "bad.gpx").write_text("<html>")
    halves = save(DRIVE[:300], tmp_path / "a.gpx"), save(DRIVE[300:], tmp_path / "b.gpx")
    paths, seen = [SAMPLES, tmp_path / "bad.gpx", *halves], []
    expected = figures(tracklog.stats(paths, progress=lambda *done: seen.append(done)))
    assert (len(expected[0]), len(expected[3]), seen[5]) == (5, 1, (6, 7))
    assert figures(tracklog.stats(paths, jobs=2)) == expected
    with ThreadPoolExecutor(2) as threads:
        assert figures(tracklog.stats(paths, executor=threads)) == expected
    with (
        LocalCluster(
            n_workers=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
        ) as cluster,
        Client(cluster) as client,
    ):
        assert figures(tracklog.stats(paths, executor=client.get_executor(pure=False))) == expected


def square_or_die(numbers):
    if {7, 90} & set(numbers):
        os._exit(1)
    return [number**2 for number in numbers]


def test_a_dead_worker_costs_only_its_own_task():
    results = run_all(square_or_die, range(100), 2, None, lambda _: None)
    assert [i for i, result in enumerate(results) if result != i**2] == [7, 90]


INTERRUPTED = """
import os, sys, time
from tracklog.batch.workers import run_all
from tracklog.output.files import replacing

def wait(_):
    os.write(1, b"working\\n")
    time.sleep(600)

if __name__ == "__main__":
    with replacing(sys.argv[1]) as temporary:
        temporary.write_text("half")
        run_all(wait, range(4), 2, None, print)
"""


@pytest.mark.skipif(os.name != "posix", reason="needs signals")
def test_ctrl_c_stops_the_workers_and_leaves_nothing(tmp_path):
    (script := tmp_path / "script.py").write_text(INTERRUPTED)
    with subprocess.Popen(
        [sys.executable, script, tmp_path / "out.csv"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert process.stdout.readline() == b"working\n"
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=60)  # returns once no worker holds the pipes
    assert list(tmp_path.iterdir()) == [script]


@pytest.mark.parametrize(("points_ahead", "expected"), [(10**6, "rrrmmm"), (1, "rmrmrm")])
def test_only_short_logs_are_read_ahead(monkeypatch, points_ahead, expected):
    stages = []

    def noting(letter, function):
        return lambda *given, **named: stages.append(letter) or function(*given, **named)

    monkeypatch.setattr(log_runner, "_POINTS_AHEAD", points_ahead)
    monkeypatch.setattr(log_runner, "load", noting("r", log_runner.load))
    monkeypatch.setattr(batch, "measure_log", noting("m", batch.measure_log))
    tracklog.stats([SAMPLES / f"{name}.gpx" for name in ("town", "motorway", "day")])
    assert "".join(stages) == expected


def test_a_refused_file_among_those_read_ahead_costs_only_itself(tmp_path):
    (bad := tmp_path / "bad.gpx").write_text("<gpx></gpx>")
    good = [SAMPLES / "town.gpx", SAMPLES / "motorway.gpx"]
    result = tracklog.stats([good[0], bad, good[1]])
    assert result.total == tracklog.stats(good).total
    assert [str(error).split(":")[0] for error in result.errors] == [str(bad)]
