"""Two passes over a window: one finds a policy, and the other values it.

The state k = 2δ + 1, …, 1 is the number of slots left for the earliest open packet, this one
included. A failure leads to k − 1, and a success to k − 1 + T. After k = 1 the packet is missed,
and the next has k = T. Above 2δ + 1 no window is open, and the sender waits.

Put a price λ on each miss, and let g be the least mean cost per packet, that price included. Let
D(k) be what a success in state k is worth, so that D(1) = λ. The best mode (s, c) there has the
largest surplus φ(k) = s·D(k) − c, and Bellman's equation becomes

    D(k) − φ(k) = g + φ(k + 1) + … + φ(k + T − 1),     with φ = 0 above 2δ + 1.

The right side, R(k), holds earlier states only. So one pass from the window's opening turns any g
into the policy and the λ for which it is optimal, with no iteration. D rises with g and as k
falls, and so does the strength of the best mode.

Under a fixed policy the same equation is linear: R(k) = A(k)·g − B(k). Since D = (R − c)/(1 − s)
and g = cost + λ·miss, state 1 gives miss = (1 − s)/A(1) and cost = (B(1) + c)/A(1). A and B are
sums of positive terms, so a rare miss keeps its digits.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ontime.model.modes import IDLE, RAREST, Mode

_HOPELESS = 1e-100  # a mode with less success is left out, or its worth would overflow


class Outcome(NamedTuple):
    """Means per packet. The cost is that of the slots, with no price on a miss."""

    cost: float
    miss: float


@dataclass(frozen=True)
class Rung:
    """A mode that is sometimes best, and from where on: D is `worth`, R `stake`, φ `surplus`."""

    mode: Mode
    worth: float = 0.0
    stake: float = 0.0
    surplus: float = 0.0


def ladder_of(modes: Iterable[Mode]) -> list[Rung]:
    """The modes that are ever the best, weakest first: the lower convex hull of cost by success."""
    ladder = [Rung(IDLE)]
    for mode in sorted(modes, key=lambda mode: (-mode.failure, mode.success, mode.mean_cost)):
        if mode.success < _HOPELESS or _added_success(ladder[-1].mode, mode) <= 0:
            continue
        while ladder and _rung_above(ladder[-1], mode).worth <= ladder[-1].worth:
            ladder.pop()
        ladder.append(_rung_above(ladder[-1], mode) if ladder else Rung(mode))
    return ladder


def best_policy(ladder: list[Rung], target: int, slots: int, g: float) -> tuple[list[int], float]:
    """The rung for each slot of the window, from its opening on, and the price λ."""
    policy: list[int] = []
    surpluses = [0.0] * target
    height, top, stake, worth = 0, len(ladder) - 1, g, g
    while len(policy) < slots and worth < math.inf:
        while height < top and stake >= ladder[height + 1].stake:
            height += 1
        rung = ladder[height]
        odds = rung.mode.success / max(rung.mode.failure, RAREST)
        surpluses.append(rung.surplus + odds * (stake - rung.stake))
        policy.append(height)
        worth = stake + surpluses[-1]
        stake += surpluses[-1] - surpluses[-target]
    return policy + [top] * (slots - len(policy)), worth


def outcome_of(policy: Sequence[Mode], target: int) -> Outcome:
    """The long run under one mode for each slot of the window, none weaker than the one before."""
    a, b = 1.0, 0.0
    a_terms, b_terms = [0.0] * target, [0.0] * target
    for mode in policy:
        slot_cost = mode.mean_cost
        cost, miss = (b + slot_cost) / a, mode.failure / a  # if the window ended with this slot
        if miss < RAREST:  # the later slots are all but never reached
            return Outcome(cost, RAREST if policy[-1].failure else 0.0)
        a_terms.append(mode.success * a / mode.failure)
        b_terms.append((mode.success * b + slot_cost) / mode.failure)
        a += a_terms[-1] - a_terms[-target]
        b += b_terms[-1] - b_terms[-target]
    return Outcome(cost, miss)


def _rung_above(below: Rung, mode: Mode) -> Rung:
    worth = (mode.mean_cost - below.mode.mean_cost) / _added_success(below.mode, mode)
    rise = worth - below.worth
    stake = below.stake + below.mode.failure * rise
    return Rung(mode, worth, stake, below.surplus + below.mode.success * rise)


def _added_success(weak: Mode, strong: Mode) -> float:
    """How much likelier `strong` is to succeed, from the small chances, which have the digits."""
    return weak.failure - strong.failure if strong.success > 0.5 else strong.success - weak.success
