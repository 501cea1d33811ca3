"""How long a policy delays packets and how often it repeats them, exactly."""

import numpy as np

from ontime.model.aliases import Flags, Floats
from ontime.model.policy import Action, Policy
from ontime.model.scenario import Scenario
from ontime.theory.evaluation import mean_by_state
from ontime.theory.paper.propositions_2_3 import duration_ccdf


def delay_shares(scenario: Scenario, policy: Policy, packets: int | None) -> Floats:
    """[d]: the share of all packets that are delayed by d > 0 slots."""

    def table(listed: Policy) -> Flags:
        delay = listed.delay[:, None]
        return (delay > 0) & (delay == np.arange(policy.delay.max() + 1))

    return mean_by_state(scenario, policy, packets, table)


def repeats_made_shares(scenario: Scenario, policy: Policy, packets: int | None) -> Floats:
    """[n]: the share of all packets that may be repeated, and are repeated n times.

    A packet is repeated once for each success before its window, up to its allowance. Losses
    must be independent.
    """

    def table(listed: Policy) -> Floats:
        states, allowed = listed.states, listed.repeats
        early = states - scenario.delta - 1
        at_most = [
            np.where(n < allowed, duration_ccdf(scenario, states, Action(repeats=n), early), 1)
            for n in range(policy.repeats.max() + 1)
        ]
        return np.diff(at_most, axis=0, prepend=0).T * (allowed > 0)[:, None]

    return mean_by_state(scenario, policy, packets, table)
