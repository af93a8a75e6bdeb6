"""What a release offered stays: signatures, members, options, keys and columns.

`released/<commit>.json` is the `interface()` of that commit. To add one, check the release out in
another folder and run `PYTHONPATH=<folder> python tests/test_released.py > <commit>.json`.
"""

import dataclasses
import inspect
import json
import sys
from pathlib import Path

import pytest
from typer.main import get_command
from typer.testing import CliRunner

import tracklog
from tracklog.cli.app import app

SAMPLES = Path(__file__).parents[1] / "sample_tracks"
DAY, PLACES = str(SAMPLES / "day.gpx"), str(SAMPLES / "places.toml")
RELEASES = sorted(Path(__file__).with_name("released").glob("*.json"))


def signature(name, function):
    given = inspect.signature(function).parameters.values()
    named = [p for p in given if p.name[0] != "_" and p.kind is not p.VAR_KEYWORD]
    yield f"{name} in order", [p.name for p in named if p.kind is p.POSITIONAL_OR_KEYWORD]
    yield f"{name} keywords", [p.name for p in named if p.kind is p.KEYWORD_ONLY]
    yield f"{name} required", [p.name for p in named if p.default is p.empty]


def library():
    for module in tracklog, tracklog.geodesy:
        yield module.__name__, module.__all__
        for name in module.__all__:
            value = getattr(module, name)
            if inspect.isfunction(value):
                yield from signature(name, value)
            elif dataclasses.is_dataclass(value) and inspect.isclass(value):
                yield from signature(name, value)
                members = {*dir(value), *(field.name for field in dataclasses.fields(value))}
                yield f"{name} members", sorted(m for m in members if m[0] != "_")
                for member, method in inspect.getmembers(value, inspect.isfunction):
                    if member[0] != "_":
                        yield from signature(f"{name}.{member}", method)
    drive = tracklog.analyse(DAY)
    for name, table in {
        "read": tracklog.read(DAY).points,
        "points": drive.points,
        "Drive.trips": drive.trips,
        "Drive.stops": drive.stops,
        "trips": tracklog.trips(drive, odometer_m=0),
        "trips by month": tracklog.trips(drive, by="month", odometer_m=0),
        "stops": tracklog.stops(drive),
        "compare": tracklog.compare(drive),
        "steps": tracklog.Comparison(drive).steps(),
        "methods": tracklog.methods(),
        "places": tracklog.places(drive),
        "trips with rates": tracklog.trips(drive, places=PLACES, rates={"business": 0.3}),
        "stream": next(iter(tracklog.stream(DAY))),
    }.items():
        yield f"columns of {name} in order", [f"{c}:{table[c].dtype.kind}" for c in table]


def key_paths(value, path=""):
    if isinstance(value, list):
        return {found for item in value for found in key_paths(item, path)}
    items = value.items() if isinstance(value, dict) else ()
    return {path}.union(*(key_paths(inner, f"{path}/{key}") for key, inner in items))


def command_line():
    def run(*arguments):
        return CliRunner().invoke(app, arguments, catch_exceptions=False).stdout

    for name, command in get_command(app).commands.items():
        yield f"{name} options", [spelling for p in command.params for spelling in p.opts]
    for name, call in {
        "stats": ["stats", DAY],
        "compare": ["compare", DAY, "--by", "step"],
        "trips": ["trips", DAY, "--places", PLACES, "--odometer", "1"],
        "trips by week": ["trips", DAY, "--by", "week", "--odometer", "1"],
        "stops": ["stops", DAY],
        "places": ["places", DAY],
        "distance": ["distance", "1,2", "3,4"],
        "distance by all": ["distance", "1,2", "3,4", "--all"],
        "methods": ["methods"],
    }.items():
        yield f"JSON of {name}", sorted(key_paths(json.loads(run(*call, "--format", "json"))))
        yield f"CSV of {name} in order", run(*call, "--format", "csv").splitlines()[0].split(",")
    for name, call in {
        "GeoJSON": ["export", DAY, "-o", "-", "--format", "geojson"],
        "GeoJSON of circle": ["circle", "1,2", "5km"],
    }.items():
        yield name, sorted(key_paths(json.loads(run(*call))))
    yield "CSV of export in order", run("export", DAY, "-o", "-").splitlines()[0].split(",")


def interface():
    return dict(library()) | dict(command_line())


@pytest.fixture(scope="module")
def now():
    return interface()


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_the_released_interface_is_kept(release, now):
    for name, promised in json.loads(release.read_text("utf-8")).items():
        if name.endswith("in order"):
            assert now[name][: len(promised)] == promised, name
        elif name.endswith("required"):
            assert set(now[name]) <= set(promised), name
        else:
            assert set(promised) <= set(now[name]), name


def test_every_public_name_is_explained():
    assert [name for name in tracklog.__all__ if not getattr(tracklog, name).__doc__] == []


if __name__ == "__main__":
    lines = (f"{json.dumps(name)}: {json.dumps(items)}" for name, items in interface().items())
    sys.stdout.write("{\n" + ",\n".join(lines) + "\n}\n")
