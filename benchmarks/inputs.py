"""The simulated inputs. Each is written once and kept."""

import shutil
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

import simulator
from simulator.formats import WRITERS

_LAP = 1_000_000


def _fixes(points: int, seed: int = 4) -> simulator.Fixes:
    return simulator.record(simulator.long_drive(points * 1.02, seed), seed=seed)[:points]


def _write(path: Path, fixes: simulator.Fixes, layout: str) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.writelines(simulator.to_gpx(fixes, layout=layout))


def _laps(count: int) -> simulator.Fixes:
    """A million points driven again and again, a fortnight apart."""
    lap = _fixes(_LAP)
    fixes = lap[np.tile(np.arange(_LAP), count)]
    later = np.repeat(np.arange(count), _LAP) * np.timedelta64(14, "D")
    return replace(fixes, time=fixes.time + later)


def _folder(path: Path, files: int) -> None:
    """Two drives of half an hour a day."""
    path.mkdir()
    drives = [_fixes(1800, seed) for seed in range(40)]
    for i in range(files):
        fixes = drives[i % len(drives)]
        fixes = replace(fixes, time=fixes.time + i * np.timedelta64(12, "h"))
        _write(path / f"{i:04}.gpx", fixes, "plain")


def _commute_year(path: Path, extract: Path) -> None:
    """500 drives of half an hour at a fix a minute, through 125 × 125 km of streets."""
    from simulator.streets import street_grid, write_extract

    write_extract(extract, street_grid(500))
    path.mkdir()
    legs = [simulator.Leg(2498, 50), simulator.Leg(4, 20, -90), simulator.Leg(2498, 50)]
    drive = simulator.simulate([*legs, simulator.Leg(4, 20, 90)] * 5, (49.0, 17.0), 90)
    for i in range(500):
        fixes = simulator.record(drive, seed=i)[i % 60 :: 60]
        fixes = replace(fixes, time=fixes.time + i * np.timedelta64(17, "h"))
        _write(path / f"{i:03}.gpx", fixes, "plain")


def _year(path: Path) -> None:
    """To one of eight places and back on each working day, with a fix in 2 s."""
    path.mkdir()
    rng, ways = np.random.default_rng(0), []
    for seed in range(8):
        legs = [
            simulator.Leg(rng.uniform(400, 1800), 60, rng.normal(0, 45), 150 * (i % 4 == 1))
            for i in range(12)
        ]
        ways.append(simulator.simulate(legs, heading_deg=45 * seed, seed=seed, spacing_m=5))
    for day in np.flatnonzero(np.is_busday(np.datetime64("2025-01-01") + np.arange(365))).tolist():
        way = ways[min(rng.geometric(0.45), 8) - 1]
        there = simulator.record(way, "2025-01-01T06:30:00", seed=day)[::2]
        back = replace(there[::-1], time=there.time + np.timedelta64(9, "h"))
        for name, fixes in ("there", there), ("back", back):
            later = replace(fixes, time=fixes.time + np.timedelta64(day, "D"))
            _write(path / f"{day:03}-{name}.gpx", later, "plain")


def _chain(path: Path, days: int) -> None:
    """A phone's daily files. Each has a drive there and back, and repeats two fixes of the last."""
    path.mkdir()
    drive = _fixes(1500)
    fixes = drive[
        np.concatenate(
            [np.zeros(40, int), np.arange(1500), np.arange(1500)[::-1], np.zeros(42, int)]
        )
    ]
    seconds = np.concatenate(
        [
            np.arange(40) * 600,
            24_000 + np.arange(1500),
            60_900 + np.arange(1500),
            62_400 + np.arange(42) * 600,
        ]
    )
    for day in range(days):
        time = np.datetime64("2015-01-01") + (seconds + 86_400 * day).astype("m8[s]")
        _write(path / f"{day:04}.gpx", replace(fixes, time=time.astype(drive.time.dtype)), "plain")


def _stops(path: Path) -> None:
    """A van that halts for four minutes after every 300 m, 3,000 times, with a fix in 5 s."""
    rng = np.random.default_rng(0)
    legs = [simulator.Leg(300, 40, rng.normal(0, 45), 240) for _ in range(3000)]
    _write(path, simulator.record(simulator.simulate(legs, spacing_m=5))[::5], "plain")


def _segments(path: Path, swapped: bool) -> None:
    """100,000 segments of three points."""
    head, *points = "".join(simulator.to_gpx(_fixes(300_000))).split("<trkpt")
    last, end, tail = points[-1].partition("</trkpt>")
    points[-1] = last + end
    segments = ["<trkpt".join(["", *points[i : i + 3]]) for i in range(0, len(points), 3)]
    if swapped:
        segments[500], segments[70_000] = segments[70_000], segments[500]
    path.write_text(head + "</trkseg><trkseg>".join(segments) + tail, encoding="utf-8")


def _damaged(path: Path, intact: Path) -> None:
    data = bytearray(intact.read_bytes())
    data[len(data) // 2 : len(data) // 2 + 4096] = np.random.default_rng(0).bytes(4096)
    path.write_bytes(data)


def prepare(name: str, folder: Path) -> Path:
    path = folder / (
        name
        if name.startswith(("folder", "commute", "year", "chain")) or "." in name
        else f"{name}.gpx"
    )
    if not path.exists():
        draft = folder / f"{name}.part"
        match name:
            case "36k":
                _write(draft, _fixes(36_000), "plain")
            case "1m" | "1m-garmin":
                _write(draft, _laps(1), "plain" if name == "1m" else "garmin")
            case "1m-damaged":
                _damaged(draft, prepare("1m", folder))
            case "10m":
                _write(draft, _laps(10), "plain")
            case "1m.nmea" | "1m.csv":
                draft.write_bytes(WRITERS[name[3:]](_laps(1)))
            case "records.json":
                draft.write_bytes(WRITERS["records"](_laps(1)[:720_000]))
            case "timeline.json":
                draft.write_bytes(WRITERS["timeline"](_laps(2)[:1_900_000]))
            case "commute-year":
                _commute_year(draft, folder / f"{name}.osm.pbf")
            case "year":
                _year(draft)
            case "chain-300" | "chain-3000":
                _chain(draft, int(name.removeprefix("chain-")))
            case "zip-2000.zip":
                shutil.move(
                    shutil.make_archive(str(draft), "zip", prepare("folder-2000", folder)), draft
                )
            case "stops":
                _stops(draft)
            case "300k":
                _write(draft, _fixes(300_000), "plain")
            case "segments" | "segments-swapped":
                _segments(draft, swapped="swapped" in name)
            case _:
                _folder(draft, int(name.removeprefix("folder-")))
        draft.rename(path)
    return path


if __name__ == "__main__":
    print(prepare(sys.argv[1], Path(sys.argv[2])))
