"""The part of a policy that packets can reach, and where its two tails begin."""

from dataclasses import replace

import numpy as np

from ontime.model.aliases import Flags
from ontime.model.policy import Policy
from ontime.model.scenario import Scenario
from ontime.theory.chain import Column, without_losses
from ontime.theory.drift import Tail
from ontime.theory.paper.bellman import Choices
from ontime.theory.state_range import longest_loss_run


def reachable_part(
    scenario: Scenario, policy: Policy, packets: int | None
) -> tuple[Policy, Tail, Tail]:
    """A policy that acts alike wherever a packet can be, and its lower and upper tail."""
    if packets is not None:
        policy = _within_reach(scenario, policy, packets)
    ceiling = _ceiling(scenario, policy)
    if ceiling is None:
        return policy, *_tails(scenario, policy)
    policy = policy.between(min(policy.lowest, ceiling), ceiling)
    below, above = _tails(scenario, policy)
    return policy, below, replace(above, state=ceiling, push=-1)


def _within_reach(scenario: Scenario, policy: Policy, packets: int) -> Policy:
    """The policy without the rules that are too far away for so few packets."""
    furthest = packets * (longest_loss_run(scenario) + int(policy.delay.max()))
    lowest, highest = np.clip([policy.lowest, policy.highest], -furthest, packets * scenario.target)
    return policy.between(int(lowest), int(highest))


def _ceiling(scenario: Scenario, policy: Policy) -> int | None:
    """The first state from the window's top up that no packet can get past, if there is one."""
    top = scenario.target + scenario.delta
    listed = policy.between(min(policy.lowest, 0), max(policy.highest, top))
    choices, states = Choices(listed.drop, listed.delay, listed.repeats), listed.states
    highest = np.maximum.accumulate(without_losses(scenario, listed.lowest, choices))
    return next(map(int, states[(highest <= states) & (states >= top)]), None)


def _tails(scenario: Scenario, policy: Policy) -> tuple[Tail, Tail]:
    """Beyond these no packet is on time and all act alike, and no other's delay reaches there."""
    changes = policy.lowest + np.flatnonzero(changes_of(policy))
    low = changes.min(initial=-scenario.delta)
    low = (policy.states - policy.delay)[policy.states > low].min(initial=low)
    high = changes.max(initial=scenario.delta) + scenario.target + 1
    return (
        Tail.of(scenario, Column.BELOW, int(low), policy.action(policy.lowest)),
        Tail.of(scenario, Column.ABOVE, int(high), policy.action(policy.highest)),
    )


def changes_of(policy: Policy) -> Flags:
    """The listed states whose action differs from the next one's."""
    return np.diff(policy.drop) | (np.diff(policy.delay) != 0) | (np.diff(policy.repeats) != 0)
