"""Algorithm 2: the best choices for a known number of packets, backwards from the last one.

With many packets to go, the choices stop changing, and the rest is the total of a fixed policy.
That is certain once the residual is flat. Where the state wanders slowly it happens long before,
and a look ahead finds out when. It leaps to ever longer horizons, each time by following the
current choices for a random number of packets, which takes one elimination. At each horizon it
measures what the last choices would lose against the best ones there.
"""

import math

import numpy as np

from ontime.model import limits
from ontime.model.aliases import Floats
from ontime.runtime import progress
from ontime.theory import averages, effort
from ontime.theory.chain import Chain, Column
from ontime.theory.elimination import total_until_stopped
from ontime.theory.optimality import TOLERANCE, Problem, backlog_is_exact
from ontime.theory.paper.bellman import TIE

_LEAP = 1.4  # from one horizon to the next
_PATIENCE = 10**9  # operations to spend before looking ahead


def best_total(problem: Problem, packets: int) -> Floats | None:
    """The `Column`s of the best choices over the packets; None if they belie the backlog."""
    plan = _Backwards(problem)
    if not plan.advance(packets - 1, _PATIENCE):
        steps, final = _forecast(plan, packets)
        if not plan.advance(min(steps, packets - 1), math.inf):
            raise effort.too_slow(plan.chain, packets)
        if final is not None and plan.done == steps:
            plan.follow(final)
    return plan.total(packets) if plan.is_exact else None


class _Backwards:
    """The values and the `Column`s of the last `done` packets, and the choices for one more."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.done, self.is_exact = problem, 0, True
        self.value = np.zeros(problem.states.size)
        self._totals = np.zeros((len(self.value), 1, len(Column)))
        self._cost, chain = problem.improve(self.value)
        self.follow(chain)

    def follow(self, chain: Chain) -> None:
        self.chain, self._outcomes = chain, chain.outcomes()
        self.step_cost = self.problem.backup_cost + 2 * effort.of_sweep(chain, len(Column))
        self.is_exact &= backlog_is_exact(chain)

    def advance(self, packets: int, budget: float) -> bool:
        """Go on to this many packets, or until there is no need. False if it costs too much."""
        budget = min(budget, limits.MAX_ITERATION_WORK)
        with progress.task("solving", "sweeps") as advance:
            while self.done < packets and self.is_exact and not self._is_flat():
                if self.done * self.step_cost > budget:
                    return False
                self._totals = self._outcomes + self.chain.expect(self._totals)
                self.value, self.done = self._cost - self._cost[self.chain.start], self.done + 1
                self._cost, greedy = self.problem.improve(self.value)
                if not all(map(np.array_equal, greedy.choices, self.chain.choices)):
                    self.follow(greedy)
                advance(1)
        return True

    def _is_flat(self) -> bool:
        """Actions that tie differ by a share of their cost, and may take turns for ever."""
        return bool(np.ptp(self._cost - self.value) <= TOLERANCE + 4 * TIE * abs(self.value).max())

    def total(self, packets: int) -> Floats:
        """With the current choices for all the earlier packets."""
        gains = self._outcomes + self.chain.expect(self._totals) - self._totals
        rest = averages.total(self.chain, gains, packets - self.done)
        return self.chain.at_start(self._totals) + rest


def _forecast(plan: _Backwards, packets: int) -> tuple[int, Chain | None]:
    """The single steps to take, and the choices after them. It refuses what would take too long."""
    chain, stepping = plan.chain, plan.step_cost * min(packets, effort.sweeps_to_settle(plan.chain))
    leaping = math.log(packets / plan.done, _LEAP) * effort.of_solving(chain, 1)
    leaping += averages.cost_of_total(chain, len(Column), packets)
    if leaping < stepping and effort.affordable(leaping):
        steps, final = _look_ahead(plan.problem, plan.value, plan.done, packets)
        if effort.affordable(leaping + steps * plan.step_cost):
            return steps, final
    if not effort.affordable(stepping):
        raise effort.too_slow(plan.chain, packets)
    return packets, None


def _look_ahead(problem: Problem, value: Floats, done: int, packets: int) -> tuple[int, Chain]:
    """The steps from the last packet after which the choices may stay, and those choices."""
    horizons = [float(done)]
    values, costs = [], []
    while True:
        cost, chain = problem.improve(value)
        values.append(value)
        costs.append(cost)
        if horizons[-1] > _LEAP * packets:  # leaps lag behind single steps, so go a little further
            break
        leap = max((_LEAP - 1) * horizons[-1], 1)
        residual = (cost - value - cost[chain.start]).reshape(-1, 1, 1)
        step = total_until_stopped(chain, residual, 1 / leap).ravel()
        value = value + step - step[chain.start]
        horizons.append(horizons[-1] + leap)

    best = np.stack(costs, axis=1)[:, None]
    misses = 1 - chain.outcomes()[:, :, [Column.ON_TIME]]
    regrets = misses + chain.expect(np.stack(values, axis=1)[:, None]) - best
    regrets = (regrets - 2 * TIE * (1 + abs(best))).clip(0)
    per_packet = chain.at_start(total_until_stopped(chain, regrets, 1 / packets)) / packets
    lost_from = np.cumsum((per_packet * horizons)[::-1])[::-1] / packets
    return min(math.ceil(_LEAP * horizons[np.argmax(lost_from <= TOLERANCE)]), packets), chain
