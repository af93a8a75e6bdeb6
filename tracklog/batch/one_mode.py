"""Keep the trips by one means of travel."""

from collections.abc import Callable
from dataclasses import replace

from ..errors import InputError
from .measured_batch import MeasuredBatch
from .totals import totals_of


def cut_to_mode(whole: MeasuredBatch, on_error: Callable[[InputError], None]) -> MeasuredBatch:
    """The trips of `whole` by the mode that its options name, as if each were a log of its own."""
    if whole.totals is None:
        return whole
    options = replace(whole.options, trips_before=0)
    parts = [
        replace(trip, device=part.device) for part in whole.parts for trip in part.trips_of_mode
    ]
    if not parts:
        message = f"no trip has the mode {options.mode}"
        if others := dict.fromkeys(whole.totals.trips["mode"]):
            message += f", only {', '.join(others)}"
        on_error(InputError(message))
        return replace(whole, alone=[], parts=[], totals=None)
    return replace(whole, parts=parts, totals=totals_of(parts, options), options=options)
