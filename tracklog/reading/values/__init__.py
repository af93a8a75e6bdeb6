"""Numbers, times and time zones.

In: slices of a chunk of bytes, or texts. Out: arrays of numbers, and of nanoseconds in UTC.

Every format reads its times through `times.parse_times`. That takes ISO 8601 in bulk
(`iso_times`) and hands any other spelling to the one general parser (`written_times`).
"""
