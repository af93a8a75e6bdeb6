from . import geodesy as geodesy
from .cleaning import Settings as Settings
from .comparing import Comparison as Comparison, compare as compare
from .drives import (
    Drive as Drive,
    Stats as Stats,
    add_heading as add_heading,
    add_speed as add_speed,
    add_steps as add_steps,
    add_trips as add_trips,
    analyse as analyse,
    clean as clean,
    stats as stats,
)
from .errors import (
    ArgumentError as ArgumentError,
    InputError as InputError,
    LogWarning as LogWarning,
    Notice as Notice,
    OutputError as OutputError,
    TracklogError as TracklogError,
)
from .geodesy import (
    WGS84 as WGS84,
    Circle as Circle,
    Ellipsoid as Ellipsoid,
    ahn_circle as ahn_circle,
    arc_second_lengths as arc_second_lengths,
    bearing as bearing,
    circle as circle,
    destination as destination,
    distance as distance,
    gauss_constants as gauss_constants,
    gauss_minimax_constants as gauss_minimax_constants,
    meridian_arc as meridian_arc,
    meridian_arc_agm as meridian_arc_agm,
)
from .logbook import places as places, stops as stops, trips as trips
from .measuring import Summary as Summary
from .output.export import export as export
from .output.logbook import write_logbook as write_logbook
from .output.report import plot as plot, report as report
from .output.terminal import methods as methods
from .reading import (
    Log as Log,
    Place as Place,
    Waypoint as Waypoint,
    read as read,
    read_places as read_places,
    stream as stream,
)

__version__: str
