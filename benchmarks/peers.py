"""What the other libraries are asked to do: `python peers.py gpxpy|fastgpx FILE_OR_FOLDER`."""

import sys
from pathlib import Path


def with_gpxpy(path: Path) -> None:
    import gpxpy

    with path.open(encoding="utf-8") as file:
        gpx = gpxpy.parse(file)
    print(gpx.length_2d(), gpx.get_moving_data())


def with_fastgpx(path: Path) -> None:
    import fastgpx

    gpx = fastgpx.load(str(path))
    print(gpx.length_2d(), gpx.time_bounds())


if __name__ == "__main__":
    measure, given = {"gpxpy": with_gpxpy, "fastgpx": with_fastgpx}[sys.argv[1]], Path(sys.argv[2])
    for each in sorted(given.iterdir()) if given.is_dir() else [given]:
        measure(each)
