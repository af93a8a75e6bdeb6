"""Ending at once, as on Ctrl-C, with no file, process or progress bar left behind.

Python runs a signal's handler wherever the main thread happens to be. An exception raised there can
be swallowed, as in the callback of a weak reference, or leave a lock held for which another thread
then waits for ever. So the handler raises nothing: it tidies up by itself and ends the process. For
the same reason it imports nothing, and waits for nothing without a limit.
"""

import atexit
import gc
import os
import shutil
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress
from typing import NoReturn, TypeVar

from ..output import remove_drafts
from .progress_bar import erase_bar

Kind = TypeVar("Kind")

_SIGNAL_STATUS = 128
"""A shell reports a program that was ended by signal n with this status plus n."""

_CHILD_PATIENCE_S = 1
"""How long a killed child may take to go. Until then it could still write files."""

_scratch_folders: list[str] = []


def _in_use(kind: type[Kind]) -> list[Kind]:
    """The living objects of a `kind`. As they are looked up, no code can forget to register one."""
    return [thing for thing in gc.get_objects() if type(thing) is kind]


def _kill_children() -> None:
    if multiprocessing := sys.modules.get("multiprocessing"):
        for worker in multiprocessing.active_children():
            worker.kill()
            worker.join(_CHILD_PATIENCE_S)
    for program in _in_use(subprocess.Popen):  # such as ExifTool, or the builder of the road graph
        with suppress(subprocess.TimeoutExpired):
            program.kill()
            program.wait(_CHILD_PATIENCE_S)


def _remove_folders() -> None:
    for folder in _in_use(tempfile.TemporaryDirectory):  # such as a road graph that is half built
        shutil.rmtree(folder.name, ignore_errors=True)
    for name in _scratch_folders:
        shutil.rmtree(name, ignore_errors=True)


def end_now(status: int) -> NoReturn:
    """Tidy up and end the process with `status`, without returning to the code that was running."""
    for tidy in _kill_children, remove_drafts, _remove_folders, erase_bar:
        with suppress(Exception):  # a step may meet something half made; the others still count
            tidy()
    os._exit(status)


def _use_own_scratch_folder() -> None:
    """Gather the temporary files of libraries and workers, such as openpyxl's, in one folder."""
    try:
        folder = tempfile.mkdtemp(prefix="tracklog-")
    except OSError:
        return  # most commands need none
    _scratch_folders.append(folder)
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    tempfile.tempdir = folder
    os.environ["TMPDIR"] = folder


def end_on_signals() -> None:
    """From now on, Ctrl-C, `kill` and a closed terminal end the process by `end_now`."""
    own_process = os.getpid()

    def handle(number: int, _: object) -> None:
        if os.getpid() != own_process:  # a worker that was just forked owns none of the files
            os._exit(_SIGNAL_STATUS + number)
        end_now(_SIGNAL_STATUS + number)

    for name in "SIGINT", "SIGTERM", "SIGHUP":
        number = getattr(signal, name, None)  # Windows has no SIGHUP
        if number and signal.getsignal(number) != signal.SIG_IGN:  # as under `nohup`
            signal.signal(number, handle)
    _use_own_scratch_folder()
    # Where workers are not forked, a helper process frees their semaphores, and would say so.
    os.environ.setdefault("PYTHONWARNINGS", "ignore:resource_tracker")
