"""NMEA: which sentences count, how they are merged, and where the date comes from."""

import pandas as pd
import pytest
from helpers import codes, read
from pytest import approx

from simulator.formats import sentence

PLACE = "4930.0,N,01815.0,E"


def rmc(clock="120000", status="A", place=PLACE, date="140525"):
    return sentence(f"GPRMC,{clock},{status},{place},10.0,90.0,{date},,")


def gga(clock="120001", quality=1, place=PLACE):
    return sentence(f"GPGGA,{clock},{place},{quality},09,0.9,250.0,M,,M,,")


def times(log):
    return log.points["time"].dt.strftime("%d %H:%M:%S").tolist()


@pytest.mark.parametrize("chunk_bytes", [20, 1 << 20])
def test_the_sentences_of_one_time_are_one_point(chunk_bytes):
    text = rmc() + gga("120000", place="4931.0,N,01816.0,E") + gga("120001")
    points = read(text, _chunk_bytes=chunk_bytes).points
    names = ["lat", "lon", "elevation_m", "receiver_speed_m_s", "receiver_course_deg", "hdop"]
    assert len(points) == 2
    assert points.loc[0, names].tolist() == approx([49.5, 18.25, 250, 18_520 / 3600, 90, 0.9])


@pytest.mark.parametrize("half", ["4931.0,N,,", ",,01816.0,E"])
def test_both_coordinates_come_from_one_sentence(half):
    points = read(gga("120000", place=half) + rmc()).points
    assert points[["lat", "lon"]].to_numpy().tolist() == [[49.5, 18.25]]


def test_south_and_west_are_negative():
    points = read(rmc(place="4930.0,S,01815.0,W")).points
    assert (points["lat"][0], points["lon"][0]) == (-49.5, -18.25)


@pytest.mark.parametrize(
    ("line", "points"),
    [
        (sentence(f"GLGLL,{PLACE},120001,A"), 2),
        (sentence(f"BDGNS,120001,{PLACE},AA,9,1,250,,,"), 2),
        ("[1747206000]" + gga(), 2),
        (sentence(f"PGRMC,120001,A,{PLACE},,,140525"), 1),
        (sentence(f"GPRMB,120001,A,{PLACE},,,140525"), 1),
        ("$GPGSV,garbled*00\n", 1),
    ],
)
def test_any_talker_and_prefix_is_read_and_other_sentences_are_passed_over(line, points):
    log = read(rmc() + line)
    assert (len(log.points), codes(log)) == (points, [])


@pytest.mark.parametrize(
    ("line", "void"),
    [
        (rmc("120001", "V"), True),
        (gga(quality=0), True),
        (gga(quality=2), False),
        (gga(quality=""), False),
        (gga() + rmc("120001", "V"), True),
        (sentence(f"GPGLL,{PLACE},120001,V"), True),
        (sentence(f"GNGNS,120001,{PLACE},NN,3,1,9,,,"), True),
        (sentence(f"GNGNS,120001,{PLACE},NA,3,1,9,,,"), False),
        (gga(place=",,,"), True),
        (gga(place="0000.0,N,00000.0,E"), True),
        (gga(place="0000.0,N,01815.0,E"), False),
        (gga(place="4930.0,N,00000.0,E"), False),
        (gga(place="4960.0,N,01815.0,E"), True),
        (gga(place="4959.9,N,01815.0,E"), False),
    ],
)
def test_a_void_fix_is_left_out_and_counted(line, void):
    log = read(rmc() + line)
    assert (len(log.points), codes(log)) == ((1, ["no-fix"]) if void else (2, []))


def test_a_sentence_with_a_wrong_checksum_is_left_out_and_its_line_named():
    log = read(rmc() + gga().replace("4930", "4830") + gga("120002"))
    assert times(log) == ["14 12:00:00", "14 12:00:02"]
    assert [(w.code, w.count, w.line) for w in log.warnings] == [("bad-checksum", 1, 2)]


def test_a_checksum_may_be_in_small_letters():
    lines = [gga(f"1200{second:02}").split("*") for second in range(1, 20)]
    text = "".join(f"{body}*{checksum.lower()}" for body, checksum in lines)
    assert text != text.upper()
    assert len(read(rmc() + text).points) == 20


def test_a_missing_checksum_is_a_fault_only_where_others_have_one():
    def bare(line):
        return line.split("*")[0] + "\n"

    assert codes(read(bare(rmc()) + bare(gga()))) == []
    assert codes(read(rmc() + bare(gga()))) == ["bad-checksum"]
    assert codes(read(bare(rmc()) + bare(gga())[:30])) == ["bad-checksum"]


@pytest.mark.parametrize(("decimals", "points"), [(100, 2), (200, 1)])
def test_a_precise_receiver_may_exceed_the_standards_length_but_not_by_far(decimals, points):
    assert len(read(rmc() + gga(place=f"4930.{'0' * decimals},N,01815.0,E")).points) == points


@pytest.mark.parametrize("chunk_bytes", [50, 1 << 20])
@pytest.mark.parametrize(
    "text",
    [
        rmc("235959", date="130525") + gga("000001"),
        gga("235959") + rmc("000001", date="140525"),
        gga("235959") + gga("000001") + sentence("GPZDA,000003,14,05,2025,,"),
    ],
)
def test_a_date_from_rmc_or_zda_runs_on_past_midnight_both_ways(text, chunk_bytes):
    log = read(text, _chunk_bytes=chunk_bytes)
    assert (times(log), codes(log)) == (["13 23:59:59", "14 00:00:01"], [])


def test_the_clock_and_date_of_a_void_fix_are_not_believed():
    text = rmc("235959", "V", date="060180") + gga("070000") + rmc("000001", "V") + rmc("070001")
    assert times(read(rmc("065959") + text)) == ["14 06:59:59", "14 07:00:00", "14 07:00:01"]


def test_a_log_without_a_date_has_times_only_if_one_is_assumed():
    text = gga("235959") + gga("000001")
    log = read(text)
    assert (log.points["time"].count(), codes(log)) == (0, ["no-date"])
    expected = pd.to_datetime(["2025-05-13 23:59:59Z", "2025-05-14 00:00:01Z"]).tolist()
    assert read(text, assume_date="2025-05-13").points["time"].tolist() == expected
