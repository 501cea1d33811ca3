"""Exact rates on channels of 1 to 8 phases, against a dense model."""

import numpy as np
import pytest
from dense_model import SHARES, DenseChain

import ontime
from ontime import Action, MarkovChannel, Policy, Scenario
from ontime.theory.chains import elimination, step

FATES = SHARES[:5]


def sparse_channel(phases):
    """A ring with a few chords, with a phase that never fails and one that always does."""
    rng = np.random.default_rng(phases)
    move = rng.random((phases, phases)) * (rng.random((phases, phases)) < 0.3) / 4
    move += np.roll(np.eye(phases), 1, axis=1)
    move[0, 0] += 1
    success = [1, 0, *rng.uniform(0.5, 1, phases)][:phases] if phases > 1 else [0.7]
    return MarkovChannel(success, move / move.sum(axis=1, keepdims=True))


def on(channel, target, delta, **caps):
    return Scenario(channel.p, target, delta, channel=channel, **caps)


def agrees(result, expected):
    found = {name: getattr(result, name) for name in FATES}
    return found == pytest.approx({name: expected[name] for name in FATES}, abs=1e-10)


@pytest.mark.slow
@pytest.mark.parametrize("phases", range(1, 9))
def test_every_scheduler_matches_the_dense_model(phases):
    scenario = on(sparse_channel(phases), 2 + phases % 3, 3, max_delay=phases % 2, max_repeats=5)
    target, policy = scenario.target, ontime.solve(scenario)
    edf = DenseChain(scenario, None, range(target - 3, target + 4))
    mdp = DenseChain(scenario, policy, range(-28, 28 if phases > 4 else 60))
    random = DenseChain(scenario, Policy.always(Action()), range(-50, 30))
    assert agrees(ontime.rate(scenario, "random", 7), random.over(7))
    for name, dense in (("edf", edf), ("mdp", mdp)):
        assert agrees(ontime.rate(scenario, name, 9), dense.over(9))
        assert agrees(ontime.rate(scenario, name), dense.long_run(20))
    shares, expected = ontime.action_shares(scenario, policy), mdp.long_run(20)
    assert shares == pytest.approx({kind: expected[kind] for kind in shares}, abs=1e-10)


def test_a_new_number_of_phases_compiles_nothing():
    kernels = (elimination._eliminate, step._send, step._drop_or_delay)
    counts = []
    for phases in (1, 2, 5):
        for packets in (None, 50):
            ontime.rate(on(sparse_channel(phases), 4, 2), "mdp", packets)
        counts.append([len(kernel.signatures) for kernel in kernels])
    assert counts[0] == counts[1] == counts[2]


def slow_channel(success, leave):
    return MarkovChannel(success, [[1 - leave, leave], [3 * leave, 1 - 3 * leave]])


@pytest.mark.parametrize("scheduler", ["mdp", "edf"])
@pytest.mark.parametrize("packets", [None, 300])
def test_slow_phases_match_the_dense_model(scheduler, packets):
    scenario = on(slow_channel([0.95, 0.5], 1e-9), 3, 2)
    policy = ontime.solve(scenario) if scheduler == "mdp" else None
    dense = DenseChain(scenario, policy, range(-60, 8) if policy else range(1, 6))
    expected = dense.over(packets) if packets else dense.long_run()
    assert agrees(ontime.rate(scenario, scheduler, packets), expected)


@pytest.mark.parametrize("scheduler", ["random", "mdp", "edf"])
def test_phases_that_outlast_the_packets_are_a_mixture_of_independent_links(scheduler):
    scenario = on(slow_channel([0.9, 0.3], 1e-15), 3, 2)
    sender = ontime.solve(scenario) if scheduler == "mdp" else scheduler
    good, bad = (ontime.rate(Scenario(p, 3, 2), sender, 1000).rate for p in (0.9, 0.3))
    assert ontime.rate(scenario, sender, 1000).rate == pytest.approx(
        (3 * good + bad) / 4, abs=1e-10
    )


@pytest.mark.parametrize("scheduler", ["mdp", "edf"])
def test_outages_of_a_billion_slots_cost_their_share_of_the_packets(scheduler):
    result = ontime.rate(on(slow_channel([1, 0], 1e-9), 4, 2), scheduler)
    assert (result.rate, result.dropped) == pytest.approx((0.75, 0.25), abs=1e-8)
