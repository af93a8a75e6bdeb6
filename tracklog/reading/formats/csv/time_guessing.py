"""The column of the time and the form of its numbers, from the first rows."""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ....arrays import Floats
from ....unit_sizes import WEEK_S
from ...documents.dates import from_hhmmss
from ...values.buffer import buffer_of
from ...values.numbers import parse_numbers
from ...values.written_times import parse_written_dates
from .column_names import stated_factor
from .dialects import Form
from .layout import Column, Layout, Rows, values_at, words_of
from .time_columns import HAS_DATE, read_stamps

_LEAST_SHARE = 0.8
"""Of a column's first values, for a rule to hold. The others may be damaged or out of order."""

_COUNTED_DAYS = (10_957, 47_482)
"""The years 2000 to 2099, in days since 1970. Other numbers under an unknown name are no dates."""

_SPREADSHEET_DAYS = (36_526, 73_051)
"""The same years, as a spreadsheet counts them."""

_LONGEST_STEP_DAYS = 0.005
"""Seven minutes. Numbers that rise by less from row to row are days: no log has 200 Hz."""

_GPS_WEEKS = (1024, 4096)
"""From 1999 on. A smaller number may have lost its upper bits, so it gives no date."""

_LONGEST_UNLABELLED_STEP = 10
"""Whole numbers without a unit that rise by so much may as well be milliseconds as seconds."""

_ELAPSED_WORDS = {"t", "time", "elapsed", "second", "seconds", "sec", "secs", "ms", "millis"}
_WEEK_WORDS = {"week", "wn", "gpsweek", "date"}
_OF_WEEK_WORDS = {"tow", "sow", "itow", "gpst"} | _ELAPSED_WORDS


class _Sample(NamedTuple):
    """A column with its first filled cells, and those among them that are numbers."""

    column: Column
    texts: list[str]
    numbers: Floats

    @property
    def is_numeric(self) -> bool:
        return self.numbers.size > _LEAST_SHARE * len(self.texts)

    @property
    def rises(self) -> bool:
        steps = np.diff(self.numbers)
        return bool(self.is_numeric and (steps > 0).any() and np.mean(steps >= 0) > _LEAST_SHARE)

    def lies_within(self, limits: tuple[float, float]) -> bool:
        low, high = limits
        return self.is_numeric and bool(((self.numbers >= low) & (self.numbers < high)).all())

    def has_word(self, words: set[str]) -> bool:
        return bool(words_of(self.column.name) & words)


def _sample(column: Column, rows: Rows) -> _Sample:
    texts = values_at(column.place, rows)
    numbers = parse_numbers(*buffer_of(texts)).values
    return _Sample(column, texts, numbers[np.isfinite(numbers)])


def _form(sample: _Sample) -> Form:
    """How a time column's numbers count, where no unit is stated."""
    if sample.column.factor is not None or not sample.is_numeric:
        return ""
    six_digits = all(re.fullmatch(r"\d{6}(?:[.,]\d+)?", text) for text in sample.texts)
    if six_digits and np.isfinite(from_hhmmss(sample.numbers)).all():
        return "hhmmss"
    if not sample.rises:
        return ""
    steps = np.diff(sample.numbers)
    usual_step = np.median(steps[steps > 0])
    if sample.lies_within(_SPREADSHEET_DAYS) and usual_step < _LONGEST_STEP_DAYS:
        return "spreadsheet days"
    if usual_step >= _LONGEST_UNLABELLED_STEP and not (sample.numbers % 1).any():
        return "unknown unit"
    return ""


def _with_form(sample: _Sample) -> _Sample:
    return sample._replace(column=sample.column._replace(form=sample.column.form or _form(sample)))


def _share_of_times(sample: _Sample, days: tuple[float, float] | None) -> float:
    """Of the cells, those that hold a time. With `days`, it must have a date between them."""
    if not sample.texts:
        return 0
    stamps = read_stamps(sample.texts, None, sample.column)
    is_time = np.isfinite(stamps.seconds)
    if days:
        is_time &= ((stamps.days > days[0]) & (stamps.days < days[1])).any(axis=0)
    return float(is_time.mean())


def _has_dates(sample: _Sample) -> bool:
    return _share_of_times(sample, (-np.inf, np.inf)) > 0


