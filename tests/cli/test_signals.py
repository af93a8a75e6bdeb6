"""Ending by a signal, with the real program in a process of its own."""

import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress

import pytest
from helpers import SAMPLES

pytestmark = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")

LIMIT_S = 60
"""A program that hangs is killed after so long, and its test then fails."""


@contextmanager
def started(arguments, folder, ignored=(), stderr=subprocess.PIPE):
    """Python in a process group of its own, with `folder` for its output and temporary files."""

    def set_signals():
        for number in signal.SIGINT, signal.SIGTERM, signal.SIGHUP:
            signal.signal(number, signal.SIG_IGN if number in ignored else signal.SIG_DFL)

    def kill_group():
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(process.pid, signal.SIGKILL)

    def give_up():
        hung.set()
        kill_group()

    hung = threading.Event()
    root = str(SAMPLES.parent)
    with subprocess.Popen(
        [sys.executable, *arguments],
        cwd=folder,
        env=os.environ | {"TMPDIR": str(folder), "PYTHONPATH": root, "TERM": "xterm"},
        stdout=subprocess.PIPE,
        stderr=stderr,
        preexec_fn=set_signals,
        start_new_session=True,
    ) as process:
        watchdog = threading.Timer(LIMIT_S, give_up)
        watchdog.start()
        try:
            yield process
            assert not hung.is_set(), "the program or one of its children hung"
        finally:
            watchdog.cancel()
            kill_group()


def has_lasting_draft(folder):
    """Whether a temporary file has outlived the check that the output can be written."""
    before = set(folder.glob(".tracklog-*"))
    time.sleep(0.02)
    return bool(before & set(folder.glob(".tracklog-*")))


@pytest.mark.parametrize("name", ["SIGINT", "SIGHUP", "SIGTERM"])
@pytest.mark.parametrize("when", ["importing", "writing"])
def test_a_signal_leaves_no_traceback_and_no_file(tmp_path, name, when):
    number = getattr(signal, name)
    arguments = ["-m", "tracklog", "report", SAMPLES, "-o", "a.pdf"]
    if when == "importing":
        arguments = ["-X", "importtime", *arguments]
    with started(arguments, tmp_path) as process:
        if when == "importing":
            next(line for line in process.stderr if b"numpy" in line)
        else:
            while not has_lasting_draft(tmp_path):
                assert process.poll() is None
        process.send_signal(number)
        assert b"Traceback" not in process.communicate()[1]
    assert process.returncode in (-number, 128 + number)
    assert not list(tmp_path.iterdir())


IN_THE_MIDST_OF_EVERYTHING = """
import multiprocessing, signal, subprocess, sys, tempfile, threading, time, weakref
from concurrent.futures import ProcessPoolExecutor
from tracklog.cli.ending import end_on_signals
from tracklog.output.files import replacing

end_on_signals()
with (
    replacing("a.csv"),
    tempfile.TemporaryDirectory(dir="."),
    ProcessPoolExecutor(1, multiprocessing.get_context(sys.argv[1])) as pool,
    subprocess.Popen(["sleep", "600"]),
):
    tempfile.mkstemp()
    pool.submit(int).result()
    pool.submit(time.sleep, 600)
    threading.Thread(target=threading.Event().wait).start()
    # An exception from this callback would be printed and swallowed.
    watched = set()
    reference = weakref.ref(watched, lambda _: signal.raise_signal(signal.SIGTERM))
    del watched
"""


@pytest.mark.parametrize("workers", ["fork", "spawn"])
def test_a_signal_ends_everything_even_where_no_exception_gets_out(tmp_path, workers):
    with started(["-c", IN_THE_MIDST_OF_EVERYTHING, workers], tmp_path) as process:
        _, stderr = process.communicate()  # returns once no child holds the pipes
    assert (process.returncode, stderr) == (128 + signal.SIGTERM, b"")
    assert not list(tmp_path.iterdir())


HANGING_UP = """
import signal
from tracklog.cli.ending import end_on_signals

end_on_signals()
signal.raise_signal(signal.SIGHUP)
print("went on")
"""


def test_under_nohup_a_closed_terminal_ends_nothing_and_nothing_is_left(tmp_path):
    with started(["-c", HANGING_UP], tmp_path, ignored=[signal.SIGHUP]) as process:
        assert process.communicate() == (b"went on\n", b"")
    assert not list(tmp_path.iterdir())


WITH_A_BAR = """
import signal, time
from tracklog.cli.ending import end_on_signals
from tracklog.cli.progress_bar import progress_bar

end_on_signals()
with progress_bar() as count_files:
    time.monotonic = lambda later=time.monotonic() + 60: later
    count_files(1, 2)
    signal.raise_signal(signal.SIGINT)
"""


def test_ctrl_c_erases_the_bar_and_gives_the_cursor_back(tmp_path):
    screen, terminal = os.openpty()
    shown = b""
    with started(["-c", WITH_A_BAR], tmp_path, stderr=terminal) as process:
        os.close(terminal)
        with open(screen, "rb", buffering=0) as file, suppress(OSError):  # Linux's end of file
            while data := file.read(1000):
                shown += data
        assert process.wait() == 130
    hide_cursor, erase_line, show_cursor = b"\x1b[?25l", b"\x1b[2K", b"\x1b[?25h"
    assert hide_cursor in shown and b"1 of 2 files" in shown
    assert shown.endswith(erase_line + show_cursor)
