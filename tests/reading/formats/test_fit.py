"""FIT. Messages and fields go by their numbers in Garmin's profile."""

import struct

import pandas as pd
import pytest
from helpers import codes, read

from simulator.formats import fit_file, fit_message

FILE_ID, RECORD, GPS_METADATA, TIMESTAMP_CORRELATION = 0, 20, 160, 162
TIMESTAMP = 253
EPOCH = pd.Timestamp("1989-12-31T00:00:00Z")
AT_45_DEGREES = 2**29


def records(*timestamps):
    rows = [(timestamp, AT_45_DEGREES, 0) for timestamp in timestamps]
    return fit_message(RECORD, {TIMESTAMP: "I", 0: "i", 1: "i"}, rows)


def camera_fixes(*times):
    """Each time is in seconds and milliseconds."""
    rows = [(*time, -AT_45_DEGREES, 0) for time in times]
    return fit_message(GPS_METADATA, {TIMESTAMP: "I", 0: "H", 1: "i", 2: "i"}, rows)


def seconds(log):
    return (log.points["time"].dropna() - EPOCH).dt.total_seconds().tolist()


def test_only_records_with_a_position_are_points():
    pulse = fit_message(RECORD, {TIMESTAMP: "I", 3: "B"}, [(10**9 + 1, 80)])
    log = read(fit_file(records(10**9) + pulse))
    assert (seconds(log), log.points["lat"].tolist(), codes(log)) == ([10**9], [45], [])


def test_a_record_without_a_time_gets_none_and_no_warning():
    log = read(fit_file(fit_message(RECORD, {0: "i", 1: "i"}, [(AT_45_DEGREES, 0)])))
    assert (len(log.points), seconds(log), codes(log)) == (1, [], [])


def test_the_enhanced_speed_counts_before_the_plain_one():
    fields = {TIMESTAMP: "I", 0: "i", 1: "i", 6: "H", 73: "I"}
    log = read(fit_file(fit_message(RECORD, fields, [(10**9, 1, 1, 65_000, 70_000)])))
    assert log.points["receiver_speed_m_s"].tolist() == [70]


@pytest.mark.parametrize(("file_type", "timed", "said"), [(4, [10**9], []), (6, [], ["route"])])
def test_an_activity_has_times_and_a_course_has_none(file_type, timed, said):
    log = read(fit_file(fit_message(FILE_ID, {0: "B"}, [(file_type,)]) + records(10**9)))
    assert (len(log.points), seconds(log), codes(log)) == (1, timed, said)


def test_a_time_since_power_on_is_missing_if_nothing_dates_it():
    log = read(fit_file(records(2**28 - 1, 2**28)))
    assert (len(log.points), seconds(log), codes(log)) == (2, [2**28], ["bad-time"])


def test_a_time_since_power_on_is_dated_by_a_moment_on_both_clocks():
    both_clocks = fit_message(TIMESTAMP_CORRELATION, {TIMESTAMP: "I", 1: "I"}, [(10**9, 90)])
    log = read(fit_file(camera_fixes((100, 500), (101, 0)) + both_clocks))
    assert (seconds(log), codes(log)) == ([10**9 + 10.5, 10**9 + 11], [])


@pytest.mark.parametrize(("fixes", "latitudes"), [(1, [45, 45]), (3, [-45, -45, -45])])
def test_a_cameras_fixes_replace_its_records_if_they_are_more(fixes, latitudes):
    body = records(10**9, 10**9 + 1) + camera_fixes(*((10**9, 100 * i) for i in range(fixes)))
    assert read(fit_file(body)).points["lat"].tolist() == latitudes


def test_a_wrong_checksum_is_said_and_costs_no_point():
    data = bytearray(fit_file(records(10**9, 10**9 + 1)))
    data[-1] ^= 1
    log = read(bytes(data))
    assert (len(log.points), codes(log)) == (2, ["damaged"])


def test_nothing_is_read_past_damage():
    of_an_undefined_type = b"\x07"
    log = read(fit_file(records(10**9) + of_an_undefined_type + records(10**9 + 1)))
    assert (seconds(log), codes(log)) == ([10**9], ["damaged"])


def test_the_sport_is_the_stated_mode():
    sport, session, start_time = 12, 18, 2
    running, cycling = 1, 2
    fixes = records(10**9, 10**9 + 10, 10**9 + 20)
    named_before = fit_message(sport, {0: "B"}, [(cycling,)]) + fixes
    assert read(fit_file(named_before)).points["stated_mode"].tolist() == ["bicycle"] * 3
    sessions = [(10**9 + 1, cycling), (10**9 + 15, running)]
    named_after = fixes + fit_message(session, {start_time: "I", 5: "B"}, sessions)
    modes = read(fit_file(named_after)).points["stated_mode"]
    assert modes.tolist() == ["bicycle", "bicycle", "foot"]


@pytest.mark.parametrize("name", [None, b"speed"])
def test_a_developers_field_is_passed_over_whatever_its_name(name):
    developer_data_id, field_description, uint8, text = 207, 206, 2, 7

    def message(number, fields, values, developer_fields=b""):
        """Each field is its number, size and base type."""
        header = 0x60 if developer_fields else 0x40
        definition = struct.pack("<BxBHB", header, 0, number, len(fields))
        return definition + b"".join(map(bytes, fields)) + developer_fields + b"\0" + values

    described = [(0, 1, uint8), (1, 1, uint8), (2, 1, uint8)]
    if name:
        described.append((3, len(name), text))
    fix = [(0, 4, 0x85), (1, 4, 0x85)]
    body = (
        message(developer_data_id, [(3, 1, uint8)], b"\0")
        + message(field_description, described, bytes([0, 0, uint8]) + (name or b""))
        + message(RECORD, fix, struct.pack("<iiB", 1, 1, 99), bytes([1, 0, 1, 0]))
    )
    log = read(fit_file(body))
    assert (len(log.points), "receiver_speed_m_s" in log.points, codes(log)) == (1, False, [])
