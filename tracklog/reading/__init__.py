"""From bytes to the points table."""

from .log import Log, Waypoint, read
from .sources import Input, Source, find_sources

__all__ = ["Input", "Log", "Source", "Waypoint", "find_sources", "read"]
