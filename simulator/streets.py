"""Made-up maps as OpenStreetMap extracts. They need osmium."""

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np

from .drives import Drive, Floats

_TREES = ("Alder", "Birch", "Cedar", "Elm", "Hazel", "Larch", "Linden", "Maple", "Oak", "Willow")


class Feature(NamedTuple):
    """A way, or a node if it has one position. Ways that share a position are joined there."""

    lat: Floats
    lon: Floats
    tags: dict[str, str]


def write_extract(path: Path, features: Iterable[Feature]) -> Path:
    """Nodes are numbered by their position, so that extracts of one map agree."""
    import osmium
    from osmium.osm.mutable import Node, Way

    nodes: dict[tuple[int, int], dict[str, str]] = {}
    ways = []
    for lat, lon, tags in features:
        places = [
            (round(y * 1e7), round(x * 1e7))
            for y, x in zip(lat.tolist(), lon.tolist(), strict=True)
        ]
        nodes |= {place: tags if len(places) == 1 else {} for place in places}
        if len(places) > 1:
            ways.append((places, tags))

    def number(place: tuple[int, ...]) -> int:
        return 1 + hash(place) % 2**40

    with osmium.SimpleWriter(str(path), overwrite=True) as writer:
        for place in sorted(nodes, key=number):
            location = place[1] / 1e7, place[0] / 1e7
            writer.add_node(Node(id=number(place), version=1, location=location, tags=nodes[place]))
        for places, tags in sorted(ways, key=lambda way: number(way[0][0] + way[0][1])):
            way = number(places[0] + places[1])
            writer.add_way(Way(id=way, version=1, nodes=list(map(number, places)), tags=tags))
    return path


def _moved(
    lat: float, lon: float, offsets: "np.ndarray[tuple[int], np.dtype[np.complex128]]"
) -> tuple[Floats, Floats]:
    """Offsets are metres east plus i times metres north."""
    return lat + offsets.imag / 111_200, lon + offsets.real / 111_200 / np.cos(np.radians(lat))


def streets_along(drive: Drive, block_m: float = 600) -> Iterator[Feature]:
    """The road that was driven, with side streets, a house at either end, and a pond."""
    along = np.append(np.arange(0, drive.length_m - 1, 6), drive.length_m)
    lat, lon, speed = (
        np.interp(along, drive.along_m, x) for x in (drive.lat, drive.lon, drive.speed_m_s)
    )
    size = round(block_m / 6)
    for block, first in enumerate(range(0, along.size - 1, size)):
        part, fast = slice(first, first + size + 1), np.median(speed[first : first + size]) > 20
        tree = _TREES[block // 2 % len(_TREES)]
        road = {"highway": "trunk", "name": "Ring Road", "maxspeed": "90"}
        street = {"highway": "secondary", "name": f"{tree} Street", "maxspeed": "50"}
        yield Feature(lat[part], lon[part], road if fast else street)
        ahead = complex(
            (lon[first + 1] - lon[first]) * np.cos(np.radians(lat[first])),
            lat[first + 1] - lat[first],
        )
        left = 1j * ahead / abs(ahead)
        side_streets = [(1, "Lane"), (-1, "Close")] if block > 0 and not fast else []
        for side, kind in side_streets:
            lane = _moved(lat[first], lon[first], side * left * np.array([0, 90, 170 + 30j]))
            yield Feature(
                *lane, {"highway": "residential", "name": f"{_TREES[block % len(_TREES)]} {kind}"}
            )
        if block == 0 or first + size >= along.size - 1:
            end = -1 if block else 0
            address = {"addr:street": street["name"], "addr:housenumber": str(12 + block)}
            yield Feature(
                *_moved(lat[end], lon[end], np.array([12 * left])),
                address | {"addr:city": "Sampleton"},
            )
        if block == 3:
            shore = left * (420 + 130 * np.exp(2j * np.pi * (np.arange(25) % 24) / 24))
            yield Feature(*_moved(lat[first], lon[first], shore), {"natural": "water"})


def street_grid(blocks: int, origin: tuple[float, float] = (49.0, 17.0)) -> Iterator[Feature]:
    """A square of winding streets, 250 m apart, each a way of two blocks."""
    along = np.arange(9) / 4
    for line in range(blocks + 1):
        for start in range(0, blocks, 2):
            offsets = 250 * (start + along + 1j * (line + 0.04 * np.sin(2 * np.pi * along).round()))
            for name, turned in ("Street", offsets), ("Avenue", 1j * offsets.conj()):
                kind = "residential" if line % 10 else "primary"
                yield Feature(*_moved(*origin, turned), {"highway": kind, "name": f"{name} {line}"})
