"""Chooses the slots of `blind`'s copies, so that they are seldom all lost together.

A window wider than T holds T copies, no two alike modulo T, or two packets would share a slot. If
there are few such placements, all are tried. Otherwise a local search improves an even spread or
the default stride, whichever is better, for a fixed amount of work. It need not find the optimum.
"""

import itertools
import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial

import numpy as np

from ontime.model import limits
from ontime.model.channels import Phases
from ontime.model.doppler import DopplerChannel, threshold
from ontime.model.limits import BEST
from ontime.model.scenario import Scenario, phases_of
from ontime.model.schedulers import Blind
from ontime.support.aliases import Floats, Ints
from ontime.support.numerics.powers import powers
from ontime.theory.extensions.fades import correlations

_WORK, _MOST_STEPS, _MOST_MOVES = 10**8, 300, 128
_TIE = 1e-9  # in the log of the miss; the earlier placement wins, whatever the rounding

Cost = Callable[[Ints], Floats]  # of each row of rising slots, counted from the window's first


def offsets_of(scenario: Scenario, sender: Blind) -> Sequence[int]:
    """The slots of a packet's copies, counted from its target slot."""
    if sender.copies != BEST:
        return sender.strided(scenario)
    return sender.chosen or _best_offsets(scenario)


@lru_cache(maxsize=256)
def _best_offsets(scenario: Scenario) -> Sequence[int]:
    """The best slots that the search finds for all the copies that fit, from the target slot.

    >>> from ontime import GilbertElliott
    >>> _best_offsets(Scenario(0.9, target=3, delta=4, channel=GilbertElliott(5)))
    (-4, 0, 4)
    """
    target, width, default = scenario.target, 2 * scenario.delta + 1, Blind().strided(scenario)
    if not 1 < target < width:
        return default  # one copy, or one in every slot
    cost, work = _cost(scenario)
    alike = [range(first, width, target) for first in range(target)]
    if math.prod(map(len, alike)) * work <= _WORK:
        best = _first_best(cost, np.sort(list(itertools.product(*alike))))
    else:
        starts = np.array([_even_spread(width, target), np.add(default, scenario.delta)])
        steps = min(_WORK // (work * min(width, _MOST_MOVES)), _MOST_STEPS)
        best = _search(cost, _first_best(cost, starts), width, steps)
    return tuple((best - best[0] - scenario.delta).tolist())


def _search(cost: Cost, start: Ints, width: int, steps: int) -> Ints:
    """Move one copy in each step. When no move helps, start again from random slots."""
    target, rng = len(start), np.random.default_rng(0)
    best, slots, unmoved, firsts = start, start, 0, np.arange(target)
    for step in range(steps):
        rivals = _moved(slots, step % target, rng.permutation(width)[:_MOST_MOVES], width)
        better = _first_best(cost, np.vstack([slots, rivals]))
        slots, unmoved = better, unmoved + 1 if np.array_equal(better, slots) else 0
        if unmoved == target:
            best, unmoved = _first_best(cost, np.array([best, slots])), 0
            slots = np.sort(firsts + target * rng.integers((width - 1 - firsts) // target + 1))
    return _first_best(cost, np.array([best, slots]))


def _first_best(cost: Cost, placements: Ints) -> Ints:
    costs = cost(placements)
    return placements[np.argmax(costs <= costs.min() + _TIE)]


def _even_spread(width: int, target: int) -> Ints:
    """From the window's ends inwards, each copy takes the free slot nearest to its even share."""
    ideal = np.arange(target) * (width - 1) // (target - 1)
    free, slots = np.arange(width), []
    for wanted in sorted(ideal, key=lambda slot: min(slot, width - 1 - slot)):
        slots.append(free[np.abs(free - wanted).argmin()])
        free = free[(free - slots[-1]) % target != 0]
    return np.sort(slots)


def _moved(slots: Ints, copy: int, places: Ints, width: int) -> Ints:
    """The placements with one copy in each of these places.

    The copy that is then alike modulo T makes way: it goes to the nearest slot that has come free.
    """
    target = len(slots)
    freed = np.arange(slots[copy] % target, width, target)
    nearest = freed[((slots - freed[0] + target // 2) // target).clip(0, len(freed) - 1)]
    rivals = np.where((slots - places[:, None]) % target == 0, nearest, slots)
    rivals[:, copy] = places
    return np.sort(rivals)


def _cost(scenario: Scenario) -> tuple[Cost, int]:
    """What to minimise, and about how many operations that takes for one placement."""
    count = scenario.target
    if isinstance(scenario.channel, DopplerChannel):
        limits.check_faded_slots(count)
        return partial(_faded, scenario.channel), (count + 8) ** 2 * (12 + count // 32)
    phases = phases_of(scenario)
    to_next = powers(phases.move, 2 * scenario.delta) * (1 - phases.success)
    return partial(_lost, phases, to_next), count * (2 * phases.move.size + 128)


def _lost(phases: Phases, to_next: Floats, placements: Ints) -> Floats:
    """The log of the chance that all copies are lost on a Markov channel."""
    chances, logs = np.tile(phases.stationary, (len(placements), 1)), np.zeros(len(placements))
    for gaps in np.diff(placements, prepend=placements[:, :1]).T:
        chances = np.einsum("pi,pij->pj", chances, to_next[gaps])
        total = np.maximum(chances.sum(axis=1), 1e-300)
        chances, logs = chances / total[:, None], logs + np.log(total)
    return logs


def _faded(channel: DopplerChannel, placements: Ints) -> Floats:
    """A quick stand-in for that log under Doppler fading: log E[exp(−Σ|gain|² / threshold)]."""
    level = max(threshold(channel), 1e-12) * np.eye(placements.shape[1])
    return -np.linalg.slogdet(correlations(channel, placements) + level)[1]
