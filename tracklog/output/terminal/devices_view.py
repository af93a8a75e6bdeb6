"""The figures of each vehicle or device, for `stats`."""

from ...drives import Stats
from ...units import Units, hours, number
from ..mode_words import is_mixed
from .table import Table


def devices_table(stats: Stats, units: Units) -> Table:
    """A row for each device. Beside other means of travel, it has the driving alone."""
    driving = is_mixed(stats.total)
    rows = [
        [
            name or "not named",
            number(summary.trips),
            units.far.value(summary.driven_m if driving else summary.length_m, 2),
            units.speed.value(summary.driven_top_speed_m_s if driving else summary.top_speed_m_s),
            hours(summary.moving_s),
            number(summary.points),
        ]
        for name, summary in stats.devices
    ]
    length, top = ("Driven", "Top driven") if driving else ("Length", "Top")
    figures = [f"{length}\n{units.far.name}", f"{top}\n{units.speed.name}", "Moving\nh:min"]
    return Table(["Device", "Trips", *figures, "Points"], "wrrrrr", rows)


def device_records(stats: Stats) -> list[dict[str, object]]:
    """For JSON: each device's name, followed by its summary."""
    return [{"device": name, **vars(summary)} for name, summary in stats.devices]
