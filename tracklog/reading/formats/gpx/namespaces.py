"""Tell GPX's own elements from those of other schemas that have the same name."""

import re

import numpy as np

from ....arrays import indices
from ...values.buffer import LOW_BYTES, Buffer, word
from . import kinds
from .tags import Tags, distinct_names

_XMLNS = b"xmlns:"
_DECLARATION = re.compile(rb"""xmlns:([^\s=<>]{1,200})\s*=\s*["']([^"'<]{0,200})""")
_IN_GPX_URI = b"topografix.com/gpx/1"


class Namespaces:
    """The prefixes of one document. A declaration holds from its chunk on, whatever its scope.

    An element without a prefix, or with one that was never declared, counts as GPX's.

    >>> from .tags import tokenize
    >>> buffer = Buffer(b'<gpx xmlns:x="urn:other"><time/><x:time/><y:time/>')
    >>> tags = tokenize(buffer)
    >>> Namespaces().set_aside_foreign(buffer, tags)
    >>> (tags.kind == kinds.TIME).tolist()
    [False, True, False, True]
    """

    def __init__(self) -> None:
        self._is_foreign: dict[bytes, bool] = {}
        self._root_prefixes: set[bytes] = set()

    def __len__(self) -> int:
        """How many prefixes have been declared."""
        return len(self._is_foreign)

    def set_aside_foreign(self, buffer: Buffer, tags: Tags) -> None:
        """Change to `OTHER` the kind of those `tags` in `buffer` that are another schema's."""
        self._note_declarations(buffer, tags)
        if not any(self._is_foreign.values()):
            return
        rows = indices(kinds.needs_gpx_namespace(tags.kind))
        prefix_start = tags.start[rows] + np.where(tags.closing[rows], len("</"), len("<"))
        prefix_stop = tags.name_end[rows] - kinds.NAME_LENGTHS[tags.kind[rows]] - len(":")
        prefixed = prefix_stop > prefix_start
        if not prefixed.any():
            return
        rows = rows[prefixed]
        prefixes, which = distinct_names(buffer, prefix_start[prefixed], prefix_stop[prefixed])
        # The root's namespace is GPX's, even if its address is misspelt.
        of_roots = set(which[tags.kind[rows] == kinds.GPX])
        self._root_prefixes.update(prefixes[i] for i in of_roots)
        foreign = [
            self._is_foreign.get(prefix, False) and prefix not in self._root_prefixes
            for prefix in prefixes
        ]
        tags.kind[rows[np.array(foreign)[which]]] = kinds.OTHER

    def _note_declarations(self, buffer: Buffer, tags: Tags) -> None:
        attributes = tags.attributes
        declaring = attributes.tag[(attributes.name & LOW_BYTES[len(_XMLNS)]) == word(_XMLNS)]
        if declaring.size:
            markup = buffer.data[tags.start[declaring.min()] : tags.end[declaring.max()]]
            for prefix, uri in dict(_DECLARATION.findall(markup)).items():
                self._is_foreign[prefix] = _IN_GPX_URI not in uri.lower()
