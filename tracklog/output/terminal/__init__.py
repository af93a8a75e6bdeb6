"""Summaries, the logbook and comparisons of methods go in; tables of text come out.

Each `_view` module makes a `Table` of cells in the user's units, and `table.render` fits one to the
terminal. Reports show the same tables.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
