import json
import os
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import GEOD, on_plane, save, straight

import tracklog

HOME, RADIUS = (49.83, 18.16), 300


def metres_from_home(lat, lon):
    lat, lon = np.asarray(lat, float), np.asarray(lon, float)
    return GEOD.inv(lon, lat, lon * 0 + HOME[1], lat * 0 + HOME[0])[2]


@pytest.fixture
def log(tmp_path):
    """Parked at home, out, back through it, and home again."""
    frame = straight((300, 0), (150, 20), (400, 0), (300, -20), (20, 0), (150, 20), (300, 0))
    return save(
        frame,
        tmp_path / "log.gpx",
        before='<wpt lat="49.8301" lon="18.1601"><name>Door</name></wpt>',
    )


@pytest.mark.parametrize("how", ["--hide 49.83,18.16,300m", "--places hidden.toml"])
@pytest.mark.parametrize(
    "command",
    [
        "export -o a.csv",
        "export -o a.gpx",
        "export -o a.geojson",
        "report -o a.html",
        "compare -o a.csv",
        "trips -o a.json",
        "stops -o a.json",
    ],
)
def test_no_number_in_an_output_lies_in_the_circle(cli, log, command, how):
    Path("hidden.toml").write_text("[Home]\nposition='49.83,18.16'\nradius=300\nhide=true")
    output = Path(command.split()[-1])

    def longitudes_near_home():
        text = re.sub(r'"towns":\[.*?\]\]|"lead":.*?\}', "", output.read_text())
        found = np.array(re.findall(r"\b18\.1\d+", text), float)
        return np.count_nonzero(metres_from_home(found * 0 + HOME[0], found) <= RADIUS)

    cli(command, log)
    assert longitudes_near_home() > 0
    cli(f"{command} {how}", log)
    assert longitudes_near_home() == 0
    assert "Door" not in output.read_text()


def test_totals_stay_true_and_nothing_points_at_the_centre(log, tmp_path):
    hide = [(*HOME, RADIUS)]
    assert "12.00 km" in tracklog.report(log, tmp_path / "a.html", hide=hide).read_text()
    trip = json.loads(tracklog.export(log, tmp_path / "a.geojson", hide=hide).read_text())[
        "features"
    ][0]
    assert (trip["properties"]["length_m"], trip["properties"]["heading_deg"]) == (
        pytest.approx(12_000),
        None,
    )
    assert len(trip["geometry"]["coordinates"]) == 2
    assert pd.read_csv(tracklog.export(log, tmp_path / "a.csv", hide=hide))["distance_m"][0] == 0


@pytest.mark.parametrize("name", ["a.html", "a.pdf", "a.gpx", "a.geojson", "a.csv", "a.png"])
def test_a_drive_may_be_hidden_whole(log, tmp_path, name):
    write = {"html": tracklog.report, "pdf": tracklog.report, "png": tracklog.plot}.get(
        name[2:], tracklog.export
    )
    data = write(log, tmp_path / name, hide=[(*HOME, 9000)]).read_bytes()
    assert data and not re.search(rb"49\.8[23]\d\d", data)


def test_the_cut_is_off_centre_by_a_secret_that_lasts(tmp_path, monkeypatch):
    east, north = np.meshgrid(*[np.arange(-1000, 1001, 20)] * 2)
    grid = tracklog.analyse(on_plane(east.ravel(), north.ravel(), np.arange(east.size)), raw=True)

    def centre_of_cut():
        shown = pd.read_csv(tracklog.export(grid, tmp_path / "a.csv", hide=[(*HOME, RADIUS)]))
        assert metres_from_home(shown["lat"], shown["lon"]).min() > RADIUS
        gone = grid.points[~grid.points["time"].isin(pd.to_datetime(shown["time"]))]
        return gone["lat"].mean(), gone["lon"].mean()

    assert centre_of_cut() == centre_of_cut()
    secret = Path(os.environ["TRACKLOG_CONFIG_DIR"], "privacy-secret")
    assert os.name != "posix" or secret.stat().st_mode & 0o077 == 0
    centres = []
    for letter in "abcdef":
        secret.write_text(letter * 64)
        centres.append(centre_of_cut())
    assert len(set(centres)) == 6 and metres_from_home(*np.transpose(centres)).mean() > RADIUS / 3
