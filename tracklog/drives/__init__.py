"""The entry points.

In: whatever a caller passes as logs. Out: a `Drive` with every point, `Stats` with figures only, or
a DataFrame from each stage of the pipeline.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
