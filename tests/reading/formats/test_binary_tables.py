"""Tables in workbooks and in Parquet, and the limits on what they unpack to."""

import io
import zipfile
from datetime import datetime

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from helpers import SAMPLES, read
from openpyxl import Workbook

import tracklog

FIX = [
    ["A drive"],
    [],
    ["Time", "Latitude", "Longitude"],
    [datetime(2025, 5, 14, 7, 40), 49.5, 18],
]


def workbook(*sheets):
    book = Workbook(write_only=True)
    for rows in sheets:
        sheet = book.create_sheet()
        for row in rows:
            sheet.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


def parquet(columns):
    pq.write_table(pa.table(columns), file := io.BytesIO(), compression="zstd")
    return file.getvalue()


def test_each_sheet_with_positions_is_a_track():
    points = read(workbook([["Notes"]], FIX, FIX), assume_tz="+02:00").points
    assert points["track"].tolist() == [0, 1]
    assert points["time"][0] == pd.Timestamp("2025-05-14 05:40Z")


def test_a_workbook_without_positions_is_refused_for_that():
    with pytest.raises(tracklog.InputError, match="without columns for the position"):
        read(workbook([["a", "b"], [1, 2]]))


def test_our_own_parquet_reads_back(tmp_path):
    log = tracklog.read(SAMPLES / "town.gpx")
    back = tracklog.read(tracklog.export(log, tmp_path / "a.parquet"), strict=True)
    pd.testing.assert_frame_equal(back.points, log.points)


def test_a_workbook_that_unpacks_to_gigabytes_is_refused_unread():
    file = io.BytesIO(workbook(FIX))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", b" " * 1000)
        archive.getinfo("xl/worksheets/sheet2.xml").file_size = 3 << 30
    with pytest.raises(tracklog.InputError, match="200 times its size"):
        read(file.getvalue())


def test_parquet_that_repeats_a_text_to_gigabytes_is_read_in_little_memory():
    rows = 4096  # of one MiB each
    note = pa.DictionaryArray.from_arrays(np.zeros(rows, np.int32), ["x" * (1 << 20)])
    table = pa.table({"lat": np.full(rows, 49.5), "lon": np.full(rows, 18.0), "note": note})
    pq.write_table(table, file := io.BytesIO(), store_schema=False, write_statistics=False)
    assert len(read(file.getvalue()).points) == rows
    assert pa.default_memory_pool().max_memory() < 1 << 30


def test_parquet_with_too_many_rows_is_refused_unread(monkeypatch):
    monkeypatch.setattr("tracklog.reading.sources.limits.POINTS", 2)
    assert len(read(parquet({"lat": [1.0] * 2, "lon": [1.0] * 2})).points) == 2
    with pytest.raises(tracklog.InputError, match="over the limit of 2 points"):
        read(parquet({"no position": [1.0] * 3}))


@pytest.mark.parametrize("data", [workbook(FIX), parquet({"lat": [1.0], "lon": [2.0]})], ids="wp")
def test_a_file_that_is_cut_off_is_refused(data):
    with pytest.raises(tracklog.InputError, match="damaged or cut off"):
        read(data[:-40])


@pytest.mark.parametrize("command", ["trips d -o d/out.xlsx", "export d -o d/out.parquet"])
def test_our_own_table_in_a_searched_folder_is_no_input(cli, tmp_path, command):
    (tmp_path / "d").mkdir()
    (tmp_path / "d/a.gpx").write_bytes((SAMPLES / "town.gpx").read_bytes())
    cli(command)
    assert "1 file passed over (no log): out." in cli(command).stderr
