"""How the methods disagree.

In: a `Drive` and the names of methods. Out: tables of their differences, and an explanation.

`steps` measures the drive's steps by each method. `tables`, `breakdown`, `profiles` and
`explanation` each present that in one way, and `comparison` offers them all.
"""

from .comparison import Comparison, compare

__all__ = ["Comparison", "compare"]
