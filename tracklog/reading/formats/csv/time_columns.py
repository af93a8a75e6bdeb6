"""Times as tables hold them: written out or as numbers, in one column or beside one of dates."""

import re
from itertools import islice

import numpy as np

from ....arrays import NO_TIME, Floats, Ints, Mask
from ....unit_sizes import DAY_NS, DAY_S, SECOND_NS, WEEK_S
from ...documents.dates import from_hhmmss
from ...values.buffer import buffer_of
from ...values.gps_time import GPS_FIRST_DAY, seconds_ahead_of_utc
from ...values.numbers import parse_numbers
from ...values.times import from_epoch, parse_times
from ...values.written_times import DATE_ORDERS, Stamps, parse_written_dates, parse_written_times
from .layout import Column, words_of

_SAMPLED_CELLS = 20
"""The first cells of a column, which show how its times are written."""

_NUMBER = re.compile(r"[-+]?[\d.,]*(?:[eE][-+]?\d+)?")
HAS_DATE = re.compile(r"\d[-/.]\w+[-/.]\d")
_YEAR_FIRST = re.compile(r"\d{4}[-/.:]\d|\d{8}")

_FIRST_EPOCH_S = 3e8
"""A count of seconds from 1979 on is a date. A smaller one is a clock."""

_LARGEST_HHMMSS = 240_000
"""A larger number for a time of day has three more digits, for the milliseconds."""

_SPREADSHEET_DAYS_TO_1970 = 25_569
"""A spreadsheet counts its days from 30 December 1899."""


def undated(seconds: Floats) -> Stamps:
    """Times on a local clock, without a date."""
    days = np.full((len(DATE_ORDERS), seconds.size), np.nan)
    return Stamps(days, seconds, np.ones(seconds.size, bool))


def _from_nanoseconds(time: Ints, no_zone: Mask) -> Stamps:
    whole_days, rest_ns = np.divmod(time, DAY_NS)
    days = np.where(time == NO_TIME, np.nan, whole_days)
    seconds = np.where(time == NO_TIME, np.nan, rest_ns / SECOND_NS)
    return Stamps(np.tile(days, (len(DATE_ORDERS), 1)), seconds, no_zone)


def _from_texts(texts: list[str], dates: list[str] | None) -> Stamps:
    """A column that mostly has the year first is read as in GPX. In another, the order is open."""
    if dates is not None:
        texts = [
            text if HAS_DATE.search(text) else f"{date} {text}"
            for date, text in zip(dates, texts, strict=True)
        ]
    if any(_YEAR_FIRST.match(text) for text in texts[:_SAMPLED_CELLS]):
        times = parse_times(*buffer_of(texts))
        if np.mean(times.bad | times.ambiguous) < 0.5:
            return _from_nanoseconds(times.values, times.no_zone)
    return parse_written_times(texts)


def _on_days(days: Floats, seconds: Floats, no_zone: bool) -> Stamps:
    seconds = np.where(np.isnan(days), np.nan, seconds)
    return Stamps(np.tile(days, (len(DATE_ORDERS), 1)), seconds, np.full(days.size, no_zone))


def _from_weeks(weeks: list[str], seconds: Floats) -> Stamps:
    first_days = GPS_FIRST_DAY + parse_numbers(*buffer_of(weeks)).values * WEEK_S / DAY_S
    days, seconds = np.divmod(seconds, DAY_S)
    return _on_days(first_days + days, seconds, no_zone=False)


def _from_spreadsheet_days(numbers: Floats) -> Stamps:
    """To the millisecond, since the last digits of a day's fraction are rounded."""
    days, fraction = np.divmod(np.where(numbers > 0, numbers, np.nan), 1)
    return _on_days(days - _SPREADSHEET_DAYS_TO_1970, (fraction * DAY_S).round(3), no_zone=True)


def _in_utc(gps: Stamps) -> Stamps:
    days = np.where(np.isfinite(gps.days), gps.days, 0).max(axis=0)
    seconds = gps.seconds - seconds_ahead_of_utc(days * DAY_S + gps.seconds)
    return Stamps(gps.days, seconds, np.zeros(seconds.size, bool))


def _from_numbers(texts: list[str], dates: list[str] | None, column: Column) -> Stamps:
    """Large numbers count from 1970. Small ones are hhmmss beside a date, and else seconds."""
    numbers = parse_numbers(*buffer_of(texts)).values
    unit_s = column.factor
    seconds = numbers if unit_s is None else numbers * unit_s
    if column.form == "seconds of week" and dates is not None:
        return _from_weeks(dates, seconds)
    if column.form == "spreadsheet days":
        return _from_spreadsheet_days(numbers)
    if column.form == "hhmmss" and dates is None:
        return undated(from_hhmmss(numbers))
    if (seconds > _FIRST_EPOCH_S).any():
        return _from_nanoseconds(from_epoch(numbers), np.zeros(numbers.size, bool))
    if dates is None or unit_s is not None:
        return undated(seconds)
    if (numbers > _LARGEST_HHMMSS).any():
        numbers = numbers / 1000
    return undated(from_hhmmss(numbers))._replace(days=parse_written_dates(dates))


def read_stamps(texts: list[str], dates: list[str] | None, column: Column) -> Stamps:
    """The times in the cells `texts` of that `column`.

    `dates` are the cells of a column of dates or of GPS weeks, if there is one.
    """
    sample = list(islice(filter(None, texts), _SAMPLED_CELLS))
    numbers = [text for text in sample if _NUMBER.fullmatch(text)]
    are_numbers = len(numbers) > len(sample) / 2
    stamps = _from_numbers(texts, dates, column) if are_numbers else _from_texts(texts, dates)
    is_gps_time = column.form == "seconds of week" or "gpst" in words_of(column.name)
    return _in_utc(stamps) if is_gps_time else stamps
