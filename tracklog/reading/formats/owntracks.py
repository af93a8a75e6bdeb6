"""OwnTracks: the Recorder's `.rec` lines, and its JSON."""

from collections.abc import Iterator
from typing import Any

from ...arrays import BLOCK
from ...unit_sizes import KM_H
from ..documents.contents import Batch
from ..documents.document import Document, PointList
from ..documents.json_items import json_items
from ..values.devices import ARCHIVE_OWNER, DeviceNumbers, device_name

_LARGEST_VEL_KM_H = 1e6
"""A larger number is no speed, and a JSON integer can be too large for a float."""


def speed_from_vel(vel: Any) -> float | None:
    """Metres a second from OwnTracks' field `vel`, which is in km/h. None if that is no speed.

    >>> round(speed_from_vel(36), 9), speed_from_vel("fast")
    (10.0, None)
    """
    if isinstance(vel, int | float) and abs(vel) < _LARGEST_VEL_KM_H:
        return vel * KM_H
    return None


def device_of_message(message: dict[str, Any], devices: DeviceNumbers) -> float:
    """The number of `user/device` in the topic or the Recorder's fields, or else of the `tid`."""
    user, device = device_name(message.get("username")), device_name(message.get("device"))
    levels = str(message.get("topic")).split("/")
    if len(levels) > 2:  # owntracks/user/device
        user, device = device_name(levels[1]), device_name(levels[2])
    if user and device:
        return devices.number_of(f"{user}/{device}", owner=user)
    return devices.number_of(device or message.get("tid"), ARCHIVE_OWNER)


def read_points(document: Document) -> Iterator[Batch]:
    """The messages of the type `location` in `document`, as one track.

    >>> import io, tracklog
    >>> message = b'{"_type": "location", "lat": 49.83, "lon": 18.16, "tst": 1747206000}'
    >>> tracklog.read(io.BytesIO(message)).arrays["lat"]
    array([49.83])
    """
    points = PointList(document)
    document.new_track()
    document.contents.speed_unit_known = True
    for item in json_items(document, "data", "locations"):
        if item.get("_type") == "location":
            points.add(
                time=item.get("tst"),  # of the fix, not of the message's arrival
                lat=item.get("lat"),
                lon=item.get("lon"),
                height=item.get("alt"),
                speed=speed_from_vel(item.get("vel")),
                course=item.get("cog"),
                accuracy=item.get("acc"),
                device=device_of_message(item, document.contents.devices),
            )
            yield from points.batch(BLOCK)
    yield from points.batch()
