"""Theorem 1, equations (10) to (12): κ_M = P(x_1) + … + P(x_M) under random transmission."""

import math

import numpy as np

from ontime.model.performance import Performance
from ontime.model.scenario import Scenario
from ontime.support.numerics.quadrature import summation_rule
from ontime.theory.paper.proposition_1 import on_time_early_late


def expected_on_time(scenario: Scenario, packets: int) -> float:
    """κ_M, the expected number of on-time packets among M."""
    return performance(scenario, packets).rate * packets


def performance(scenario: Scenario, packets: int) -> Performance:
    """The on-time rate κ_M / M, with the shares of early and of late packets.

    After the first terms P(x_m) is smooth in m, on a scale of m/√δ. So a long sum needs only some
    of its terms, each with a weight.
    """
    delta = scenario.delta
    m, weights = summation_rule(packets, 1000 + 4 * delta, 2 + math.sqrt(delta))
    totals = (on_time_early_late(scenario, m) * weights).sum(axis=1)
    rate, early, late = np.clip(totals / packets, 0, 1).tolist()
    return Performance(rate=rate, early=early, late=late, dropped=0.0, transmissions=1 / scenario.p)
