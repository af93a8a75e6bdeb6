"""GPX, whole or damaged, by a tokenizer that works on every tag of a chunk at once."""

from typing import TYPE_CHECKING

from ...lazy import export_lazily

if TYPE_CHECKING:
    from .document import read_gpx as read_gpx, starts_as_gpx as starts_as_gpx

export_lazily(__name__)
