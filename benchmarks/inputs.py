"""The simulated inputs. Each is written once and kept."""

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


def _damaged(path: Path, intact: Path) -> None:
    data = bytearray(intact.read_bytes())
    data[len(data) // 2 : len(data) // 2 + 4096] = np.random.default_rng(0).bytes(4096)
    path.write_bytes(data)


def prepare(name: str, folder: Path) -> Path:
    path = folder / (
        name if name.startswith(("folder", "commute")) or "." in name else f"{name}.gpx"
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
            case _:
                _folder(draft, int(name.removeprefix("folder-")))
        draft.rename(path)
    return path


if __name__ == "__main__":
    print(prepare(sys.argv[1], Path(sys.argv[2])))
