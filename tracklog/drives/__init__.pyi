from .drive import Drive as Drive, analyse as analyse, as_drive as as_drive
from .hiding import VisibleDrive as VisibleDrive, visible as visible
from .stages import (
    add_heading as add_heading,
    add_speed as add_speed,
    add_steps as add_steps,
    add_trips as add_trips,
    clean as clean,
)
from .statistics import Stats as Stats, stats as stats
