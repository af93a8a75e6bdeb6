"""Simulate the inputs, run each program on them, and print time, peak memory and ratios.

Needs Linux or macOS. GPSBabel and fastgpx are included where they are installed.
"""

import argparse
import compileall
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

CASES: tuple[str, ...] = (
    "36k",
    "1m",
    "1m-damaged",
    "1m-garmin",
    "10m",
    "folder-200",
    "folder-2000",
)
CASES += ("1m.nmea", "1m.csv", "records.json", "timeline.json", "commute-year")
_PEERS = str(Path(__file__).with_name("peers.py"))


def run(command: list[str]) -> tuple[float, float]:
    """Seconds, and megabytes at the peak of the largest process."""
    start = time.perf_counter()
    with tempfile.TemporaryFile() as errors:
        process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        if process.returncode:
            errors.seek(0)
            sys.exit(f"{' '.join(command)} failed:\n{errors.read().decode()}")
    return seconds, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def _has_fastgpx(python: str) -> bool:
    return not subprocess.run([python, "-c", "import fastgpx"], capture_output=True).returncode


def _gpsbabel(path: Path, format: str) -> list[str]:
    steps = ["-x", "track,speed,course", "-o", "unicsv", "-F", os.devnull]
    return ["gpsbabel", "-t", "-i", format, "-f", str(path), *steps]


def programs(case: str, path: Path, options: argparse.Namespace) -> Iterator[tuple[str, list[str]]]:
    tracklog = [sys.executable, "-m", "tracklog"]
    yield "tracklog stats", [*tracklog, "stats", str(path)]
    if case == "commute-year":
        yield (
            "tracklog trips --roads",
            [*tracklog, "trips", str(path), "--roads", f"{path}.osm.pbf"],
        )
        return
    if case == "folder-2000":
        yield "tracklog stats --jobs 1", [*tracklog, "stats", str(path), "--jobs", "1"]
    if case in ("36k", "1m"):
        yield "tracklog report", [*tracklog, "report", str(path), "-o", f"{path}.html"]
    if options.no_peers or case in ("1m-damaged", "10m", "folder-200") or "json" in case:
        return
    if "." in case:
        if shutil.which("gpsbabel"):
            yield "GPSBabel", _gpsbabel(path, "nmea" if "nmea" in case else "unicsv")
        return
    if case == "36k":
        yield "import pandas, pyplot", [sys.executable, "-c", "import pandas, matplotlib.pyplot"]
    yield "gpxpy", [sys.executable, _PEERS, "gpxpy", str(path)]
    if path.is_file() and shutil.which("gpsbabel"):
        yield "GPSBabel", _gpsbabel(path, "gpx")
    if _has_fastgpx(options.fastgpx_python):
        yield "fastgpx", [options.fastgpx_python, _PEERS, "fastgpx", str(path)]


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("cases", nargs="*", default=CASES, help=f"of {', '.join(CASES)}")
    parser.add_argument("--data", type=Path, default=Path("build/benchmarks"), help="2.5 GB")
    parser.add_argument("--no-peers", action="store_true", help="run tracklog alone")
    parser.add_argument("--fastgpx-python", default=sys.executable, help="a Python that has it")
    options = parser.parse_args()
    if unknown := set(options.cases) - set(CASES):
        parser.error(f"unknown cases: {', '.join(unknown)}")
    compileall.compile_dir(Path(__file__).parents[1] / "tracklog", quiet=1)  # as pip does
    options.data.mkdir(parents=True, exist_ok=True)
    print("| input | program | seconds | peak MB | time ÷ tracklog's |\n|---|---|---:|---:|---:|")
    for case in options.cases:
        # In a process of its own: a child's peak memory starts from its parent's.
        prepare = [sys.executable, "-m", "benchmarks.inputs", case, str(options.data)]
        path = Path(subprocess.check_output(prepare, text=True).strip())
        commands = dict(programs(case, path, options))
        results: dict[str, list[tuple[float, float]]] = {name: [] for name in commands}
        for _ in range(7):  # in turns, so that a busy moment hits all alike
            for name, command in commands.items():
                if sum(seconds for seconds, _ in results[name]) < 30:
                    results[name].append(run(command))
        times = {name: statistics.median(s for s, _ in runs) for name, runs in results.items()}
        for name, seconds in times.items():
            peak, ratio = max(mb for _, mb in results[name]), seconds / times["tracklog stats"]
            size = Path(f"{path}.html").stat().st_size / 1e6 if name.endswith("report") else 0
            label = f"{name} ({size:.2f} MB)" if size else name
            print(f"| {case} | {label} | {seconds:.2f} | {peak:,.0f} | {ratio:.1f} |", flush=True)


if __name__ == "__main__":
    main()
