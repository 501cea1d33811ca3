"""Many short runs side by side, for the figures about single packets and single slots."""

import numpy as np

from ontime.model.link_budget import LinkBudget
from ontime.model.scenario import Scenario
from ontime.support.aliases import Ints


def on_time_by_packet(
    scenario: Scenario, packets: int, runs: int, rng: np.random.Generator
) -> Ints:
    """In how many runs of random transmission each packet was on time."""
    lateness = np.zeros(runs, np.int64)
    counts = np.empty(packets, np.int64)
    for packet in range(packets):
        lateness += rng.geometric(scenario.p, runs) - scenario.target
        counts[packet] = np.count_nonzero(np.abs(lateness) <= scenario.delta)
    return counts


def last_arrivals(scenario: Scenario, repeats: int, runs: int, rng: np.random.Generator) -> Ints:
    """The slot in which a lone packet last arrives, when it is repeated while it is early."""
    arrival = rng.geometric(scenario.p, runs)
    for _ in range(repeats):
        early = np.flatnonzero(arrival < scenario.target - scenario.delta)
        arrival[early] += rng.geometric(scenario.p, len(early))
    return arrival


def decoded_slots(link: LinkBudget, threshold: float, slots: int, rng: np.random.Generator) -> int:
    """How many slots of Rayleigh fading have an SNR above the threshold."""
    gain = rng.exponential(1 / link.fading_rate, slots)
    snr = gain * link.power / (link.distance**link.path_loss * link.noise)
    return int(np.count_nonzero(snr > threshold))
