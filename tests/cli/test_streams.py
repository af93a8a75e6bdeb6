"""Standard streams, signals and odd file names, with the real program in a process of its own."""

import os
import shutil
import signal
import subprocess
import sys
import time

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
            script, shell=True, cwd=tmp_path, capture_output=True, env=os.environ | variables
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


@pytest.mark.parametrize("name", ["SIGINT", "SIGHUP", "SIGTERM"])
@pytest.mark.parametrize("when", ["importing", "writing"])
def test_a_signal_leaves_no_traceback_and_no_file(tmp_path, name, when):
    number, verbose = getattr(signal, name), ["-X", "importtime"] * (when == "importing")
    command = [sys.executable, *verbose, "-m", "tracklog", "report", SAMPLES, "-o", "a.pdf"]
    with subprocess.Popen(
        command,
        cwd=tmp_path,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        if verbose:
            next(line for line in process.stderr if b"numpy" in line)
        while not verbose and process.poll() is None and not drafts(tmp_path):
            time.sleep(0.01)
        process.send_signal(number)
        assert b"Traceback" not in process.communicate(timeout=60)[1]
    assert process.returncode in (-number, 128 + number) and not list(tmp_path.iterdir())


def drafts(folder):
    """The temporary file, once it has outlived the check that the output can be written."""
    first = set(folder.iterdir())
    time.sleep(0.02)
    return first & set(folder.iterdir())
