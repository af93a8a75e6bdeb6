"""The names of places and streets on a matplotlib map, as many as have room."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.text import Annotation

from ..colours import MUTED
from .drawing import HALO
from .streets import StreetLabel

_MOST_PLACES = 30
_MOST_NAMES = 60
"""Of places and streets together. More would hide the track."""

_PLACE_SIZE_PT, _STREET_SIZE_PT = 7.5, 5.5
_STREET_OFFSET_PT = 6
"""A name stands beside its street, clear of the track that may run on it."""


class PlaceLabel(NamedTuple):
    x: float
    y: float
    text: str
    colour: str


class _Room:
    """Keeps names within the map, off each other, and off the scale and the credit."""

    def __init__(self, axes: Axes) -> None:
        self._axes = axes
        self._frame = axes.get_window_extent()
        # Without a renderer, matplotlib makes one of the figure's size for each label.
        self._renderer = RendererAgg(1, 1, axes.figure.dpi)  # type: ignore[no-untyped-call]
        self._taken = [text.get_window_extent(self._renderer) for text in axes.texts]
        self.names = 0

    def is_free(self, x: float, y: float) -> bool:
        """A quick look at one spot, which spares measuring most names."""
        pixel = self._axes.transData.transform((x, y))
        return self._frame.contains(*pixel) and not any(box.contains(*pixel) for box in self._taken)

    def claim(self, label: Annotation, size_pt: float) -> bool:
        """Keep the `label` if it fits, and else take it off the map."""
        label.set(fontsize=size_pt, bbox=HALO, zorder=6, in_layout=False)
        box = label.get_window_extent(self._renderer).padded(size_pt - 3)
        inside = self._frame.contains(*box.min) and self._frame.contains(*box.max)
        if not inside or box.count_overlaps(self._taken):
            label.remove()
            return False
        self._taken.append(box)
        self.names += 1
        return True


def draw_labels(axes: Axes, places: Iterable[PlaceLabel], streets: Iterable[StreetLabel]) -> None:
    """Name each place and street that has room.

    Args:
        axes: A map after `frame_map`.
        places: Each gets a dot and its name. The earlier ones take the room first.
        streets: They share the room that is left. Each name is written once.
    """
    room = _Room(axes)
    for place in places:
        if room.names < _MOST_PLACES and room.is_free(place.x, place.y):
            label = axes.annotate(
                place.text,
                (place.x, place.y),
                (4, 3),
                textcoords="offset points",
                color=place.colour,
            )
            if room.claim(label, _PLACE_SIZE_PT):
                axes.plot(place.x, place.y, ".", color=place.colour, markersize=4)

    named = set()
    for street in streets:
        if room.names >= _MOST_NAMES:
            break
        if street.text in named or not room.is_free(street.x, street.y):
            continue
        if room.claim(_street_name(axes, street), _STREET_SIZE_PT):
            named.add(street.text)


def _street_name(axes: Axes, street: StreetLabel) -> Annotation:
    slant = math.radians(street.angle_deg)
    offset = (-_STREET_OFFSET_PT * math.sin(slant), _STREET_OFFSET_PT * math.cos(slant))
    label = axes.annotate(street.text, (street.x, street.y), offset, textcoords="offset points")
    label.set(color=MUTED, rotation=street.angle_deg, ha="center", va="center")
    return label
