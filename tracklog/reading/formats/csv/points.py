"""From rows of a table to points. pandas splits the rows, once the damaged ones are taken out."""

import io
import re
from collections.abc import Iterator
from itertools import compress
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from ....arrays import Columns, Floats, Mask
from ....errors import without_folders
from ....modes import DRIVE
from ...documents.contents import Batch
from ...documents.dates import Calendar
from ...documents.document import Document, assumed_day
from ...sources.warning_codes import QUOTED_CHARACTERS
from ...values.buffer import buffer_of
from ...values.days import day_number
from ...values.ddmm import from_ddmm
from ...values.devices import ID_COLUMNS, numbers_the_rows, plain_name, with_gaps_filled
from ...values.mode_labels import mode_of_label
from ...values.numbers import parse_numbers
from ...values.written_times import Stamps
from .angles import from_degrees_and_minutes
from .date_order import DateOrder, has_short_year_first, with_whole_years
from .dialects import COLUMN_UNITS, NO_FIX, POINT_COLUMN_OF_ROLE, PROVIDERS, named_columns
from .layout import Column, Layout
from .lines import whole_rows
from .time_columns import read_stamps, undated

_MISSING = ["", "-", "NaN", "nan", "null", "NULL", "None", "N/A", "n/a", "∞", "-∞"]
_NUMBER_AND_UNIT = (
    r"^(?P<side>[NSEW]?)\s*(?P<number>[-+−]?\d*[.,]?\d+(?:[eE][-+]?\d+)?)"
    r"\s*°?\s*(?P<unit>[A-Za-z/]*)$"
)
_HEMISPHERE_SIGNS = {"n": 1, "e": 1, "s": -1, "w": -1}
_DATE_IN_NAME = re.compile(r"(?<!\d)(20\d\d)-(\d\d)-(\d\d)(?!\d)")


def _split(data: bytes, layout: Layout, too_long: Mask) -> pd.DataFrame:
    """The cells that have a role, as texts, in columns named by their place."""
    wanted = (*layout.columns.values(), *layout.times, *layout.vehicles)
    places = sorted({column.place for column in wanted})
    first_row = layout.cell_separator.encode() * len(layout.cells) + b"\n"  # sets the width
    frame = pd.read_csv(
        io.BytesIO(first_row + data),
        sep=layout.cell_separator,
        header=None,
        usecols=places,
        dtype=object,
        na_values=_MISSING,
        keep_default_na=False,
        skip_blank_lines=False,
        skipinitialspace=layout.cell_separator != "\t",
        encoding_errors="replace",
    )[1:]
    free_text = layout.free_text_place
    if free_text is not None and too_long.any() and too_long.size == len(frame):
        frame.loc[too_long, [place for place in places if place > free_text]] = None  # shifted
    return frame


def _raw_texts(frame: pd.DataFrame, column: Column) -> list[str]:
    texts: list[str] = frame[column.place].to_numpy(object, na_value="").tolist()
    return texts


def _texts(frame: pd.DataFrame, column: Column) -> list[str]:
    """The cells without outer blanks. A missing one is empty."""
    return list(map(str.strip, _raw_texts(frame, column)))


def _is_among(frame: pd.DataFrame, column: Column, words: tuple[str, ...]) -> Mask:
    """Which cells hold one of these lower-case `words`, in any letter case."""
    codes, different = pd.factorize(frame[column.place])
    matches = [text.strip().lower() in words for text in different]
    return np.array([*matches, False])[codes]  # a missing cell has the code −1


def _with_own_units(texts: list[str], role: str, header_factor: float) -> tuple[Floats, bool]:
    """Cells such as `36 km/h` or `18.1W` in SI, and whether any of them states a unit."""
    parts = pd.Series(texts, dtype=object).str.strip().str.extract(_NUMBER_AND_UNIT).fillna("")
    factors = {"": header_factor} | COLUMN_UNITS.get(role, {})
    if role in ("lat", "lon"):
        factors |= _HEMISPHERE_SIGNS
    units = (parts["side"] + parts["unit"]).str.lower().str.replace("/", "")
    numbers = parse_numbers(*buffer_of(parts["number"].tolist())).values
    values = numbers * units.map(factors).to_numpy(float, na_value=np.nan)
    if role in ("lat", "lon") and (unread := np.isnan(values)).any():
        values[unread] = from_degrees_and_minutes(list(compress(texts, unread)))
    return values, bool((units != "").any())


