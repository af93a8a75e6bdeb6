"""The table of formats, and a module or folder for each.

In: a `Document`. Out: batches of points.
"""
