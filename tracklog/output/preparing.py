"""The first steps of every function that writes a drive to a file."""

from ..batch import Inputs
from ..drives import Drive, VisibleDrive, as_drive, visible
from ..measuring import Keywords
from ..privacy import HiddenAreas, Hide
from ..reading import Places
from .files import PathLike, check_writable


def prepare(
    source: Drive | Inputs,
    path: PathLike,
    hide: Hide,
    places: Places,
    true_totals: bool,
    keywords: Keywords,
) -> tuple[VisibleDrive, tuple[object, ...]]:
    """What may be shown, and the inputs to protect. A bad output is refused before the work."""
    check_writable(path, [source, places])
    areas, drive = HiddenAreas(hide, places), as_drive(source, keywords)
    return visible(drive, areas, true_totals), (*drive.input_paths, places)
