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
    """Analyse `source` by the `keywords`, after refusing a `path` that cannot be written.

    Returns what may be shown of the drive, and the files that `replacing` must protect. `hide`,
    `places` and `true_totals` are as in `export`.
    """
    check_writable(path, [source, places])
    areas = HiddenAreas(hide, places)
    drive = as_drive(source, keywords)
    return visible(drive, areas, true_totals), (*drive.input_paths, places)
