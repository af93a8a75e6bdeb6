"""The table of formats, and a module or folder for each.

In: a `Document`. Out: batches of points, from the format's function `read_points`.

To add a format, write that function, give it a row in `table.FORMATS`, and add a writer to
`simulator.formats`. The tests then read one drive in it whole, packed, cut and damaged.
"""
