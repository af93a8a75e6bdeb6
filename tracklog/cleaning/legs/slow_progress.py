"""Tell slow progress from wander, in a spell in which the vehicle is never clearly under way.

The model: the vehicle follows a line of a few straight chords and never goes back along it. The
line is Douglas and Peucker's. Whatever else the fixes do is wander.
"""

import numpy as np

from ...arrays import Floats, Ints, Mask, differences
from ...geodesy.cartesian import unit
from ...geodesy.douglas_peucker import ChordFit, Chords, fit_chords, split_chords
from ...runs import Runs, running_total

_LEAST_PROGRESS_M = 5
"""Less progress than a car's length cannot be told from a receiver's drift."""

_PROGRESS_TO_WANDER = 2
"""Progress stands out where it is this many times the spell's own wander to the side."""

_BEND_M = 2.5
"""A chord is bent where the fixes leave it by more than half a lane's width and their own noise."""

_LEAST_BEND_ROOM_M = 10
"""A bend needs two car lengths of the chord on either side. Nearer to an end, it is wander."""


def chords_of_progress(xyz: Floats, spells: Chords, radius: Floats) -> Chords:
    """The straight chords of those spells that get somewhere.

    Args:
        xyz: The positions of all points, in metres.
        spells: The first and the last point of each slow spell.
        radius: For each point, how far in metres it may wander from where the vehicle is.

    Here the vehicle creeps 40 m east and 40 m north, and then stands:

    >>> xyz = np.array([[0.0, 20, 40, 40, 40, 41, 40], [0, 0, 0, 20, 40, 41, 42], [0] * 7])
    >>> chords_of_progress(xyz, Chords(np.array([0, 4]), np.array([4, 6])), np.full(7, 15.0))
    Chords(first=array([0, 2]), last=array([2, 4]))
    """
    progressing = spells.only(_gets_somewhere(xyz, spells, radius))
    return split_chords(xyz, progressing, lambda fit: _need_of_corner(fit, radius))


def _gets_somewhere(xyz: Floats, spells: Chords, radius: Floats) -> Mask:
    """Whether a spell ends clearly away from its start, or leaves the radius on the way."""
    fit = fit_chords(xyz, spells)
    wander_m = fit.runs.max(fit.off)
    needed_m = np.clip(_PROGRESS_TO_WANDER * wander_m, _LEAST_PROGRESS_M, radius[spells.last])
    leaves_radius = fit.runs.max(fit.off > radius[fit.points])
    return np.asarray((fit.length > needed_m) | leaves_radius)


def _need_of_corner(fit: ChordFit, radius: Floats) -> Floats:
    """How far off its chord each point lies, or 0 where that is wander.

    Points beyond their radius come first. Only a chord that has none is split at a bend.
    """
    beyond_radius = fit.off > radius[fit.points]
    room_m = np.minimum(fit.along, fit.runs.spread(fit.length) - fit.along)
    is_bend = (fit.off > _BEND_M) & (room_m > np.maximum(fit.off, _LEAST_BEND_ROOM_M))
    chord_leaves_radius = fit.runs.spread(fit.runs.max(beyond_radius))
    is_corner = np.where(chord_leaves_radius, beyond_radius, is_bend)
    return np.where(is_corner, fit.off, 0)


def project(xyz: Floats, chords: Chords) -> tuple[Ints, Runs, Floats]:
    """Move the points of `xyz` onto their `chords`, in place, so that none goes backwards.

    Returns:
        The steps that make up the chords, the run of them that belongs to each chord, and the
        progress of each step in metres.

    >>> xyz = np.array([[0.0, 6, 4, 10], [0, 1, -1, 0], [0, 0, 0, 0]])
    >>> project(xyz, Chords(np.array([0]), np.array([3])))[2]
    array([5., 0., 5.])
    """
    fit = fit_chords(xyz, chords)
    chord_start_m = fit.runs.spread(running_total(fit.length)[:-1])
    reached_m = fit.along + chord_start_m
    # Halfway between the furthest so far and the least from here on: it never falls.
    furthest_m = np.maximum.accumulate(reached_m)
    least_ahead_m = np.minimum.accumulate(reached_m[::-1])[::-1]
    reached_m = (furthest_m + least_ahead_m) / 2
    reached_m[fit.runs.start] = chord_start_m[fit.runs.start]

    sizes = chords.last - chords.first
    origin = xyz[:, chords.first]
    direction = unit(xyz[:, chords.last] - origin).repeat(sizes, axis=1)
    xyz[:, fit.points] = origin.repeat(sizes, axis=1) + (reached_m - chord_start_m) * direction
    return fit.points, fit.runs, differences(np.append(reached_m, fit.length.sum()))
