"""Standard streams, with the real program in a process of its own."""

import os
import shutil
import subprocess
import sys

import pytest
from helpers import SAMPLES

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX shell")
TOWN = (SAMPLES / "town.gpx").read_bytes()


@pytest.fixture
def shell(tmp_path):
    shutil.copy(SAMPLES / "town.gpx", tmp_path / "a.gpx")

    def run(line, status=0, **variables):
        script = f'tracklog() {{ "{sys.executable}" -m tracklog "$@"; }}; {line}'
        done = subprocess.run(
            script,
            shell=True,
            cwd=tmp_path,
            capture_output=True,
            env=os.environ | variables,
            timeout=60,
        )
        assert done.returncode == status, done.stderr
        assert b"Traceback" not in done.stderr and b"Exception" not in done.stderr
        assert (tmp_path / "a.gpx").read_bytes() == TOWN and not list(tmp_path.glob(".*"))
        return done

    return run


@pytest.mark.parametrize("line", ["export - -o a.gpx < a.gpx", "export a.gpx -o - >> a.gpx"])
def test_an_input_behind_a_stream_is_never_overwritten(shell, line):
    assert b"never overwritten" in shell(f"tracklog {line}", 1).stderr


@pytest.mark.parametrize("name", ["-", "/dev/stdout"])
def test_standard_output_is_written_to_and_not_replaced(shell, tmp_path, name):
    shell(f"echo first > out; tracklog export a.gpx -o {name} >> out")
    assert (tmp_path / "out").read_text().startswith("first\ntrack,segment,time")
    assert not (tmp_path / "-").exists()


def test_a_short_write_fails(shell):
    line = "ulimit -f 1; tracklog compare a.gpx --format json > out"
    assert b"standard output" in shell(line, 1, PYTHONUNBUFFERED="1").stderr


@pytest.mark.parametrize(
    ("line", "status"),
    [
        ("stats a.gpx >&-", 1),
        ("--help >&-", 1),
        ("stats - <&-", 1),
        ("export a.gpx -o b.gpx 2>&-", 0),
    ],
)
def test_a_closed_stream(shell, line, status):
    assert shell(f"tracklog {line}", status).stderr.count(b"error:") == status


def test_a_console_with_a_code_page(shell):
    text = shell("tracklog trips a.gpx; tracklog methods", PYTHONIOENCODING="cp1252").stdout
    assert b"From > to" in text and b"---" in text
