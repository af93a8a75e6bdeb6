"""The size of each unit, stated once. Multiply by one to get SI, and divide by it to get back.

>>> round(50 * MPH / KM_H, 1)
80.5
"""

# Lengths, in metres.
KILOMETRE = 1000
MILE = 1609.344
FOOT = 0.3048
YARD = 3 * FOOT
NAUTICAL_MILE = 1852.0

# Durations, in seconds.
MINUTE_S = 60
HOUR_S = 60 * MINUTE_S
DAY_S = 24 * HOUR_S
WEEK_S = 7 * DAY_S

# Durations in nanoseconds, in which the column `time` counts from 1970.
SECOND_NS = 10**9
MINUTE_NS = MINUTE_S * SECOND_NS
HOUR_NS = HOUR_S * SECOND_NS
DAY_NS = DAY_S * SECOND_NS

# Speeds, in metres a second.
KM_H = KILOMETRE / HOUR_S
MPH = MILE / HOUR_S
KNOT = NAUTICAL_MILE / HOUR_S
