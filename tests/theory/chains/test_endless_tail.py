"""A sender that strays far ahead on a bursty channel, summed with no upper edge to its states."""

import numpy as np
import pytest

import ontime
from ontime import GilbertElliott, MarkovChannel, Policy, Scenario
from ontime.theory.chains import endless_tail, totals
from ontime.theory.chains.chain import SHARES, Chain, StateRange
from ontime.theory.chains.elimination import total_until_stopped
from ontime.theory.chains.tails import reachable_part

THREE = MarkovChannel([1, 0.5, 0], [[0.9, 0.08, 0.02], [0.3, 0.6, 0.1], [0.05, 0.05, 0.9]])


def by_the_tail_and_by_stepping(scenario, policy, packets=300):
    policy, below, above = reachable_part(scenario, policy, packets)
    highest = max(packets * scenario.target + 9, above.state)
    chain = Chain.of(scenario, policy, StateRange(below.state, highest, backlog=True))
    is_early = np.arange(chain.size) + below.state > 1  # a quantity of the state alone
    rewards = np.dstack([chain.outcomes, is_early[:, None].repeat(chain.phases, axis=1)])
    rewards[:, :, 6] = 0
    ahead, expected = rewards, 0
    for _ in range(packets):
        ahead, expected = chain.expect(ahead), expected + chain.at_start(ahead)
    with pytest.MonkeyPatch.context() as patch:
        patch.delattr(totals, "by_elimination")
        return totals.by_endless_tail(chain, rewards, packets, above), expected


@pytest.mark.slow
@pytest.mark.parametrize("target", [5, 6, 9])  # repeating is pulled back, keeps pace, drifts away
@pytest.mark.parametrize(("delay", "repeats"), [(0, 0), (3, 0), (0, 3)])
@pytest.mark.parametrize("channel", [None, GilbertElliott(6, 0.9, 0.1), THREE])
def test_it_equals_stepping_on_a_range_that_no_packet_leaves(target, delay, repeats, channel):
    policy = Policy(-2, [True, False, False], [0, 0, delay], [0, 0, repeats])
    found, expected = by_the_tail_and_by_stepping(
        Scenario(THREE.p, target, 1, channel=channel), policy
    )
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-9)


@pytest.mark.slow
@pytest.mark.parametrize("target", [2, 3, 8, 13])
@pytest.mark.parametrize("channel", [None, GilbertElliott(6, 0.9, 0.1), THREE])
def test_it_equals_stepping_with_any_actions_below_the_top(target, channel):
    # Forty late states and twenty early ones, with delays that end on both sides of their cuts.
    rng = np.random.default_rng(target)
    kind = np.concatenate([[0], rng.integers(3, size=59), [2]])
    delay, repeats = rng.integers(target + 2, size=61), rng.integers(1, 4, size=61)
    kind[41::2], repeats[-1] = 0, target // 3  # so that no state bars the way up
    policy = Policy(-40, kind == 0, delay * (kind == 1), repeats * (kind == 2))
    found, expected = by_the_tail_and_by_stepping(
        Scenario(THREE.p, target, 1, channel=channel), policy
    )
    assert found == pytest.approx(expected, rel=1e-9, abs=1e-9)


@pytest.mark.slow
def test_a_tiny_chance_of_stopping_keeps_its_digits():
    scenario, stop = Scenario(THREE.p, 8, 1, channel=THREE), 1e-14 + 1e-14j
    policy = Policy(-30, [True] + [False] * 39, [0] + [2] * 38 + [0], [0] * 39 + [6])
    policy, below, above = reachable_part(scenario, policy, 10**9)
    chain = Chain.of(scenario, policy, StateRange(below.state, above.state, backlog=True))
    found = endless_tail.GeneratingFunction(chain, chain.outcomes, above)(stop)
    wide = Chain.of(scenario, policy, chain.states._replace(highest=3000))  # no packet gets so far
    expected = wide.at_start(total_until_stopped(wide, wide.outcomes, stop))
    assert found[SHARES] == pytest.approx(expected[SHARES], rel=1e-11)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("scenario", "expected", "tolerance"),
    [
        (Scenario(0.9, 25, 5, channel=GilbertElliott(200)), 5.222332116e-4, 1e-9),  # 13,064 states
        (Scenario(0.8, 1000, 10, channel=GilbertElliott(1000)), 5.00887e-7, 1e-5),  # by e587a8f
    ],
)
def test_long_bursts_with_caps_that_cannot_wait(scenario, expected, tolerance):
    assert ontime.rate(scenario, "mdp", 10**4).rate == pytest.approx(expected, rel=tolerance, abs=0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("p", "slots", "delta", "packets", "released"),
    [
        (0.95, 3000, 10, 10**4, 4.031232015148548e-08),
        (0.2, 3000, 1500, 10**4, 5.200382797862895e-05),
        (0.5, 1000, 1000, 10**6, 1.2169553752547934e-06),
    ],
)
def test_what_e587a8f_answered_is_not_refused(p, slots, delta, packets, released):
    scenario = Scenario(p, slots, delta, channel=GilbertElliott(slots))
    assert ontime.rate(scenario, "mdp", packets).rate == pytest.approx(released, rel=1e-9, abs=0)
