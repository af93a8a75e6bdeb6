"""The means of travel that a log states itself."""

import json

import pandas as pd
import pytest
from helpers import document, point, read, straight

import tracklog


def stated(log):
    if "stated_mode" not in log.points:
        return None
    return [None if pd.isna(mode) else mode for mode in log.points["stated_mode"]]


def at(seconds):
    return f"2024-05-01T06:{seconds // 60:02}:{seconds % 60:02}Z"


def typed(label, count=2):
    return document(count).replace("<trkseg>", f"<type>{label}</type><trkseg>")


@pytest.mark.parametrize(
    ("label", "mode"),
    [
        ("cycling", "bicycle"),
        ("Trail Running", "foot"),
        ("motorcycling", "drive"),
        ("IN_BUS", "drive"),
        ("in subway", "rail"),
        ("ferry", "boat"),
        ("FLYING", "flight"),
    ],
)
def test_the_type_of_a_gpx_track(label, mode):
    assert stated(read(typed(label))) == [mode, mode]


def test_a_type_holds_for_its_own_track_alone():
    second = f"<trk><trkseg>{point(2)}</trkseg></trk></gpx>"
    assert stated(read(typed("train").replace("</gpx>", second))) == ["rail", "rail", None]


def test_other_types_state_nothing():
    assert stated(read(typed("9"))) is None
    assert stated(read(document().replace("<ele>", "<type>car</type><ele>"))) is None
    link = "<link><type>car</type></link><trkseg>"
    assert stated(read(document().replace("<trkseg>", link))) is None


def test_the_sport_of_a_tcx_activity():
    fix = "<LatitudeDegrees>49</LatitudeDegrees><LongitudeDegrees>18</LongitudeDegrees>"
    activities = "".join(
        f'<Activity Sport="{sport}"><Trackpoint>{fix}</Trackpoint></Activity>'
        for sport in ("Biking", "Other")
    )
    log = read(f"<TrainingCenterDatabase>{activities}</TrainingCenterDatabase>")
    assert stated(log) == ["bicycle", None]


def path(*seconds):
    points = [{"point": f"49.{s:04}°, 18°", "time": at(s)} for s in seconds]
    return {"startTime": at(0), "endTime": at(600), "timelinePath": points}


def test_a_timeline_activity_labels_the_steps_within_it():
    activity = {"topCandidate": {"type": "IN_TRAM"}}
    ride = {"startTime": at(60), "endTime": at(180), "activity": activity}
    log = read(json.dumps({"semanticSegments": [path(0, 60, 120, 180, 240), ride]}))
    assert stated(log) == [None, None, "rail", "rail", None]


def test_an_activity_of_the_semantic_history():
    segment = {
        "startLocation": {"latitudeE7": 490000000, "longitudeE7": 180000000},
        "endLocation": {"latitudeE7": 500000000, "longitudeE7": 180000000},
        "duration": {"startTimestamp": at(0), "endTimestamp": at(900)},
        "activityType": "FLYING",
    }
    log = read(json.dumps({"timelineObjects": [{"activitySegment": segment}]}))
    assert stated(log) == [None, "flight"]


def test_a_raw_guess_holds_for_a_minute():
    guess = {"probableActivities": [{"type": "WALKING", "confidence": 0.9}], "timestamp": at(10)}
    items = [path(0, 60, 120), {"activityRecord": guess}]
    assert stated(read(json.dumps({"semanticSegments": items}))) == [None, "foot", None]


def test_records_state_only_what_the_sensors_are_sure_of():
    records = [
        {
            "latitudeE7": 490000000,
            "longitudeE7": 180000000,
            "timestamp": at(confidence),
            "activity": [{"activity": [{"type": "ON_BICYCLE", "confidence": confidence}]}],
        }
        for confidence in (60, 80)
    ]
    assert stated(read(json.dumps({"locations": records}))) == [None, "bicycle"]


def test_overlands_motion():
    features = [
        {
            "type": "Feature",
            "geometry": {"type": "Point", "coordinates": [18, 49]},
            "properties": {"timestamp": at(i), "motion": motion},
        }
        for i, motion in enumerate([["stationary", "driving"], ["stationary"], ["walking"]])
    ]
    assert stated(read(json.dumps({"locations": features}))) == ["drive", None, "foot"]


def test_tables():
    assert stated(read("data_id,Date,latitude,longitude\n1,,49,18\n")) == ["drive"]
    assert stated(read("lat,lon,Speed (OBD)\n49,18,3\n")) == ["drive"]
    assert stated(read("lat,lon,how\n49,18,tram\n")) is None
    assert stated(read("lat,lon,how\n49,18,tram\n49,18,\n", columns="mode=how")) == ["rail", None]


def test_a_dataframe_gives_its_labels_back_by_name():
    frame = straight((3, 5)).assign(stated_mode=["bicycle", None, "tram", "foot"])
    points = tracklog.analyse(frame).points
    assert list(points).index("stated_mode") > list(points).index("mode")
    assert points["stated_mode"].dropna().tolist() == ["bicycle", "rail", "foot"]
    assert tracklog.clean(frame)["stated_mode"].equals(points["stated_mode"])
