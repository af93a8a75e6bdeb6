"""Tables to people and files.

`terminal` lays out text, `report` draws pages and figures, and `export` writes points. Beneath them
lie safe text, safe writing, and records as JSON or CSV.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
