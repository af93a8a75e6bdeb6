"""What can be passed as logs."""

import io

import pandas as pd
import pytest
from helpers import START, save, straight
from pytest import approx

import tracklog

DRIVE = straight((50, 20))


def test_every_kind_of_input_gives_the_same_length(tmp_path):
    path = save(DRIVE, tmp_path / "a.gpx")
    stream = io.BytesIO(path.read_bytes())
    kinds = [path, str(path), tmp_path, tracklog.read(path), DRIVE, stream, iter([path])]
    assert [tracklog.stats(kind).total.length_m for kind in kinds] == approx([1000] * 7)


def test_a_stream_can_be_joined_with_a_file(tmp_path):
    stream = io.BytesIO(save(DRIVE[:30], tmp_path / "a.gpx").read_bytes())
    total = tracklog.stats([stream, save(DRIVE[30:], tmp_path / "b.gpx")]).total
    assert (total.length_m, total.trips) == (approx(1000), 1)


def test_an_empty_list_is_refused():
    with pytest.raises(tracklog.ArgumentError, match="no input"):
        tracklog.stats([])


def test_the_files_behind_the_inputs_are_known(tmp_path):
    paths = [save(DRIVE, tmp_path / f"{name}.gpx") for name in "abc"]
    with paths[2].open("rb") as file:
        found = tracklog.stats([paths[0], tracklog.read(paths[1]), file, DRIVE])
    assert found.input_paths == tuple(paths)


@pytest.mark.parametrize("function", [tracklog.stats, tracklog.analyse])
def test_times_are_shifted_once_also_in_logs_that_are_joined(function):
    trips = function([DRIVE[:30], DRIVE[30:]], shift_time_s=-3600).trips
    assert trips["start"].tolist() == [START - pd.Timedelta(hours=1)]


def test_a_shift_beyond_the_times_that_can_be_held_is_refused():
    log = tracklog.analyse(DRIVE).logs[0]
    late = log.with_arrays(log.arrays | {"time": log.arrays["time"] + 7 * 10**18})  # in 2246
    (error,) = tracklog.stats(late, shift_time_s=10**9).errors
    assert "the shifted times are out of range" in str(error)


@pytest.mark.parametrize(("count", "name"), [(3, "0 + 1 + 2"), (4, "0 + 2 more files + 3")])
def test_a_warning_names_a_few_files_and_counts_more(tmp_path, monkeypatch, count, name):
    monkeypatch.chdir(tmp_path)
    paths = [save(DRIVE, tmp_path / str(i)).name for i in range(count)]
    assert tracklog.stats(paths).warnings[0].source == name
