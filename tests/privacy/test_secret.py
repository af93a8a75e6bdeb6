"""The file that holds the privacy secret."""

import os
import re
from types import SimpleNamespace

import pytest

import tracklog
from tracklog.privacy import HiddenAreas, secret, secret_path
from tracklog.privacy.secret import privacy_secret


def simulate_other_run(monkeypatch, fills_file_at_s):
    """An empty secret file, and a clock on which it is filled at the given time."""
    secret_path().write_text("")
    now_s = 0

    def sleep(seconds):
        nonlocal now_s
        now_s += seconds
        if now_s >= fills_file_at_s:
            secret_path().write_text("a" * 64)

    monkeypatch.setattr(secret, "time", SimpleNamespace(sleep=sleep, monotonic=lambda: now_s))


def test_a_new_secret_is_told_of_private_and_kept(monkeypatch):
    monkeypatch.delattr(os, "link")  # some file systems have no hard links
    with pytest.warns(tracklog.Notice, match="a new privacy secret was made"):
        made = privacy_secret()
    assert re.fullmatch("[0-9a-f]{64}\n", secret_path().read_text())
    assert os.name != "posix" or secret_path().stat().st_mode & 0o077 == 0
    assert privacy_secret() == made
    secret_path().unlink()
    assert privacy_secret() != made


def test_no_secret_is_made_while_nothing_is_hidden():
    HiddenAreas(places=[tracklog.Place("Office", 50, 18)])
    assert not secret_path().exists()


@pytest.mark.parametrize("content", [b"\0" * 65, b"a" * 63, b"a" * 65, b"A" * 64, b"x" * 64])
def test_a_damaged_secret_is_refused_and_left_as_it_is(content):
    secret_path().write_bytes(content)
    with pytest.raises(tracklog.OutputError, match="damaged"):
        HiddenAreas([(50, 18, 100)])
    assert secret_path().read_bytes() == content


def test_a_secret_that_another_run_is_writing_is_waited_for(monkeypatch):
    simulate_other_run(monkeypatch, fills_file_at_s=0.5)
    assert privacy_secret() == b"a" * 64


def test_a_secret_that_stays_empty_is_refused(monkeypatch):
    simulate_other_run(monkeypatch, fills_file_at_s=2)
    with pytest.raises(tracklog.OutputError, match="damaged"):
        privacy_secret()


def test_an_interrupted_run_leaves_no_half_written_secret(monkeypatch):
    def interrupt(descriptor):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "fsync", interrupt)
    with pytest.raises(KeyboardInterrupt):
        privacy_secret()
    assert not secret_path().exists()


def test_a_folder_that_cannot_hold_the_secret_says_what_to_set(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("TRACKLOG_CONFIG_DIR", str(tmp_path / "file/folder"))
    with pytest.raises(tracklog.OutputError, match="set TRACKLOG_CONFIG_DIR"):
        privacy_secret()
