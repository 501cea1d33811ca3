"""An extension: unavailability against the survival time, for bursts of several lengths."""

import math

import pandas as pd

from ontime.model.channels import GilbertElliott
from ontime.model.scenario import Scenario
from ontime.reproduce.experiments.grids import SCENARIO_AXES, points
from ontime.simulation.simulate import simulate
from ontime.support.aliases import Row, Settings
from ontime.theory.rates import rate

FAILURES_TO_SIMULATE = 100  # expected; with fewer, a marker would show only noise


def unavailability(settings: Settings) -> pd.DataFrame:
    """`edf` in the long run. `simulated` is missing where failures are too rare to count."""
    axes = (*SCENARIO_AXES, "burst", "survival", "packets", "replications")
    return pd.DataFrame(_row(point, settings["seed"]) for point in points(settings, *axes))


def _row(point: Row, seed: int) -> Row:
    channel = GilbertElliott(point["burst"])
    scenario = Scenario(*(point[axis] for axis in SCENARIO_AXES), channel=channel)
    survival, packets, runs = point["survival"], point["packets"], point["replications"]
    exact = rate(scenario, "edf", survival=survival)
    between = exact.packets_between_failures or math.inf
    simulated: float | None = math.nan
    if packets * runs / between >= FAILURES_TO_SIMULATE:
        result = simulate(scenario, "edf", packets, replications=runs, seed=seed, survival=survival)
        simulated = result.unavailability
    return point | {
        "miss": exact.miss,
        "theory": exact.unavailability,
        "simulated": simulated,
        "packets_between_failures": between,
    }
