"""The command line: parse, call the library, print."""

import os


def main() -> None:
    # NumPy would start a thread for each core at import, and nothing here multiplies matrices.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    from .app import run

    run()
