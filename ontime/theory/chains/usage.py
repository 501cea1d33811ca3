"""The histograms of figure 11: how long a policy delays packets, and how often it repeats."""

import numpy as np

from ontime.model.action import Action
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario
from ontime.support.aliases import Flags, Floats
from ontime.theory.chains.evaluation import mean_by_state
from ontime.theory.paper.propositions_2_3 import duration_ccdf


def delay_shares(scenario: Scenario, policy: Policy, packets: int | None) -> Floats:
    """The share of all packets that are delayed by d slots, for each d. The entry for 0 is 0."""

    def by_state(listed: Policy) -> Flags:
        delay = listed.delay[:, None]
        return (delay > 0) & (delay == np.arange(policy.delay.max() + 1))

    return mean_by_state(scenario, policy, packets, by_state)


def repeats_made_shares(scenario: Scenario, policy: Policy, packets: int | None) -> Floats:
    """The share of all packets that may be repeated and are repeated n times, for each n.

    A packet is repeated once for each success before its window, up to its allowance. Losses
    must be independent.
    """

    def by_state(listed: Policy) -> Floats:
        states, allowed = listed.states, listed.repeats
        early = states - scenario.delta - 1
        at_most = [
            np.where(n < allowed, duration_ccdf(scenario, states, Action(repeats=n), early), 1)
            for n in range(policy.repeats.max() + 1)
        ]
        return np.diff(at_most, axis=0, prepend=0).T * (allowed > 0)[:, None]

    return mean_by_state(scenario, policy, packets, by_state)
