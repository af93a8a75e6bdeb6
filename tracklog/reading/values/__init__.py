"""Numbers, times and time zones.

In: slices of a chunk of bytes. Out: arrays of numbers, and of nanoseconds in UTC.
"""
