"""The lines in a GeoJSON geometry, each with its times."""

from itertools import chain, compress, repeat, zip_longest
from typing import Any, NamedTuple

from ..documents.json_items import as_list, first_of, member

LINE_SHAPES = ("LineString", "MultiLineString")


def times_of(properties: Any) -> list[Any]:
    """The times of a line, or a list of them for each of several lines."""
    times = member(properties, "coordinateProperties", "times")
    return as_list(times or first_of(properties, "coordTimes", "times"))


def members_of(geometry: Any) -> list[Any]:
    """The geometries in a `GeometryCollection`, at any depth. Any other is its only member."""
    members = []
    waiting = [geometry]
    while waiting:
        following = waiting.pop()
        if member(following, "type") == "GeometryCollection":
            waiting += reversed(as_list(following.get("geometries")))
        else:
            members.append(following)
    return members


class Line(NamedTuple):
    """As the file has them. `times` is empty if it has none."""

    positions: list[Any]
    times: list[Any]


def lines_of(geometry: Any, times: Any) -> list[Line]:
    """The line of a `LineString`, or those of a `MultiLineString` or a `Polygon`.

    >>> lines_of({"type": "LineString", "coordinates": [[18, 49], [19, 50]]}, None)
    [Line(positions=[[18, 49], [19, 50]], times=[])]
    """
    coordinates = as_list(geometry.get("coordinates"))
    if geometry["type"] == "LineString":
        return [Line(coordinates, as_list(times))]
    pairs = zip_longest(coordinates, as_list(times))
    return [Line(as_list(line), as_list(times_of_line)) for line, times_of_line in pairs]


def lines_among(members: list[Any], times: list[Any]) -> list[Line]:
    """`times` has an entry for each of a collection's `members`, or for each that is a line."""
    is_line = [member(geometry, "type") in LINE_SHAPES for geometry in members]
    if not any(isinstance(entry, list) for entry in times):
        times = [times]
    elif len(times) == len(members):
        times = list(compress(times, is_line))
    pairs = zip(compress(members, is_line), chain(times, repeat(None)), strict=False)
    return [line for geometry, own_times in pairs for line in lines_of(geometry, own_times)]