def _written_times(samples: list[_Sample], days: tuple[float, float] | None) -> _Sample | None:
    """Of the columns with a time of day, the one that changes most. Others date the export."""
    found = [
        sample
        for sample in samples
        if not sample.is_numeric and _share_of_times(sample, days) > _LEAST_SHARE
    ]
    return max(found, key=lambda sample: len(set(sample.texts)), default=None)


def _counted_dates(samples: list[_Sample]) -> _Sample | None:
    """A rising count since 1970, or of a spreadsheet's days under a name for the time."""
    for sample in map(_with_form, samples):
        in_days = sample.column.form == "spreadsheet days"
        if in_days and not sample.has_word(_ELAPSED_WORDS | {"date", "days"}):
            continue
        if sample.rises and _share_of_times(sample, _COUNTED_DAYS) > _LEAST_SHARE:
            return sample
    return None


def _week_and_seconds(samples: list[_Sample]) -> tuple[Column, Column] | None:
    weeks = [one for one in samples if one.has_word(_WEEK_WORDS) and one.lies_within(_GPS_WEEKS)]
    if not weeks:
        return None
    for sample in samples:
        if sample is weeks[0] or not sample.has_word(_OF_WEEK_WORDS):
            continue
        week_in_its_unit = WEEK_S / (sample.column.factor or 1)
        if sample.lies_within((0, week_in_its_unit)) and (sample.rises or len(sample.texts) == 1):
            return weeks[0].column, sample.column._replace(form="seconds of week")
    return None


def _dates_alone(samples: list[_Sample]) -> Column | None:
    for sample in samples:
        if sample.texts and all(HAS_DATE.search(text) for text in sample.texts):
            is_date = np.isfinite(parse_written_dates(sample.texts)).any(axis=0)
            if is_date.mean() > _LEAST_SHARE:
                return sample.column
    return None


def _elapsed(samples: list[_Sample]) -> _Sample | None:
    timers = (one for one in samples if one.rises and one.has_word(_ELAPSED_WORDS))
    return next(map(_with_form, timers), None)


def _guessed(layout: Layout, time: Column, date: Column | None = None) -> Layout:
    columns = {role: column for role, column in layout.columns.items() if role != "date"}
    if date:
        columns["date"] = date
    return replace(layout, columns=columns, times=[time], guessed=True)


def _free_samples(layout: Layout, rows: Rows) -> list[_Sample]:
    """Of the columns that have no other role than time or date."""
    taken = {column.place for role, column in layout.columns.items() if role != "date"}
    taken |= {column.place for column in layout.vehicles}
    return [
        _sample(Column(place, cell, stated_factor("time", cell, [])), rows)
        for place, cell in enumerate(layout.cells)
        if place not in taken
    ]


def with_time_settled(layout: Layout, rows: Rows, is_named: bool) -> Layout:
    """With the time that the first `rows` show, unless a known name gives one with a date.

    A date wins over a time of day alone, and that over elapsed seconds. A column that `is_named` by
    the user is kept in any case.
    """
    known = [_with_form(_sample(column, rows)) for column in layout.times]
    layout = replace(layout, times=[sample.column for sample in known])
    if not rows or layout.dialect.own or any(map(_has_dates, known)):
        return layout
    date = layout.columns.get("date")
    clocks = [sample for sample in known if _share_of_times(sample, None) > 0]
    free = _free_samples(layout, rows)

    if found := _week_and_seconds([*known, *free]):
        week, seconds = found
        is_known = seconds.name in (column.name for column in layout.times)
        if is_known or not is_named:
            return replace(_guessed(layout, seconds, week), guessed=layout.guessed or not is_known)
    if is_named or (date and any(sample.column.place != date.place for sample in clocks)):
        return layout
    if dated := _written_times(free, (-np.inf, np.inf)) or _counted_dates(free):
        return _guessed(layout, dated.column)
    clock = _written_times(clocks, None) or _written_times(free, None)
    if clock and (date := _dates_alone(free)):
        return _guessed(layout, clock.column, date)
    if not clocks and (undated := clock or _elapsed(free)):
        return _guessed(layout, undated.column)
    return layout
