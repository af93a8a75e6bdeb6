"""The differences between methods in plain sentences."""

from dataclasses import replace

import numpy as np

from ..errors import listing
from ..geodesy.angles import Angle
from ..measuring import Summary
from ..threads import over_blocks
from ..units import Units
from .gpxpy_length import GPXPY
from .steps import MethodSteps

_GOOD_ENOUGH_SHARE = 1e-5
"""A method is good enough within 1 cm per km, which is far below what any receiver resolves."""

_NOTABLE_CLEANING_SHARE = 1e-4
"""What cleaning did to the length is told from 10 cm per km. Less would be no useful scale."""


def explain(steps: MethodSteps, units: Units) -> list[str]:
    """A few plain sentences about this drive."""
    length_m = float(steps.metres.sum())
    if not length_m:
        return ["Nothing moved, so the methods have nothing to disagree about."]
    off_m = {
        method: total.metres for method, total in steps.totals.items() if method != steps.reference
    }

    sentences = _best_and_worst(off_m, length_m, steps.reference, units)
    if "plane" in steps.methods:
        sentences.append(_why_plane_is_off(steps, units))
    if GPXPY in off_m:
        sentences.append(
            f"gpxpy differs by {units.near.text(off_m[GPXPY], 1, '+')} on the same points because "
            "it takes the Earth for a sphere with the equator's radius."
        )
    summary = steps.drive.summary
    cleaning_m = (summary.length_m or 0) - (summary.raw_length_m or 0)
    if abs(cleaning_m) > _NOTABLE_CLEANING_SHARE * length_m:
        change = units.near.text(cleaning_m, 0, "+")
        sentences.append(f"For scale: cleaning and bridging changed the length by {change}.")
    return sentences + _against_the_range(off_m, summary, units)


def _best_and_worst(
    off_m: dict[str, float], length_m: float, reference: str, units: Units
) -> list[str]:
    sentences = []
    good = [method for method in off_m if abs(off_m[method]) <= _GOOD_ENOUGH_SHARE * length_m]
    if good:
        margin = f"{units.near.text(_GOOD_ENOUGH_SHARE * units.far.size, 2)} per {units.far.name}"
        sentences.append(f"Good enough here, within {margin} of {reference}: {listing(good)}.")
    if len(good) < len(off_m):
        worst = max(off_m, key=lambda method: abs(off_m[method]))
        sentences.append(
            f"Furthest off is {worst}, by {units.near.text(off_m[worst], 1, '+')} "
            f"({off_m[worst] / length_m:+.3%})."
        )
    return sentences


def _why_plane_is_off(steps: MethodSteps, units: Units) -> str:
    """The method's difference from the geodesic, beside what its choice of radius predicts.

    To first order, a step of length s and heading α is too long by s cos²α (N/M − 1).
    """
    earth = steps.drive.ellipsoid

    def sums_in(block: slice) -> tuple[float, float]:
        lat1, _, lat2, _ = steps.ends(block)
        middle = Angle((lat1 + lat2) / 2)
        cos_squared = np.cos(np.radians(steps.headings[block])) ** 2
        north_m = np.nan_to_num(steps.metres[block] * cos_squared)
        excess = earth.normal_radius(middle) / earth.meridian_radius(middle) - 1
        return float(north_m.sum()), float(np.sum(north_m * excess))

    blocks = [sums for _, sums in over_blocks(sums_in, steps.rows.size)]
    north_south_m, predicted_m = np.sum(blocks, axis=0).tolist()
    mean_excess = predicted_m / north_south_m if north_south_m else 0

    actual_m = steps.totals["plane"].metres
    if steps.reference != "ellipsoid":
        actual_m -= replace(steps, methods=("ellipsoid",)).totals["ellipsoid"].metres
    return (
        f"plane is {units.near.text(abs(actual_m), 2)} {'long' if actual_m >= 0 else 'short'} "
        "against the geodesic. It uses the radius N northwards, where M is right: "
        f"{north_south_m / steps.metres.sum():.0%} of this drive ran north-south, and "
        f"N/M − 1 is {mean_excess:.3%} there, which makes {units.near.text(predicted_m, 2)}."
    )


def _against_the_range(off_m: dict[str, float], summary: Summary, units: Units) -> list[str]:
    """Whether the choice of method matters, beside what the log itself leaves uncertain."""
    low_m, high_m = summary.length_low_m, summary.length_high_m
    if low_m is None or not high_m:
        return []
    width_m = high_m - low_m
    beyond = [method for method in off_m if abs(off_m[method]) > width_m / 2]
    if beyond:
        verdict = f"More than half of that width off: {listing(beyond)}."
    else:
        largest_m = max(map(abs, off_m.values()), default=0)
        verdict = f"The largest difference between methods is {largest_m / width_m:.0%} of that."
    return [
        f"The log itself leaves the length open from {units.length(low_m)} to "
        f"{units.length(high_m)}, a range of {units.near.text(width_m)}. {verdict}"
    ]
