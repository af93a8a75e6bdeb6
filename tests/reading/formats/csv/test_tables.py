"""Tables as their writers and spreadsheets make them. Each holds the same three fixes."""

import io

import pandas as pd
import pytest
from helpers import SAMPLES, codes, read
from pytest import approx

import tracklog

TIMES = pd.date_range("2025-05-14 05:40:00Z", periods=3, freq="10s").tolist()
LATS = [49.8, 49.801, 49.802]


def table(header, row, before=""):
    cells = (
        {"i": i, "lat": lat, "t": t, "unix": int(t.timestamp())}
        for i, (lat, t) in enumerate(zip(LATS, TIMES, strict=True))
    )
    return before + header + "\n" + "".join(row.format(**values) + "\n" for values in cells)


ISO = "{t:%Y-%m-%dT%H:%M:%SZ}"
PLAIN = table("time,lat,lon,speed", ISO + ",{lat},-18.1,10")
TABLES = {
    "plain": PLAIN,
    "title and empty rows": "My drive, in May\n\n" + PLAIN.upper().replace("\n", "\r\n,,,\r\n"),
    "tabs in UTF-16": PLAIN.replace(",", "\t").encode("utf-16"),
    "decimal commas": PLAIN.replace(",", ";")
    .replace(".", ",")
    .replace("speed", "speed;Straße")
    .encode("cp1252"),
    "quoted": table(
        '"Time","Latitude [°]","Longitude [°]","Speed (km/h)"', f'"{ISO}","{{lat}}","-18,1","36"'
    ),
    "repeated header": PLAIN.replace(
        "\n2025-05-14T05:40:20Z,49.802,-18.1",
        "\nlon,time,lat,speed\n-18.1,2025-05-14T05:40:20Z,49.802",
    ),
    "a day that settles it": table(
        "date,time,lat,lon,speed_mph", "{t:%m/%d/%Y},{t:%I:%M:%S %p} UTC,{lat},-18.1,22.37"
    ),
    "Torque": table(
        "GPS Time, Device Time, Longitude, Latitude,GPS Speed (Meters/second),Speed (OBD)(km/h)",
        "Wed May 14 07:{t:%M:%S} MESZ 2025,14-May-2025 07:41:00.000,-18.1,{lat},10,∞",
    ),
    "Torque with an offset": table(
        "GPS Time, Device Time, Longitude, Latitude,Speed (OBD)(km/h),Speed (GPS)(km/h)",
        "Wed May 14 13:{t:%M:%S} GMT+08:00 2025,-,-18.1,{lat},99,36",
    ),
    "GPSLogger": table(
        "time,lat,lon,elevation,accuracy,bearing,speed,satellites,provider",
        ISO + ",{lat},-18.1,9,4,,10,0,network",
    ),
    "Columbus": table(
        "INDEX,TAG,DATE,TIME,LATITUDE N/S,LONGITUDE E/W,HEIGHT,SPEED",
        "{i}\0\0,T,{t:%y%m%d,%H%M%S},{lat}N,018.1W,9\0,36\0",
    ),
    "Qstarz": table(
        "INDEX,RCR,DATE,TIME,VALID,LATITUDE,N/S,LONGITUDE,E/W,SPEED,",
        "{i},T,{t:%Y/%m/%d,%H:%M:%S}.000,SPS,{lat},N,18.1,W,36.0 km/h,",
    ),
    "RaceChrono": table(
        "timestamp,fragment_id,lap_number,speed,latitude,longitude,speed\n"
        "unix time,,,m/s,deg,deg,m/s\n,,,200: obd,100: gps,100: gps,100: gps",
        "{unix}.00,0,1,7,{lat},-18.1,10",
        "Created with an app\nFormat,3\n\n",
    ),
    "RaceBox": table(
        "Record,Time,Latitude,Longitude,Altitude,KPH",
        "{i}," + ISO + ",{lat},-18.1,9,36",
        "Format,RaceBox CSV\n\n",
    ),
    "TeslaFi": table(
        "data_id,Date,vehicle_id,latitude,longitude,gps_as_of,speed",
        "{i},2025-05-13 22:40:03,7,{lat},-18.1,{unix},22.37",
    ),
    "70mai": "".join(
        f"$V02\n{int(t.timestamp()) - 28_800},A,{lat},-18.1,100,1000,0,0,0,a.MP4,0,0,0\n"
        for t, lat in zip(TIMES, LATS, strict=True)
    ),
}


