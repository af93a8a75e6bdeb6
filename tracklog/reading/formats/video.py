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

from ...arrays import NO_TIME, rows_of
from ...progress import tell_progress
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..sources.source import Source

_TAGS = (
    *("GPSDateTime", "GPSLatitude", "GPSLongitude", "GPSAltitude", "GPSSpeed", "GPSTrack"),
    *("GPSHPositioningError", "GPSMeasureMode", "SampleDuration"),
)
_LINE = re.compile(r"(?m)^\[(Doc\d+)[-\d]*\] +(\w+) +: (.*)$")
_LISTING = b"ExifTool listing\n"
_FILES_PER_CALL = 50
"""Starting ExifTool takes longer than reading a clip. So many names fit any command line."""

_MISSING = (
    "video is read by ExifTool, which is not installed: get it from exiftool.org, or by "
    "`apt install libimage-exiftool-perl` or `brew install exiftool`"
)


def _exiftool(program: str, paths: Sequence[Path]) -> bytes:
    """An absolute path cannot be taken for an option."""
    options = ["-ee3", "-n", "-a", "-s", "-G3", "-api", "LargeFileSupport=1"]
    command = [program, *options, *(f"-{tag}" for tag in _TAGS), *map(os.path.abspath, paths)]
    done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True)
    return done.stdout.replace(b"\r\n", b"\n")


def with_listings(sources: list[Source]) -> list[Source]:
    """`sources`, with what ExifTool lists in place of each video, from one call for many."""
    listed: dict[Source, bytes] = {}
    program = shutil.which("exiftool")
    for start in range(0, len(sources) if program else 0, _FILES_PER_CALL):
        tell_progress("Reading video", start, len(sources))
        some = sources[start : start + _FILES_PER_CALL]
        output = _exiftool(str(program), [source.path for source in some if source.path])
        listings = re.split(rb"(?m)^======== .*\n", output)[1:]
        if len(listings) == len(some):  # else each is read by itself
            listed |= dict(zip(some, listings, strict=True))
    return [
        replace(source, data=_LISTING + listed[source], format="video")
        if source in listed
        else source
        for source in sources
    ]


def _listing(document: Document) -> bytes:
    if document.head(len(_LISTING)).startswith(_LISTING):
        return b"".join(document.chunks)
    if not (program := shutil.which("exiftool")):
        raise document.warnings.refusal(_MISSING)
    if document.path and document.path.is_file():
        return _exiftool(program, [document.path])
    with tempfile.TemporaryDirectory() as folder:  # from a pipe or an archive
        with (path := Path(folder, "video")).open("wb") as file:
            file.writelines(document.chunks)
        return _exiftool(program, [path])


def read_points(document: Document) -> Iterator[Batch]:
    """A sample holds one fix, or for GoPro some that share its time and fill its duration."""
    samples: dict[str, dict[str, list[str]]] = {}
    for sample, tag, value in _LINE.findall(_listing(document).decode("utf-8", "replace")):
        samples.setdefault(sample, {}).setdefault(tag, []).append(value)
    points, shares, durations, void = PointList(document), [], [], 0
    document.new_track()
    for tags in samples.values():
        count = min(len(tags.get(name, ())) for name in ("GPSLatitude", "GPSLongitude"))
        if tags.get("GPSMeasureMode", [""])[0] in ("0", "1"):
            void += count
            continue
        for i in range(count):
            points.add(
                *(tags[t][min(i, len(tags[t]) - 1)] if t in tags else None for t in _TAGS[:7])
            )
            shares.append(i / count * (len(tags.get("GPSDateTime", ())) < count))
            durations.append(tags.get("SampleDuration", ["1"])[0])
    columns = points.take()
    later = np.nan_to_num(np.multiply(shares, document.numbers(durations))).clip(0, 60)
    columns["time"] += (columns["time"] != NO_TIME) * (later * 1e3).round().astype(np.int64) * 10**6
    columns["no_zone"][:] = False  # a receiver's time is UTC
    if not any("GPSHPositioningError" in tags for tags in samples.values()):
        columns["receiver_speed_m_s"] /= 3.6  # ExifTool gives km/h, but for GoPro in old versions
    placed = (columns["lat"] != 0) | (columns["lon"] != 0)
    if void := void + int(np.count_nonzero(~placed)):
        document.warnings.add("no-fix", void)
    if not samples:
        raise document.warnings.refusal("ExifTool finds no positions in this video")
    yield from document.batch(rows_of(columns, placed))
