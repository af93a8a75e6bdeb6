"""Summaries, the logbook and the methods as tables of text. Reports show the same tables."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
