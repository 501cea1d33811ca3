"""Joins the schedulers' names to the simulator: only here does a simulation meet the solver."""

import numpy as np

from ontime import limits
from ontime.model.policy import Action, Policy
from ontime.model.scenario import Scenario
from ontime.simulation import monte_carlo
from ontime.simulation.protocol import Run
from ontime.theory.solver import solve


def policy_for(scenario: Scenario, scheduler: str | Policy) -> Policy | None:
    """The policy that a scheduler follows; None for `edf`, which is no policy of the paper's."""
    if isinstance(scheduler, Policy):
        return scheduler
    limits.one_of("scheduler", scheduler, limits.SCHEDULERS)
    if scheduler == "edf":
        return None
    return solve(scenario) if scheduler == "mdp" else Policy.always(Action())


def simulate(
    scenario: Scenario,
    scheduler: str | Policy = "mdp",
    packets: int = 10_000,
    *,
    replications: int = 20,
    seed: int | np.random.Generator = 0,
) -> monte_carlo.Estimate:
    """Play out a scheduler, or a policy of your own, in independent runs of `packets` packets.

    A whole number as `seed` is mixed with the other arguments, so that every point of a grid has
    a stream of its own. A generator is used as it is.

    >>> result = simulate(Scenario(p=0.2, target=5, delta=2), "edf", 10_000, seed=1)
    >>> round(result.rate, 2)
    0.67
    """
    packets = limits.PACKETS.check("packets", packets)
    replications = limits.REPLICATIONS.check("replications", replications)
    monte_carlo.check_size(scenario, packets, replications)
    if not isinstance(seed, np.random.Generator):
        name = "mdp" if isinstance(scheduler, Policy) else scheduler
        seed = monte_carlo.scheduler_rng(seed, scenario, name, packets)
    run = Run(scenario, policy_for(scenario, scheduler), packets)
    return monte_carlo.estimate(run, replications, seed)
