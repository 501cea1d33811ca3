"""Independent runs of one sender over a drawn channel."""

from dataclasses import asdict, dataclass

import numpy as np

from ontime import limits, progress
from ontime.arrays import Ints
from ontime.errors import InputError
from ontime.model.performance import Performance
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario
from ontime.simulation import protocol, slots
from ontime.simulation.sampling import point_rng, replication_interval


@dataclass(frozen=True, kw_only=True)
class Estimate(Performance):
    """A simulated `Performance`, with the 95% interval and standard error of its rate."""

    ci_low: float
    ci_high: float
    std_error: float
    packets: int
    replications: int


def scheduler_rng(
    seed: int, scenario: Scenario, scheduler: str, packets: int
) -> np.random.Generator:
    point = asdict(scenario)
    if scheduler != "mdp":
        del point["max_delay"], point["max_repeats"]
    return point_rng(seed, scheduler=scheduler, packets=packets, **point)


def check_size(scenario: Scenario, packets: int, replications: int) -> None:
    total = _slots_per_packet(scenario) * packets * replications
    if total > limits.MAX_SIMULATED_SLOTS:
        raise InputError(
            f"packets × replications needs about {total:.2g} slots here, past the limit of "
            f"{limits.MAX_SIMULATED_SLOTS:.0e}"
        )


def estimate(run: protocol.Run, replications: int, rng: np.random.Generator) -> Estimate:
    check_size(run.scenario, run.packets, replications)
    tallies = np.empty((replications, len(run.tally)), np.int64)
    expected_slots = run.packets * _slots_per_packet(run.scenario)
    if run.policy is not None and _is_plain(run.policy):
        expected_slots = run.packets / run.scenario.p
    with progress.task("simulating", "packets", run.packets * replications) as advance:
        for tally in tallies:
            run.restart()
            for words in slots.draw(run.scenario, rng, expected_slots):
                before = run.finished
                run.feed(words, 64 * len(words))
                advance(run.finished - before)
                if run.finished == run.packets:
                    break
            tally[:] = run.tally
    return _summarise(tallies, run.packets)


def _summarise(tallies: Ints, packets: int) -> Estimate:
    shares = asdict(protocol.performance_of(tallies.sum(axis=0), packets * len(tallies)))
    del shares["miss"]
    low, high, error = replication_interval(tallies[:, protocol.ON_TIME], packets)
    return Estimate(
        **shares,
        ci_low=low,
        ci_high=high,
        std_error=error,
        packets=packets,
        replications=len(tallies),
    )


def _slots_per_packet(scenario: Scenario) -> float:
    return max(scenario.target, 1 / scenario.p)


def _is_plain(policy: Policy) -> bool:
    return not (policy.delay.any() or policy.repeats.any())
