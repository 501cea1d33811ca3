"""The best stationary choices on a range of states, and the step that they all share.

With B the Bellman backup, values h are optimal up to a constant when B(h) − h is the same in
every state. That is the one test of convergence, with or without a discount. Each step adds to h
either that residual (value iteration) or its sum along the greedy policy (policy iteration, which
is Newton's method).
"""

import math

import numpy as np

from ontime.errors import InputError
from ontime.model import limits
from ontime.model.aliases import Floats
from ontime.model.scenario import Scenario
from ontime.runtime import progress
from ontime.theory import effort
from ontime.theory.chain import Chain
from ontime.theory.elimination import sweeps_before_solving, total_until_stopped
from ontime.theory.medium import medium_of
from ontime.theory.paper.bellman import backup
from ontime.theory.state_range import StateRange

TOLERANCE = 1e-11  # on the residual, which bounds the misses per packet that could still be saved
_FIRST_LOOK = 3  # the backup after which the choices tell how many more it will take


class Problem:
    """The paper's decision problem on a range of states."""

    def __init__(self, scenario: Scenario, states: StateRange, packets: int | None = None) -> None:
        states.check(scenario, packets)
        pairs = states.size + (states.highest - scenario.delta) * (
            scenario.max_delay + scenario.max_repeats
        )
        if pairs > limits.MAX_SWEEP_WORK:
            raise InputError(
                f"this scenario has {pairs:,} state-action pairs, past the limit of "
                f"{limits.MAX_SWEEP_WORK:,}: lower max_delay or max_repeats"
            )
        self.scenario, self.states = scenario, states
        self.backup_cost = 4 * pairs + 100 * states.size + 2 * effort.CALL
        self._medium = medium_of(scenario, scenario.max_delay)

    def improve(self, value: Floats, discount: float = 1.0) -> tuple[Floats, Chain]:
        """B(value), and the chain of the choices that attain it."""
        lowest, backlog = self.states.lowest, self.states.backlog
        cost, choices = backup(self.scenario, lowest, value, discount, backlog)
        return cost, Chain(self.scenario, self._medium, lowest, choices, backlog=backlog)

    def optimal_chain(self, discount: float) -> Chain:
        value = np.zeros(self.states.size)
        sweeps, spent = 0, 0.0
        with progress.task("solving", "sweeps") as advance:
            while True:
                cost, chain = self.improve(value, discount)
                step = cost - value - cost[chain.start]
                if (np.abs(step) <= TOLERANCE * (1 + np.abs(value))).all():
                    return chain
                sweeps, spent = sweeps + 1, spent + self.backup_cost
                patience = sweeps_before_solving(chain)
                if sweeps > patience:
                    # Without a discount the sum diverges; a tiny one only leaves work for later.
                    stop = max(1 - discount, 1e-11)
                    step = total_until_stopped(chain, step.reshape(-1, 1, 1), stop).ravel()
                    spent += effort.of_solving(chain, 1)
                elif patience == math.inf and sweeps == _FIRST_LOOK:
                    horizon = min(effort.sweeps_to_settle(chain), 25 / max(1 - discount, 1e-30))
                    if not effort.affordable(horizon * self.backup_cost):
                        raise effort.too_slow(chain)
                if not effort.affordable(spent):
                    raise effort.too_slow(chain)
                value += step - step[chain.start]
                advance(1)


def backlog_is_exact(chain: Chain) -> bool:
    """Whether the choices bear out a backlog's assumption, that all the states under it drop.

    Late states T apart rank their actions alike, so it is enough that the lowest T of them drop,
    and that no delay reaches under the floor.
    """
    (drop, delay, _), target = chain.choices, chain.scenario.target
    return not chain.backlog or bool(
        drop[: target + 1].all() and (delay < np.arange(chain.size) + target).all()
    )
