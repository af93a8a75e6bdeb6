"""What is hidden.

In: circles and places that the user wants hidden, and the user's secret. Out: `HiddenAreas`, the
larger, offset circles that are cut out of a log.
"""

from .hidden_areas import HiddenAreas, Hide
from .secret import secret_path

__all__ = ["HiddenAreas", "Hide", "secret_path"]
