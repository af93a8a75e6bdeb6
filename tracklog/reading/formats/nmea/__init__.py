"""NMEA 0183 from any talker. In: a `Document`. Out: batches of points, from `points.read_points`.

`sentences` turns all lines of a chunk into a table at once. `points` merges the sentences of each
time into one point, and gives it its date.
"""
