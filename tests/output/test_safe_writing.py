"""A file is written whole or not at all, and never over an input or a driver's entries."""

import os
import shutil
import stat
import sys

import pandas as pd
import pytest
from helpers import SAMPLES, straight

import tracklog
from tracklog import ArgumentError, OutputError
from tracklog.output.files import check_writable, descriptor_of, format_of, replacing, write_text
from tracklog.privacy import secret_path


@pytest.fixture(scope="module")
def day():
    return tracklog.analyse(SAMPLES / "day.gpx")


def test_an_input_is_never_overwritten(tmp_path):
    source = shutil.copy(SAMPLES / "town.gpx", tmp_path)
    (tmp_path / "link.gpx").symlink_to(source)
    for given, target in (source, source), (source, tmp_path / "link.gpx"), (tmp_path, source):
        with pytest.raises(OutputError, match="never overwritten"):
            tracklog.export(given, target)
    assert (tmp_path / "town.gpx").read_bytes() == (SAMPLES / "town.gpx").read_bytes()


def test_a_failure_leaves_the_old_output(day, tmp_path):
    (target := tmp_path / "a.csv").write_text("old")
    with pytest.raises(tracklog.ArgumentError):
        tracklog.export(day, target, trip=9)
    assert (list(tmp_path.iterdir()), target.read_text()) == ([target], "old")
    with pytest.raises(OutputError, match="does not exist"):
        tracklog.export(day, tmp_path / "no/a.csv")


posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links and permissions")


def test_the_old_file_stands_until_the_new_one_is_whole(tmp_path):
    target = tmp_path / "a.csv"
    target.write_text("old")
    with replacing(target) as draft:
        draft.write_text("new")
        assert target.read_text() == "old"
    assert (list(tmp_path.iterdir()), target.read_text()) == ([target], "new")


def test_an_error_while_writing_names_the_file_and_leaves_nothing(tmp_path):
    with (
        pytest.raises(OutputError, match=r"a\.csv: cannot be written: No space"),
        replacing(tmp_path / "a.csv") as draft,
    ):
        draft.write_text("half")
        raise OSError(28, "No space left on device")
    assert not list(tmp_path.iterdir())


def test_checking_an_output_writes_nothing(tmp_path):
    check_writable(tmp_path / "a.csv")
    assert not list(tmp_path.iterdir())


def test_a_folder_is_no_output(tmp_path):
    with pytest.raises(OutputError, match="is not a file"):
        write_text(tmp_path, "new")


def test_an_input_is_known_under_another_name_but_a_copy_is_not_one(tmp_path):
    log = tmp_path / "log.csv"
    log.write_text("old")
    (tmp_path / "link.csv").hardlink_to(log)
    with pytest.raises(OutputError, match="never overwritten"):
        write_text(tmp_path / "link.csv", "new", [log])
    write_text(shutil.copy(log, tmp_path / "copy.csv"), "new", [log, None, "missing.gpx"])
    assert (log.read_text(), (tmp_path / "copy.csv").read_text()) == ("old", "new")


def test_the_privacy_secret_is_never_overwritten():
    secret_path().write_text("secret")
    with pytest.raises(OutputError, match="never overwritten"):
        write_text(secret_path(), "new")


@posix_only
def test_a_replaced_file_keeps_its_permissions_and_its_links(tmp_path):
    target, link = tmp_path / "a.csv", tmp_path / "link.csv"
    target.touch(0o600)
    link.symlink_to(target)
    write_text(link, "new")
    assert link.is_symlink()
    assert (target.read_text(), stat.S_IMODE(target.stat().st_mode)) == ("new", 0o600)


@posix_only
def test_others_cannot_read_what_waits_for_standard_output(capsys):
    with replacing("-") as draft:
        draft.write_text("private")
        assert stat.S_IMODE(draft.stat().st_mode) == 0o600
    assert capsys.readouterr().out == "private"
    assert not draft.exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's /dev/fd")
def test_a_link_to_a_stream_is_a_stream_and_a_circle_of_links_is_none(tmp_path):
    (tmp_path / "out").symlink_to("/dev/fd/7")
    (tmp_path / "circle").symlink_to("circle")
    assert (descriptor_of(tmp_path / "out"), descriptor_of(tmp_path / "circle")) == (7, None)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_an_export_replaces_a_logbook_only_if_nothing_was_typed_into_it(tmp_path, encoding):
    drive = tracklog.analyse(straight((100, 20)))
    untouched = tracklog.write_logbook(drive, tmp_path / "untouched.csv")
    typed = tmp_path / "typed.csv"
    table = pd.read_csv(untouched, dtype=str).assign(purpose="Boiler service")
    table.to_csv(typed, index=False, encoding=encoding)
    with pytest.raises(OutputError, match="would be lost"):
        tracklog.export(drive, typed)
    assert "Boiler service" in typed.read_text(encoding)
    assert "clean_lat" in tracklog.export(drive, untouched).read_text()


@pytest.mark.parametrize(
    ("path", "chosen", "expected"),
    [("a.GPX", None, "gpx"), ("a.gpx", "CSV", "csv"), ("a.txt", "gpx", "gpx"), ("-", None, "csv")],
)
def test_a_chosen_format_comes_before_the_ending(path, chosen, expected):
    assert format_of(path, ["csv", "gpx"], chosen) == expected


@pytest.mark.parametrize(
    ("path", "chosen", "words"),
    [("a.txt", None, "must end in .csv or .gpx"), ("a.csv", "gxp", "'gpx'"), ("", None, "empty")],
)
def test_an_unknown_format_is_refused(path, chosen, words):
    with pytest.raises(ArgumentError, match=words):
        format_of(path, ["csv", "gpx"], chosen)
