"""Several devices: a fleet's vehicles each count, and one person's devices count once."""

import io
import json

import pandas as pd
import pytest
from helpers import codes, on_plane, save, straight
from pytest import approx

import tracklog
from tracklog.batch import inputs, related

FAR = (50.2, 18.16)


def drive(seconds=300, later_s=0, interval=10, **where):
    """At 20 m/s."""
    frame = straight((seconds, 20), interval=interval, **where)
    return frame.assign(time=frame["time"] + pd.Timedelta(seconds=later_s))


def fleet(**frames):
    rows = pd.concat(frame.assign(vehicle_id=name) for name, frame in frames.items())
    return rows.sort_values("time", kind="stable", ignore_index=True)


def takeout(**frames):
    records = [
        {
            "latitudeE7": round(row.lat * 1e7),
            "longitudeE7": round(row.lon * 1e7),
            "timestamp": row.time.isoformat(),
            "deviceTag": row.vehicle_id,
        }
        for row in fleet(**frames).itertuples()
    ]
    return tracklog.read(io.BytesIO(json.dumps({"locations": records}).encode()))


def owntracks(topic, frame):
    lines = (
        {"_type": "location", "lat": r.lat, "lon": r.lon, "tst": r.time.timestamp(), "topic": topic}
        for r in frame.itertuples()
    )
    return tracklog.read(io.BytesIO("\n".join(map(json.dumps, lines)).encode()))


def lengths(found):
    return {name: summary.length_m for name, summary in found.devices}


def test_vehicles_in_convoy_each_count():
    found = tracklog.stats(fleet(a=drive(), b=drive()))
    assert lengths(found) == approx({"a": 6000, "b": 6000}, abs=1)
    assert (found.total.length_m, found.total.points_dropped) == (approx(12000, abs=2), 0)
    assert [file.summary for file in found.files] == [found.total]
    assert (list(found.trips)[-1], found.trips["device"].tolist()) == ("device", ["a", "b"])


def test_vehicles_in_convoy_each_count_across_files_and_a_copy_counts_once():
    found = tracklog.stats([fleet(a=drive()), fleet(b=drive(), c=drive()), fleet(a=drive())])
    assert lengths(found) == approx(dict.fromkeys("abc", 6000), abs=1)
    assert [file.summary.length_m for file in found.files] == approx([6000, 12000, 6000], abs=2)
    assert codes(found) == ["duplicate"]


def test_a_log_that_names_no_device_joins_one_vehicle_of_a_convoy():
    found = tracklog.stats([fleet(a=drive(200), b=drive(300)), drive(300)])
    assert lengths(found) == approx({"a": 4000, "b": 6000}, abs=1)


def test_logs_without_a_name_are_those_of_the_only_device():
    later = drive(later_s=7200, origin=FAR)
    assert tracklog.stats([fleet(a=drive()), later]).trips["device"].tolist() == ["a", "a"]
    assert list(lengths(tracklog.stats([fleet(a=drive(), b=drive()), later]))) == ["a", "b", None]


def test_nothing_leads_from_one_vehicle_to_another():
    found = tracklog.stats(fleet(a=drive(), b=drive(later_s=7200, origin=FAR)))
    total = found.total
    assert (total.unrecorded_m, total.unrecorded_s, total.stops, total.elapsed_s) == (0, 0, 0, 600)
    assert found.trips["unrecorded_before_m"].tolist() == [0, 0]


def test_a_hole_is_measured_from_the_same_vehicles_last_trip():
    twice = pd.concat([drive(), drive(later_s=7200)])
    trips = tracklog.stats(fleet(a=twice, b=drive(later_s=3600, origin=FAR))).trips
    assert trips["unrecorded_before_m"].tolist() == approx([0, 0, 6000], abs=1)


def test_a_fleets_files_are_read_once_and_its_vehicles_never_compared(tmp_path, monkeypatch):
    whole = fleet(a=drive(), b=drive(), c=drive())
    whole[:45].to_csv(tmp_path / "1.csv", index=False)
    whole[45:].to_csv(tmp_path / "2.csv", index=False)
    read, pairs = inputs.read, related._pairs
    reads, compared = [], []
    monkeypatch.setattr(inputs, "read", lambda *a, **k: reads.append(1) or read(*a, **k))
    monkeypatch.setattr(related, "_pairs", lambda *a: compared.append(len(a[2])) or pairs(*a))
    found = tracklog.stats(tmp_path, since="2024-05-01", shift_time_s=60)
    assert (found.total.trips, found.total.length_m) == (3, approx(18000, abs=3))
    assert found.total.start == whole["time"][0] + pd.Timedelta(seconds=60)
    assert (len(reads), set(compared)) == (2, {2})


def test_the_warnings_of_all_vehicles_are_summed():
    faulty = drive()
    faulty.loc[9, ["lat", "lon"]] = 0
    found = tracklog.stats(fleet(a=faulty, b=faulty))
    assert [(warning.code, warning.count) for warning in found.warnings] == [("zero", 2)]


def test_one_vehicles_trip_across_midnight_keeps_no_other_in_the_day_before():
    midnight_s = 18 * 3600
    rows = fleet(a=drive(600, later_s=midnight_s - 60), b=drive(later_s=midnight_s + 60))
    for period, name in ({"since": "2024-05-02"}, "b"), ({"until": "2024-05-01"}, "a"):
        assert tracklog.stats(rows, period_tz="UTC", **period).trips["device"].tolist() == [name]


