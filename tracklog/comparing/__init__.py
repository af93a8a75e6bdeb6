"""How the methods disagree.

In: a `Drive` and the names of methods. Out: tables of their differences, and an explanation.
"""

from .comparison import Comparison, compare

__all__ = ["Comparison", "compare"]
