"""Length, speed, heading, trip reports and a logbook from GPX logs of recorded drives.

The public names are imported on first use, so that `import tracklog` costs nothing.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "1.0.0"

if TYPE_CHECKING:
    from .analysis.batch import Stats as Stats
    from .analysis.batch import stats as stats
    from .analysis.comparison import Comparison as Comparison
    from .analysis.comparison import compare as compare
    from .analysis.drive import Drive as Drive
    from .analysis.drive import analyse as analyse
    from .analysis.logbook import stops as stops
    from .analysis.logbook import trips as trips
    from .analysis.places import Place as Place
    from .analysis.places import read_places as read_places
    from .analysis.settings import Settings as Settings
    from .analysis.summary import Summary as Summary
    from .errors import ArgumentError as ArgumentError
    from .errors import InputError as InputError
    from .errors import LogWarning as LogWarning
    from .errors import OutputError as OutputError
    from .errors import TracklogError as TracklogError
    from .geodesy import WGS84 as WGS84
    from .geodesy import Circle as Circle
    from .geodesy import Ellipsoid as Ellipsoid
    from .geodesy import ahn_circle as ahn_circle
    from .geodesy import arc_second_lengths as arc_second_lengths
    from .geodesy import bearing as bearing
    from .geodesy import circle as circle
    from .geodesy import destination as destination
    from .geodesy import distance as distance
    from .geodesy import gauss_constants as gauss_constants
    from .geodesy import gauss_minimax_constants as gauss_minimax_constants
    from .geodesy import meridian_arc as meridian_arc
    from .geodesy import meridian_arc_agm as meridian_arc_agm
    from .output.exporting import export as export
    from .output.methods_view import methods as methods
    from .output.plotting import plot as plot
    from .output.reporting import report as report
    from .reading import Log as Log
    from .reading import Waypoint as Waypoint
    from .reading import read as read

_MODULES = {
    "analysis.batch": ("Stats", "stats"),
    "analysis.comparison": ("Comparison", "compare"),
    "analysis.drive": ("Drive", "analyse"),
    "analysis.logbook": ("stops", "trips"),
    "analysis.places": ("Place", "read_places"),
    "analysis.settings": ("Settings",),
    "analysis.summary": ("Summary",),
    "errors": ("ArgumentError", "InputError", "LogWarning", "OutputError", "TracklogError"),
    "geodesy": (
        "Circle",
        "Ellipsoid",
        "WGS84",
        "ahn_circle",
        "arc_second_lengths",
        "bearing",
        "circle",
        "destination",
        "distance",
        "gauss_constants",
        "gauss_minimax_constants",
        "meridian_arc",
        "meridian_arc_agm",
    ),
    "output.exporting": ("export",),
    "output.methods_view": ("methods",),
    "output.plotting": ("plot",),
    "output.reporting": ("report",),
    "reading": ("Log", "Waypoint", "read"),
}
_HOMES = {name: module for module, names in _MODULES.items() for name in names}

if not TYPE_CHECKING:
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name == "geodesy":
            return import_module(".geodesy", __name__)
        if name not in _HOMES:
            raise AttributeError(f"module 'tracklog' has no attribute {name!r}")
        return getattr(import_module(f".{_HOMES[name]}", __name__), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__", "geodesy"]
