"""The solver, Algorithm 2 and the simulator against their rivals."""

import itertools
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import ontime
from benchmarks import peers
from benchmarks.measure import Race, agree, fastest, seconds
from ontime.theory.paper import as_printed, bellman
from ontime.theory.paper.algorithm_1 import PAPER_DISCOUNT, PAPER_SPAN

SCENARIO = ontime.Scenario(p=0.2, target=5, delta=2)
START = PAPER_SPAN + SCENARIO.target
_SOLVE = "`ontime.solve`, 1,001 states"


def rows(scratch: Path, run_algorithm_1: bool = False) -> Iterator[Race]:
    model = as_printed.build(SCENARIO, PAPER_SPAN)
    value = _discounted_value(model)
    yield from _against_peers(model, value)
    yield _algorithm_1(model, value, run_algorithm_1)
    yield from _algorithm_2(model)
    yield _simulation()


def _solve_time() -> float:
    return fastest({"": lambda: ontime.solve(SCENARIO)}, rounds=50)[""]


def _discounted_value(model: as_printed.DenseModel) -> float:
    """What our policy earns from the first packet on, by a dense linear solve."""
    policy, rows = ontime.solve(SCENARIO), np.arange(len(model.states))
    agree("The number of states", len(policy.states), len(rows), 0)
    choice = [model.actions.index(policy.action(state)) for state in model.states]
    system = np.eye(len(rows)) - PAPER_DISCOUNT * model.matrices[choice, rows]
    return float(np.linalg.solve(system, model.rewards[choice, rows])[START])


def _against_peers(model: as_printed.DenseModel, value: float) -> Iterator[Race]:
    for name, peer, tolerance, needed in (
        ("QuantEcon", peers.quantecon, 1e-8, 100),
        ("Storm", peers.storm, 10 * peers.PRECISION, 1),
        ("mdpsolver", peers.mdpsolver, 10 * peers.PRECISION, 1),
    ):
        times, ours = {}, []
        for variant, set_up in peer(model, PAPER_DISCOUNT, START).items():
            agree(f"{name}, {variant},", value, set_up()(), tolerance)
            times[variant] = min(seconds(set_up()) for _ in range(3))
            ours.append(_solve_time())
        best = min(times, key=times.__getitem__)
        yield Race(_SOLVE, min(ours), f"{name}, {best}", times[best], needed)


def _algorithm_1(model: as_printed.DenseModel, value: float, run: bool) -> Race:
    if run:
        costs: list[float] = []
        theirs = seconds(lambda: costs.extend(as_printed.value_iteration(model, PAPER_DISCOUNT)[0]))
        # Stopping at ε leaves up to ε·α/(1 − α) of the cost uncounted.
        bound = peers.PRECISION / (1 - PAPER_DISCOUNT)
        agree("Algorithm 1", value, 1 / (1 - PAPER_DISCOUNT) - costs[START], bound)
        return Race(_SOLVE, _solve_time(), "Algorithm 1 as printed", theirs, 10_000)
    cost = np.zeros(len(model.states))
    for sweeps in itertools.count(1):  # noqa: B007
        previous, cost = cost, bellman.backup(SCENARIO, -PAPER_SPAN, cost, PAPER_DISCOUNT)[0]
        if np.abs(cost - previous).max() <= peers.PRECISION:
            break
    sweep = fastest({"": lambda: model.costs(cost, PAPER_DISCOUNT).min(axis=0)}, rounds=50)[""]
    name = f"Algorithm 1, estimated as {sweeps:,} sweeps"
    return Race(_SOLVE, _solve_time(), name, sweeps * sweep, 10_000)


def _algorithm_2(model: as_printed.DenseModel) -> list[Race]:
    steps = 100
    total = as_printed.backward_induction(model, steps)[START]
    agree("Algorithm 2", ontime.rate(SCENARIO, "mdp", steps).rate, total / steps, 1e-10)
    step = fastest({"": lambda: as_printed.backward_induction(model, steps)}, rounds=3)[""] / steps
    times = fastest(
        {
            "short": lambda: ontime.rate(SCENARIO, "mdp", 10**4),
            "long": lambda: ontime.rate(SCENARIO, "mdp", 10**6),
        },
        rounds=50,
    )
    return [
        Race("Algorithm 2, M = 10⁴", times["short"], "dense, 100 steps × 100", step * 10**4, 1000),
        Race("Algorithm 2, M = 10⁶", times["long"], "ontime at M = 10⁴", times["short"], 0.5),
    ]


def _simulation() -> Race:
    policy, rng, packets = ontime.solve(SCENARIO), np.random.default_rng(0), 10**6
    result = ontime.simulate(SCENARIO, policy, packets, replications=20)
    exact = ontime.evaluate(SCENARIO, policy, packets).rate
    agree("The simulation", result.rate, exact, 5 * result.std_error)
    times = fastest(
        {
            "ours": lambda: ontime.simulate(SCENARIO, policy, packets, replications=2),
            # In blocks that stay in the cache, so that page faults don't slow the rival.
            "draws": lambda: [rng.geometric(0.2, packets // 50).size for _ in range(100)],
        },
        rounds=40,
    )
    each = {name: total / (2 * packets) for name, total in times.items()}
    return Race("Simulating one `mdp` packet", each["ours"], "one geometric draw", each["draws"], 2)
