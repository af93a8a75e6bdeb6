"""The logbook as text, JSON, CSV, a workbook or a PDF to sign.

In: a `Logbook` and the user's units, or a table of frequent places. Out: text, or a file.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
