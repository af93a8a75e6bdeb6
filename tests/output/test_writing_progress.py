"""Long writing moves the progress bar."""

import contextvars

import pytest
from helpers import (
    SAMPLES,
)

import tracklog
from tracklog.progress import on_progress


@pytest.fixture(scope="module")
def day():
    return tracklog.analyse(SAMPLES / "day.gpx")


@pytest.mark.parametrize("ending", ["csv", "gpx", "geojson", "parquet", "xlsx", "pdf"])
def test_writing_tells_of_its_progress(day, tmp_path, ending):
    told, context = [], contextvars.copy_context()
    context.run(on_progress.set, lambda activity, *_: told.append(activity))
    write = tracklog.write_logbook if ending in ("xlsx", "pdf") else tracklog.export
    context.run(write, day, tmp_path / f"a.{ending}")
    assert told and all(activity.startswith("Writing") for activity in told)
