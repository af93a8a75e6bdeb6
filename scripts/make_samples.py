"""Write the simulated drives in sample_tracks/, and the table of their true lengths.

python -m scripts.make_samples
"""

from pathlib import Path

import numpy as np

import simulator
from simulator import formats, means
from simulator.streets import streets_along, write_extract

FOLDER = Path(__file__).parents[1] / "sample_tracks"
MIXED_DAY = FOLDER.with_name("sample_day") / "mixed.gpx"
"""It is of another place and person, so it stays out of the logbook that the folder makes."""

_INTRODUCTION = """# Sample tracks

These drives are **simulated**. They follow no real road, and nobody drove them.
`python -m scripts.make_samples` writes them from the seeded [simulator](../simulator), which adds
2 m of slowly drifting error and 0.3 m of jitter on each axis. `places.toml` names places on them.
`made-up.osm.pbf` is an invented street map under the town drive, for trying `--roads`.

| file | true length, m | what it holds |
|---|---:|---|
"""

_TIMELINE = (
    "the same drive as a Google Timeline export, with a fix in 30 s; a folder counts it once"
)

SAMPLES = {
    "town": (simulator.town, "2025-05-14T05:40:00", "speed",
             "corners, lights, an errand, a tunnel and parking; GPX 1.0 with the receiver's speed"),
    "motorway": (simulator.motorway, "2025-05-17T08:15:00", "igo",
                 "a motorway run with position and time only, as iGO writes it in Homola's paper"),
    "day": (simulator.day, "2025-06-03T06:05:00", "plain",
            "three trips, with the logger switched off between them"),
}  # fmt: skip


def files() -> dict[Path, str]:
    written, readme = {}, _INTRODUCTION
    for seed, (name, (make, start, layout, about)) in enumerate(SAMPLES.items()):
        drive = make()
        fixes = simulator.record(drive, start, seed=seed)
        written[FOLDER / f"{name}.gpx"] = "".join(
            simulator.to_gpx(fixes, f"Simulated {name} drive", layout)
        )
        readme += f"| `{name}.gpx` | {drive.length_m:,.0f} | {about} |\n"
        if name == "town":
            sparse = fixes[np.unique([*range(0, fixes.lat.size, 30), fixes.lat.size - 1])]
            written[FOLDER / "town-timeline.json"] = formats.timeline(sparse).decode()
            readme += f"| `town-timeline.json` | {drive.length_m:,.0f} | {_TIMELINE} |\n"
    day, metres = means.mixed_day()
    fixes = simulator.record(day, "2025-06-07T07:30:00", interval_s=4)
    written[MIXED_DAY] = "".join(simulator.to_gpx(fixes, "Simulated mixed day", "igo"))
    about = f"by car, bicycle, train and on foot; {metres['drive']:,.0f} m of it are driven"
    readme += f"| `../sample_day/mixed.gpx` | {day.length_m:,.0f} | {about} |\n"
    return written | {FOLDER / "README.md": readme}


if __name__ == "__main__":
    for path, text in files().items():
        path.write_text(text, encoding="utf-8")
    write_extract(FOLDER / "made-up.osm.pbf", streets_along(simulator.town()))