def test_one_persons_devices_count_once_where_they_travel_together():
    log = takeout(phone=drive(600), tablet=drive(600, later_s=5, interval=60)[:-1])
    found = tracklog.stats(log)
    assert lengths(found) == approx({"phone": 12000, "tablet": 0}, abs=2)
    assert (found.total.trips, found.total.unrecorded_m, found.total.elapsed_s) == (1, 0, 600)
    assert codes(found) == ["travelled-together"]
    assert tracklog.stats(log, device="tablet").total.length_m == approx(10800, abs=2)
    assert "travelled together" in str(tracklog.stats(log, strict=True).errors[0])


def test_one_persons_devices_each_count_where_they_travel_apart():
    found = tracklog.stats(takeout(phone=drive(600), tablet=drive(origin=(49.85, 18.16))))
    assert (found.total.length_m, codes(found)) == (approx(18000, abs=2), [])


def test_the_second_device_counts_from_where_the_first_gives_out():
    whole = drive(900)
    found = tracklog.stats(takeout(phone=whole[:61], tablet=whole[40:]))
    assert found.total.length_m == approx(18000, abs=700)
    assert found.total.unrecorded_m == 0


def test_a_device_that_leaves_a_resting_one_counts_from_its_first_metre():
    phone = straight((600, 20), (3000, 0), interval=5)
    tablet = drive(later_s=2400, interval=5, origin=tuple(phone.iloc[-1][["lat", "lon"]]))
    found = tracklog.stats(takeout(phone=phone, tablet=tablet))
    assert (lengths(found)["tablet"], codes(found)) == (approx(6000, abs=2), [])


def test_a_tablet_that_is_carried_switched_off_adds_no_unrecorded_way():
    tablet = on_plane([0, 0, 12000, 12000], 0, [-9000, -8000, 9000, 9600])
    found = tracklog.stats(takeout(phone=drive(600), tablet=tablet))
    assert (found.total.trips, dict(found.devices)["tablet"].unrecorded_m) == (1, 0)


def test_a_resting_tablet_adds_only_its_points():
    resting = on_plane(0, [0] * 20, range(-600, 1800, 120))
    found = tracklog.stats(takeout(phone=drive(), tablet=resting))
    assert (found.total.points, found.total.elapsed_s, found.total.stops) == (51, 300, 0)
    assert codes(found) == []
    parked = tracklog.stats(fleet(a=drive(), b=resting))
    assert parked.stops["device"].tolist() == ["b"]


def test_two_people_each_count_and_a_phone_yields_to_the_car():
    ann, ann_too, bob = (owntracks(f"owntracks/{n}", drive()) for n in ("ann/a", "ann/b", "bob/a"))
    assert tracklog.stats([ann, bob]).total.trips == 2
    assert tracklog.stats([ann, ann_too]).total.trips == 1
    assert lengths(tracklog.stats([ann, fleet(car=drive())])) == approx(
        {"ann/a": 0, "car": 6000}, abs=1
    )


def test_a_device_is_picked_by_its_name(tmp_path):
    rows = fleet(**{"7": drive(), "8": drive(100)})
    found = tracklog.stats([rows, save(drive(), tmp_path / "a.gpx")], device=8)
    assert lengths(found) == approx({"8": 2000}, abs=1)
    assert [file.reason for file in found.passed_over] == ["it names no device"]
    with pytest.raises(tracklog.InputError, match="no device '9', only '7', '8'"):
        tracklog.analyse(rows, device="9")


def test_a_refusal_does_not_list_a_whole_fleet():
    rows = on_plane(0, range(10), 0, vehicle_id=range(10))
    assert "'7' and 2 more" in str(tracklog.stats(rows, device="x").errors[0])


def piped(points):
    for stage in "clean", "add_steps", "add_speed", "add_heading", "add_trips":
        points = getattr(tracklog, stage)(points)
    return points


def test_the_stages_give_what_analyse_gives():
    twice = pd.concat([drive(), drive(later_s=7200)])
    for log in (
        takeout(phone=drive(600), tablet=twice),
        tracklog.read(io.BytesIO(fleet(a=twice, b=drive(later_s=60)).to_csv().encode())),
        takeout(phone=drive()),
    ):
        points = tracklog.analyse(log).points
        assert list(points)[-1] == "device"
        pd.testing.assert_frame_equal(piped(log.points), points)


def test_the_stages_measure_mixed_rows_by_their_vehicle():
    rows = fleet(a=drive(20), b=drive(20, origin=FAR))
    assert tracklog.add_steps(rows)["step_m"].tolist() == approx([0, 0, *[200] * 4], abs=0.01)
    cleaned = tracklog.clean(rows)
    assert cleaned["vehicle_id"].tolist() == cleaned["device"].tolist() == list("aaabbb")


def test_hiding_and_one_trip_keep_the_devices_apart():
    whole = tracklog.analyse(fleet(a=drive(), b=drive()))
    assert whole.of_trip(2).trips["device"].tolist() == ["b"]
    shown = tracklog.drives.visible(whole, tracklog.privacy.HiddenAreas([(49.83, 18.16, 300)]))
    assert shown.drive.trips["device"].tolist() == ["a", "b"]
    assert len(shown.drive.sources) == 1
