"""The paper's MDP set up for other solvers. Each variant returns the first packet's value.

Set-up is never timed. The sparse forms leave out probabilities below 1e-14.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy import sparse

from ontime.theory.paper.as_printed import DenseModel

Variants = dict[str, Callable[[], Callable[[], float]]]  # name → set-up → timed call

PRECISION = 1e-3  # Algorithm 1's ε, for the solvers that iterate


def sparse_rows(model: DenseModel) -> Any:
    """One row for each state and action, in that order."""
    by_state = model.matrices.transpose(1, 0, 2)
    kept = (rows * (rows > 1e-14) for rows in by_state)
    # Rescaled, since the discounted value would feel even that small a leak.
    whole = [sparse.csr_matrix(rows / rows.sum(axis=1, keepdims=True)) for rows in kept]
    return sparse.vstack(whole).tocsr()


def quantecon(model: DenseModel, discount: float, start: int) -> Variants:
    from quantecon.markov import DiscreteDP

    actions, states = model.rewards.shape
    pairs = np.divmod(np.arange(states * actions), actions)
    full = np.ascontiguousarray(model.matrices.transpose(1, 0, 2))
    problems = {
        "dense": DiscreteDP(model.rewards.T.copy(), full, discount),
        "sparse": DiscreteDP(model.rewards.T.ravel(), sparse_rows(model), discount, *pairs),
    }

    def set_up(problem: Any) -> Callable[[], float]:
        return lambda: float(problem.solve("policy_iteration").v[start])

    return {f"{name} policy iteration": partial(set_up, one) for name, one in problems.items()}


def mdpsolver(model: DenseModel, discount: float, start: int) -> Variants:
    import mdpsolver

    rows, actions = sparse_rows(model), len(model.actions)

    def nested(values: Any) -> list[list[list[float]]]:
        flat = [part.tolist() for part in np.split(values, rows.indptr[1:-1])]
        return [flat[first : first + actions] for first in range(0, len(flat), actions)]

    given = {"tranMatProbs": nested(rows.data), "tranMatColumns": nested(rows.indices)}

    def set_up(algorithm: str) -> Callable[[], float]:
        solver = mdpsolver.model()  # a used one would start from its last answer
        solver.mdp(discount=discount, rewards=model.rewards.T.tolist(), **given)

        def solve() -> float:
            solver.solve(algorithm=algorithm, tolerance=PRECISION)
            return float(solver.getValue(start))

        return solve

    return {name: partial(set_up, name) for name in ("mpi", "pi", "vi")}


def storm(model: DenseModel, discount: float, start: int) -> Variants:
    """The discount is a chance of stopping, so that Storm may use its policy iteration."""
    import stormpy

    rows, (actions, states) = sparse_rows(model), model.rewards.shape
    builder = stormpy.datastructures.SparseMatrixBuilder[float](
        force_dimensions=False, has_custom_row_grouping=True
    )
    for row in range(states * actions + 1):
        if row % actions == 0:
            builder.new_row_group(row)
        entries = slice(*rows.indptr[row : row + 2]) if row < rows.shape[0] else slice(0)
        chances = (discount * rows.data[entries]).tolist()
        for column, chance in zip(rows.indices[entries].tolist(), chances, strict=True):
            builder.add_next_value(row, column, chance)
        builder.add_next_value(row, states, 1 - sum(chances))
    labels = stormpy.models.StateLabeling(states + 1)
    for label, state in (("init", start), ("stopped", states)):
        labels.add_label(label)
        labels.add_label_to_state(label, state)
    earned = [*model.rewards.T.ravel().tolist(), 0.0]
    rewards = {
        "": stormpy.models.SparseRewardModel[float](optional_state_action_reward_vector=earned)
    }
    mdp = stormpy.models.SparseMdp[float](
        stormpy.models.SparseModelComponents[float](builder.build(), labels, rewards)
    )
    goal = stormpy.parse_property('Rmax=? [F "stopped"]')

    def set_up(equations: str) -> Callable[[], float]:
        environment = stormpy.Environment()
        solver, choices = environment.solver(), stormpy.environments
        solver.min_max().method = choices.MinMaxMethod.POLICY_ITERATION
        solver.set_linear_equation_solver_type(getattr(choices.EquationSolverType, equations))
        return lambda: stormpy.model_checking(mdp, goal, environment=environment).get_value(start)

    return {
        f"policy iteration, {name}": partial(set_up, name.upper()) for name in ("Eigen", "gmmxx")
    }
