"""Earliest deadline first: the best that any sender can do. It is not in the paper.

Each packet waits for its window to open, and is given up when the window closes. That is the
paper's chain on the states T − δ, …, T + δ, whose floor is the slot after the window. Nothing
leaves that range, so overlapping windows are exact too.
"""

import numpy as np

from ontime.model.performance import Performance
from ontime.model.scenario import Scenario
from ontime.theory import averages
from ontime.theory.chain import Chain
from ontime.theory.evaluation import performance_of
from ontime.theory.medium import medium_of
from ontime.theory.paper.bellman import Choices


def performance(scenario: Scenario, packets: int | None) -> Performance:
    chain = chain_of(scenario)
    return performance_of(averages.mean(chain, chain.outcomes(), packets))


def chain_of(scenario: Scenario) -> Chain:
    lowest = scenario.target - scenario.delta
    states = lowest + np.arange(2 * scenario.delta + 1)
    wait = np.maximum(states - scenario.delta - 1, 0)
    choices = Choices(np.zeros(len(states), np.bool_), wait, np.zeros_like(wait))
    medium = medium_of(scenario, int(wait.max()), gives_up=True)
    return Chain(scenario, medium, lowest, choices, gives_up=True)


def upper_bound(scenario: Scenario) -> float:
    """min(pT, 1 − (1 − p)^(2δ+1)), which no sender beats in the long run on independent losses.

    A packet needs a good slot of its own, and one inside its window.
    """
    return min(scenario.p * scenario.target, 1 - (1 - scenario.p) ** (2 * scenario.delta + 1))
