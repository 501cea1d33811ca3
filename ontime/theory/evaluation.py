"""The exact performance of a given policy, on any channel."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ontime.errors import InputError, require_type
from ontime.model import limits
from ontime.model.aliases import Flags, Floats
from ontime.model.performance import Performance
from ontime.model.policy import ACTION_KINDS, Policy, kinds_of
from ontime.model.scenario import Scenario, phases_of
from ontime.theory import averages, drift
from ontime.theory.chain import Chain, Column
from ontime.theory.excursions import round_trip
from ontime.theory.medium import medium_of
from ontime.theory.paper.bellman import Choices
from ontime.theory.reachable import changes_of, reachable_part
from ontime.theory.state_range import StateRange, longest_loss_run, on_wide_enough_range, widened

_SMALLEST_P = 1e-18  # the long run must hold very many packets that get through
_LARGE = 10_000  # states; such a range is tried on the first packets before it is paid for in full
_FIRST_PACKETS = 16

Table = Callable[[Policy], Floats | Flags]  # [state, column], for the states that a policy lists


def evaluate(scenario: Scenario, policy: Policy, packets: int | None = None) -> Performance:
    """What a policy achieves over `packets` packets, or in the long run.

    >>> from ontime import Action
    >>> send = Policy.always(Action())
    >>> round(evaluate(Scenario(p=0.2, target=5, delta=1), send, packets=1).rate, 6)
    0.249856
    """
    return performance_of(_Evaluation(scenario, policy, packets).means())


def action_shares(
    scenario: Scenario, policy: Policy, packets: int | None = None
) -> dict[str, float]:
    """The shares of packets that a policy sends plainly, delays, drops and may repeat."""
    shares = mean_by_state(
        scenario, policy, packets, lambda listed: np.stack(list(kinds_of(listed).values()), axis=1)
    )
    return dict(zip(ACTION_KINDS, shares.clip(0, 1).tolist(), strict=True))


def mean_by_state(scenario: Scenario, policy: Policy, packets: int | None, table: Table) -> Floats:
    """The mean over packets of each column of a table."""
    return _Evaluation(scenario, policy, packets, table).means()[len(Column) :]


def wide_enough_chain(scenario: Scenario, policy: Policy, packets: int | None) -> Chain:
    return _Evaluation(scenario, policy, packets).settle()[0]


def performance_of(means: Floats) -> Performance:
    rate, early, late, dropped = np.clip(means[: Column.TRANSMISSIONS], 0, 1).tolist()
    transmissions = float(means[Column.TRANSMISSIONS])
    return Performance(
        rate=rate, early=early, late=late, dropped=dropped, transmissions=transmissions
    )


def _no_columns(listed: Policy) -> Floats:
    return np.empty((len(listed.drop), 0))


class _Evaluation:
    """The `Column`s of a policy, and then those of a table, on a range that is wide enough."""

    def __init__(
        self, scenario: Scenario, policy: Policy, packets: int | None, table: Table = _no_columns
    ) -> None:
        require_type("scenario", scenario, Scenario)
        require_type("policy", policy, Policy)
        self.packets = None if packets is None else limits.PACKETS.check("packets", packets)
        if scenario.p < _SMALLEST_P:
            raise InputError(
                f"evaluating a policy needs a p of at least {_SMALLEST_P:g}, not {scenario.p:.3g}"
            )
        if not phases_of(scenario).stationary.all():  # at p = p_good, there are no bursts
            scenario = replace(scenario, channel=None)
        policy, below, above = reachable_part(scenario, policy, self.packets)
        self.scenario, self.policy, self.table = scenario, policy, table
        self.medium = medium_of(scenario, int(policy.delay.max()))
        self.tails = {tail.edge: tail for tail in (below, above)}
        self.exits = [tail for tail in self.tails.values() if tail.push >= 0]
        self._trusted: set[Column] = set()  # the edges that have moved far enough

    def means(self) -> Floats:
        """A single action with no pull back needs no states, if nothing keeps it in step."""
        is_uniform = not (changes_of(self.policy).any() or self.policy.repeats.any())
        leaves = self.packets is None and self.exits and drift.is_never_regular(self.scenario)
        if is_uniform and leaves:
            far_away = np.mean([tail.far_away() for tail in self.exits], axis=0)
            return np.append(far_away, self.table(self.policy)[0])
        return self.settle()[1]

    def settle(self) -> tuple[Chain, Floats]:
        states = self._first_range()
        if self.packets and self.packets > _FIRST_PACKETS and states.size > _LARGE:
            chain = self._chain(states)
            at_least = averages.total(chain, chain.outcomes(), _FIRST_PACKETS) / self.packets
            states = widened(self.scenario, states, at_least, self._far_enough)
        return on_wide_enough_range(self.scenario, states, self._on, self._far_enough)

    def _first_range(self) -> StateRange:
        scenario, policy = self.scenario, self.policy
        low, high = self.tails[Column.BELOW].state, self.tails[Column.ABOVE].state
        if high - low >= limits.MAX_STATES:
            raise InputError(
                f"the policy's rules and the window span {high - low:,} states, past the limit of "
                f"{limits.MAX_STATES:,}; leave out the rules that are far from the window"
            )
        if policy.drop[0]:
            return StateRange(low, high, backlog=True)
        run, guess = longest_loss_run(scenario), StateRange.around_window(scenario).lowest
        # The run sets the edge where it can: one touch of it may stand for very many late packets.
        if -scenario.delta - run >= guess:
            return StateRange(low - int(run), high)
        enough = self._far_enough(Column.BELOW)
        return StateRange(low + guess if math.isinf(enough) else int(enough), high)

    def _far_enough(self, edge: Column) -> float:
        tail = self.tails[edge]
        if self.packets is None and tail.push >= 0:
            return math.inf
        beyond = round_trip(self.scenario, self.packets or averages.LONG_RUN, tail.action)
        if math.isfinite(beyond):
            self._trusted.add(edge)
        return tail.state + (beyond + self.scenario.target) * (1 if edge == Column.ABOVE else -1)

    def _chain(self, states: StateRange) -> Chain:
        states.check(self.scenario, self.packets)
        listed = self.policy.between(states.lowest, states.highest)
        choices = Choices(listed.drop, listed.delay, listed.repeats)
        return Chain(self.scenario, self.medium, states.lowest, choices, backlog=states.backlog)

    def _on(self, states: StateRange) -> tuple[Chain, Floats]:
        chain, listed = self._chain(states), self.policy.between(states.lowest, states.highest)
        table = np.repeat(self.table(listed)[:, None], len(self.medium.win), axis=1)
        rewards = np.concatenate([chain.outcomes(), table], axis=2, dtype=float)
        rewards[:, :, list(self._trusted)] = 0  # their touches are harmless, and slow to sum
        if self.packets is None and self.exits:
            return chain, drift.long_run(chain, rewards, self.exits)
        means = averages.mean(chain, rewards, self.packets)
        for tail in self.exits:
            means[tail.edge] *= self.packets or 1  # one touch may decide all the later packets
        return chain, means
