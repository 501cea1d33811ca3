"""Why no value of δ, T or p can reach a goal, where that is known without a search."""

import math

from ontime.model import caps
from ontime.model.goal import Goal
from ontime.model.scenario import Scenario
from ontime.theory.extensions import bounds


def lack_of_slots(supply: float, goal: Goal, find: str) -> str | None:
    if find == "delta" and goal.on_time and supply < goal.on_time.good * (1 - 1e-12):
        return (
            f"no sender beats p·T = {supply:.6g}, the good slots per packet; raise the target or p"
        )
    return None


def in_the_long_run(scenario: Scenario, goal: Goal, scheduler: str, find: str) -> str | None:
    if find == "p":
        return None
    if reason := lack_of_slots(scenario.p * scenario.target, goal, find):
        return reason
    if scheduler == "random" and not bounds.is_certain(scenario):
        return "random transmission drifts away from the schedule, so its long-run rate is 0"
    for name, wanted in (("a rate", goal.on_time), ("an availability", goal.available)):
        if wanted and not wanted.bad and bounds.has_endless_losses(scenario):
            return f"some windows hold no good slot unless p = 1, so no sender reaches {name} of 1"
    if find == "target":
        return _at_any_target(scenario, goal)
    return _at_any_delta(scenario, goal, scheduler)


def _at_any_target(scenario: Scenario, goal: Goal) -> str | None:
    windows = bounds.usable_windows(scenario)
    if goal.on_time and not windows.reaches(goal.on_time, scenario.p):
        return (
            f"only {windows.good:.6g} of the windows hold a good slot, and {windows.bad:.3g} hold "
            "none; raise delta or p"
        )
    return None


def _at_any_delta(scenario: Scenario, goal: Goal, scheduler: str) -> str | None:
    supply = scenario.p * scenario.target
    wastes_slots = scenario.channel is None and scenario.p < 1 and scenario.target > 1
    if wastes_slots and goal.on_time and math.isclose(supply, goal.on_time.good, rel_tol=1e-12):
        return f"p·T = {supply:.6g} is only approached as delta grows; raise the target or p"
    if scheduler == "mdp" and caps.runs_away(scenario):
        return caps.runaway_message(scenario)
    return None
