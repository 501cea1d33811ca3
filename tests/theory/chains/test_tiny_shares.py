"""The first packet has a shorter window than the rest. It must not show in the long run."""

import pytest

import ontime
from ontime import Scenario


def tiny(value):
    return pytest.approx(value, rel=1e-9, abs=0)


@pytest.mark.parametrize("scheduler", ["edf", "mdp"])
@pytest.mark.parametrize(("target", "delta"), [(25, 100), (25, 30), (150, 200)])
def test_a_miss_is_a_whole_window_of_losses(scheduler, target, delta):
    scenario = Scenario(0.7, target, delta, max_delay=target)
    later, first = 0.3 ** (2 * delta + 1), 0.3 ** (target + delta)
    result = ontime.rate(scenario, scheduler, survival=0)
    assert (result.miss, result.unavailability) == tiny((later, later))
    assert ontime.rate(scenario, scheduler).miss == tiny(later)
    assert ontime.rate(scenario, scheduler, 10**4).miss == tiny((first + 9999 * later) / 10**4)


def test_a_share_that_only_the_first_packet_has_is_zero():
    # The first packet, in state 5, is dropped. Every later one is in state 10, and waits 4 slots.
    scenario, policy = Scenario(1, 5, 5), ontime.Policy(5, [True, False], [0, 4], [0, 0])
    assert ontime.evaluate(scenario, policy, 10).dropped == pytest.approx(0.1)
    assert ontime.evaluate(scenario, policy).miss == 0
