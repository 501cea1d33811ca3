"""Figures 7 to 10 and their extensions: on-time rates over a grid, exact and simulated."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import pandas as pd

from ontime.model.channels import GilbertElliott
from ontime.model.performance import Performance
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario
from ontime.model.schedulers import Scheduler
from ontime.reproduce.experiments.grids import SCENARIO_AXES, points, scenario_at
from ontime.reproduce.experiments.policies import policy_in
from ontime.simulation.simulate import simulate
from ontime.support.aliases import Row, Settings
from ontime.theory.chains.evaluation import evaluate
from ontime.theory.extensions import bounds
from ontime.theory.rates import rate

EXACT_COLUMNS = ("theory", "miss", "early", "late", "dropped", "transmissions")
SIMULATED_COLUMNS = ("simulated", "ci_low", "ci_high", "std_error")


def rate_table(
    settings: Settings, policies: pd.DataFrame, schedulers: Sequence[str]
) -> pd.DataFrame:
    """A row for each scheduler and point. With `edf`, a column has the long-run upper bound."""
    table = pd.DataFrame(_rows(settings, policies, schedulers))
    if "edf" in schedulers and "burst" not in settings:
        scenarios = table[list(SCENARIO_AXES)].itertuples(index=False)
        table["bound"] = [bounds.ceiling(Scenario(*point), "edf").good for point in scenarios]
    return table


def exact(
    scenario: Scenario, scheduler: Scheduler, policy: Policy | None, packets: int | None
) -> Performance:
    """`rate`, but with the configured policy where `mdp` meets a bursty channel."""
    if policy is not None and scenario.channel is not None:
        return evaluate(scenario, policy, packets)
    return rate(scenario, scheduler, packets)


def exact_columns(result: Performance) -> Row:
    return {"theory": result.rate} | {name: getattr(result, name) for name in EXACT_COLUMNS[1:]}


def simulated_columns(
    scenario: Scenario, sender: Scheduler, packets: int, settings: Settings
) -> Row:
    result = simulate(
        scenario, sender, packets, replications=settings["replications"], seed=settings["seed"]
    )
    return {"simulated": result.rate} | {n: getattr(result, n) for n in SIMULATED_COLUMNS[1:]}


def _rows(settings: Settings, policies: pd.DataFrame, schedulers: Sequence[str]) -> Iterator[Row]:
    axes = [axis for axis in (*SCENARIO_AXES, "burst", "packets") if axis in settings]
    for scheduler in schedulers:
        for point in points(settings, *axes):
            scenario, packets = scenario_at(point, settings["solver"]), point["packets"]
            if "burst" in point:
                scenario = replace(scenario, channel=GilbertElliott(point["burst"]))
            policy = policy_in(policies, point) if scheduler == "mdp" else None
            result = exact(scenario, scheduler, policy, packets)
            long_run = exact(scenario, scheduler, policy, None).rate
            policy_value, policy_long_run = result.rate, long_run
            if policy is not None and scenario.channel is None:
                # Algorithm 2 may change its mind near the last packet; the simulated policy cannot.
                policy_value = evaluate(scenario, policy, packets).rate
                policy_long_run = evaluate(scenario, policy).rate
            yield {
                "scheduler": scheduler,
                **point,
                "theory": result.rate,
                **simulated_columns(scenario, policy or scheduler, packets, settings),
                "replications": settings["replications"],
                "policy_value": policy_value,
                "long_run": long_run,
                "policy_long_run": policy_long_run,
                **exact_columns(result),
            }
