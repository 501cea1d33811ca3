"""Random transmission: every packet is sent at once, until it gets through.

Packet m has arrived by slot n exactly when n slots hold at least m successes, which is a
regularised incomplete beta function. Proposition 1's sum over the window is the difference of
two of those, and by Theorem 1 κ_M is the sum of the packets' probabilities.
"""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import betainc

from ontime.errors import require_type
from ontime.model import limits
from ontime.model.aliases import Floats
from ontime.model.performance import Performance
from ontime.model.scenario import Scenario, require_independent


def packet_probability(scenario: Scenario, packet: ArrayLike) -> Floats:
    """P(x_m) for each packet number m: Proposition 1.

    >>> packet_probability(Scenario(p=0.5, target=2, delta=0), [1, 2])
    array([0.25  , 0.1875])
    """
    require_type("scenario", scenario, Scenario)
    require_independent(scenario, "Proposition 1")
    limits.PACKETS.check_all("packet", np.array(packet, dtype=object).flat)
    return _outcomes(scenario, np.asarray(packet, dtype=float))[0]


def expected_on_time(scenario: Scenario, packets: int) -> float:
    """κ_M, the expected number of on-time packets among M: Theorem 1."""
    return performance(scenario, packets).rate * packets


def performance(scenario: Scenario, packets: int) -> Performance:
    numbers, weights = _summation_rule(packets, scenario.delta)
    rate, early, late = np.clip((_outcomes(scenario, numbers) * weights).sum(1) / packets, 0, 1)
    return Performance(
        rate=float(rate),
        early=float(early),
        late=float(late),
        dropped=0.0,
        transmissions=1 / scenario.p,
    )


def _outcomes(scenario: Scenario, m: Floats) -> Floats:
    """The chances that packet m is on time, early and late."""
    early, not_early = _arrived_by(scenario.p, m, m * scenario.target - scenario.delta - 1)
    not_late, late = _arrived_by(scenario.p, m, m * scenario.target + scenario.delta)
    # Subtracting the two small tails keeps the digits of a tiny result.
    on_time = np.where(early < late, not_late - early, not_early - late)
    return np.stack([np.maximum(on_time, 0), early, late])


def _arrived_by(p: float, m: Floats, slot: Floats) -> tuple[Floats, Floats]:
    """P(packet m has arrived by this slot) and its complement, each with its own precision."""
    possible = slot >= m
    spare = np.where(possible, slot - m + 1, 1)
    return (
        np.where(possible, betainc(m, spare, p), 0),
        np.where(possible, betainc(spare, m, 1 - p), 1),
    )


def _summation_rule(packets: int, delta: int) -> tuple[Floats, Floats]:
    """Points and weights that sum the outcomes over m = 1, …, M in O(log M) evaluations.

    The first terms are taken one by one. After them the outcomes are smooth in m, on a scale of
    m/√δ, so Euler–Maclaurin turns the rest into a Gauss–Legendre integral and a slope at each end.
    """
    head = 1000 + 4 * delta
    if packets <= 2 * head:
        return np.arange(1.0, packets + 1), np.ones(packets)
    panels = math.ceil(math.log(packets / head) * (2 + math.sqrt(delta)))
    edges = np.geomspace(head + 0.5, packets + 0.5, panels + 1)
    nodes, node_weights = np.polynomial.legendre.leggauss(16)
    half = np.diff(edges)[:, None] / 2
    numbers = [
        np.arange(1.0, head + 1),
        (edges[:-1, None] + half * (1 + nodes)).ravel(),
        np.array([head, head + 1, packets, packets + 1]),
    ]
    weights = [np.ones(head), (half * node_weights).ravel(), np.array([-1, 1, 1, -1]) / 24]
    return np.concatenate(numbers), np.concatenate(weights)
