"""Trips and stops in the user's terms.

In: a `Drive` or `Stats`, the user's places, and the driver's entries. Out: tables with local
times, names, the odometer and the money due.

`named_trips` gives trips their times and names. `notes/` reads entries from a spreadsheet, and
`entries/` finds the trips that they are about. `mileage.make_logbook` is the one place where
trips and entries become a logbook.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
