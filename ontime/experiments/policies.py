"""Solved policies as tables, and back."""

from ontime.experiments.grids import SCENARIO_AXES, points, scenario_at
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario
from ontime.tables import Row, Settings, Table
from ontime.theory.solver import solve


def configured_policy(scenario: Scenario, solver: Settings) -> Policy:
    return solve(scenario, discount=solver["discount"], span=solver["span"])


def policy_table(settings: Settings) -> Table:
    solver, rows = settings["solver"], []
    for point in points(settings, *SCENARIO_AXES):
        policy = configured_policy(scenario_at(point, solver), solver)
        rows += [_row(point, policy, state) for state in policy.states.tolist()]
    return Table.from_rows(rows)


def policy_in(policies: Table, point: Row) -> Policy:
    rows = policies.where(**{axis: point[axis] for axis in SCENARIO_AXES})
    return Policy(int(rows["state"][0]), rows["action"] == "drop", rows["delay"], rows["repeats"])


def policy_map(settings: Settings, policies: Table) -> Table:
    """The policies, cut to the states that a map shows."""
    rows = []
    for point in points(settings, *SCENARIO_AXES):
        policy = policy_in(policies, point)
        rows += [_row(point, policy, state) for state in settings["states"]]
    return Table.from_rows(rows)


def _row(point: Row, policy: Policy, state: int) -> Row:
    action = policy.action(state)
    return point | {
        "state": state,
        "action": action.kind,
        "delay": action.delay,
        "repeats": action.repeats,
    }
