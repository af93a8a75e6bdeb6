"""The differences between methods in plain sentences."""

import math

import numpy as np

from ..arrays import Floats
from ..errors import listing
from ..units import Unit, Units
from .method_steps import GPXPY, MethodSteps

_GOOD_ENOUGH = 1e-5
"""A relative difference of 1 cm per km, far below what any receiver resolves."""


def _why_plane_is_off(steps: MethodSteps, near: Unit) -> str:
    earth = steps.drive.ellipsoid

    def radii(lat1: Floats, _: Floats, lat2: Floats, __: Floats) -> Floats:
        mid = (lat1 + lat2) / 2
        return earth.normal_radius(mid) / earth.meridian_radius(mid) - 1

    northwards = np.nan_to_num(steps.metres * np.cos(np.radians(steps.headings)) ** 2)
    excess = np.sum(northwards * steps.by_blocks(radii))
    actual = steps.totals["plane"].metres + steps.metres.sum() - steps.measure("ellipsoid").sum()
    return (
        f"plane is {near.text(abs(actual), 2)} {'long' if actual >= 0 else 'short'} against the "
        "geodesic. It uses the radius N northwards, where M is right: "
        f"{northwards.sum() / steps.metres.sum():.0%} of this drive ran north-south, and "
        f"N/M − 1 is {excess / (northwards.sum() or math.inf):.3%} there, which makes "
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