class Table:
    """Turns the rows of one table into batches. `layout` is replaced when a header comes again."""

    def __init__(self, document: Document, layout: Layout) -> None:
        self.layout = layout
        self._document = document
        self._calendar = Calendar(document)
        self._date_order = DateOrder(document, self._calendar, layout.dialect.date_order)
        self._time_name: str | None = None  # once a column has given times, it is kept to
        self._vehicle_name: str | None = None  # the same for vehicles; empty if none names them
        self._last_vehicle = np.nan
        self._several_vehicles = False
        self._short_year_first: dict[str, bool] = {}  # by column
        self._provider_rank = len(PROVIDERS)  # of the best one so far
        self._last_values: dict[str, Any] = {}

    def add(self, data: bytes, line: int) -> Iterator[Batch]:
        """Read the rows in `data`, of which the first is that `line` of the file."""
        data, too_long = whole_rows(data, line, self.layout, self._document.warnings)
        if not too_long.size:
            return
        try:
            frame = _split(data, self.layout, too_long)
        except pd.errors.ParserError:
            cause = "from here on, a row has quotation marks that do not enclose whole cells"
            raise self._document.warnings.refusal(cause, line) from None
        frame = self._by_vehicle(self._of_one_provider(frame))
        lat, lon = self._positions(frame)
        kept = self._fixes(frame, lat, lon)
        if not kept.any():
            return
        frame = frame[kept]
        stamps = self._stamps(frame)
        columns: Columns = {"lat": lat[kept], "lon": lon[kept], "no_zone": stamps.no_zone}
        for role, name in POINT_COLUMN_OF_ROLE.items():
            if role in self.layout.columns:
                columns[name] = self._numbers(frame, role)
        if (no_height_m := self.layout.dialect.no_height_m) is not None:
            columns["elevation_m"][np.isclose(columns["elevation_m"], no_height_m)] = np.nan
        if "mode" in self.layout.columns:
            places, labels = pd.factorize(frame[self.layout.columns["mode"].place])
            columns["stated_mode"] = np.array([*map(mode_of_label, labels), np.nan])[places]
        elif self.layout.in_car:
            columns["stated_mode"] = np.full(len(frame), DRIVE, float)
        if "device" in frame:
            columns["device"] = frame["device"].to_numpy()
        columns |= self._tracks_and_segments(frame)
        yield from self._date_order.add(columns, stamps)

    def finish(self) -> Iterator[Batch]:
        """The rows that still wait for their dates."""
        yield from self._date_order.finish()
        yield from self._calendar.finish(self._stated_day(), keep_undated=self._knows_time_unit())
        if self.layout.guessed or self._vehicle_is_guessed():
            self._document.warnings.add("guessed-columns", detail=self._columns_used())

    def _knows_time_unit(self) -> bool:
        """Numbers that may be seconds or milliseconds must not give durations."""
        used = next((one for one in self.layout.times if one.name == self._time_name), None)
        return used is None or used.form != "unknown unit"

    def _vehicle_is_guessed(self) -> bool:
        """Whether a column that might number anything has parted the rows among devices."""
        if "vehicle" in named_columns(self._document.options.columns):
            return False
        return plain_name(self._vehicle_name or "") in ID_COLUMNS.split() and self._several_vehicles

    def _columns_used(self) -> str:
        """As `--columns` takes them."""
        columns = self.layout.columns
        names = {"time": self._time_name}
        names |= {role: columns[role].name for role in ("date", "lat", "lon") if role in columns}
        names["vehicle"] = self._vehicle_name
        return ", ".join(
            f"{role}={name[:QUOTED_CHARACTERS]}" for role, name in names.items() if name
        )

    def _of_one_provider(self, frame: pd.DataFrame) -> pd.DataFrame:
        """A phone may log each moment from several sources. Mixed, they would zigzag."""
        if "provider" not in self.layout.columns:
            return frame
        codes, names = pd.factorize(frame[self.layout.columns["provider"].place].str.lower())
        ranks = [PROVIDERS.index(name) if name in PROVIDERS else len(PROVIDERS) for name in names]
        self._provider_rank = min([self._provider_rank, *ranks])
        taken: Mask = np.array([*ranks, len(PROVIDERS)])[codes] == self._provider_rank
        return frame[taken]

    def _stated_day(self) -> int | None:
        """The day that the title states, or the file's name where Car Scanner wrote it."""
        named = _DATE_IN_NAME.search(without_folders(self._document.name))
        if named and self.layout.dialect.row_per_reading:
            return day_number(int(named[1]), int(named[2]), int(named[3]))
        return self.layout.first_day

    def _names_vehicles(self, frame: pd.DataFrame, column: Column) -> bool:
        if self._vehicle_name is not None:
            return column.name == self._vehicle_name
        if "vehicle" in named_columns(self._document.options.columns):
            return True
        cells = frame[column.place]
        filled = cells.count()
        return filled > 0 and not numbers_the_rows(column.name, cells.nunique(), filled)

    def _by_vehicle(self, frame: pd.DataFrame) -> pd.DataFrame:
        """With each vehicle's rows together, and its number in a column `device`, if any is named.

        A row that names none belongs to the one before. The first rows settle which column it is.
        """
        candidates = self.layout.vehicles
        column = next((one for one in candidates if self._names_vehicles(frame, one)), None)
        if column is None:
            if any(frame[one.place].count() for one in candidates):
                self._vehicle_name = self._vehicle_name or ""
            return frame
        self._vehicle_name = column.name
        cells, labels = pd.factorize(frame[column.place])
        known = self._document.contents.devices
        numbers = np.array([*map(known.number_of, labels), np.nan])[cells]
        self._several_vehicles |= len(labels) > 1
        if not self.layout.dialect.own:  # in our export, that is a log which named none
            numbers = with_gaps_filled(np.append(self._last_vehicle, numbers))[1:]
            self._last_vehicle = numbers[-1]
        return frame.assign(device=numbers).iloc[np.argsort(numbers, kind="stable")]

    def _numbers(self, frame: pd.DataFrame, role: str) -> Floats:
        """In SI where the header or the cells state a unit."""
        column = self.layout.columns[role]
        unit_known = column.factor is not None
        factor = column.factor or 1
        texts = _raw_texts(frame, column)
        values, _, not_plain = parse_numbers(*buffer_of(texts))
        values *= factor
        if not_plain.any():
            others = list(compress(texts, not_plain))
            values[not_plain], unit_in_cells = _with_own_units(others, role, factor)
            unit_known = unit_known or unit_in_cells
            self._document.warnings.add_rows("bad-number", not_plain & np.isnan(values), texts)
        if role == "speed" and unit_known:
            self._document.contents.speed_unit_known = True
        return values

    def _coordinate(self, frame: pd.DataFrame, role: str, side_role: str, negative: str) -> Floats:
        """Latitude or longitude. It is below zero where the column `side_role` says `negative`."""
        values = self._numbers(frame, role)
        if self.layout.columns[role].form == "ddmm":
            values = np.copysign(from_ddmm(np.abs(values)), values)
        if side_role in self.layout.columns:
            rows = _is_among(frame, self.layout.columns[side_role], (negative, negative[0]))
            values[rows] = -np.abs(values[rows])
        if self.layout.dialect.row_per_reading:  # each coordinate may have a row of its own
            return pd.Series(values).ffill().to_numpy(copy=True)
        return values

    def _positions(self, frame: pd.DataFrame) -> tuple[Floats, Floats]:
        lat = self._coordinate(frame, "lat", "north_south", negative="south")
        lon = self._coordinate(frame, "lon", "east_west", negative="west")
        return lat, lon

    def _fixes(self, frame: pd.DataFrame, lat: Floats, lon: Floats) -> Mask:
        """The rows that hold a valid fix, and do not just repeat it beside another reading."""
        void = np.isnan(lat + lon) | ((lat == 0) & (lon == 0))
        if "valid" in self.layout.columns:
            void |= _is_among(frame, self.layout.columns["valid"], NO_FIX)
        self._document.warnings.add_rows("no-fix", void)
        kept: Mask = ~void
        if self.layout.dialect.row_per_reading and kept.any():
            self._last_values.setdefault("position", np.nan)  # so that the very first is new
            kept[kept] = self._changes("position", lat[kept] + 1j * lon[kept])
        return kept

    def _changes(self, name: str, values: NDArray[Any]) -> Mask:
        """Where a value differs from the one before, also across chunks."""
        before = self._last_values.get(name, values[0])
        self._last_values[name] = values[-1]
        return np.append(values[0] != before, values[1:] != values[:-1])

    def _label_changes(self, frame: pd.DataFrame, role: str) -> Mask:
        if role not in self.layout.columns:
            return np.zeros(len(frame), bool)
        return self._changes(role, np.array(_texts(frame, self.layout.columns[role]), object))

    def _tracks_and_segments(self, frame: pd.DataFrame) -> Columns:
        """Their numbers, which rise where their labels change."""
        contents = self._document.contents
        new_track = self._label_changes(frame, "track")
        new_segment = new_track | self._label_changes(frame, "segment")
        if "new_segment" in self.layout.columns:
            new_segment |= _is_among(frame, self.layout.columns["new_segment"], ("1",))
        track = contents.track + np.cumsum(new_track, dtype=np.int32)
        segment = contents.segment + np.cumsum(new_segment, dtype=np.int32)
        contents.track = int(track[-1])
        contents.segment = int(segment[-1])
        return {"track": track, "segment": segment}

    def _time_texts(self, frame: pd.DataFrame, column: Column) -> list[str]:
        texts = _texts(frame, column)
        if column.name not in self._short_year_first and (first := next(filter(None, texts), "")):
            first_day = assumed_day(self._document.options)
            self._short_year_first[column.name] = has_short_year_first(first, first_day)
        return with_whole_years(texts) if self._short_year_first.get(column.name) else texts

    def _best_times(self, frame: pd.DataFrame) -> tuple[Column, Stamps] | None:
        """The first column whose dates are beyond doubt, or else the first with any time."""
        date_column = self.layout.columns.get("date")
        first_with_times = None
        for column in self.layout.times:
            if self._time_name not in (None, column.name):
                continue
            dates = None
            if date_column and date_column.place != column.place:
                dates = self._time_texts(frame, date_column)
            stamps = read_stamps(self._time_texts(frame, column), dates, column)
            if np.isnan(stamps.seconds).all():
                continue
            if self.layout.dialect.date_order or np.isfinite(stamps.days).all(axis=0).any():
                return column, stamps
            first_with_times = first_with_times or (column, stamps)
        return first_with_times

    def _stamps(self, frame: pd.DataFrame) -> Stamps:
        """The times of the rows, with a warning for the cells that hold something else."""
        no_times = undated(np.full(len(frame), np.nan))
        if not self.layout.times:
            return no_times
        if best := self._best_times(frame):
            column, stamps = best
            self._time_name = column.name
        else:
            column, stamps = self.layout.times[0], no_times
        unread = _texts(frame[np.isnan(stamps.seconds)], column)
        is_filled = np.array([text != "" for text in unread], bool)
        self._document.warnings.add_rows("bad-time", is_filled, unread)

        dialect = self.layout.dialect
        if dialect.utc or "utc" in column.name.lower():
            stamps.no_zone[:] = False
        return stamps._replace(seconds=stamps.seconds + dialect.behind_utc_s)
