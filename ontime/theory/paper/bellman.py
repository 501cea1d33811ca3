"""One Bellman backup, equations (41) and (46) to (48), with no matrix and in O(states × actions).

V(i) is the expected number of misses from state i on, and α the discount. Sending in a slot whose
state is k costs

    W(k) = p·(miss(k) + α·V(k − 1 + T)) + (1 − p)·W(k − 1),     miss(k) = 1 if |k − 1| > δ.

A delay of d slots costs W(i − d), and a drop 1 + α·V(i + T). Up to n repeats cost

    U_n(k) = p·U_{n−1}(k − 1) + (1 − p)·U_n(k − 1)   for k > δ + 1,

with U_0 = W, and U_n = W for k ≤ δ + 1. A next state outside the range is moved to its edge.
If the lowest state is a backlog (docs/model.md), its cost is W of the state above it. The highest
state doesn't drop: it would stay there for good, which at a tiny p is within rounding of the best.

Ties go to the fewest transmissions: a drop, then the shortest delay, then the fewest repeats.
The exception is a packet too early to wait for its window. There the slowest action wins any tie,
since being slower is truly better and only rounding hides it.
"""

import numpy as np

from ontime.model.caps import slowest_action
from ontime.model.policy import Choices
from ontime.model.scenario import Scenario
from ontime.support.aliases import Flags, Floats, Ints
from ontime.support.compiled import compiled

TIE = 1e-12  # costs this close, relative to 1 + their size, count as equal


def backup(
    scenario: Scenario, lowest: int, value: Floats, discount: float, backlog: bool = False
) -> tuple[Floats, Choices]:
    """The cost of the best action in each state from `lowest` up, and that action."""
    size = len(value)
    cost = np.empty(size)
    choices = Choices(np.zeros(size, np.bool_), np.zeros(size, np.int64), np.zeros(size, np.int64))
    sending = _sending_costs(scenario.p, scenario.target, scenario.delta, lowest, value, discount)
    _choose(
        scenario.p,
        scenario.target,
        scenario.delta + 1 - lowest,
        scenario.max_delay,
        scenario.max_repeats,
        slowest_action(scenario)[0].repeats > 0,
        sending,
        1 + discount * value,
        cost,
        *choices,
    )
    if backlog:
        cost[0] = sending[scenario.target + 1]
        choices.drop[0], choices.delay[0] = True, 0
    return cost, choices


@compiled
def _sending_costs(
    p: float, target: int, delta: int, lowest: int, value: Floats, discount: float
) -> Floats:
    """W(k) from k = lowest − T up. At and below that, a packet is late and hits the edge."""
    sending = np.empty(len(value) + target)
    sending[0] = cost = 1 + discount * value[0]
    for index in range(1, len(sending)):
        miss = abs(lowest - target + index - 1) > delta
        cost += p * (miss + discount * value[min(index, len(value)) - 1] - cost)
        sending[index] = cost
    return sending


@compiled
def _choose(
    p: float,
    target: int,
    opening: int,  # the row of state δ + 1
    max_delay: int,
    max_repeats: int,
    repeating_is_slowest: bool,
    sending: Floats,
    missing: Floats,  # the cost of a miss that leads to each state
    cost: Floats,
    drop: Flags,
    delay: Ints,
    repeats: Ints,
) -> None:
    """Fill in the last four arrays: each state's least cost, and the action that has it."""
    repeating = np.full(max_repeats + 1, sending[opening + target])
    previous = repeating.copy()
    cheapest = 0  # the best start within reach of a delay
    for row in range(len(cost)):
        now = row + target
        furthest = max(now - max_delay, 0)
        if row == 0 or cheapest < furthest:
            cheapest = furthest
            for start in range(furthest + 1, now):
                if sending[start] <= sending[cheapest]:
                    cheapest = start
        if sending[now] <= sending[cheapest]:
            cheapest = now
        dropping = missing[min(now, len(cost) - 1)] if row < len(cost) - 1 else np.inf
        best = min(dropping, sending[cheapest])

        if row > opening:  # repeating[n] becomes U_n of this state
            previous, repeating = repeating, previous
            repeating[0] = sending[now]
            for n in range(max_repeats):
                repeating[n + 1] = previous[n + 1] + p * (previous[n] - previous[n + 1])
            for n in range(max_repeats + 1):
                if repeating[n] < best:
                    best = repeating[n]

        tied = best + TIE * (1 + abs(best))
        too_early = row - opening > max_delay
        if too_early and repeating_is_slowest and repeating[max_repeats] <= tied:
            cost[row], repeats[row] = repeating[max_repeats], max_repeats
        elif too_early and not repeating_is_slowest and sending[furthest] <= tied:
            cost[row], delay[row] = sending[furthest], max_delay
        elif dropping <= tied:
            cost[row], drop[row] = dropping, True
        elif sending[cheapest] <= tied:
            start = now
            while sending[start] > tied:
                start -= 1
            cost[row], delay[row] = sending[start], now - start
        else:
            n = 1
            while n < max_repeats and repeating[n] > tied:
                n += 1
            cost[row], repeats[row] = repeating[n], n
