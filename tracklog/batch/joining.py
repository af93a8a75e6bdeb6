"""Measure related logs again as one, so that each drive counts once."""

from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import islice

from ..cleaning import warnings_of
from ..errors import InputError, LogWarning, counted, refuse_warnings
from ..measuring import Options
from ..reading import PassedOver
from .devices import by_travel, in_order_of_devices, with_companions
from .found_logs import without_repeats
from .inputs import joint_name
from .measured_batch import MeasuredBatch
from .measured_log import MeasuredLog, measure_together
from .pieces import Piece, pieces_of
from .related import related_groups
from .totals import totals_of
from .workers import Workers

_PieceResult = tuple[MeasuredLog | None, list[int]]
"""A piece measured, unless it is empty, and the places in it of the logs that added any points."""


def join_logs(
    logs: list[MeasuredLog],
    options: Options,
    workers: Workers,
    on_error: Callable[[InputError], None],
) -> MeasuredBatch:
    """Join those of `logs` that are related, and add up. A group is refused only as a whole."""
    logs = with_companions(logs, options)
    rank: dict[str | None, int] = {name: place for place, name in enumerate(by_travel(logs))}
    tracks = [log.coarse_track for log in logs]
    places_of_groups = related_groups(tracks, options, [rank.get(log.device.name) for log in logs])
    groups = [[logs[place] for place in places] for places in places_of_groups]
    pieces_of_groups = [
        pieces_of(group, options.settings) if _needs_measuring(group) else [] for group in groups
    ]
    # All groups go to the workers at once, and take their results back in the same order.
    all_pieces = [piece for pieces in pieces_of_groups for piece in pieces]
    results = iter(workers.run(partial(_measure_piece, options), all_pieces, _name_of_piece))

    parts: list[MeasuredLog] = []
    used: set[MeasuredLog] = set()
    duplicates: Counter[str] = Counter()  # by the name of the logs, for all their devices
    shared: list[LogWarning] = []
    copies: list[MeasuredLog] = []
    for group, pieces in zip(groups, pieces_of_groups, strict=True):
        if not _needs_measuring(group):
            parts += group
            used.update(group)
            continue
        try:
            joined, adding = _gather(group, pieces, list(islice(results, len(pieces))))
            of_shared = _shared_warnings(joined, options.strict)
            for warning in _duplicate_warnings(adding, joined, options.strict):
                duplicates[warning.source] += warning.count
        except InputError as error:
            on_error(error)
            continue
        parts += joined
        shared += of_shared
        used.update(adding)
        copies += [log for log in group if log not in used]

    parts = in_order_of_devices(sorted(parts, key=_by_time))
    alone = [log for log in logs if log in used]
    of_inputs = {log.input_number: log.warnings for log in alone}
    warnings = [warning for of_input in of_inputs.values() for warning in of_input]
    for name, count in duplicates.items():
        warnings += warnings_of(name, {"duplicate": count})
    unused = {log.input_number: log.name for log in copies if log.input_number not in of_inputs}
    return MeasuredBatch(
        alone=alone,
        parts=parts,
        totals=totals_of(parts, options) if parts else None,
        warnings=warnings + shared,
        passed_over=[
            PassedOver(name, "the same drive is in another file") for name in unused.values()
        ],
        options=options,
    )


def _needs_measuring(group: list[MeasuredLog]) -> bool:
    """A log that is alone is measured already, unless another device may count in its place."""
    return len(group) > 1 or bool(group[0].companions)


def _by_time(part: MeasuredLog) -> tuple[bool, int]:
    """A key for sorting. Logs without times come last."""
    return part.summary.start is None, part.coarse_track.time[0]


def _name_of_piece(piece: Piece) -> str:
    return joint_name([log.name for log in piece])


def _measure_piece(options: Options, piece: Piece) -> _PieceResult:
    """A worker's task: read the logs of a piece, and measure them as one."""
    places, logs, leaving_m = [], [], {}
    for place, (measured, window) in enumerate(piece.items()):
        whole = measured.read_points(options)
        if whole and (inside := window.part_of(whole)):
            places.append(place)
            logs.append(inside)
            leaving_m[place] = window.metres_leaving(whole, options)

    own_parts = without_repeats(logs, options.settings)
    adding = {place: log for place, log in zip(places, own_parts, strict=True) if log}
    if not adding:
        return None, []
    keep_points = any(measured.has_points for measured in piece)
    companions = [companion for measured in piece for companion in measured.companions]
    joined = measure_together(list(adding.values()), options, keep_points, companions)

    # The recorded step across a cut lies in neither piece. It counts with the earlier.
    raw_length_m = (joined.summary.raw_length_m or 0) + sum(leaving_m[place] for place in adding)
    summary = replace(joined.summary, raw_length_m=raw_length_m)
    return replace(joined, summary=summary), list(adding)


def _gather(
    group: list[MeasuredLog], pieces: list[Piece], results: list[_PieceResult | InputError]
) -> tuple[list[MeasuredLog], list[MeasuredLog]]:
    """The measured pieces of a group, and those of its logs that added to any of them.

    Raises the error of the first piece that failed.
    """
    joined = []
    adding: set[MeasuredLog] = set()
    for piece, result in zip(pieces, results, strict=True):
        if isinstance(result, InputError):
            raise result
        measured, places = result
        if measured:
            joined.append(measured)
        logs = list(piece)
        adding.update(logs[place] for place in places)
    return joined, [log for log in group if log in adding]


def _shared_warnings(joined: list[MeasuredLog], strict: bool) -> list[LogWarning]:
    """A warning if steps were left to another device. With `strict` it is raised."""
    count = sum(part.shared_steps for part in joined)
    if not count:
        return []
    first = next(part for part in joined if part.shared_steps)
    message = (
        f"{counted(count, 'step')} travelled together with another device counted once "
        f"(device: {first.device.name!r})"
    )
    warnings = [LogWarning(first.name, "travelled-together", message, count)]
    if strict:
        refuse_warnings(warnings)
    return warnings


def _duplicate_warnings(
    logs: list[MeasuredLog], joined: list[MeasuredLog], strict: bool
) -> list[LogWarning]:
    """A warning if `logs` repeat each other. What a log repeats of itself has its own warning.

    With `strict` it is raised, unless one of the logs was only found.
    """
    in_all = sum(part.repeated_points for part in joined)
    within_logs = sum(log.repeated_points for log in logs)
    name = joint_name([log.name for log in logs])
    warnings = warnings_of(name, {"duplicate": max(in_all - within_logs, 0)})
    any_found = any(log.given and log.given.found for log in logs)
    if strict and not any_found:
        refuse_warnings(warnings)
    return warnings
