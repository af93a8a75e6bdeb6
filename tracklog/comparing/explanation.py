"""The differences between methods in plain sentences."""

import math
from dataclasses import replace

import numpy as np

from ..errors import listing
from ..geodesy.angles import Angle
from ..threads import over_blocks
from ..units import Unit, Units
from .steps import GPXPY, MethodSteps

_GOOD_ENOUGH = 1e-5
"""A relative difference of 1 cm per km, far below what any receiver resolves."""


def _why_plane_is_off(steps: MethodSteps, near: Unit) -> str:
    earth = steps.drive.ellipsoid

    def sums(block: slice) -> tuple[float, float]:
        lat1, _, lat2, _ = steps.ends_of(block)
        mid = Angle((lat1 + lat2) / 2)
        north = np.nan_to_num(steps.metres[block] * np.cos(np.radians(steps.headings[block])) ** 2)
        ratio = earth.normal_radius(mid) / earth.meridian_radius(mid)
        return float(north.sum()), float(np.sum(north * (ratio - 1)))

    northwards, excess = np.sum([part for _, part in over_blocks(sums, steps.rows.size)], axis=0)
    actual = steps.totals["plane"].metres
    if steps.reference != "ellipsoid":
        actual -= replace(steps, methods=("ellipsoid",)).totals["ellipsoid"].metres
    return (
        f"plane is {near.text(abs(actual), 2)} {'long' if actual >= 0 else 'short'} against the "
        "geodesic. It uses the radius N northwards, where M is right: "
        f"{northwards / steps.metres.sum():.0%} of this drive ran north-south, and "
        f"N/M − 1 is {excess / (northwards or math.inf):.3%} there, which makes "
        f"{near.text(float(excess), 2)}."
    )


def explain(steps: MethodSteps, units: Units) -> list[str]:
    """A few plain sentences about this drive."""
    length, near = steps.metres.sum(), units.near
    if not length:
        return ["Nothing moved, so the methods have nothing to disagree about."]
    off = {m: c.metres for m, c in steps.totals.items() if m != steps.reference}
    good = [method for method, metres in off.items() if abs(metres) <= _GOOD_ENOUGH * length]
    sentences = []
    if good:
        margin = f"{near.text(_GOOD_ENOUGH * units.far.size, 2)} per {units.far.name}"
        sentences.append(
            f"Good enough here, within {margin} of {steps.reference}: {listing(good)}."
        )
    if len(good) < len(off):
        worst = max(off, key=lambda method: abs(off[method]))
        sentences.append(
            f"Furthest off is {worst}, by {near.text(off[worst], 1, '+')} "
            f"({off[worst] / length:+.3%})."
        )
    if "plane" in steps.methods:
        sentences.append(_why_plane_is_off(steps, near))
    if GPXPY in off:
        sentences.append(
            f"gpxpy differs by {near.text(off[GPXPY], 1, '+')} on the same points because it "
            "takes the Earth for a sphere with the equator's radius."
        )
    summary = steps.drive.summary
    if abs(change := (summary.length_m or 0) - (summary.raw_length_m or 0)) > 1e-4 * length:
        sentences.append(
            f"For scale: cleaning and bridging changed the length by {near.text(change, 0, '+')}."
        )
    if summary.length_high_m and summary.length_low_m is not None:
        width = summary.length_high_m - summary.length_low_m
        beyond = [method for method, metres in off.items() if abs(metres) > width / 2]
        share = max(map(abs, off.values()), default=0) / width
        verdict = (
            f"More than half of that width off: {listing(beyond)}."
            if beyond
            else f"The largest difference between methods is {share:.0%} of that."
        )
        sentences.append(
            f"The log itself leaves the length open from {units.length(summary.length_low_m)} to "
            f"{units.length(summary.length_high_m)}, a range of {near.text(width)}. {verdict}"
        )
    return sentences
