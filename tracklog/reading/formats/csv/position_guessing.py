"""The columns of the position and their unit, from the first rows, where names do not settle it."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ....arrays import Floats
from ...documents.contents import UnrecognisedError
from ...values.buffer import buffer_of
from ...values.numbers import parse_numbers
from .layout import Column, Layout, Rows, values_at, words_of

_AXES = (
    ({"lat", "latitude", "latitud", "latitudine"}, {"lon", "lng", "long", "longitude", "longitud"}),
    ({"y", "ycoord"}, {"x", "xcoord"}),
)
"""Words in the name of a latitude and of a longitude, best first."""

_DEGREES = re.compile(r"[-+]?\d{1,3}[.,]\d{4,}(?:[eE][-+]?\d+)?")
"""Four decimals are 11 m. A position is hardly written with fewer."""

_LARGEST_USUAL_STEP_DEG = 0.05
"""From row to row: about 5 km, or three minutes on a motorway."""

_NEAR_ZERO_DEG = 1
"""Values so near to zero on both axes are forces, or metres from the start. No road lies there."""

_FOUR_DIGITS = re.compile(r"[NS]? ?\d{4}[.,]\d+ ?[NS]?")
_SIDES = {"lat": ("north_south", "NS"), "lon": ("east_west", "EW")}

_NAME_THEM = "name them as in --columns lat=Breite,lon=Länge"
NO_POSITION = f"a table without columns for the position; {_NAME_THEM}"


def _numbers(texts: list[str]) -> Floats:
    """Without the zeros of a receiver that has no fix yet."""
    numbers = parse_numbers(*buffer_of(texts)).values
    return numbers[np.abs(numbers) > 0]


def _degrees_at(place: int, rows: Rows) -> Floats | None:
    """The values of a column if they may be degrees along a track."""
    texts = values_at(place, rows)
    precise = sum(bool(_DEGREES.fullmatch(text)) for text in texts)
    if not precise:
        return None
    numbers = _numbers(texts)
    if not numbers.size or precise <= numbers.size / 2 or np.median(np.abs(numbers)) > 180:
        return None
    if numbers.size > 1 and np.median(np.abs(np.diff(numbers))) > _LARGEST_USUAL_STEP_DEG:
        return None
    return numbers


def _by_words(cells: list[str], sizes: dict[int, float]) -> tuple[int, int] | None:
    """The only latitude and longitude that have one of `_AXES` in their names."""
    for lat_words, lon_words in _AXES:
        lats = [place for place in sizes if words_of(cells[place]) & lat_words]
        lons = [place for place in sizes if words_of(cells[place]) & lon_words]
        if len(lats) == len(lons) == 1 and lats != lons:
            lat, lon = lats[0], lons[0]
            if sizes[lat] <= 90 and max(sizes[lat], sizes[lon]) > _NEAR_ZERO_DEG:
                return lat, lon
    return None


def _moving_pair(degrees: dict[int, Floats]) -> tuple[int, int] | None:
    """The only two neighbouring columns whose values are mostly new, as a sensor's are not."""
    moving = [place for place, own in degrees.items() if np.unique(own).size > own.size / 2]
    pairs = [(left, right) for left, right in pairwise(moving) if right == left + 1]
    return pairs[0] if len(pairs) == 1 else None


def guessed_position(cells: list[str], rows: Rows) -> dict[str, str] | None:
    """The names of the latitude and the longitude by role, or None if there are none.

    Raises:
        UnrecognisedError: there is a position, but its axes or its unit cannot be told.

    >>> guessed_position(["X", "Y"], [["18.16944", "49.83364"]])
    {'lat': 'Y', 'lon': 'X'}
    """
    candidates = {place: _degrees_at(place, rows) for place in range(len(cells))}
    degrees = {place: own for place, own in candidates.items() if own is not None}
    sizes = {place: float(np.median(np.abs(own))) for place, own in degrees.items()}
    if pair := _by_words(cells, sizes):
        return {"lat": cells[pair[0]], "lon": cells[pair[1]]}
    if {"x", "y"} <= {cell.lower() for cell in cells}:
        raise UnrecognisedError(
            "X and Y do not look like longitude and latitude in degrees, so their axes and unit "
            f"cannot be told; save the table in WGS 84 degrees, or {_NAME_THEM}"
        )
    pair = _moving_pair(degrees)
    if pair is None:
        return None
    lat, lon = sorted(pair, key=sizes.__getitem__)
    if sizes[lat] <= 90 < sizes[lon]:
        return {"lat": cells[lat], "lon": cells[lon]}
    raise UnrecognisedError(
        f"the columns {cells[pair[0]]} and {cells[pair[1]]} may hold the position, but which is "
        f"the latitude cannot be told; {_NAME_THEM}"
    )


def _with_sides(layout: Layout, rows: Rows) -> dict[str, Column]:
    """The columns, with those that hold only the hemisphere of the coordinate before them."""
    columns = dict(layout.columns)
    for role, (side_role, letters) in _SIDES.items():
        place = columns[role].place + 1
        values = set(values_at(place, rows))
        if values and values <= set(letters) and place < len(layout.cells):
            columns.setdefault(side_role, Column(place, layout.cells[place]))
    return columns


def with_angles_settled(layout: Layout, rows: Rows) -> Layout:
    """With the hemispheres and the form of the coordinates, as the first `rows` show them.

    Raises:
        UnrecognisedError: the latitudes are no degrees, and nothing says what they are.
    """
    columns = _with_sides(layout, rows)
    texts = values_at(columns["lat"].place, rows)
    four_digits = [text for text in texts if _FOUR_DIGITS.fullmatch(text)]
    if columns["lat"].factor is None and len(four_digits) > len(texts) / 2:
        has_letter = "north_south" in columns or bool(re.search("[NS]", four_digits[0]))
        if has_letter:
            packed = {role: columns[role]._replace(form="ddmm") for role in _SIDES}
            return replace(layout, columns=columns | packed)
    latitudes = _numbers(texts) * (columns["lat"].factor or 1)
    if np.unique(latitudes).size > 1 and (np.abs(latitudes) > 90).all():
        raise UnrecognisedError(
            f"the latitudes are beyond 90, as in {latitudes[0]:.10g}, so their axis or their unit "
            "cannot be told; save the table in degrees, or name other columns by --columns"
        )
    return replace(layout, columns=columns)
