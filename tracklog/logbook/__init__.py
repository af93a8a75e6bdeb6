"""Trips and stops in the user's terms.

In: a `Drive` or `Stats`, and the user's places. Out: tables with local times and names.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
