"""Draw docs/stays-and-legs.png: a simulated day, and how cleaning cuts it."""

from pathlib import Path

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

import simulator
import tracklog
from simulator import faults, phone_faults

FIGURE = Path(__file__).parents[1] / "docs" / "stays-and-legs.png"
GREY, BLUE, ORANGE, RED = "#9aa0a6", "#1f5fa8", "#f2b661", "#c62828"


def simulated_day() -> pd.DataFrame:
    """Two drives with some spikes, and an hour indoors between them."""
    rng = np.random.default_rng(4)
    fixes = phone_faults.indoors(simulator.record(simulator.commute(2, 1), interval_s=3), rng)
    spike = np.isin(np.arange(fixes.lat.size), [70, 71, fixes.lat.size - 90])
    fixes = faults.moved(fixes, np.where(spike, 700.0, 0), np.where(spike, -300.0, 0))
    time = pd.to_datetime(fixes.time, utc=True)
    return pd.DataFrame({"lat": fixes.lat, "lon": fixes.lon, "time": time})


def main() -> None:
    drive = tracklog.analyse(simulated_day())
    points, stop = drive.points, drive.stops.iloc[0]
    kept, aside = points[points["dropped"].isna()], points[points["dropped"].notna()]
    start = points["time"].iloc[0]

    def minutes(time: "pd.Series[pd.Timestamp]") -> "pd.Series[float]":
        seconds: pd.Series[float] = (time - start).dt.total_seconds()
        return seconds / 60

    figure = Figure((10, 3.6), layout="constrained")
    on_map, in_time = figure.subplots(1, 2, width_ratios=[2, 3])
    on_map.plot(points["lon"], points["lat"], ".", color=GREY, ms=2, label="recorded fixes")
    on_map.plot(kept["clean_lon"], kept["clean_lat"], color=BLUE, lw=1, label="the two legs")
    on_map.plot(stop["lon"], stop["lat"], "o", color=ORANGE, ms=20, zorder=0)
    on_map.annotate("the stay", (stop["lon"], stop["lat"]), (-20, 16), textcoords="offset points")
    on_map.plot(aside["lon"], aside["lat"], "x", color=RED, label="set aside")
    on_map.set_aspect(1 / np.cos(np.radians(stop["lat"])), "datalim")
    on_map.set(xticks=[], yticks=[])
    on_map.legend(frameon=False, loc="lower right")

    raw = tracklog.analyse(simulated_day(), raw=True).points
    in_time.plot(minutes(raw["time"]), raw["distance_m"] / 1000, color=GREY, label="plain sum")
    in_time.plot(minutes(kept["time"]), kept["distance_m"] / 1000, color=BLUE, label="cleaned")
    stay = minutes(pd.Series([stop["start"], stop["end"]]))
    in_time.axvspan(*stay, color=ORANGE, alpha=0.25, lw=0)
    ends = [0, *stay, minutes(points["time"]).iloc[-1]]
    for name, begin, end in zip(("leg", "stay", "leg"), ends, ends[1:], strict=False):
        in_time.text(
            (begin + end) / 2, 1.02, name, ha="center", transform=in_time.get_xaxis_transform()
        )
    in_time.set(xlabel="minutes", ylabel="distance so far, km", xlim=(0, ends[-1]), ylim=(0, None))
    in_time.spines[["top", "right"]].set_visible(False)
    in_time.legend(frameon=False, loc="upper left")
    figure.savefig(FIGURE, dpi=100)


if __name__ == "__main__":
    main()
