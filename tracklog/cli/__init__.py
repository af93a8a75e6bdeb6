"""The command line: parse, call the library, print."""

import gc
import os
import signal


def main() -> None:
    # Nothing needs tidying yet, so an early Ctrl-C may simply end the process.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    # NumPy would start a thread for each core at import, and nothing here multiplies matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make no garbage, and what they load need never be searched for any, not even at exit.
    gc.disable()
    from .app import run

    gc.freeze()
    gc.enable()
    run()
