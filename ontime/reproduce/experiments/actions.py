"""Figure 11: which actions the optimal policy takes."""

from collections import Counter

import numpy as np
import pandas as pd

from ontime.reproduce.experiments.grids import SCENARIO_AXES, points, scenario_at
from ontime.reproduce.experiments.policies import policy_in
from ontime.simulation import monte_carlo
from ontime.simulation.protocol import PolicyRun
from ontime.simulation.run import DROPPED
from ontime.simulation.sampling import replication_interval
from ontime.support.aliases import Ints, Row, Settings
from ontime.theory.chains import usage
from ontime.theory.chains.evaluation import action_shares

Key = tuple[str, int | None]  # an action, and its amount or None for all of them
COLUMNS = ["action", "amount", "theory", "simulated", "ci_low", "ci_high", "std_error"]
COLUMNS += ["replications", "within_action"]


def action_usage(settings: Settings, policies: pd.DataFrame) -> pd.DataFrame:
    """Shares of all packets: by action, by length of delay, and by repeats made.

    `within_action` is the exact share among the packets that take the same action.
    """
    (point,) = points(settings, *SCENARIO_AXES, "packets")
    scenario, packets = scenario_at(point, settings["solver"]), point["packets"]
    policy = policy_in(policies, point)
    shares = action_shares(scenario, policy, packets)
    exact: dict[Key, float] = {(kind, None): s for kind, s in shares.items()}
    delays = usage.delay_shares(scenario, policy, packets)
    exact |= {("delay", slots): share for slots, share in enumerate(delays) if slots}
    made = usage.repeats_made_shares(scenario, policy, packets)
    exact |= {("repeat", times): share for times, share in enumerate(made)}

    rng = monte_carlo.scheduler_rng(settings["seed"], scenario, "mdp", packets)
    counts = []
    for _ in range(settings["replications"]):
        run = PolicyRun(scenario, policy, packets)
        monte_carlo.play(run, rng)
        counts.append(_count(run))

    hits = {key: np.array([count[key] for count in counts]) for key in exact}
    return share_table(point, exact, hits)


def share_table(point: Row, exact: dict[Key, float], hits: dict[Key, Ints]) -> pd.DataFrame:
    """A row for each exact share, beside the packets that each simulated run counted for it."""
    rows, packets = [], point["packets"]
    for key, share in exact.items():
        simulated = hits[key].mean() / packets, *replication_interval(hits[key], packets)
        within_action = share / (exact[key[0], None] or np.nan)
        values = *key, share, *simulated, len(hits[key]), within_action
        rows.append(point | dict(zip(COLUMNS, values, strict=True)))
    return pd.DataFrame(rows).astype({"amount": "Int64"})


def _count(run: PolicyRun) -> Counter[Key]:
    delays, repeats = run.delays_made().tolist(), run.repeats_made.tolist()
    counts: Counter[Key] = Counter()
    counts["send", None], counts["delay", None] = delays[0], sum(delays[1:])
    counts["drop", None], counts["repeat", None] = int(run.tally[DROPPED]), sum(repeats)
    for action, histogram in (("delay", delays), ("repeat", repeats)):
        counts.update({(action, amount): count for amount, count in enumerate(histogram)})
    return counts
