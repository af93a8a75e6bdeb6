"""Length, speed, heading, trip reports and a logbook from logs of recorded drives.

The public names are imported on first use, so that `import tracklog` costs nothing.
"""

import lazy_loader

from .version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
