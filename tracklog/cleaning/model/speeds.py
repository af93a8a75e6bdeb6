"""Facts about how people and vehicles move. The threshold of a rule stands beside that rule."""

WALKING_M_S = 2.5
"""Nobody walks faster than 9 km/h."""

TOWN_M_S = 9
"""A car covers about 32 km an hour in a town, and more on any longer way. A ferry covers less."""

LASTING_ACCELERATION_M_S2 = 1
"""No vehicle gains speed faster for minutes on end. An airliner gains about this much."""
