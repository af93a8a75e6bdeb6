"""Fixes that leave the way and return to it.

A fix is set aside only if leaving it out shortens the way by much. Three things show which side
of a disagreement is wrong: a step that no vehicle could make, turning round twice in moments, and
the receiver's own statement that it was unsure.
"""

from typing import Any

import numpy as np

from ..arrays import BLOCK, Floats, Ints, Mask, differences, indices
from ..geodesy.cartesian import against_chord, between, dot, norm, unit
from ..runs import Runs, quantile_around, running_total, runs_of, spans
from .gaps import find_gaps
from .parameters import BESIDE, CLEARLY, FAR, FEW, MANOEUVRE_S, MOSTLY, NEARBY, TINY, TOWN_M_S
from .settings import Settings
from .timeline import Timeline
from .timing import LASTING_ACCELERATION_M_S2

_WORTH_M_S = 3
"""Setting one second of fixes aside must explain this many metres: more than noise adds."""


_REVERSAL = -0.5
"""The cosine of a turn of 120°, which is sharper than any street corner."""


def _kinks(line: Timeline, least_m: float) -> Ints:
    """The points whose leaving out shortens the way by more than `least_m`."""
    return indices(line.shortcuts > least_m) + 1


def _steps_at(line: Timeline, points: Ints) -> tuple[Floats, Floats]:
    here = line.xyz[:, points]
    return here - line.xyz[:, points - 1], line.xyz[:, points + 1] - here


def find_jumps(line: Timeline, excess: Floats, settings: Settings) -> Mask:
    """Steps in doubt: too long for any vehicle, or turning more sharply than roads do."""
    jump: Mask = excess > settings.fix_error_m
    fast = indices(line.pace > settings.bridge_speed_m_s)
    if fast.size:
        beside = np.minimum(line.pace_beside(fast, -1), line.pace_beside(fast, 1))
        jump[fast] |= (line.pace[fast] - 2 * beside) * line.seconds[fast] > settings.max_jump_m
    if not (points := _kinks(line, settings.fix_error_m)).size:
        return jump
    points = points[(line.seconds[points - 1] > 0) & (line.seconds[points] > 0)]
    (to, fro), first, second = (
        _steps_at(line, points),
        line.seconds[points - 1],
        line.seconds[points],
    )
    sharp = norm(fro / second - to / first) > settings.max_acceleration_m_s2 * (first + second) / 2
    sharp |= (dot(unit(to), unit(fro)) < _REVERSAL) & (first + second < MANOEUVRE_S)
    jump[points[sharp] - 1] = jump[points[sharp]] = True
    return jump


