"""Each device has its own holes, odometer and totals."""

import json

import pandas as pd
import pytest
from helpers import straight
from pytest import approx
from typer.testing import CliRunner

import tracklog
from tracklog.cli.app import app

END_OF_FIRST = (49.83, 18.2434, 300)


def drive(vehicle, hour, lat):
    """6 km to the east."""
    frame = straight((300, 20), interval=10, origin=(lat, 18.16))
    return frame.assign(time=frame["time"] + pd.Timedelta(hours=hour), vehicle=vehicle)


@pytest.fixture(scope="module")
def rows():
    """The van's second drive starts where its first did. The bus drives between the two."""
    return pd.concat([drive("van", 0, 49.83), drive("=bus", 1, 50.5), drive("van", 2, 49.83)])


def test_holes_and_odometer_stay_with_their_vehicle(rows):
    with pytest.warns(tracklog.Notice, match="each device's odometer"):
        book = tracklog.trips(rows, odometer_m=1000)
    assert list(book)[-1] == "device"
    assert book["unrecorded_before_m"].tolist() == approx([0, 0, 6000], abs=1)
    assert book["odometer_end_m"].tolist() == approx([7000, 7000, 13000], abs=2)


def test_a_hole_from_a_hidden_end_is_not_told(rows):
    holes_m = tracklog.trips(rows, hide=[END_OF_FIRST])["unrecorded_before_m"]
    assert holes_m.isna().tolist() == [False, False, True]
    areas = tracklog.privacy.HiddenAreas([END_OF_FIRST])
    with pytest.warns(tracklog.Notice):
        shown = tracklog.drives.visible(tracklog.analyse(rows), areas, true_totals=True)
    assert shown.drive.trips["unrecorded_before_m"].isna().tolist() == [False, False, True]


def test_the_commands_show_each_device(rows, tmp_path):
    def run(command, *options):
        return CliRunner().invoke(app, [command, str(tmp_path / "fleet.csv"), *options]).stdout

    rows.to_csv(tmp_path / "fleet.csv")
    assert ["van", "2", "12.00"] in [line.split()[:3] for line in run("stats").splitlines()]
    devices = json.loads(run("stats", "--format", "json", "--device", "=bus"))["devices"]
    assert [(device["device"], device["trips"]) for device in devices] == [("=bus", 1)]
    totals = run("trips", "--by", "device", "--format", "csv").splitlines()
    assert [line.split(",")[:2] for line in totals[1:]] == [["'=bus", "1"], ["van", "2"]]
