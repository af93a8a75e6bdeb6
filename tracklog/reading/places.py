"""The user's own places, from a TOML file."""

import codecs
import os
import tomllib
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ..errors import ArgumentError, InputError, unknown_name
from ..quantities import check_circle, parse_length, parse_position

_KEYS = ("name", "position", "lat", "lon", "radius", "radius_m", "tag", "hide", "purpose")


@dataclass(frozen=True)
class Place:
    """A circle that the user has named, such as a home or a customer.

    Attributes:
        name: what a trip's start or end inside the circle is called.
        lat, lon: its centre, in degrees.
        radius_m: its radius. The default takes in the parking spaces around a building.
        tag: such as `business`, for a trip that ends here, or that starts here and has no other.
        hide: whether all that lies inside is kept out of reports, plots and exports.
        purpose: of a trip that ends here.

    A position or a radius that is out of range raises `ArgumentError`.

    >>> home = Place("Home", 49.83, 18.16, radius_m=300, hide=True)
    >>> home.name, home.tag
    ('Home', None)
    """

    name: str
    lat: float
    lon: float
    radius_m: float = 150
    tag: str | None = None
    hide: bool = False
    purpose: str | None = None

    def __post_init__(self) -> None:
        check_circle(self.lat, self.lon, self.radius_m)


Places = str | os.PathLike[str] | Iterable[Place] | None
"""The path of a places file, or the places themselves."""


def _check_keys_and_types(entry: dict[str, Any]) -> None:
    for key in entry:
        if key not in _KEYS:
            raise unknown_name("key", key, _KEYS)
    if not isinstance(entry.get("name"), str) or not entry["name"].strip():
        raise ArgumentError('it needs a name, as name = "Home"')
    for key in "tag", "purpose":
        if not isinstance(entry.get(key, ""), str):
            raise ArgumentError(f"{key} must be text in quotes")
    if not isinstance(entry.get("hide", False), bool):
        raise ArgumentError("hide must be true or false, without quotes")


def _position(entry: dict[str, Any]) -> tuple[float, float]:
    if "position" in entry:
        position = entry["position"]
    elif "lat" in entry and "lon" in entry:
        position = [entry["lat"], entry["lon"]]
    else:
        raise ArgumentError("it needs a position, as position = [49.83, 18.16], or lat and lon")
    if isinstance(position, list):
        return parse_position(",".join(map(str, position)))
    return parse_position(str(position))


def _place(entry: object) -> Place:
    if not isinstance(entry, dict):
        raise ArgumentError("it is not a table: start each place with [[place]]")
    _check_keys_and_types(entry)
    lat, lon = _position(entry)
    radius = entry.get("radius", entry.get("radius_m", Place.radius_m))
    return Place(
        entry["name"],
        lat,
        lon,
        radius_m=parse_length(str(radius)),
        tag=entry.get("tag") or None,
        hide=entry.get("hide", False),
        purpose=entry.get("purpose") or None,
    )


def _load_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """Also as Windows editors save it: with a byte-order mark, or in UTF-16."""
    try:
        raw = Path(path).read_bytes()
        is_utf16 = raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return tomllib.loads(raw.decode("utf-16" if is_utf16 else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line}: the text is not UTF-8; save it as that") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None


def read_places(path: str | os.PathLike[str]) -> list[Place]:
    """The places in the TOML file at `path`, in its order.

    Each is a `[[place]]` table with a `name` and a `position`, and perhaps a `radius`, `tag`,
    `purpose` and `hide`. A mistake raises `InputError`, which names the entry and the cause.

    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = Path(folder, "places.toml")
    ...     _ = path.write_text('''
    ...         [[place]]
    ...         name = "Yard"
    ...         position = [49.8, 18.1]
    ...         radius = "1km"
    ...     ''')
    ...     (yard,) = read_places(path)
    >>> yard.name, yard.radius_m
    ('Yard', 1000.0)
    """
    entries: list[object] = []
    for key, value in _load_toml(path).items():
        if isinstance(value, list) and key in ("place", "places"):
            entries += value
        elif isinstance(value, dict):  # [Home] serves as the name
            entries.append({"name": key} | value)
        else:
            raise InputError(f"{path}: {key!r} is not a place: start each with [[place]]")
    places = []
    for number, entry in enumerate(entries, 1):
        try:
            places.append(_place(entry))
        except ArgumentError as error:
            name = f" ({entry['name']})" if isinstance(entry, dict) and "name" in entry else ""
            raise InputError(f"{path}: place {number}{name}: {error}") from None
    return places


def as_places(places: Places) -> list[Place]:
    """`places` as a list: read from the file if it is a path, and empty if it is None."""
    if isinstance(places, str | os.PathLike):
        return read_places(places)
    return list(places or ())
