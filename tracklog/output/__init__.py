"""Tables to people and files.

Analysed drives, comparisons and logbooks go in; text and files come out. `terminal` lays out tables
of text, `export` writes points, `logbook` writes the logbook, and `report` draws pages and figures.
They share the modules in this folder: `files` writes safely, `text` keeps names from a log
harmless, `records` makes JSON and CSV, and `preparing` hides places before a drive is written.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
