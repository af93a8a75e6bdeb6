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
from ...unit_sizes import KM_H, KNOT, MPH, SECOND_NS
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..sources.source import Source
from .nmea import points as nmea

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

_GOPRO_TAGS = ("GPSHPositioningError", "GPSSpeed3D")
"""A GoPro is known by either of these."""

_TAGS = (
    *_FIX_TAGS,
    *("GPSMeasureMode", "GPSSpeedRef", "GPSSpeed3D", "SampleDuration", "Text", "ExifToolVersion"),
)

_GPS9_TAGS = (
    *("GPSDateTime", "GPSLatitude", "GPSLongitude"),
    *("GPSAltitude", "GPSSpeed", "GPSMeasureMode"),
)
"""What each fix of GoPro's stream GPS9 states. The older GPS5 states time and mode per sample."""

_SPEED_UNITS = {"K": KM_H, "M": MPH, "N": KNOT}
"""By the letter in `GPSSpeedRef`."""

_GOPRO_IN_KM_H_SINCE = 13.04
"""From this version on, ExifTool is known to give GoPro's speed in km/h. Old ones give m/s."""

_OPTIONS = (
    "-ee3",  # all data that is embedded among the pictures
    "-n",  # plain numbers
    "-a",  # also a tag that is repeated
    "-s",  # tags by their short names
    "-G3",  # each line starts with the number of its sample
    *("-api", "LargeFileSupport=1"),
)

_LINE = re.compile(r"(?m)^\[Doc(\d+)(?:-(\d+))?[-\d]*\] +(\w+) +: (.*)$")
"""Sample, part, tag and value in a line such as `[Doc7-2] GPSLatitude : 49.83`."""

_VERSION = re.compile(r"(?m)^\[\w+\] +ExifToolVersion +: (\d+\.\d+)")

_SENTENCE = re.compile(r"(?<![A-Z])G[A-Z](?:RMC|GGA|GLL|GNS|ZDA),[\w,.+-]*(?:\*[0-9A-Fa-f]{2})?")
"""NMEA among other text. Some cameras leave out its `$`."""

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


def _one_stream(parts: list[_Sample]) -> _Sample:
    """The `parts` of a sample as one. Of a HERO11's two streams, only GPS9 is kept.

    That camera writes its way as GPS5 and again as GPS9. GPS5 comes first, with one time and one
    error for the whole sample. So each further time belongs to a fix of GPS9.
    """
    errors = [len(part.get("GPSHPositioningError", ())) for part in parts]
    times = [len(part.get("GPSDateTime", ())) for part in parts]
    has_both_streams = 0 < sum(errors) < sum(times)
    sample: _Sample = {}
    for part, time_count, error_count in zip(parts, times, errors, strict=True):
        gps9_fixes = time_count - error_count
        for tag, values in part.items():
            if has_both_streams and tag in _GPS9_TAGS:
                values = values[len(values) - gps9_fixes :]
            sample.setdefault(tag, []).extend(values)
    return sample


def _samples(listing: str) -> list[_Sample]:
    """In the order of their numbers. New versions of ExifTool list each fix as a part."""
    found: dict[int, dict[int, _Sample]] = {}
    for number, part, tag, value in _LINE.findall(listing):
        parts = found.setdefault(int(number), {})
        parts.setdefault(int(part or 0), {}).setdefault(tag, []).append(value)
    return [
        _one_stream([parts[place] for place in sorted(parts)]) for _, parts in sorted(found.items())
    ]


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


def _gopro_speed_unit(listing: str, samples: list[_Sample]) -> float:
    """Where the version leaves it open, m/s is assumed, and checked against the positions later."""
    version = _VERSION.search(listing)
    is_new = version and float(version[1]) >= _GOPRO_IN_KM_H_SINCE
    lists_gps9 = any(len(sample.get("GPSDateTime", ())) > 1 for sample in samples)
    return KM_H if is_new or lists_gps9 else 1


def _fixes(document: Document, samples: list[_Sample], speed_unit: float) -> Iterator[Batch]:
    """Fixes that share the time of their sample are spread evenly over its duration.

    `speed_unit` is in m/s, and holds where a sample names none.
    """
    points = PointList(document)
    shares = []  # for each fix, how far through its sample it lies
    durations = []
    speed_units = []
    void = 0
    for sample in samples:
        fixes = min(len(sample.get("GPSLatitude", ())), len(sample.get("GPSLongitude", ())))
        share_a_time = len(sample.get("GPSDateTime", ())) < fixes
        for fix in range(fixes):
            if _value(sample, "GPSMeasureMode", fix) in _MODES_WITHOUT_A_FIX:
                void += 1
                continue
            points.add(*(_value(sample, tag, fix) for tag in _FIX_TAGS))
            shares.append(fix / fixes if share_a_time else 0)
            durations.append(sample.get("SampleDuration", ["1"])[0])
            letter = _value(sample, "GPSSpeedRef", fix) or ""
            speed_units.append(_SPEED_UNITS.get(letter, speed_unit))

    columns = points.take()
    _delay(columns["time"], np.multiply(shares, document.numbers(durations)))
    columns["no_zone"][:] = False  # a receiver's time is UTC
    columns["receiver_speed_m_s"] *= speed_units
    placed = (columns["lat"] != 0) | (columns["lon"] != 0)  # a camera without a fix writes 0, 0
    void += int(np.count_nonzero(~placed))
    if void:
        document.warnings.add("no-fix", void)
    yield from document.batch(rows_of(columns, placed))


def _fixes_in_subtitles(document: Document, samples: list[_Sample]) -> Iterator[Batch]:
    """ExifTool lists as plain text what it does not understand, such as Thinkware's NMEA."""
    text = "\n".join(line for sample in samples for line in sample.get("Text", ()))
    sentences = "".join(f"${sentence}\n" for sentence in _SENTENCE.findall(text))
    if not sentences:
        raise document.warnings.refusal("ExifTool finds no positions in this video")
    return nmea.read_points(replace(document, chunks=iter([sentences.encode()])))


def read_points(document: Document) -> Iterator[Batch]:
    """The fixes that ExifTool finds in `document`, or else the NMEA in its subtitles, as one track.

    All of it is stated to be a drive, unless the camera is a GoPro.
    """
    listing = _listing(document).decode("utf-8", "replace")
    samples = _samples(listing)
    by_gopro = any(tag in sample for sample in samples for tag in _GOPRO_TAGS)
    if any("GPSLatitude" in sample for sample in samples):
        document.new_track()
        speed_unit = _gopro_speed_unit(listing, samples) if by_gopro else KM_H
        yield from _fixes(document, samples, speed_unit)
    else:
        yield from _fixes_in_subtitles(document, samples)
    if not by_gopro:
        document.contents.track_modes[document.contents.track] = DRIVE
