"""Positions in the video of dashcams and action cameras, as ExifTool finds them."""

import os
import re
import shutil
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ...arrays import NO_TIME, Floats, Ints, rows_of
from ...modes import DRIVE
from ...progress import tell_progress
from ...unit_sizes import KM_H, SECOND_NS
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..sources.source import Source

_FIX_TAGS = (
    "GPSDateTime",
    "GPSLatitude",
    "GPSLongitude",
    "GPSAltitude",
    "GPSSpeed",
    "GPSTrack",
    "GPSHPositioningError",
)
"""ExifTool's names for the values of a fix, in the order of the arguments of `PointList.add`."""

_TAGS = (*_FIX_TAGS, "GPSMeasureMode", "SampleDuration")

_OPTIONS = (
    "-ee3",  # all data that is embedded among the pictures
    "-n",  # plain numbers
    "-a",  # also a tag that is repeated
    "-s",  # tags by their short names
    "-G3",  # each line starts with the number of its sample
    *("-api", "LargeFileSupport=1"),
)

_LINE = re.compile(r"(?m)^\[(Doc\d+)[-\d]*\] +(\w+) +: (.*)$")
"""Sample, tag and value in a line such as `[Doc7] GPSLatitude : 49.83`."""

_LISTING_MARK = b"ExifTool listing\n"
"""Starts the data of a source that holds ExifTool's output in place of the video."""

_MODES_WITHOUT_A_FIX = ("0", "1")

_LONGEST_SAMPLE_S = 60
"""A sample lasts about a second. A fix is never moved further than this by a damaged duration."""

_FILES_PER_CALL = 50
"""Starting ExifTool takes longer than reading a clip. So many names fit any command line."""

_NOT_INSTALLED = (
    "video is read by ExifTool, which is not installed: get it from exiftool.org, or by "
    "`apt install libimage-exiftool-perl` or `brew install exiftool`"
)


_Sample = dict[str, list[str]]
"""The values of each tag in one sample: one fix, or for GoPro several that share its time."""


def _exiftool(program: str, paths: Sequence[Path]) -> bytes:
    """What ExifTool lists for some files. An absolute path cannot be taken for an option."""
    command = [program, *_OPTIONS, *(f"-{tag}" for tag in _TAGS), *map(os.path.abspath, paths)]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    return done.stdout.replace(b"\r\n", b"\n")


def with_listings(sources: list[Source]) -> list[Source]:
    """The videos `sources`, each with what ExifTool lists as its data, from one call for many.

    A source is left as it is where that fails. It is then read by itself, and told of if need be.
    """
    program = shutil.which("exiftool")
    if not program:
        return sources
    listed = []
    for start in range(0, len(sources), _FILES_PER_CALL):
        tell_progress("Reading video", start, len(sources))
        clips = sources[start : start + _FILES_PER_CALL]
        output = _exiftool(program, [clip.path for clip in clips if clip.path])
        listings = re.split(rb"(?m)^======== .*\n", output)[1:]  # such a line names each file
        if len(listings) == len(clips):
            clips = [
                replace(clip, data=_LISTING_MARK + listing, format="video")
                for clip, listing in zip(clips, listings, strict=True)
            ]
        listed += clips
    return listed


def _listing(document: Document) -> bytes:
    if document.head(len(_LISTING_MARK)).startswith(_LISTING_MARK):
        return b"".join(document.chunks)
    program = shutil.which("exiftool")
    if not program:
        raise document.warnings.refusal(_NOT_INSTALLED)
    if document.path and document.path.is_file():
        return _exiftool(program, [document.path])
    with tempfile.TemporaryDirectory() as folder:  # from a pipe or an archive
        path = Path(folder, "video")
        with path.open("wb") as file:
            file.writelines(document.chunks)
        return _exiftool(program, [path])


def _samples(listing: bytes) -> list[_Sample]:
    samples: dict[str, _Sample] = {}
    for number, tag, value in _LINE.findall(listing.decode("utf-8", "replace")):
        samples.setdefault(number, {}).setdefault(tag, []).append(value)
    return list(samples.values())


def _value(sample: _Sample, tag: str, fix: int) -> str | None:
    """Where a sample has fewer values of a tag than fixes, the last holds for the rest."""
    values = sample.get(tag)
    return values[min(fix, len(values) - 1)] if values else None


def _delay(time: Ints, seconds: Floats) -> None:
    """Add `seconds`, rounded to milliseconds, to each known time, in place."""
    seconds = np.nan_to_num(seconds).clip(0, _LONGEST_SAMPLE_S)
    milliseconds = (seconds * 1000).round().astype(np.int64)
    timed = time != NO_TIME
    time[timed] += milliseconds[timed] * SECOND_NS // 1000


def read_points(document: Document) -> Iterator[Batch]:
    """The fixes that ExifTool finds in `document`, as one track.

    Fixes that share the time of their sample are spread evenly over its duration.
    """
    samples = _samples(_listing(document))
    if not samples:
        raise document.warnings.refusal("ExifTool finds no positions in this video")
    document.new_track()
    points = PointList(document)
    shares = []  # for each fix, how far through its sample it lies
    durations = []
    void = 0
    for sample in samples:
        fixes = min(len(sample.get("GPSLatitude", ())), len(sample.get("GPSLongitude", ())))
        if _value(sample, "GPSMeasureMode", 0) in _MODES_WITHOUT_A_FIX:
            void += fixes
            continue
        share_a_time = len(sample.get("GPSDateTime", ())) < fixes
        for fix in range(fixes):
            points.add(*(_value(sample, tag, fix) for tag in _FIX_TAGS))
            shares.append(fix / fixes if share_a_time else 0)
            durations.append(sample.get("SampleDuration", ["1"])[0])

    columns = points.take()
    _delay(columns["time"], np.multiply(shares, document.numbers(durations)))
    columns["no_zone"][:] = False  # a receiver's time is UTC
    # ExifTool gives km/h, but its old versions give GoPro's m/s: that unit is checked later.
    by_gopro = any("GPSHPositioningError" in sample for sample in samples)
    if not by_gopro:
        columns["receiver_speed_m_s"] *= KM_H
        document.contents.track_modes[document.contents.track] = DRIVE  # it is a dashcam
    placed = (columns["lat"] != 0) | (columns["lon"] != 0)  # a camera without a fix writes 0, 0
    void += int(np.count_nonzero(~placed))
    if void:
        document.warnings.add("no-fix", void)
    yield from document.batch(rows_of(columns, placed))
