"""Logs of several devices: measuring each by itself, and which of them yields to which."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..arrays import NO_TIME
from ..cleaning import warnings_of
from ..errors import LogWarning
from ..measuring import Options
from ..reading import ARCHIVE_OWNER, Device, Log
from .companions import Companion
from .measured_log import MeasuredLog, measure_log

_MOST_LISTED_DEVICES = 8
"""A message names up to so many of a log's devices."""


def measure_devices(log: Log, options: Options, keep_points: bool) -> list[MeasuredLog]:
    """Each device of `log` that the options ask for, with the warnings of all of them.

    The recorded points are held in any case, or the file would be read again for every device.
    """
    measured = []
    for own in replace(log, warnings=[]).by_device():
        if options.device in (None, own.devices[0].name):
            measured.append(replace(measure_log(own, options, keep_points), log=own))
    warnings = log.warnings + _summed(log.source, measured)
    return [replace(one, warnings=warnings) for one in measured]


def _summed(source: str, logs: list[MeasuredLog]) -> list[LogWarning]:
    """One warning of each kind."""
    warnings = [warning for log in logs for warning in log.warnings]
    counts: Counter[str] = Counter()
    for warning in warnings:
        counts[warning.code] += warning.count
    of_cleaning = warnings_of(source, counts)
    codes = {warning.code for warning in of_cleaning}
    others = {warning.code: warning for warning in warnings if warning.code not in codes}
    return of_cleaning + list(others.values())


def lacks_device(log: Log, wanted: str | None) -> str | None:
    """If a device is `wanted` that recorded nothing of `log`, a sentence that says so."""
    names = [device.name for device in log.devices if device.name is not None]
    if wanted is None or wanted in names:
        return None
    if not names:
        return "it names no device"
    listed = ", ".join(map(repr, names[:_MOST_LISTED_DEVICES]))
    if len(names) > _MOST_LISTED_DEVICES:
        listed += f" and {len(names) - _MOST_LISTED_DEVICES:,} more"
    return f"it has no device {wanted!r}, only {listed}"


def by_travel(logs: Iterable[MeasuredLog]) -> list[str]:
    """The names of the devices, with the one that travelled furthest first."""
    metres: dict[str, float] = {}
    for log in logs:
        if (name := log.device.name) is not None:
            metres[name] = metres.get(name, 0) + (log.summary.length_m or 0)
    return sorted(metres, key=lambda name: (-metres[name], name))


def with_companions(logs: list[MeasuredLog], options: Options) -> list[MeasuredLog]:
    """`logs`, in which each of a person's devices knows the logs that it yields to."""
    if options.raw or all(log.device.owner is None for log in logs):
        return logs
    rank = {name: place for place, name in enumerate(by_travel(logs))}
    travelling = [log for log in logs if log.device.name and log.summary.trips]
    start, end = np.array([log.coarse_track.span_ns for log in travelling]).reshape(-1, 2).T

    result = []
    for log in logs:
        companions = []
        if log.device.owner is not None and (log.summary.trips or log.summary.unrecorded_m):
            first, last = log.coarse_track.span_ns
            for place in np.flatnonzero((start <= last) & (end >= first)).tolist():
                other = travelling[place]
                trips = other.trips[other.trips["start"] != NO_TIME]
                if trips.size and _yields(log.device, other.device, rank):
                    in_order = trips[np.argsort(trips["start"])]
                    companions.append(Companion(other.coarse_track, in_order))
        result.append(replace(log, companions=tuple(companions)))
    return result


def _yields(carried: Device, other: Device, rank: dict[str, int]) -> bool:
    """A `carried` device yields to a vehicle, and to one of its owner's that travelled further."""
    assert carried.name and other.name
    if other.owner is None:
        return other.name != carried.name
    same_person = carried.owner == other.owner or ARCHIVE_OWNER in (carried.owner, other.owner)
    return same_person and rank[other.name] < rank[carried.name]


def in_order_of_devices(parts: list[MeasuredLog]) -> list[MeasuredLog]:
    """`parts`, which are in order of time, with those of each device together.

    Where only one device is named, the logs that name none are taken to be its logs too.
    """
    named = {part.device.name: part.device for part in parts if part.device.name}
    if len(named) == 1:
        (only,) = named.values()
        return [replace(part, device=only) for part in parts]
    return [part for own in by_device(parts).values() for part in own]


def by_device(parts: Iterable[MeasuredLog]) -> dict[str | None, list[MeasuredLog]]:
    """The `parts` of each device, by its name."""
    groups: dict[str | None, list[MeasuredLog]] = {}
    for part in parts:
        groups.setdefault(part.device.name, []).append(part)
    return groups