def has_the_fixes(log):
    points = log.points
    assert (points["lat"].tolist(), points["lon"].tolist()) == (LATS, [-18.1] * 3)
    assert points["time"].tolist() == TIMES
    assert list(points.get("receiver_speed_m_s", [10] * 3)) == approx([10] * 3, abs=0.01)
    return True


@pytest.mark.parametrize("chunk_bytes", [40, 1 << 20])
@pytest.mark.parametrize("name", TABLES)
def test_a_table(name, chunk_bytes):
    log = read(TABLES[name], strict=True, _chunk_bytes=chunk_bytes)
    assert has_the_fixes(log) and "receiver_speed_m_s" in log.points


def test_traccar_in_the_users_zone_with_an_unquoted_address():
    header = "id,deviceId,serverTime,fixTime,valid,latitude,longitude,speed,address,accuracy"
    text = table(
        header,
        "{i},1,2025-05-14 09:00:00,2025-05-14 07:{t:%M:%S},true,{lat},-18.1,19.44,"
        "Main St, 12, Town,5",
    )
    log = read(
        text + "9,1,2025-05-14 09:00:00,2025-05-14 08:00:00,false,1,1,0,,5\n",
        assume_tz="Europe/Prague",
    )
    assert has_the_fixes(log) and codes(log) == ["no-fix"] and "accuracy_m" not in log.points


@pytest.mark.parametrize(
    ("header", "row"),
    [
        (
            '"SECONDS";"PID";"VALUE";"UNITS";"LATITUDE";"LONGTITUDE";',
            '"204{i}0.0";"Drehzahl";"900";"rpm";"{lat}";"-18.1";\n"204{i}0.5";"Tempo";"36";"km/h";"{lat}";"-18.1";',
        ),
        (
            "time,Engine RPM (rpm),Latitude,Longtitude",
            "{t:%H:%M:%S}.000,,{lat},-18.1\n{t:%H:%M:%S}.300,900,,",
        ),
    ],
    ids=["long", "wide"],
)
def test_car_scanner_takes_its_date_from_the_files_name(tmp_path, header, row):
    (path := tmp_path / "2025-05-14 05-39-58.csv").write_text(table(header, row))
    assert has_the_fixes(tracklog.read(path, assume_tz="UTC", strict=True))
    assert codes(read(path.read_bytes())) == ["no-date"]
    assert has_the_fixes(read(path.read_bytes(), assume_date="2025-05-14"))


def test_two_vehicles_in_one_table_are_two_tracks():
    row = "{i},,7,{lat},-18.1,{unix}\n{i},,8,{lat},-19,{unix}"
    summary = tracklog.analyse(
        read(table("data_id,Date,vehicle_id,latitude,longitude,gps_as_of", row))
    ).summary
    assert (summary.trips, summary.length_m) == (2, approx(4 * 111.2, abs=0.5))


def test_day_and_month_are_never_guessed():
    text = table("time,lat,lon", "04/05/2025 {t:%H:%M:%S}Z,{lat},-18.1")
    assert (codes(read(text)), read(text).points["time"].count()) == (["ambiguous-date"], 0)
    assert read(text, assume_date="2025-04-05").points["time"][0].month == 4
    settled = read(text + "13/05/2025 00:00:00Z,1,1\n", _chunk_bytes=40)
    assert settled.points["time"][0].month == 5


def test_columns_can_be_named_and_a_refusal_lists_them(cli, tmp_path):
    (tmp_path / "a.csv").write_text(table("Zeit;Breite;Länge", ISO + ";{lat};-18.1"), "utf-8")
    assert "found: Zeit, Breite, Länge" in cli("stats a.csv", status=1).stderr
    assert "time=Zeit" in cli("stats a.csv --columns lat=Breite,lon=Länge").stderr
    assert (
        "no column 'Uhr'"
        in cli("stats a.csv --columns lat=Breite,lon=Länge,time=Uhr", status=1).stderr
    )
    assert has_the_fixes(
        tracklog.read(tmp_path / "a.csv", columns={"lat": "Breite", "lon": "länge", "time": "Zeit"})
    )


def test_unquoted_decimal_commas_are_not_misread():
    with pytest.raises(tracklog.InputError, match="both the columns and the decimals"):
        read(PLAIN.replace(".", ","))


def test_our_own_export_reads_back(tmp_path):
    log = tracklog.read(SAMPLES / "town.gpx")
    back = tracklog.read(
        io.BytesIO(tracklog.export(log, tmp_path / "a.csv").read_bytes()), strict=True
    )
    pd.testing.assert_frame_equal(back.points, log.points, check_exact=True)
