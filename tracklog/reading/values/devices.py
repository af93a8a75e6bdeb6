"""Who recorded a fix: the names of devices, and the columns that hold them."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from ...arrays import Floats, Ints

VEHICLE_COLUMNS = (
    "device vehicleid deviceid vehicle vin imei licenseplate licenceplate numberplate carid taxiid "
    "busid truckid trackerid unitid assetid devicename vehiclename userid username"
)
"""Names of a column that says who recorded a row: best first, with small letters and digits."""

ID_COLUMNS = "uid user trackid trajid trajectoryid objectid"
"""A column of one of these names may also number the rows. `numbers_the_rows` tells which."""

_ROW_NUMBER_SHARE = 0.9
"""A column numbers the rows if more than this share of its values is new. Some rows come twice."""

ARCHIVE_OWNER = ""
"""The owner of the devices in a person's archive that does not name the person."""


class Device(NamedTuple):
    """What recorded some fixes, by the `name` that the log gives it.

    `owner` is the person who carries it, or None for a vehicle of a fleet.
    """

    name: str | None
    owner: str | None = None


UNNAMED = Device(None)


def plain_name(text: str) -> str:
    """The name of a column in lower case, with letters and digits only."""
    return re.sub(r"[\W_]+", "", text.lower())


def device_name(value: object) -> str | None:
    """A cell or a JSON value as the name of a device, or None if it is empty or no name.

    >>> device_name(" van 7 "), device_name(7.0), device_name("")
    ('van 7', '7', None)
    """
    if isinstance(value, float | np.floating) and value.is_integer():
        value = int(value)
    if value is None or isinstance(value, list | dict):
        return None
    return str(value).strip().encode("utf-8", "replace").decode() or None


def numbers_the_rows(column: str, different: int, filled: int) -> bool:
    """Whether a `column` with so many `different` values in its `filled` cells names no devices.

    >>> numbers_the_rows("track_id", 50, 50), numbers_the_rows("vehicle_id", 50, 50)
    (True, False)
    """
    return plain_name(column) in ID_COLUMNS.split() and different > _ROW_NUMBER_SHARE * filled


def device_columns(columns: Iterable[str]) -> list[str]:
    """Those of `columns` that may name devices, best first.

    >>> device_columns(["lat", "track_id", "deviceId"])
    ['deviceId', 'track_id']
    """
    by_plain_name = {plain_name(column): column for column in columns}
    wanted = f"{VEHICLE_COLUMNS} {ID_COLUMNS}".split()
    return [by_plain_name[name] for name in wanted if name in by_plain_name]


def with_gaps_filled(numbers: Floats) -> Floats:
    """A row that names no device belongs to the one before, or at the start to the first.

    >>> with_gaps_filled(np.array([np.nan, 0, 1, np.nan]))
    array([0., 0., 1., 1.])
    """
    named = ~np.isnan(numbers)
    if named.all():
        return numbers
    own_or_first = np.where(named, np.arange(numbers.size), named.argmax())
    filled: Floats = numbers[np.maximum.accumulate(own_or_first)]
    return filled


class DeviceNumbers:
    """Numbers the devices of one source from 0, in the order in which they are met."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._devices: list[Device] = []

    def number_of(self, value: object, owner: str | None = None) -> float:
        """The number of the device that `value` names, or NaN if it names none."""
        name = device_name(value)
        if name is None:
            return np.nan
        if name not in self._numbers:
            self._numbers[name] = len(self._devices)
            self._devices.append(Device(name, owner))
        return self._numbers[name]

    def among(self, numbers: Floats) -> tuple[tuple[Device, ...], Ints]:
        """The devices that have some of these `numbers`, and the place among them of each."""
        used, places = np.unique(numbers, return_inverse=True)
        devices = (UNNAMED if np.isnan(number) else self._devices[int(number)] for number in used)
        return tuple(devices), places.astype(np.int32)