class Disagreements:
    """The jumps of a timeline, and the pace of the calm steps near any point."""

    def __init__(self, line: Timeline, jump: Mask, settings: Settings) -> None:
        self._line, self._jump, self._settings = line, jump, settings
        self._gap = find_gaps(line, settings)
        self._calm = indices(~jump & ~self._gap & (line.seconds > 0))

    def _pace(self, points: Ints, side: int) -> Floats:
        """The median of the calm steps before (−1) or after (+1) each point."""
        if not self._calm.size:
            return np.zeros(points.size)
        offsets = BESIDE - 1 if side > 0 else -BESIDE
        places = self._calm.searchsorted(points)
        return quantile_around(self._line.pace[self._calm], places, offsets)

    def _progress(self, points: Ints, share: float) -> Floats:
        """A quantile of the pace over several steps at a time, which holds where none is calm."""
        line = self._line
        span = BESIDE.size + 1  # an even number, as two devices may take turns
        first = points + NEARBY[:: BESIDE.size, None] - span // 2
        first = first.clip(0, max(line.clock.size - 1 - span, 0))
        last = np.minimum(first + span, line.clock.size - 1)
        seconds = line.clock[last] - line.clock[first]
        pace = between(line.xyz, first, last) / np.where(seconds > 0, seconds, np.inf)
        typical = np.quantile(pace, share, axis=0, method="lower")
        return np.asarray(np.minimum(typical, self._settings.bridge_speed_m_s))

    def lasting_jumps(self) -> Ints:
        """The jumps that are too far to be a receiver catching up."""
        line, steps = self._line, indices(self._jump)
        pace = np.maximum(self._pace(steps, -1), self._pace(steps + 1, 1))
        pace = np.maximum(pace, self._progress(steps, 1 - 1 / FAR))
        return steps[line.metres[steps] - pace * line.seconds[steps] > self._settings.max_jump_m]

    def detours(self) -> Mask:
        """The points of the runs that leave the way and return, or lie off either end of it."""
        line, count = self._line, self._line.clock.size
        cuts = indices(self._jump | self._gap)
        first, last = np.append(0, cuts + 1), np.append(cuts, count - 1)
        off = np.repeat(~self._cheapest_chain(cuts, first, last), last - first + 1)
        start, stop = runs_of(off).marked()
        inner = (start > 0) & (stop < count)
        # At an end nothing returns, so the run must lie further off than a receiver wanders.
        joint = np.where(start == 0, stop, start)[~inner] - 1
        far = line.metres[joint] > 2 * self._settings.stop_radius_m
        far &= 2 * (stop - start)[~inner].sum() < count
        off[:] = False
        off[spans(start[~inner][far], stop[~inner][far])[0]] = True
        off[spans(*self._confirmed(start[inner], stop[inner]))[0]] = True
        return off

    def _confirmed(self, start: Ints, stop: Ints) -> tuple[Ints, Ints]:
        """The part of each stretch from its first to its last leap, if the way is then shorter."""
        line, xyz = self._line, self._line.xyz
        steps, each = spans(start - 1, stop)
        pace = np.minimum(self._pace(start - 1, -1), self._pace(stop, 1))
        leaps = (line.pace[steps] > CLEARLY * each.spread(pace)) | self._gap[steps]
        out, back = -each.max(np.where(leaps, -steps, -line.clock.size)), each.max(steps * leaps)
        out, back = out[out < back], back[out < back]
        saved = line.metres[out] + between(xyz, out + 1, back) + line.metres[back]
        saved -= between(xyz, out, back + 1)
        least = np.minimum(line.metres[out], line.metres[back]) / 2
        detour = saved > np.maximum(least, self._settings.fix_error_m)
        return out[detour] + 1, back[detour] + 1

    def _cheapest_chain(self, cuts: Ints, first: Ints, last: Ints) -> Mask:
        """Which runs to keep, by Viterbi's algorithm.

        A link costs the metres that the pace at its ends does not explain. Leaving a run out costs
        its worth: some metres for each second, and the ground that it covers.
        """
        line, settings, xyz, clock = self._line, self._settings, self._line.xyz, self._line.clock
        leaving = np.maximum(self._pace(last, -1), self._progress(last, 1 / FAR))
        arriving = np.maximum(self._pace(first, 1), self._progress(first, 1 / FAR))
        interval = quantile_around(line.seconds, first, BESIDE - 2)
        seconds = clock[last] - clock[first] + np.maximum(interval, TINY)
        worth = running_total(_WORTH_M_S * seconds + between(xyz, first, last))
        gaps = running_total(self._gap[cuts] & (line.seconds[cuts] > settings.min_gap_s))
        untimed = running_total(line.seconds[cuts] == 0)

        def links(source: Any, to: Any) -> Floats:
            pace = np.maximum(leaving[source], arriving[to])
            pace = np.maximum(pace, settings.bridge_speed_m_s * (gaps[to] > gaps[source]))
            seconds = clock[first[to]] - clock[last[source]]
            reach = (pace + np.minimum(LASTING_ACCELERATION_M_S2 * seconds / 2, TOWN_M_S)) * seconds
            unexplained = np.maximum(between(xyz, last[source], first[to]) - reach, 0)
            cost: Floats = unexplained * (untimed[to] == untimed[source])
            return cost

        # At an end there is no return to speak against a run, so only a slight one may go.
        slight = FAR * settings.max_jump_m
        # A run is linked to the few before it, and to the best of all earlier ones.
        # A score is the cost of the best chain up to a run, less the worth of all runs so far.
        score = np.full(FEW + first.size, np.inf)
        before, best_old = np.full(first.size, -1), 0
        for start in range(0, first.size, BLOCK // FEW):
            to = np.arange(start, min(start + BLOCK // FEW, first.size))[:, None]
            recent = links(np.maximum(to + np.arange(-FEW, 0), 0), to)
            for run, link in enumerate(recent, start):
                options = score[run : run + FEW] + link
                source = int(options.argmin())
                cost, source = options[source], run + source - FEW
                if run > FEW:
                    if score[run - 1] < score[best_old + FEW]:
                        best_old = run - 1 - FEW
                    old = score[best_old + FEW]
                    if old < cost and (far := old + links(best_old, run)) < cost:
                        cost, source = far, best_old
                if worth[run] < slight and cost > 0:
                    cost, source = 0, -1
                score[run + FEW], before[run] = cost - worth[run + 1] + worth[run], source
        kept = np.zeros(first.size, bool)
        run = int(np.where(worth[-1] - worth[1:] < slight, score[FEW:], np.inf).argmin())
        while run >= 0:
            kept[run], run = True, before[run]
        return kept


def _unevenness(line: Timeline, points: Ints, chains: Runs, left_out: Mask) -> Floats:
    """For each chain, Σ metres² / seconds over what remains. A steady pace has the least."""
    kept, chain = points[~left_out], chains.spread(np.arange(chains.start.size))[~left_out]
    seconds = np.maximum(differences(line.clock[kept]), TINY)
    effort = between(line.xyz, kept[:-1], kept[1:]) ** 2 / seconds * (differences(chain) == 0)
    return np.bincount(chain[1:], effort, chains.start.size).astype(float)


def backtracks(line: Timeline, settings: Settings) -> Mask:
    """One end of each step that runs against the steps before and after it.

    In a chain of such steps, every other fix is wrong. Those are the later ends, which were
    stamped late, unless leaving out the earlier ends gives a clearly steadier pace.
    """
    mask = np.zeros(line.row.size, bool)
    if (points := _kinks(line, settings.fix_error_m)).size < 2:
        return mask
    points = points[dot(*map(unit, _steps_at(line, points))) < _REVERSAL]
    steps = points[:-1][differences(points) == 1]
    steps = steps[(line.seconds[steps] > 0) & (line.seconds[steps] < MANOEUVRE_S)]
    runs = runs_of(steps - np.arange(steps.size))
    first, last = steps[runs.start], steps[runs.stop - 1] + 1
    # Between sparse fixes a car can really turn twice. A wrong fix shows by a step that catches up.
    around, each = spans(first - 1, last + 1)
    beside = line.pace.take([first - 2, last + 1], mode="clip").max(axis=0)
    wrong = each.max(line.pace[around]) > CLEARLY * beside
    wrong |= (line.seconds[first] <= settings.min_gap_s) | (last - first > BESIDE.size)
    first, last = first[wrong], last[wrong]
    if first.size:
        points, chains = spans(first - 1, last + 2)
        place = points - chains.spread(first)
        inside = (place >= 0) & (points <= chains.spread(last))
        earlier, later = inside & (place % 2 == 0), inside & (place % 2 == 1)
        steadier = CLEARLY * _unevenness(line, points, chains, earlier) < _unevenness(
            line, points, chains, later
        )
        mask[points[np.where(chains.spread(steadier), earlier, later)]] = True
    return mask


def vague_fixes(line: Timeline, accuracy: Floats, settings: Settings) -> Mask:
    """Fixes off the line between surer ones, by no more than twice their own stated error."""
    mask = np.zeros(line.row.size, bool)
    vague = indices(accuracy > 2 * settings.fix_error_m)
    known = np.nan_to_num(accuracy)
    vague = vague[accuracy[vague] > FAR * quantile_around(known, vague, NEARBY, 1 - MOSTLY)]
    mask[vague] = True
    sure = indices(~mask)
    place = sure.searchsorted(vague)
    a, b = (line.xyz[:, sure.take(at, mode="clip")] for at in (place - 1, place))
    _, off = against_chord(line.xyz[:, vague] - a, b - a)
    way = norm(line.xyz[:, vague] - a) + norm(line.xyz[:, vague] - b)
    longer = way > (1 + 1 / FEW) * norm(b - a) + settings.fix_error_m
    mask[vague] = longer & (off < 2 * accuracy[vague])
    return mask
