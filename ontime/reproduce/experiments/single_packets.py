"""Figures 3, 4 and 6: probabilities that concern one packet or one slot."""

import numpy as np
import pandas as pd

from ontime.model.link_budget import LinkBudget
from ontime.model.scenario import Scenario
from ontime.reproduce.experiments.grids import SCENARIO_AXES, points
from ontime.simulation import short_runs
from ontime.simulation.sampling import binomial_interval, point_rng
from ontime.support.aliases import Row, Settings
from ontime.theory.paper.proposition_1 import packet_probability
from ontime.theory.paper.propositions_2_3 import repeat_ccdf


def packet_probabilities(settings: Settings) -> pd.DataFrame:
    rows, packets, runs = [], settings["packets"], settings["runs"]
    numbers = np.arange(1, packets + 1)
    for point in points(settings, *SCENARIO_AXES):
        scenario, rng = Scenario(**point), point_rng(settings["seed"], **point)
        theory = packet_probability(scenario, numbers)
        counts = short_runs.on_time_by_packet(scenario, packets, runs, rng)
        for packet, exact, count in zip(numbers, theory, counts, strict=True):
            rows.append(point | {"packet": packet} | _compared(exact, count, runs))
    return pd.DataFrame(rows)


def repeat_distributions(settings: Settings) -> pd.DataFrame:
    rows, runs = [], settings["runs"]
    scenario = Scenario(*(settings[axis] for axis in SCENARIO_AXES))
    for point in points(settings, *SCENARIO_AXES, "repeats"):
        rng = point_rng(settings["seed"], **point)
        arrivals = short_runs.last_arrivals(scenario, point["repeats"], runs, rng)
        theory = repeat_ccdf(scenario, point["repeats"], settings["excess"])
        for excess, exact in zip(settings["excess"], theory, strict=True):
            count = int(np.count_nonzero(arrivals - scenario.target > excess))
            rows.append(point | {"excess": excess} | _compared(exact, count, runs))
    return pd.DataFrame(rows)


def success_probabilities(settings: Settings) -> pd.DataFrame:
    link, runs, rows = LinkBudget(**settings["link"]), settings["runs"], []
    marked = link.threshold(settings["marked_p"])
    for threshold in sorted({*settings["threshold"], marked}):
        # The last bit of a logarithm may differ between machines; the stream must not.
        rng = point_rng(settings["seed"], threshold=f"{threshold:.9g}", **settings["link"])
        count = short_runs.decoded_slots(link, threshold, runs, rng)
        point = {"threshold": threshold, "marked": threshold == marked}
        rows.append(point | _compared(link.success_probability(threshold), count, runs))
    return pd.DataFrame(rows)


def _compared(theory: float, count: int, runs: int) -> Row:
    low, high = binomial_interval(count, runs)
    return {
        "theory": float(theory),
        "simulated": count / runs,
        "ci_low": float(low),
        "ci_high": float(high),
        "runs": runs,
    }
