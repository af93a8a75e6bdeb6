"""What the commands write when places are hidden."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from helpers import FOOT, GEOD, HEAD, save, straight

import simulator
import tracklog
from tracklog.privacy import HiddenAreas, secret_path

HOME, RADIUS = (49.83, 18.16), 300


@pytest.fixture(autouse=True)
def known_secret(private_configuration):
    """Puts each cut in the same place on every run."""
    secret_path().write_text("0123456789abcdef" * 4 + "\n")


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
def test_no_number_in_an_output_lies_in_the_circle(cli, log, command):
    Path("hidden.toml").write_text("[Home]\nposition='49.83,18.16'\nradius=300\nhide=true")
    output = Path(command.split()[-1])

    def longitudes_near_home():
        text = re.sub(r'"towns":\[.*?\]\]|"lead":.*?\}', "", output.read_text())
        found = np.array(re.findall(r"\b18\.1\d+", text), float)
        return np.count_nonzero(metres_from_home(found * 0 + HOME[0], found) <= RADIUS)

    cli(command, log)
    assert longitudes_near_home() > 0
    for how in "--hide 49.83,18.16,300m", "--places hidden.toml":
        cli(f"{command} {how}", log)
        assert longitudes_near_home() == 0
        assert "Door" not in output.read_text()


def test_true_totals_are_kept_on_request_and_nothing_points_at_the_centre(log, tmp_path):
    hide = [(*HOME, RADIUS)]
    with pytest.warns(tracklog.Notice, match="can give a hidden place away"):
        page = tracklog.report(log, tmp_path / "a.html", hide=hide, true_totals=True).read_text()
    assert "12.00 km" in page and "The totals include them" in page
    path = tracklog.export(log, tmp_path / "a.geojson", hide=hide, true_totals=True)
    trip = json.loads(path.read_text())["features"][0]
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


def twins(seed, folder):
    """Two logs of one name that differ, in many ways, inside two cuts. Also the circles."""
    rng = np.random.default_rng(seed)
    fixes = simulator.record(simulator.town(seed), interval_s=[1, 5][seed % 2], seed=seed)
    hide = [(fixes.lat[i], fixes.lon[i], 250) for i in (0, fixes.lat.size // 2)]
    inside = HiddenAreas(hide).covers(fixes.lat, fixes.lon)
    for name in "ab":
        rows = []
        for i, (lat, lon, time) in enumerate(zip(fixes.lat, fixes.lon, fixes.time, strict=True)):
            extra = ""
            if inside[i] and name == "b":
                if rng.random() < 0.3:
                    continue
                centre = hide[int(i > fixes.lat.size // 4)]
                lat, lon = centre[:2] + rng.uniform(-0.001, 0.001, 2)
                extra = rng.choice(["<speed>9</speed>", "<hdop>far</hdop>", "<ele>1</ele>"])
                rows.append(rng.choice(["", "</trkseg><trkseg>"], p=[0.9, 0.1]))
            rows.append(f'<trkpt lat="{lat}" lon="{lon}"><time>{time}Z</time>{extra}</trkpt>\n')
        door = f'<wpt lat="{hide[0][0]}" lon="{hide[0][1]}"><name>{name}</name></wpt>'
        (folder / name).mkdir()
        (folder / name / "log.gpx").write_text(
            HEAD.replace("<trk>", door + "<trk>") + "".join(rows) + FOOT
        )
    return folder / "a/log.gpx", folder / "b/log.gpx", hide


@pytest.mark.parametrize(
    ("seed", "command"),
    [
        (0, "export -o out.csv"),
        (1, "export -o out.csv"),
        (2, "export -o out.gpx"),
        (3, "export -o out.gpx"),
        (1, "export -o out.geojson"),
        (2, "export -o out.geojson"),
        (0, "export -o out.parquet"),
        (1, "export --raw -o out.csv"),
        (1, "compare --format json"),
        (2, "compare -o out.csv"),
        (0, "report -o out.html"),
        (3, "report -o out.pdf"),
        (1, "plot -o out.svg"),
        (3, "plot --kind speed -o out.png"),
    ],
)
def test_logs_that_differ_only_inside_the_cut_give_the_same_bytes(cli, tmp_path, seed, command):
    *logs, hide = twins(seed, tmp_path)
    circles = [f"--hide={lat},{lon},{radius}m" for lat, lon, radius in hide]
    outputs = []
    for log in logs:
        result = cli(command, log, *circles)
        outputs.append((result.stdout, *(path.read_bytes() for path in Path().glob("out.*"))))
        assert "far" not in result.stderr
    assert outputs[0] == outputs[1]
    assert str(tmp_path) not in str(outputs[0])


def test_a_drive_that_is_analysed_already_is_measured_again(log, tmp_path):
    drive, hide = tracklog.analyse(log, shift_time_s=3600), [(*HOME, RADIUS)]
    document = json.loads(tracklog.export(drive, tmp_path / "a.geojson", hide=hide).read_text())
    trips = [f for f in document["features"] if f["properties"]["kind"] == "trip"]
    for trip in trips:
        drawn = GEOD.line_length(*np.transpose(trip["geometry"]["coordinates"]))
        assert trip["properties"]["length_m"] == pytest.approx(drawn, abs=0.01)
    assert len(trips) == 2 and trips[0]["properties"]["start"].startswith("2024-05-01T07:05")
    assert "visible part" in document["note"]
    assert tracklog.compare(drive, "sphere", hide=hide)["length_m"][0] < 10_500


def test_the_logbook_keeps_true_lengths_and_hides_positions(log):
    for how in {"hide": [(*HOME, RADIUS)]}, {"places": [tracklog.Place("Home", *HOME, hide=True)]}:
        trip = tracklog.trips(log, **how).iloc[0]
        assert trip["length_m"] == pytest.approx(12_000) and trip["source"] == "log.gpx"
        assert trip[["start_lat", "start_lon", "end_lat", "end_lon"]].isna().all()
        assert len(tracklog.stops(log, **how)) == 1 < len(tracklog.stops(log))


def test_no_point_that_was_set_aside_is_shown(tmp_path):
    frame = straight((300, 20))
    frame.loc[200, "lat"] += 0.1
    for true_totals in False, True:
        path = tracklog.export(
            frame, tmp_path / "a.csv", hide=[(*HOME, RADIUS)], true_totals=true_totals
        )
        assert pd.read_csv(path)["lat"].max() < 49.84


def test_a_new_secret_and_a_useless_circle_are_told_of(cli, log):
    secret_path().unlink()
    first, second = (cli("compare --hide 18.16,49.83,300m", log).stderr for _ in range(2))
    assert "new privacy secret" in first and "new privacy secret" not in second
    assert "hides nothing here (its latitude and longitude are swapped)" in second
