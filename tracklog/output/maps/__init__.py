"""Maps of a track. Positions go in; the lines and names to draw around them come out.

A `Projection` puts positions on the map, and a `MapView` says what the map is of. From that,
`backdrop_of` gathers coasts and borders (`world`) and streets and water (`streets`). `drawing`
and `labels` put them on matplotlib's axes, and `leaflet` and `tiles` hand them to a page. How the
track itself is coloured is the caller's matter.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
