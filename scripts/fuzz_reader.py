"""Coverage-guided fuzzing: any bytes must give a drive or a `TracklogError`, and nothing else.

pip install atheris && python -m scripts.fuzz_reader CORPUS_FOLDER -max_total_time=600
"""

import io
import sys
import warnings
from contextlib import suppress

import atheris

with atheris.instrument_imports(include=["tracklog"]):
    from tracklog import TracklogError, read, stats


def read_anything(data: bytes) -> None:
    with suppress(TracklogError):
        # The length picks the chunk size, so that borders fall everywhere.
        size = (1 << 20, 1 << 20, 509, 211)[len(data) % 4]
        stats(read(io.BytesIO(data), _chunk_bytes=size))


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    atheris.Setup(sys.argv, read_anything)
    atheris.Fuzz()
