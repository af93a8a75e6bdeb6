"""The command line: arguments go in; text, files and an exit status come out.

A command parses its options, calls the library and prints. The commands are in `drives`, `logbook`,
`writing` and `geometry`, and `app` lists them. Those that take logs get a `Job`, which
`analysis_options` makes from the options that they share.
"""

import ctypes
import gc
import os
import signal
import sys

_M_ARENA_MAX = -8
"""The number by which glibc's `mallopt` knows its limit on pools of memory."""

_OBJECTS_BETWEEN_COLLECTIONS = 20_000
"""With Python's own 700, loading pandas and matplotlib sets off hundreds of collections."""


def _share_memory_between_threads() -> None:
    """glibc would keep what the reader's second thread frees for that thread alone: 15 MB."""
    if sys.platform == "linux" and (mallopt := getattr(ctypes.CDLL(None), "mallopt", None)):
        mallopt(_M_ARENA_MAX, 1)


def main() -> None:
    """Run the command in `sys.argv`, and end the process with its status."""
    # Nothing needs tidying yet, so an early Ctrl-C may simply end the process.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # NumPy would start a thread for each core at import, and nothing here multiplies matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _share_memory_between_threads()
    # Imports make no garbage, and what they load need never be searched for any.
    gc.disable()
    from .app import run

    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()
    try:
        run()
    finally:
        gc.freeze()  # or Python spends 0.3 s at exit on what pandas and matplotlib have loaded
