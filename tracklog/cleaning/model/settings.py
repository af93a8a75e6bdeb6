"""The thresholds that a caller can set, each with its reason.

The constants of a single estimator stand beside it, in its own module.
"""

import math
from dataclasses import dataclass, fields

from ...errors import ArgumentError


class _Default(float):
    """A value that the caller did not choose."""


@dataclass(frozen=True, eq=False, repr=False)
class Settings:
    """Thresholds in metres and seconds. The first five are what users most often change.

    Pass them to any function of the analysis as `settings`. Each field is explained below.

    >>> Settings(trip_stop_s=300).trip_stop_s
    300

    Settings that are equal give equal results. A `max_bridge_s` that you give is a hard limit and
    the default is not, so these two differ:

    >>> Settings() == Settings(max_bridge_s=900)
    False
    """

    min_stop_s: float = 180
    """A standstill this long is listed as a stop: longer than any red light."""

    trip_stop_s: float = 900
    """A stop this long ends a trip: longer than filling up, shorter than a visit."""

    max_bridge_s: float = _Default(900)
    """The longest gap that is bridged: the 17 km of the Gotthard tunnel take 13 minutes.

    A value that you give is a hard limit. The default yields where a longer gap is clearly travel.
    """

    stop_radius_m: float = 50
    """How far a parked receiver wanders. Raise it for logs made indoors or between towers."""

    climb_band_m: float = 8
    """A smaller rise or fall is no climb: about twice the error of a GPS height."""

    stop_speed_m_s: float = 0.8
    """Slower is standing, unless it makes progress: half of walking pace, above most drift."""

    resume_radius_m: float = 200
    """A gap that ends this near its start is a stop: a receiver needs a street to find itself."""

    min_gap_s: float = 10
    """A shorter step is never a gap: it cuts no corner worth telling of."""

    gap_factor: float = 4
    """A gap takes this many times the steps around it; adaptive loggers vary by less."""

    max_interval_s: float = 7200
    """A longer step is always a gap, however sparse the log."""

    bridge_speed_m_s: float = 60
    """A gap is drivable up to 216 km/h, or half as fast again as the travel beside it."""

    max_speed_m_s: float = 400
    """Faster than an airliner in the jet stream is a jump."""

    max_acceleration_m_s2: float = 10
    """Tyres hold about 1 g."""

    fix_error_m: float = 15
    """What ordinary noise may add to a change of step before it counts as a jump."""

    max_jump_m: float = 250
    """A lasting jump beyond this is not travel. A smaller one is a receiver catching up."""

    smoothing_s: float = 9
    """Nothing is smoothed over longer intervals: at that scale wiggles are the road's own."""

    height_window_s: float = 30
    """Heights are averaged over this long: hills last longer, most noise does not."""

    @property
    def bridge_limit_s(self) -> float:
        """No longer gap is bridged, whatever the evidence."""
        return math.inf if isinstance(self.max_bridge_s, _Default) else self.max_bridge_s

    def chosen(self) -> dict[str, float]:
        """The fields as keywords that give these settings again."""
        return {k: value for k, value in vars(self).items() if not isinstance(value, _Default)}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Settings) and self.chosen() == other.chosen()

    def __hash__(self) -> int:
        return hash(tuple(self.chosen().items()))

    def __repr__(self) -> str:
        keywords = (f"{name}={value!r}" for name, value in self.chosen().items())
        return f"Settings({', '.join(keywords)})"

    def __post_init__(self) -> None:
        for setting in fields(self):
            value = getattr(self, setting.name)
            if not 0 <= value < math.inf:
                raise ArgumentError(f"{setting.name} must be zero or more, not {value}")
