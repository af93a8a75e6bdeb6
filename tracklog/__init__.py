"""Length, speed, heading, trip reports and a logbook from GPX logs of recorded drives.

The public names are imported on first use, so that `import tracklog` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"
