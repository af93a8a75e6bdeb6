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

_CHUNK_BYTES = (1 << 20, 1 << 20, 509, 211)
"""Half of the inputs are read whole, and half in small chunks whose borders fall everywhere."""


def read_anything(data: bytes) -> None:
    """Read and measure `data`. Its length picks the chunk size, so that a failure repeats."""
    chunk_bytes = _CHUNK_BYTES[len(data) % len(_CHUNK_BYTES)]
    with suppress(TracklogError):
        stats(read(io.BytesIO(data), _chunk_bytes=chunk_bytes))


if __name__ == "__main__":
    warnings.simplefilter("error", RuntimeWarning)
    atheris.Setup(sys.argv, read_anything)
    atheris.Fuzz()
