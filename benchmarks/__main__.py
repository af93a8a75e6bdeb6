"""Simulate the inputs, run each program on them, and print time and peak memory.

Needs Linux or macOS. GPSBabel and fastgpx are included where they are installed.
"""

import argparse
import compileall
import io
import os
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

LAST_RELEASE = "432fccd"
CASES = {
    "36k": "stats html gpxpy GPSBabel",
    "1m": "stats html pdf gpxpy GPSBabel fastgpx",
    "1m-damaged": "stats",
    "1m-garmin": "stats",
    "10m": "stats",
    "300k": "csv gpx geojson",
    "folder-2000": "stats",
    "zip-2000.zip": "stats",
    "chain-300": "stats",
    "chain-3000": "stats",
    "segments": "stats",
    "segments-swapped": "stats",
    "year": "pdf",
    "stops": "pdf",
    "1m.nmea": "stats GPSBabel",
    "1m.csv": "stats GPSBabel",
    "records.json": "stats",
    "timeline.json": "stats",
    "commute-year": "stats roads",
}
"""For each input, what is run on it. An ending stands for writing such a file."""

_ROOT = Path(__file__).parents[1]
_PEERS = str(Path(__file__).with_name("peers.py"))


class Cost(NamedTuple):
    seconds: float
    cpu_seconds: float  # of all processes and threads
    peak_mb: float  # of the largest process


def run(command: list[str]) -> Cost:
    start = time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{errors.read().decode()}")
    peak_mb = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    return Cost(seconds, usage.ru_utime + usage.ru_stime, peak_mb)


def _release(commit: str, folder: Path) -> Path | None:
    """From the history of this clone, if it has that."""
    if not (target := folder / commit).exists():
        done = subprocess.run(
            ["git", "archive", commit, "tracklog"], cwd=_ROOT, capture_output=True
        )
        if done.returncode:
            return None
        with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
            archive.extractall(target, filter="data")
    return target


def _tracklog(root: Path, *arguments: object) -> list[str]:
    start = f"import sys; sys.path.insert(0, {str(root)!r}); from tracklog.cli import main; main()"
    return [sys.executable, "-c", start, *map(str, arguments)]


def _peer(name: str, path: Path, options: argparse.Namespace) -> list[str] | None:
    if name == "GPSBabel":
        format = {".nmea": "nmea", ".csv": "unicsv"}.get(path.suffix, "gpx")
        steps = ["-x", "track,speed,course", "-o", "unicsv", "-F", os.devnull]
        command = ["gpsbabel", "-t", "-i", format, "-f", str(path), *steps]
        return command if shutil.which("gpsbabel") else None
    python = options.fastgpx_python if name == "fastgpx" else sys.executable
    missing = subprocess.run([python, "-c", f"import {name}"], capture_output=True).returncode
    return None if missing else [python, _PEERS, name, str(path)]


def programs(
    case: str, path: Path, release: Path | None, options: argparse.Namespace
) -> Iterator[tuple[str, list[str]]]:
    for task in CASES[case].split():
        if task in ("gpxpy", "GPSBabel", "fastgpx"):
            if not options.no_peers and (command := _peer(task, path, options)):
                yield task, command
            continue
        arguments = ["stats", str(path)]
        if task == "roads":
            arguments += ["--roads", f"{path}.osm.pbf"]
        elif task != "stats":
            verb = "report" if task in ("html", "pdf") else "export"
            arguments, task = (
                [verb, str(path), "-o", f"{options.data}/out.{task}"],
                f"{verb} to {task}",
            )
        yield task, _tracklog(_ROOT, *arguments)
        if release:
            yield f"{task}, {release.name}", _tracklog(release, *arguments)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("cases", nargs="*", default=list(CASES), help=f"of {', '.join(CASES)}")
    parser.add_argument("--data", type=Path, default=Path("build/benchmarks"), help="4 GB")
    parser.add_argument("--release", default=LAST_RELEASE, help="the commit to compare with")
    parser.add_argument("--no-peers", action="store_true", help="leave out other programs")
    parser.add_argument("--fastgpx-python", default=sys.executable, help="a Python that has it")
    parser.add_argument("--seconds", type=float, default=30, help="to spend on each program")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"unknown cases: {', '.join(unknown)}")
    options.data.mkdir(parents=True, exist_ok=True)
    release = _release(options.release, options.data)
    for root in filter(None, (_ROOT, release)):
        compileall.compile_dir(root / "tracklog", quiet=1)  # as pip does
    print("| input | program | seconds | of CPU | peak MB |\n|---|---|---:|---:|---:|")
    for case in options.cases:
        # In a process of its own: a child's peak memory starts from its parent's.
        prepare = [sys.executable, "-m", "benchmarks.inputs", case, str(options.data)]
        path = Path(subprocess.check_output(prepare, text=True).strip())
        commands = dict(programs(case, path, release, options))
        if "roads" in commands:
            run(commands["roads"])  # the first run builds the road graph, which is then kept
        results: dict[str, list[Cost]] = {name: [] for name in commands}
        for _ in range(7):  # in turns, so that a busy moment hits all alike
            for name, command in commands.items():
                if sum(cost.seconds for cost in results[name]) < options.seconds:
                    results[name].append(run(command))
        for name, runs in results.items():
            seconds, cpu, peaks = zip(*runs, strict=True)
            times = " | ".join(f"{statistics.median(each):.2f}" for each in (seconds, cpu))
            print(f"| {case} | {name} | {times} | {max(peaks):,.0f} |", flush=True)


if __name__ == "__main__":
    main()
