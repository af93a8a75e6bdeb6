"""The user's own places, from a TOML file."""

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
    """A named circle. With `hide`, nothing inside it appears in reports, plots and exports."""

    name: str
    lat: float
    lon: float
    radius_m: float = 150
    tag: str | None = None
    hide: bool = False
    purpose: str | None = None  # of a trip that ends here

    def __post_init__(self) -> None:
        check_circle(self.lat, self.lon, self.radius_m)


Places = str | os.PathLike[str] | Iterable[Place] | None


def _place(entry: Any) -> Place:
    if not isinstance(entry, dict):
        raise ArgumentError("it is not a table: start each place with [[place]]")
    for key in entry.keys() - set(_KEYS):
        raise unknown_name("key", key, _KEYS)
    if not isinstance(entry.get("name"), str) or not entry["name"].strip():
        raise ArgumentError('it needs a name, as name = "Home"')
    for key in "tag", "purpose":
        if not isinstance(entry.get(key, ""), str):
            raise ArgumentError(f"{key} must be text in quotes")
    if not isinstance(entry.get("hide", False), bool):
        raise ArgumentError("hide must be true or false, without quotes")
    if "position" not in entry and not {"lat", "lon"} <= entry.keys():
        raise ArgumentError("it needs a position, as position = [49.83, 18.16], or lat and lon")
    position = entry.get("position", [entry.get("lat"), entry.get("lon")])
    text = ",".join(map(str, position)) if isinstance(position, list) else str(position)
    radius = parse_length(str(entry.get("radius", entry.get("radius_m", Place.radius_m))))
    tag, hide = entry.get("tag") or None, entry.get("hide", False)
    return Place(
        entry["name"], *parse_position(text), radius, tag, hide, entry.get("purpose") or None
    )


def read_places(path: str | os.PathLike[str]) -> list[Place]:
    """The `[[place]]` tables of a TOML file. A mistake is refused with its entry and cause."""
    try:
        raw = Path(path).read_bytes()
        wide = raw.startswith((b"\xff\xfe", b"\xfe\xff"))
        document = tomllib.loads(raw.decode("utf-16" if wide else "utf-8-sig"))
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        raise InputError(f"{path}: line {line}: the text is not UTF-8; save it as that") from None
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: not valid TOML: {error}") from None
    entries: list[Any] = []
    for key, value in document.items():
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
    return read_places(places) if isinstance(places, str | os.PathLike) else list(places or ())
